"""A bearing's rings and rollers in section, with the rotor on the left."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from drivetrain_fatigue.report.chart import CENTRE_LINE, Axis, Chart, Line, Mark, Shape, area
from drivetrain_fatigue.report.style import INK, PART_COLOURS
from drivetrain_fatigue.results.roller_profiles import RowPlace

Bearing = Mapping[str, Any]  # a result's, with rollers
ROLLER_COLOUR = "#f3f5f7"
_MM = 1e3


def _axes_of(bearing: Bearing, row: RowPlace) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The upper roller's centre in m, and the directions along it and out across it."""
    angle = row["lean"] * np.radians(bearing["rollers"]["contact_angle"])
    centre = np.array([row["offset"], 0.5 * bearing["pitch_diameter"]])
    return centre, np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])


def roller_corners(bearing: Bearing, row: RowPlace) -> np.ndarray:
    """Shape (4, 2): left and right on the inner raceway, then right and left on the outer.

    In m from the bearing's middle and from the axis. A tapered roller's sides meet on the axis. Crowning is
    far too small to be seen.
    """
    (centre, along, across), rollers = _axes_of(bearing, row), bearing["rollers"]
    ends = 0.5 * rollers["length"] * np.array([-1.0, 1.0, 1.0, -1.0])
    taper = along[1] / centre[1] if bearing["type"].startswith("TRB") else 0.0
    radii = 0.5 * rollers["diameter"] * (1.0 + taper * ends) * np.array([-1.0, -1.0, 1.0, 1.0])
    return centre + np.outer(ends, along) + np.outer(radii, across)


def section_chart(name: str, bearing: Bearing, rows: Sequence[RowPlace], reach: tuple[float, float]) -> Chart:
    """Above the axis, in mm. `reach` is the width and height in m that the charts share."""
    middle, (width, height) = (
        0.25 * (bearing["bore"] + bearing["outer_diameter"]),
        0.6 * _MM * np.array(reach),
    )
    rollers = bearing["rollers"]
    title = f"{name.upper()} {bearing['type']}: {_MM * rollers['diameter']:.0f} by {_MM * rollers['length']:.0f} mm"
    title += f" at {rollers['contact_angle']:.1f}°" if rollers["contact_angle"] else ""
    face = 0.5 * _MM * bearing["width"]
    faces = [(at, f"{at:.0f}".replace("-", "\N{MINUS SIGN}")) for at in (-face, 0.0, face)]
    return Chart(
        Axis("From the bearing's middle, mm", (-width, width), ticks=faces, grid=False),
        Axis("From the axis, mm", (_MM * middle - height, _MM * middle + height), grid=False),
        list(_section_marks(name, bearing, rows)),
        title,
        to_scale=True,
    )


def _section_marks(name: str, bearing: Bearing, rows: Sequence[RowPlace]) -> Iterator[Mark]:
    corners = _MM * np.array([roller_corners(bearing, row) for row in rows])
    sides = 0.5 * _MM * bearing["width"] * np.array([-1.0, 1.0])
    for raceway, diameter in ((corners[:, :2], bearing["bore"]), (corners[:, 2:], bearing["outer_diameter"])):
        x, y = np.transpose(sorted(raceway.reshape(-1, 2).tolist()))
        places = np.union1d(sides, np.clip(x, *sides))
        yield area(places, np.interp(places, x, y), 0.5 * _MM * diameter, PART_COLOURS[name], "", INK, 0.55)
    for row, outline in zip(rows, corners, strict=True):
        yield Shape(outline[:, 0], outline[:, 1], ROLLER_COLOUR, edge=INK)
        centre, _, across = _axes_of(bearing, row)
        reach = 0.28 * (bearing["outer_diameter"] - bearing["bore"]) / across[1]
        x, y = _MM * (centre + np.outer([-reach, reach], across)).T
        yield Line(x, y, width=0.6, dash=CENTRE_LINE)
