"""How a support holds the shaft, in the five directions that load a bearing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

# Along x, y and z, then about y and z. Torque passes every support.
X, Y, Z, ABOUT_Y, ABOUT_Z = range(5)
RIGID = float("inf")
# Signs of a force and moment, or a displacement and rotation, seen in a mirror across the shaft.
MIRROR = np.array([-1.0, 1.0, 1.0, -1.0, -1.0])


@dataclass(frozen=True, eq=False)
class Springs:
    """A symmetric 5 by 5 stiffness matrix. `RIGID` on the diagonal fixes that direction.

    Parameters
    ----------
    matrix : ndarray, shape (5, 5)
        Along x, y and z, then about y and z, in N/m, N/rad and N m/rad.
    at_middle : bool
        Whether it holds a tapered row's own coupling of force and moment, and so does not act at the load centre.
    """

    matrix: np.ndarray
    at_middle: bool = False

    @classmethod
    def uncoupled(
        cls, axial: float = 0.0, radial: float = RIGID, tilt: float | tuple[float, float] = 0.0
    ) -> "Springs":
        """`tilt` is one stiffness, or one about y and one about z."""
        return cls(np.diag([axial, radial, radial, *np.broadcast_to(tilt, 2)]))

    @cached_property
    def diagonal(self) -> np.ndarray:
        return self.matrix.diagonal()

    @cached_property
    def rigid(self) -> np.ndarray:
        return np.isinf(self.diagonal)

    @cached_property
    def holds(self) -> np.ndarray:
        return self.diagonal > 0

    @cached_property
    def elastic(self) -> np.ndarray:
        """The matrix without its rigid directions."""
        return np.where(np.isinf(self.matrix), 0.0, self.matrix)

    @cached_property
    def coupling(self) -> np.ndarray:
        return self.elastic - np.diag(self.elastic.diagonal())

    @cached_property
    def normalised(self) -> np.ndarray:
        """Ones on the diagonal where the support holds, so that eigenvalues compare across units."""
        scale = np.sqrt(np.where(self.holds & ~self.rigid, self.diagonal, 1.0))
        return self.elastic / np.outer(scale, scale) + np.diag(self.rigid)

    def mirrored(self) -> "Springs":
        return Springs(self.matrix * np.outer(MIRROR, MIRROR), self.at_middle)

    def rigid_in_tilt(self) -> "Springs":
        """The same support with each tilt spring made rigid."""
        tilting = self.holds & (np.arange(5) >= ABOUT_Y)
        return Springs(np.where(np.diag(tilting), RIGID, self.matrix))
