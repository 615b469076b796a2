"""Which of an arrangement's bearings have rollers, which way their rows face, and the values that size them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from drivetrain_fatigue.physics.arrangement import Arrangement, Layout, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.contact import Contact
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of
from drivetrain_fatigue.physics.bearings.rows import RollingRow, rolling_rows

CONTACT_SIZES = ("pitch_diameter", "width", "count", "C", "Cu")  # of each bearing, in the order of `Contact`


def start_values(bearings: Sequence[Bearing]) -> dict[str, np.ndarray]:
    """`roller_diameter` and `roller_length` in m and `contact_angle` in degrees, for the bearings that have each."""
    stated = [(bearing.rollers, bearing.has_contact_angle) for bearing in bearings if bearing.rollers]
    values = {
        "roller_diameter": [rollers.diameter for rollers, _ in stated],
        "roller_length": [rollers.length for rollers, _ in stated],
        "contact_angle": [rollers.contact_angle for rollers, has_angle in stated if has_angle],
    }
    return {name: np.array(entries, dtype=float) for name, entries in values.items() if entries}


def own_entries(bearings: Sequence[Bearing], bearing: Bearing) -> dict[str, int]:
    """Where a bearing with rollers stands in each of `start_values` that it has."""
    index = [other.name for other in bearings if other.rollers].index(bearing.name)
    entries = {"roller_diameter": index, "roller_length": index}
    if bearing.has_contact_angle:
        entries["contact_angle"] = [other.name for other in bearings if other.has_contact_angle].index(
            bearing.name
        )
    return entries


def at_values(bearings: Sequence[Bearing], bearing: Bearing, values: Values) -> Bearing:
    """The bearing with the rollers that `values` give it. One on curves comes back as it is."""
    if bearing.rollers is None:
        return bearing
    own = {
        name.removeprefix("roller_"): values[name][index]
        for name, index in own_entries(bearings, bearing).items()
    }
    return replace(bearing, rollers=replace(bearing.rollers, **own))


def each_alone(arrangement: Arrangement, values: Values) -> list[tuple[Arrangement, tuple[RollingRow, ...]]]:
    """Each bearing by itself with its ISO 281 rows, as a solved load holds any thrust that a partner induces."""
    found = []
    for index, stated in enumerate(arrangement.bearings):
        bearing = at_values(arrangement.bearings, stated, values)
        alone = replace(arrangement, bearings=(bearing,), layout=Layout.SINGLE_BEARING, gearbox_mount=None)
        rows = [
            replace(row, bearing=index, carries_thrust=bearing.type.carries_thrust)
            for row in rolling_rows(alone)
        ]
        found.append((alone, tuple(rows)))
    return found


def contact_inputs(arrangement: Arrangement) -> list[str]:
    """The values that `contacts` reads."""
    sizes = [f"{bearing.name}_{size}" for bearing in arrangement.roller_bearings for size in CONTACT_SIZES]
    return [*start_values(arrangement.bearings), *sizes]


def contacts(arrangement: Arrangement, values: Values) -> tuple[Contact, ...]:
    """One for each bearing with rollers. A TRB2's or an SRB's upwind row comes first."""
    found = []
    for bearing in arrangement.roller_bearings:
        is_upwind = (bearing.name == "mb1") == arrangement.upwind
        single = 1.0 if is_upwind == arrangement.back_to_back else -1.0
        pitch_diameter, width, count, rating, limit = (
            values[f"{bearing.name}_{size}"] for size in CONTACT_SIZES
        )
        sides = (1.0, -1.0) if family_of(bearing.type).rows == 2 else (single,)
        model = at_values(arrangement.bearings, bearing, values).roller_model
        found.append(
            Contact(model, pitch_diameter, width, count, rating, limit, sides, arrangement.direct_drive)
        )
    return tuple(found)
