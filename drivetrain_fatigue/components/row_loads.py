"""From the supports' influence coefficients to those of the rolling rows."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.beam import INFLUENCE
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.rows import row_forces, row_inputs
from drivetrain_fatigue.physics.samples import HUB_FEATURES

ROW_INFLUENCE = (
    "Forces on the rolling rows in fixed shaft axes: rows by (y, z, thrust) by features and a constant; "
    "in N for one SI unit of each feature"
)


class RowLoads(PureComponent):
    """Shares a TRB2's force and moment between its rows, and gives a tapered pair its thrust.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.
    features : tuple of str
        A load set's `features`.

    Notes
    -----
    Takes `influence` (supports, 5, features + 1) and the load centres (m). Gives `row_influence`
    (rows, 3, features + 1), in N for a unit of each feature, in fixed shaft axes.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("features", HUB_FEATURES, types=tuple, desc="The load set's features")

    def setup(self) -> None:
        arrangement, columns = self.options["arrangement"], len(self.options["features"]) + 1
        supports, names = len(arrangement.support_names), row_inputs(arrangement)
        self.takes(*names)
        self.takes_array("influence", np.ones((supports, 5, columns)), None, INFLUENCE, by_case=True)
        # The map is linear, so unit reactions show which entries it links.
        units = np.eye(5 * supports).reshape(supports, 5, -1)
        linked = row_forces(arrangement, units, dict.fromkeys(names, 1.0)) != 0
        self.gives_array("row_influence", (len(linked), 3, columns), None, ROW_INFLUENCE, names)
        entries = np.kron(linked.reshape(-1, 5 * supports), np.eye(columns))
        self.depends_at("row_influence", "influence", *np.nonzero(entries))

    def evaluate(self, values: Values) -> dict[str, Array]:
        return {"row_influence": row_forces(self.options["arrangement"], values["influence"], values)}
