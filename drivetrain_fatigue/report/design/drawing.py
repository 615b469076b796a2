"""A section through the shaft and its bearings, to scale."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from drivetrain_fatigue.report.chart import CENTRE_LINE, Axis, Chart, Mark, Note, Rule, Shape, area
from drivetrain_fatigue.report.design.roller_section import ROLLER_COLOUR, roller_corners
from drivetrain_fatigue.report.page import Figure
from drivetrain_fatigue.report.style import INK, PART_COLOURS, label

Design = Mapping[str, Any]  # a result, or its `start`
_HOLLOW, _NOSE, _MOUNT = "#eef1f4", "#d9c9a3", "#009e73"


@dataclass(frozen=True)
class Frame:
    """The extent in metres that designs share, so that they can be compared by eye."""

    left: float
    right: float
    radius: float

    @classmethod
    def around(cls, designs: Sequence[tuple[Design, Design]]) -> "Frame":
        """Each entry is a design and the result that it belongs to."""
        ends, radii = [0.0], []
        for design, result in designs:
            ends += [design["shaft_length"], *_nose_ends(design, result)]
            radii += [0.5 * each for each in design["design"]["lss_diameter"]]
            around = result.get("shaft", {})
            ends += [around["tower_axis"]] if "tower_axis" in around else []
            radii.append(0.5 * around.get("hub_flange_diameter", 0.0))
            for bearing in design["bearings"].values():
                ends += [bearing["position"] + side * bearing["width"] for side in (-0.5, 0.5)]
                radii.append(0.5 * bearing["outer_diameter"])
        margin = 0.12 * max(max(ends) - min(ends), 2 * max(radii))
        return cls(min(ends) - margin, max(ends) + margin, max(radii) + margin)


def drawings(designs: Mapping[str, tuple[Design, Design]]) -> list[Figure]:
    """One figure for each titled design and its result, all to one scale."""
    frame = Frame.around(list(designs.values()))
    height = float(np.clip(0.8 + 4.3 * 2 * frame.radius / (frame.right - frame.left), 2.2, 4.0))
    return [
        Figure(
            f"drawing_{number}" if len(designs) > 1 else "drawing",
            f"{title}: a section to scale, with the rotor on the left. Housings are not drawn.",
            assembly_chart(design, result, frame, title),
            height,
        )
        for number, (title, (design, result)) in enumerate(designs.items(), 1)
    ]


def assembly_chart(design: Design, result: Design, frame: Frame, title: str) -> Chart:
    length = design["shaft_length"]
    outer = 0.5 * np.array(design["design"]["lss_diameter"])
    inner = np.maximum(outer - design["design"]["lss_wall_thickness"], 0.0)
    marks: list[Mark] = [area([0, length], -inner, inner, _HOLLOW), *_nose(design, result)]
    for name, bearing in design["bearings"].items():
        marks += _bearing(name, bearing, outer.max())
        marks += _rollers(name, bearing, result)
    marks += _ring([0, length], inner, outer, PART_COLOURS["shaft"])
    marks += _surroundings(result, frame)
    if result["model"]["arrangement"] == "three_point":
        marks += _mounts(length, outer[1], frame)
    return Chart(
        Axis("From the hub flange, m", (frame.left, frame.right), grid=False),
        Axis("From the axis, m", (-frame.radius, frame.radius), grid=False),
        [*marks, Rule(y=0.0, width=0.5, dash=CENTRE_LINE)],
        f"{label(title)}: {design['mass']['total'] / 1e3:.1f} t",
        to_scale=True,
    )


def _surroundings(result: Design, frame: Frame) -> Iterator[Mark]:
    """The tower's axis is drawn square to the shaft, through the point where the two meet."""
    around = result.get("shaft", {})
    if radius := 0.5 * around.get("hub_flange_diameter", 0.0):
        yield area([0.2 * frame.left, 0.0], -radius, radius, _NOSE, edge=INK)
        yield Note(0.2 * frame.left, 0.0, "hub flange", offset=(-8.0, 0.0), upright=True)
    if "tower_axis" in around:
        yield Rule(x=around["tower_axis"], width=0.7, dash=CENTRE_LINE)
        yield Note(around["tower_axis"], 0.0, "tower axis", offset=(8.0, 28.0), upright=True)


def _ring(ends: ArrayLike, inner: Any, outer: Any, colour: str) -> list[Shape]:
    return [area(ends, side * inner, side * outer, colour, edge=INK) for side in (1, -1)]


def _bearing(name: str, bearing: Design, shaft_radius: float) -> Iterator[Mark]:
    """One label goes above and one below, as the bearings may touch."""
    position, radius = bearing["position"], 0.5 * bearing["outer_diameter"]
    ends = position + np.array([-0.5, 0.5]) * bearing["width"]
    yield from _ring(ends, 0.5 * bearing["bore"], radius, PART_COLOURS[name])
    side, text = 1 if name == "mb1" else -1, f"{name.upper()} {bearing['type']}"
    yield Note(position, side * max(radius, shaft_radius), text, PART_COLOURS[name], offset=(0.0, 8.0 * side))


def _rollers(name: str, bearing: Design, result: Design) -> Iterator[Shape]:
    """The rows stand as the result's do, in proportion to the bearing's width."""
    for row in result.get("roller_profiles", {}).get(name, {}).get("rows", ()):
        offset = row["offset"] * bearing["width"] / result["bearings"][name]["width"]
        x, y = roller_corners(bearing, {"offset": offset, "lean": row["lean"]}).T
        yield from (Shape(bearing["position"] + x, side * y, ROLLER_COLOUR) for side in (1, -1))


def _nose_ends(design: Design, result: Design) -> list[float]:
    """From its tip under MB1 to its root, as `physics.shaft.geometry.nose_bores` lays it out."""
    if result["model"]["drive"] != "direct":
        return []
    overhang, span = (design["design"][key] for key in ("distance_hub_mb", "distance_mb_mb"))
    varied = design.get("turbine", {}).get("design_variables", {})
    generator = varied.get("generator_length", result["inputs"]["values"]["L_generator"]["value"])
    return [overhang, overhang + span + max(2.0 * (generator - 0.5 * overhang - span), 0.0)]


def _nose(design: Design, result: Design) -> Iterator[Mark]:
    """Solid, as its wall is not part of the design."""
    if ends := _nose_ends(design, result):
        radii = 0.5 * np.array(design["design"]["nose_diameter"])[::-1]
        yield area(ends, -radii, radii, _NOSE, edge=INK)
        yield Note(float(np.mean(ends)), 0.0, "nose", offset=(0.0, 7.0))


def _mounts(position: float, radius: float, frame: Frame) -> Iterator[Mark]:
    size = 0.04 * frame.radius
    for side in (1, -1):
        tip, base = side * radius, side * (radius + 2.0 * size)
        yield Shape([position, position - size, position + size], [tip, base, base], _MOUNT)
    yield Note(position, 0.0, "gearbox mounts", _MOUNT, offset=(8.0, 0.0), upright=True)
