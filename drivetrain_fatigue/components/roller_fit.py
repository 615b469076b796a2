"""A bearing's size, mass and ratings from its rollers."""

from dataclasses import fields

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.roller_variables import roller_variable
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.geometry import RollerSize
from drivetrain_fatigue.physics.bearings.rollers.layout import at_values, own_entries


class RollerFit(PureComponent):
    """ISO 281's and ISO 76's ratings and our proportions, overridden by whatever the datasheet gives.

    Parameters
    ----------
    bearing : Bearing
        One of the arrangement's that has rollers. Its name, mb1 or mb2, starts its variables'.
    arrangement : Arrangement

    Notes
    -----
    Takes `mb1_bore`, `roller_diameter` and `roller_length` (m) and, if the bearing has one, `contact_angle`
    (deg). Gives what `BearingFit` does, and `mb1_C0` and `mb1_Cu` (N), `mb1_bare_mass` (kg), `mb1_count`, and
    `mb1_proportions`, which has an entry for each of `PROPORTION_LIMITS`.
    """

    def initialize(self) -> None:
        self.options.declare("bearing", types=Bearing, recordable=False)
        self.options.declare("arrangement", types=Arrangement, recordable=False)

    def setup(self) -> None:
        bearing, arrangement = self.options["bearing"], self.options["arrangement"]
        entries = own_entries(arrangement.bearings, bearing)
        self.takes(f"{bearing.name}_bore")
        for name in entries:
            units, desc, val = roller_variable(arrangement, name)
            self.takes_array(name, np.array(val), units, desc)
        for output in (f"{bearing.name}_{size.name}" for size in fields(RollerSize)):
            units, desc, val = roller_variable(arrangement, output)
            self.gives_array(output, np.shape(val), units, desc, [f"{bearing.name}_bore"])
            for name, index in entries.items():
                self.depends(output, [name], np.arange(self.shape_of(name)[0]) == index)

    def evaluate(self, values: Values) -> dict[str, Array]:
        bearing = at_values(self.options["arrangement"].bearings, self.options["bearing"], values)
        size = bearing.size(values[f"{bearing.name}_bore"])
        return {f"{bearing.name}_{name}": value for name, value in vars(size).items()}
