"""A chart as an svg element of a page. Lengths are in points, from the top left."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from drivetrain_fatigue.report.chart import Band, Chart, Line, Mark, Note, Rule, Shape
from drivetrain_fatigue.report.chart_scale import Scale, scales_of
from drivetrain_fatigue.report.style import (
    AXIS_COLOUR,
    FIGURE_WIDTH,
    FONT_SIZE,
    FONTS,
    GRID_COLOUR,
    INK,
    LEGEND_SIZE,
    TITLE_SIZE,
)

EDGE_WIDTH = 0.4
_POINTS_PER_INCH = 72.0
_PAD, _TICK = 5.0, 3.5
_LINE_HEIGHT = 1.25 * FONT_SIZE
_KEY, _KEY_GAP, _ENTRY_GAP = 15.0, 5.0, 11.0  # in the legend
_FAR = 1e3  # chart sizes; browsers drop a path with a point much further out
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}

Labelled = Line | Shape | Rule | Band


@dataclass(frozen=True)
class _Box:
    """Where the axes lie."""

    left: float
    right: float
    top: float
    bottom: float
    across: Scale
    up: Scale

    def x(self, values: ArrayLike) -> np.ndarray:
        return self.left + (self.right - self.left) * _bounded(self.across.share(values))

    def y(self, values: ArrayLike) -> np.ndarray:
        return self.bottom - (self.bottom - self.top) * _bounded(self.up.share(values))


def chart_svg(chart: Chart, name: str, width_inches: float, height_inches: float) -> str:
    """`name` is unique on the page."""
    width, height = _POINTS_PER_INCH * width_inches, _POINTS_PER_INCH * height_inches
    legend = _legend_rows(chart.marks, width)
    box = _lay_out(chart, width, height, len(legend))
    clip, size = (
        escape(f"{name}-axes"),
        f'width="{box.right - box.left:.1f}" height="{box.bottom - box.top:.1f}"',
    )
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:.1f}" fill="none" '
        f'font-family="{", ".join(FONTS)}, sans-serif" font-size="{FONT_SIZE:g}">',
        f'<clipPath id="{clip}"><rect x="{box.left:.1f}" y="{box.top:.1f}" {size}/></clipPath>',
        *_grid(chart, box),
        *(
            f'<g clip-path="url(#{clip})">{_mark(mark, box)}</g>'
            for mark in chart.marks
            if not isinstance(mark, Note)
        ),
        *_axes(chart, box),
        *(_note(mark, box) for mark in chart.marks if isinstance(mark, Note)),
        *_legend(legend, width),
        "</svg>",
    ]
    return "\n".join(parts)


def has_upright_ticks(across: Scale) -> bool:
    """Whether their texts would run into each other if they lay flat."""
    return len(across.ticks) * (_widest_tick(across) + 3.0) > 0.85 * FIGURE_WIDTH * _POINTS_PER_INCH


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """About that in DejaVu Sans, the widest of the fonts."""
    return size * sum(
        0.34 if letter in " .,:;'()fijlrtI" else 0.9 if letter in "mwMW%" or letter > "\u2e7f" else 0.64
        for letter in text
    )


def _widest_tick(scale: Scale) -> float:
    return max((text_width(text) for _, text in scale.ticks), default=0.0)


def _bounded(shares: np.ndarray) -> np.ndarray:
    return np.clip(shares, -_FAR, _FAR)


def _tick_height(across: Scale) -> float:
    return _widest_tick(across) + 2.0 if has_upright_ticks(across) else _LINE_HEIGHT


def _lay_out(chart: Chart, width: float, height: float, legend_rows: int) -> _Box:
    across, up = scales_of(chart)
    left = _PAD + (_LINE_HEIGHT + _PAD) * bool(chart.y.label) + _widest_tick(up) + 2 * _TICK
    right = width - _PAD - (0.0 if has_upright_ticks(across) else 0.4 * _widest_tick(across))
    top = 2 * _PAD + (_LINE_HEIGHT + 2.0) * (legend_rows + bool(chart.title))
    bottom = height - _PAD - (_LINE_HEIGHT + 2.0) * bool(chart.x.label) - _tick_height(across) - 2 * _TICK
    if chart.to_scale:
        spans = abs(across.end - across.start), abs(up.end - up.start)
        unit = min((right - left) / spans[0], (bottom - top) / spans[1])
        spare_x, spare_y = 0.5 * (right - left - unit * spans[0]), 0.5 * (bottom - top - unit * spans[1])
        left, right, top, bottom = left + spare_x, right - spare_x, top + spare_y, bottom - spare_y
    return _Box(left, right, top, bottom, across, up)


def _grid(chart: Chart, box: _Box) -> Iterator[str]:
    lines = [f"M{box.x(at):.1f} {box.top:.1f}V{box.bottom:.1f}" for at, _ in box.across.ticks if chart.x.grid]
    lines += [f"M{box.left:.1f} {box.y(at):.1f}H{box.right:.1f}" for at, _ in box.up.ticks if chart.y.grid]
    if lines:
        yield f'<path d="{"".join(lines)}" stroke="{GRID_COLOUR}" stroke-width="0.8"/>'


def _axes(chart: Chart, box: _Box) -> Iterator[str]:
    lines = [f"M{box.left:.1f} {box.top:.1f}V{box.bottom:.1f}H{box.right:.1f}"]
    under, beside = box.bottom + 2 * _TICK, box.left - 2 * _TICK
    is_upright = has_upright_ticks(box.across)
    for at, text in box.across.ticks:
        x = float(box.x(at))
        lines.append(f"M{x:.1f} {box.bottom:.1f}v{_TICK}")
        yield _text(text, x, under, "right", upright=True) if is_upright else _text(text, x, under + 4.0)
    for at, text in box.up.ticks:
        lines.append(f"M{box.left:.1f} {box.y(at):.1f}h-{_TICK}")
        yield _text(text, beside, float(box.y(at)), "right")
    yield f'<path d="{"".join(lines)}" stroke="{AXIS_COLOUR}" stroke-width="0.8"/>'
    centre, middle = 0.5 * (box.left + box.right), 0.5 * (box.top + box.bottom)
    yield _text(chart.x.label, centre, under + _tick_height(box.across) + 0.6 * _LINE_HEIGHT)
    yield _text(
        chart.y.label, beside - _widest_tick(box.up) - _PAD - 0.5 * _LINE_HEIGHT, middle, upright=True
    )
    yield _text(chart.title, centre, box.top - 0.8 * _LINE_HEIGHT, size=TITLE_SIZE)


def _mark(mark: Labelled, box: _Box) -> str:
    if isinstance(mark, Band):
        x = box.x([mark.left, mark.right, mark.right, mark.left])
        return _filled(mark, _path(x, [box.top, box.top, box.bottom, box.bottom]))
    if isinstance(mark, Shape):
        return _filled(mark, _path(box.x(mark.x), box.y(mark.y)))
    if isinstance(mark, Line):
        x, y = box.x(mark.x), box.y(mark.y)
        return _stroked(mark, _path(x, y)) + _dots(mark, x, y)
    if mark.x is not None:
        return _stroked(mark, _path(box.x([mark.x] * 2), [box.top, box.bottom]))
    return _stroked(mark, _path([box.left, box.right], box.y([mark.y or 0.0] * 2)))


def _path(x: ArrayLike, y: ArrayLike) -> str:
    steps, command = [], "M"
    for across, down in zip(np.ravel(x).tolist(), np.ravel(y).tolist(), strict=True):
        is_known = across == across and down == down  # NaN is not
        if is_known:
            steps.append(f"{command}{across:.2f} {down:.2f}")
        command = "L" if is_known else "M"
    return "".join(steps)


def _filled(mark: Shape | Band, path: str) -> str:
    edge = (
        f' stroke="{mark.edge}" stroke-width="{EDGE_WIDTH}"' if isinstance(mark, Shape) and mark.edge else ""
    )
    return f'<path d="{path}Z" fill="{mark.fill}" opacity="{mark.opacity:g}"{edge}/>' if path else ""


def _stroked(mark: Line | Rule, path: str) -> str:
    dash = " ".join(f"{length * mark.width:.3g}" for length in mark.dash) or "none"
    return (
        f'<path d="{path}" stroke="{mark.colour}" stroke-width="{mark.width:g}" stroke-dasharray="{dash}"/>'
    )


def _dots(mark: Line, x: ArrayLike, y: ArrayLike) -> str:
    """Each is a line of no length with round ends."""
    if not mark.dots:
        return ""
    points = (point for point in zip(np.ravel(x), np.ravel(y), strict=True) if np.isfinite(point).all())
    path = "".join(f"M{across:.2f} {down:.2f}h0" for across, down in points)
    return f'<path d="{path}" stroke="{mark.colour}" stroke-width="{mark.dots:g}" stroke-linecap="round"/>'


def _note(note: Note, box: _Box) -> str:
    x, y = float(box.x(note.x)) + note.offset[0], float(box.y(note.y)) - note.offset[1]
    return (
        _text(note.text, x, y, note.align, note.colour, note.size, note.upright) if np.isfinite(x + y) else ""
    )


def _text(
    text: str,
    x: float,
    y: float,
    align: str = "center",
    colour: str = INK,
    size: float = FONT_SIZE,
    upright: bool = False,
) -> str:
    """`y` is its middle height."""
    if not text:
        return ""
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
    style = f'text-anchor="{_ANCHORS[align]}" fill="{colour}"' + f' font-size="{size:g}"' * (
        size != FONT_SIZE
    )
    return f'<text x="{x:.1f}" y="{y + 0.35 * size:.1f}" {style}{turn}>{escape(text)}</text>'


def _entry_width(mark: Labelled) -> float:
    return _KEY + _KEY_GAP + text_width(mark.label, LEGEND_SIZE) + _ENTRY_GAP


def _legend_rows(marks: Sequence[Mark], width: float) -> list[list[Labelled]]:
    rows: list[list[Labelled]] = []
    for mark in marks:
        if isinstance(mark, Note) or not mark.label:
            continue
        if not rows or sum(map(_entry_width, [*rows[-1], mark])) > width:
            rows.append([])
        rows[-1].append(mark)
    return rows


def _legend(rows: Sequence[Sequence[Labelled]], width: float) -> Iterator[str]:
    for number, row in enumerate(rows):
        x = 0.5 * (width - sum(map(_entry_width, row)) + _ENTRY_GAP)
        y = _PAD + (number + 0.4) * (_LINE_HEIGHT + 2.0)
        for mark in row:
            if isinstance(mark, Shape | Band):
                yield _filled(mark, f"M{x:.1f} {y - 3.5:.1f}h{_KEY}v7h-{_KEY}")
            else:
                yield _stroked(mark, f"M{x:.1f} {y:.1f}h{_KEY}")
            if isinstance(mark, Line):
                yield _dots(mark, x + 0.5 * _KEY, y)
            yield _text(mark.label, x + _KEY + _KEY_GAP, y, "left", size=LEGEND_SIZE)
            x += _entry_width(mark)
