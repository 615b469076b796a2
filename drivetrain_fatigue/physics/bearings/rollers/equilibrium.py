"""The shaft and its roller bearings, solved together.

At each load, `bearings' load(u) + shaft_stiffness @ u = applied`. Here u is the shaft's motion against the
housing at each roller bearing's middle, in shaft axes: along x, y and z in m, then about y and z in rad.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.rollers import ring
from drivetrain_fatigue.physics.bearings.rollers.contact import Contact, row_loads
from drivetrain_fatigue.physics.bearings.rollers.equilibrium_kernel import SIZE, solve_points
from drivetrain_fatigue.physics.bearings.rollers.laminae import LAMINAE, NEVER_TOUCHES, PADDED, padded
from drivetrain_fatigue.physics.bearings.rollers.layout import contacts


@dataclass(frozen=True)
class Solution:
    """Equilibrium at each of many loads, which run along the first axis. NaN marks a load that has none.

    The rows are those of all roller bearings in order. Their figures are by the coordinates of `contact.py`,
    for a `strength` of 1, and the last three are empty unless derivatives were asked for.
    """

    displacements: np.ndarray  # points by 10; a single bearing leaves five zeros
    roller_sums: np.ndarray  # points by rows: the sum of the rollers' loads
    hessians: np.ndarray  # points by 10 by 10, of shaft and bearings
    row_states: np.ndarray  # points by rows by 6 by 5: the stiffness, and the loads as a last line
    slopes: np.ndarray  # points by rows by 3 by laminae: the first line of each lamina's own stiffness

    @property
    def solved(self) -> np.ndarray:
        return np.isfinite(self.displacements[:, 0])


@dataclass(frozen=True)
class RollerSupports:
    """The roller bearings, and the shaft's stiffness between them.

    Attributes
    ----------
    contacts : tuple of Contact
        One or two.
    plays : ndarray, shape (ends, bearings)
        In m.
    shaft_stiffness : Array, shape (n, n)
        Symmetric and positive semi-definite, with n = 5 for each bearing, in SI.
    """

    contacts: tuple[Contact, ...]
    plays: np.ndarray
    shaft_stiffness: Array

    @classmethod
    def of(cls, arrangement: Arrangement, values: Values) -> "RollerSupports":
        """From `shaft_stiffness` and the values that `contact_inputs` names."""
        ends, stiffness = arrangement.play_ends, values["shaft_stiffness"]
        plays = [np.broadcast_to(bearing.play, ends) for bearing in arrangement.roller_bearings]
        return cls(contacts(arrangement, values), np.transpose(plays), 0.5 * (stiffness + stiffness.mT))

    @property
    def size(self) -> int:
        return 5 * len(self.contacts)

    @cached_property
    def maps(self) -> list[Array]:
        """Each bearing's `Contact.maps`."""
        return [contact.maps() for contact in self.contacts]

    @cached_property
    def drops(self) -> list[list[Array]]:
        """`Contact.drop` by end and bearing."""
        return [
            [contact.drop(play) for contact, play in zip(self.contacts, end, strict=True)]
            for end in self.plays
        ]

    @cached_property
    def life_weights(self) -> list[Array]:
        """Each bearing's `Contact.life_weights`."""
        return [contact.life_weights() for contact in self.contacts]

    @cached_property
    def owners(self) -> np.ndarray:
        """The bearing of each row."""
        return np.repeat(np.arange(len(self.contacts)), [len(contact.sides) for contact in self.contacts])

    @cached_property
    def carries(self) -> np.ndarray:
        """The directions in which a bearing can take a load."""
        return np.concatenate([dual.real(maps).any((0, 1)) for maps in self.maps])

    @cached_property
    def _plain(self) -> tuple[np.ndarray, ...]:
        """The kernel's arguments, without any derivatives."""
        shaft, arms = np.zeros((SIZE, SIZE)), np.ones((2, 5))
        shaft[: self.size, : self.size] = dual.real(self.shaft_stiffness)
        arms[: len(self.contacts), 3:] = [
            [0.25 * dual.real(contact.pitch_diameter)] for contact in self.contacts
        ]
        maps = np.concatenate([dual.real(maps) for maps in self.maps])
        strengths = np.array([dual.real(contact.strength) for contact in self.contacts])[self.owners]
        drops = padded(np.array([[dual.real(drop) for drop in end] for end in self.drops]), NEVER_TOUCHES)
        return maps, strengths, np.ascontiguousarray(drops[:, self.owners]), shaft, arms.ravel()

    def solve(
        self,
        applied: np.ndarray,
        end: int,
        start: np.ndarray | None = None,
        follows: np.ndarray | None = None,
        derivatives: bool = False,
    ) -> Solution:
        """Find the equilibrium at each load.

        Parameters
        ----------
        applied : ndarray, shape (n, points)
            In N and N m.
        end : int
            Of the play's band.
        start : ndarray, shape (points, 10), optional
            An earlier solution's displacements.
        follows : ndarray of bool, shape (points,), optional
            Marks each load that differs little from the one before. It is solved faster, to about 1e-5.
        derivatives : bool
            Whether to keep the stiffnesses.
        """
        maps, strengths, drops, shaft, arms = self._plain
        points, rows = applied.shape[1], len(maps)
        loads, kept = np.zeros((points, SIZE)), points if derivatives else 0
        loads[:, : self.size] = applied.T
        solution = Solution(
            np.zeros((points, SIZE)) if start is None else np.where(np.isfinite(start), start, 0.0),
            np.empty((points, rows)),
            np.empty((kept, SIZE, SIZE)),
            np.empty((kept, rows, 6, 5)),
            np.empty((kept, rows, 3, PADDED)),
        )
        solve_points(
            maps,
            5 * self.owners,
            strengths,
            drops[end],
            ring.energy_table(),
            shaft,
            arms,
            loads,
            np.zeros(points, bool) if follows is None else follows,
            solution.displacements,
            solution.roller_sums,
            solution.hessians,
            solution.row_states,
            solution.slopes.reshape(kept, rows, 3 * PADDED),
        )
        return solution

    def solve_smoothly(self, applied: Array, end: int, steps: int = 1) -> tuple[Array, Solution]:
        """Displacements (n, points) with the derivatives that the arguments carry, and the plain solution.

        A Newton step from the solution is the implicit function theorem. A load with no equilibrium gets zeros.
        """
        plain = dual.real(applied)
        solution = self.solve(plain, end, self.solve(plain, end).displacements, derivatives=True)
        solved, size = solution.solved, self.size
        u: Array = np.where(solved, solution.displacements[:, :size].T, 0.0)
        if not solved.all():
            return u, solution
        flexibility = np.linalg.inv(solution.hessians[:, :size, :size]).transpose(1, 2, 0)
        for _ in range(steps):
            residual = self.roller_loads(u, end) + self.shaft_stiffness @ u - applied
            u = u - (flexibility * residual[None]).sum(1)
        return u, solution

    def coordinates(self, bearing: int, displacements: Array) -> Array:
        """One bearing's rows by coordinates by points, from displacements (n, points)."""
        return self.maps[bearing] @ displacements[5 * bearing : 5 * bearing + 5]

    def roller_loads(self, displacements: Array, end: int) -> Array:
        """The shaft's load on the bearings, (n, points), summed over their rollers."""
        loads = []
        for bearing, contact in enumerate(self.contacts):
            by_row = row_loads(self.coordinates(bearing, displacements), self.drops[end][bearing])
            loads.append(contact.strength * (self.maps[bearing].mT @ by_row).sum(0))
        return dual.concatenate(loads)

    def balancing_loads(self, applied: Array, displacements: Array) -> Array:
        """The same at equilibrium, as what the shaft leaves over. It is cheaper, and balances exactly."""
        return (applied - self.shaft_stiffness @ displacements) * self.carries[:, None]

    def stiffness(self, solution: Solution) -> np.ndarray:
        """Each bearing's tangent stiffness in SI, points by bearings by 5 by 5, from a solution with derivatives."""
        maps, strengths, *_ = self._plain
        by_row = strengths[:, None, None] * (maps.mT @ solution.row_states[:, :, :5] @ maps)
        by_row = 0.5 * (by_row + by_row.mT)
        return np.stack([by_row[:, self.owners == index].sum(1) for index in range(len(self.contacts))], 1)

    def lamina_slopes(self, solution: Solution, bearing: int) -> np.ndarray:
        return solution.slopes[:, self.owners == bearing, :, :LAMINAE]
