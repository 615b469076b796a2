"""Whether the bearings fit where they stand."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.shaft.room import gap_inputs, gaps


class BearingRoom(PureComponent):
    """Gaps along the shaft, and for direct drive the radial gap between each bearing and the shaft.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.

    Notes
    -----
    Takes lengths, widths and diameters. Gives `constr_bearing_spacing` (gaps,) and `constr_bearing_clearance`
    (bearings,). All are in m.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)

    def setup(self) -> None:
        arrangement = self.options["arrangement"]
        reads = gap_inputs(arrangement)
        names = dict.fromkeys(name for gap in reads for name in gap)
        self.takes(*names)
        self.gives_array("constr_bearing_spacing", (len(reads),), "m", "Gaps along the shaft; at least 0")
        for name in names:
            self.depends("constr_bearing_spacing", [name], [name in gap for gap in reads])
        if arrangement.direct_drive:
            count = len(arrangement.bearings)
            self.gives_array("constr_bearing_clearance", (count,), "m", "Gap around each bearing; at least 0")
            for bearing, own in zip(arrangement.bearings, np.eye(count, dtype=bool), strict=True):
                diameters = (f"{bearing.name}_inner_diameter", f"{bearing.name}_outer_diameter")
                self.takes(*diameters)
                self.depends("constr_bearing_clearance", diameters, own)

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement = self.options["arrangement"]
        results = {"constr_bearing_spacing": gaps(arrangement, values)}
        if arrangement.direct_drive:
            results["constr_bearing_clearance"] = 0.5 * dual.stack(
                [
                    values[f"{bearing.name}_inner_diameter"] - values[f"{bearing.name}_outer_diameter"]
                    for bearing in arrangement.bearings
                ]
            )
        return results
