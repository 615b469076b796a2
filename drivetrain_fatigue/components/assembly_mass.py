"""The objective."""

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values


class AssemblyMass(PureComponent):
    """The shaft plus each bearing with its housing.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.

    Notes
    -----
    Takes `lss_mass` and each `mbN_mass`, and gives `msa_mass`, all in kg.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)

    def setup(self) -> None:
        parts = ["lss_mass", *(f"{bearing.name}_mass" for bearing in self.options["arrangement"].bearings)]
        self.takes(*parts)
        self.gives("msa_mass", parts)

    def evaluate(self, values: Values) -> dict[str, Array]:
        return {"msa_mass": sum(values.values())}
