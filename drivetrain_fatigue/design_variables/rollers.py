"""The rollers' dimensions. Each has one entry for every bearing that has it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from drivetrain_fatigue.design_variables.base import DesignVariable
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Arrangement, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.geometry import LENGTH_RANGE
from drivetrain_fatigue.physics.bearings.rollers.layout import own_entries, start_values


@dataclass(frozen=True, eq=False)
class RollerDimension(DesignVariable):
    """Its `home` has `{}` for the bearing's name, and its `labels` are MB1's and MB2's."""

    def owners(self, arrangement: Arrangement) -> list[Bearing]:
        bearings = arrangement.bearings
        return [own for own in arrangement.roller_bearings if self.name in own_entries(bearings, own)]

    def stated(self, arrangement: Arrangement) -> np.ndarray:
        return start_values(arrangement.bearings).get(self.name, np.empty(0))

    def held(self, arrangement: Arrangement) -> tuple[int, ...]:
        """A maker's rating or mass belongs to the rollers that it was given with."""
        return tuple(index for index, own in enumerate(self.owners(arrangement)) if own.has_fixed_rollers)

    def labels_in(self, bearings: Mapping[str, Any]) -> tuple[str, ...]:
        key = self.home.rpartition(".")[2]
        return tuple(
            label
            for name, label in zip(BEARING_NODES, self.labels, strict=True)
            if bearings.get(name, {}).get("rollers", {}).get(key)
        )

    def written(self, entries: Any) -> list[float]:
        return np.ravel(entries).tolist()

    def changes(self, entries: Any, arrangement: Arrangement) -> dict[str, Any]:
        return {
            self.home.partition(".")[2].format(bearing.name): entry
            for bearing, entry in zip(self.owners(arrangement), self.written(entries), strict=False)
            if not bearing.has_fixed_rollers
        }


def _dimension(name: str, key: str, words: str, **fields: Any) -> RollerDimension:
    home = f"modeling.DrivetrainFatigue.bearings.{{}}.rollers.{key}"
    return RollerDimension(name, name, home, (f"MB1 {words}", f"MB2 {words}"), **fields)


def _usual_lengths(_: Values, drawn: Values) -> tuple[Any, Any]:
    return LENGTH_RANGE[0] * drawn["roller_diameter"], LENGTH_RANGE[1] * drawn["roller_diameter"]


DIAMETER = _dimension("roller_diameter", "diameter", "roller diameter", scale=0.1, shown=("mm", ".1f"))
LENGTH = _dimension(
    "roller_length", "length", "roller length", scale=0.1, shown=("mm", ".1f"), start_range=_usual_lengths
)
CONTACT_ANGLE = _dimension(
    "contact_angle", "contact_angle", "contact angle", unit="deg", scale=20.0, shown=("deg", ".1f")
)
