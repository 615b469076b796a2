"""A section through the shaft and its bearings, to scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from drivetrain_fatigue.report.page import Figure
from drivetrain_fatigue.report.plots import INK, PART_COLOURS, label

Design = Mapping[str, Any]  # a result, or its `start`
_NOSE, _MOUNT = "#d9c9a3", "#009e73"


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
            partial(draw_assembly, design=design, result=result, frame=frame, title=title),
            height,
        )
        for number, (title, (design, result)) in enumerate(designs.items(), 1)
    ]


def draw_assembly(axes: Axes, design: Design, result: Design, frame: Frame, title: str) -> None:
    length = design["shaft_length"]
    outer = 0.5 * np.array(design["design"]["lss_diameter"])
    inner = np.maximum(outer - design["design"]["lss_wall_thickness"], 0.0)
    axes.fill_between([0, length], -inner, inner, color="#eef1f4", linewidth=0)
    _draw_nose(axes, design, result)
    for index, (name, bearing) in enumerate(design["bearings"].items()):
        _draw_bearing(axes, name, bearing, outer.max(), above=index == 0)
    _ring(axes, [0, length], inner, outer, PART_COLOURS["shaft"])
    if result["model"]["arrangement"] == "three_point":
        _draw_mounts(axes, length, outer[1], frame)
    axes.axhline(0, color=INK, linewidth=0.5, linestyle=(0, (12, 3, 2, 3)))
    axes.set(xlim=(frame.left, frame.right), ylim=(-frame.radius, frame.radius), aspect="equal")
    axes.set(xlabel="From the hub flange, m", ylabel="From the axis, m")
    axes.set_title(f"{label(title)}: {design['mass']['total'] / 1e3:.1f} t")
    axes.grid(False)


def _ring(axes: Axes, ends: Any, inner: Any, outer: Any, colour: str) -> None:
    for side in (1, -1):
        axes.fill_between(ends, side * inner, side * outer, facecolor=colour, edgecolor=INK, linewidth=0.4)


def _draw_bearing(axes: Axes, name: str, bearing: Design, shaft_radius: float, above: bool) -> None:
    """One label goes above and one below, as the bearings may touch."""
    position, radius = bearing["position"], 0.5 * bearing["outer_diameter"]
    ends = position + np.array([-0.5, 0.5]) * bearing["width"]
    _ring(axes, ends, 0.5 * bearing["bore"], radius, PART_COLOURS[name])
    side = 1 if above else -1
    axes.annotate(
        f"{name.upper()} {bearing['type']}",
        (position, side * max(radius, shaft_radius)),
        (0, 3 * side),
        textcoords="offset points",
        ha="center",
        va="bottom" if above else "top",
        color=PART_COLOURS[name],
        fontsize=8.5,
    )


def _nose_ends(design: Design, result: Design) -> list[float]:
    """From its tip under MB1 to its root, as `physics.shaft.nose_bores` lays it out."""
    if result["model"]["drive"] != "direct":
        return []
    overhang, span = (design["design"][key] for key in ("distance_hub_mb", "distance_mb_mb"))
    varied = design.get("turbine", {}).get("design_variables", {})
    generator = varied.get("generator_length", result["inputs"]["values"]["L_generator"]["value"])
    return [overhang, overhang + span + max(2.0 * (generator - 0.5 * overhang - span), 0.0)]


def _draw_nose(axes: Axes, design: Design, result: Design) -> None:
    """Solid, as its wall is not part of the design."""
    if ends := _nose_ends(design, result):
        radii = 0.5 * np.array(design["design"]["nose_diameter"])[::-1]
        axes.fill_between(ends, -radii, radii, facecolor=_NOSE, edgecolor=INK, linewidth=0.4)
        axes.text(float(np.mean(ends)), 0.0, "nose", ha="center", va="bottom", fontsize=8.5)


def _draw_mounts(axes: Axes, position: float, radius: float, frame: Frame) -> None:
    reach = radius + 0.3 * (frame.radius - radius)
    for side, marker in ((1, "v"), (-1, "^")):
        axes.plot(position, side * reach, marker, color=_MOUNT, markersize=8)
    axes.annotate(
        "gearbox mounts",
        (position, 0.0),
        (3, 0),
        textcoords="offset points",
        rotation=90,
        va="center",
        color=_MOUNT,
        fontsize=8.5,
    )
