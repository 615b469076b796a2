"""Whether the bearings can be brought to their seats."""

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values


def mounting_inputs(arrangement: Arrangement) -> list[str]:
    """The values that `mounting_room` reads."""
    sizes = ("bore", "outer_diameter") if arrangement.direct_drive else ("bore", "width")
    return [
        "lss_diameter",
        *(["lss_wall_thickness"] if arrangement.direct_drive else []),
        *(["gearbox_offset"] if arrangement.has_carrier else []),
        *(f"{bearing.name}_{size}" for bearing in arrangement.bearings for size in sizes),
    ]


def mounting_room(arrangement: Arrangement, values: Values, from_hub: bool) -> dict[str, Array]:
    """What there is to spare on the way to the seats.

    The taper is straight, so a bearing that passes the end passes all of the way, and if the bearing that goes
    furthest passes, so does the other.

    Parameters
    ----------
    arrangement : Arrangement
    values : Values
        Those that `mounting_inputs` names, in m.
    from_hub : bool
        Whether the bearings go on from the hub's end of the shaft, or else from the far end.

    Returns
    -------
    dict
        In m, and negative where a rule is broken. `end` is the room in diameter at the shaft's end, `nose` that at a
        direct drive's nose tip, and `tail` the length of shaft beyond the last bearing.
    """
    first, last = arrangement.bearings[0].name, arrangement.bearings[-1].name
    end, furthest = (0, last) if from_hub else (1, first)
    if arrangement.direct_drive:
        opening = values["lss_diameter"][end] - 2.0 * values["lss_wall_thickness"][end]
        room = {"end": opening - values[f"{furthest}_outer_diameter"]}
        # The nose's root is on the bedplate, so MB2 goes on over MB1's seat.
        return room | ({"nose": values["mb2_bore"] - values["mb1_bore"]} if last != first else {})
    room = {"end": values[f"{furthest}_bore"] - values["lss_diameter"][end]}
    if arrangement.has_carrier:
        room["tail"] = values["gearbox_offset"] - 0.5 * values[f"{last}_width"]
    return room
