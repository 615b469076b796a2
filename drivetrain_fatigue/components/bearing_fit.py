"""A bearing's size, mass and rating at its bore."""

from dataclasses import fields

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing, BearingSize


class BearingFit(PureComponent):
    """Catalogue curves, overridden by whatever the bearing's datasheet gives.

    Parameters
    ----------
    bearing : Bearing
        One of `case.arrangement.bearings`. Its name, mb1 or mb2, starts each variable's.

    Notes
    -----
    Takes `mb1_bore` (m). Gives `mb1_width`, `mb1_outer_diameter`, `mb1_pitch_diameter` and `mb1_load_centre` (m),
    `mb1_mass` with its housing (kg) and `mb1_C` (N).
    """

    def initialize(self) -> None:
        self.options.declare("bearing", types=Bearing, recordable=False)

    def setup(self) -> None:
        name = self.options["bearing"].name
        self.takes(f"{name}_bore")
        for size in fields(BearingSize):
            self.gives(f"{name}_{size.name}", [f"{name}_bore"])

    def evaluate(self, values: Values) -> dict[str, Array]:
        bearing = self.options["bearing"]
        size = bearing.size(values[f"{bearing.name}_bore"])
        return {f"{bearing.name}_{name}": value for name, value in vars(size).items()}
