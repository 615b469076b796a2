"""The moment-reacting beam, as a small matrix of influence coefficients."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, HUB_FEATURES
from drivetrain_fatigue.physics.shaft.influence import influence

INFLUENCE = (
    "Reactions on the shaft in fixed shaft axes: supports by (Fx, Fy, Fz, My, Mz) by features and a constant; "
    "in N and N m for one SI unit of each feature"
)


def held_directions(arrangement: Arrangement) -> np.ndarray:
    """Supports by directions: the reactions that can differ from zero."""
    return np.array([support.springs.holds for support in arrangement.supports()])


class MomentReactingBeam(PureComponent):
    """Reactions are `influence @ [features..., 1]` for any sample of the loads.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.
    features : tuple of str
        A load set's `features`.

    Notes
    -----
    Takes the shaft's lengths and sections (m), its material (Pa, kg/m3), the masses on it (kg) and `tilt` (deg).
    Gives `influence` (supports, 5, features + 1), in N and N m for a unit of each feature, in fixed shaft axes.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("features", HUB_FEATURES, types=tuple, desc="The load set's features")

    def setup(self) -> None:
        arrangement, features = self.options["arrangement"], self.options["features"]
        held = held_directions(arrangement)
        names = [*arrangement.beam_inputs, "tilt"]
        self.takes(*names)
        self.gives_array("influence", (*held.shape, len(features) + 1), None, INFLUENCE)
        for name in names if features != BEARING_FEATURES else ():
            input_axes = (1,) * len(self.shape_of(name))
            self.depends("influence", [name], held.reshape(*held.shape, 1, *input_axes))

    def evaluate(self, values: Values) -> dict[str, Array]:
        return {"influence": influence(self.options["arrangement"], values, self.options["features"])}
