"""A bearing's fatigue load limit."""

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.static_load import fatigue_limit


class FatigueLimit(PureComponent):
    """Cu from the datasheet, or from its C0 or its ratio of C0 to C.

    Parameters
    ----------
    bearing : Bearing
        One of `case.arrangement.bearings`. Its name, mb1 or mb2, starts each variable's.

    Notes
    -----
    Takes `mb1_C` (N) and `mb1_pitch_diameter` (m). Gives `mb1_Cu` (N).
    """

    def initialize(self) -> None:
        self.options.declare("bearing", types=Bearing, recordable=False)

    def setup(self) -> None:
        name = self.options["bearing"].name
        self.takes(f"{name}_C", f"{name}_pitch_diameter")
        self.gives(f"{name}_Cu", [f"{name}_C", f"{name}_pitch_diameter"])

    def evaluate(self, values: Values) -> dict[str, Array]:
        bearing = self.options["bearing"]
        name = bearing.name
        return {f"{name}_Cu": fatigue_limit(bearing, values[f"{name}_C"], values[f"{name}_pitch_diameter"])}
