"""A chart on Matplotlib's axes, to be saved as PDF, SVG or PNG."""

from typing import Any

from matplotlib.axes import Axes

from drivetrain_fatigue.report.chart import Band, Chart, Line, Mark, Note, Rule, Shape
from drivetrain_fatigue.report.chart_scale import scales_of
from drivetrain_fatigue.report.chart_svg import EDGE_WIDTH, has_upright_ticks
from drivetrain_fatigue.report.plots import legend_above


def draw_chart(chart: Chart, axes: Axes) -> None:
    for order, mark in enumerate(chart.marks):
        _draw_mark(mark, axes, zorder=1.0 + order / len(chart.marks))
    across, up = scales_of(chart)
    axes.set(xscale="log" if across.log else "linear", yscale="log" if up.log else "linear")
    for drawn, axis, scale in ((axes.xaxis, chart.x, across), (axes.yaxis, chart.y, up)):
        drawn.set_ticks([place for place, _ in scale.ticks], [text for _, text in scale.ticks])
        drawn.set_label_text(axis.label)
        drawn.grid(axis.grid)
    axes.minorticks_off()
    axes.set(xlim=(across.start, across.end), ylim=(up.start, up.end), title=chart.title)
    if has_upright_ticks(across):
        axes.tick_params(axis="x", labelrotation=90)
    if chart.to_scale:
        axes.set_aspect("equal")
    if any(not isinstance(mark, Note) and mark.label for mark in chart.marks):
        legend_above(axes)


def _draw_mark(mark: Mark, axes: Axes, **style: Any) -> None:
    if isinstance(mark, Note):
        style |= {"ha": mark.align, "va": "center", "rotation": 90 * mark.upright, "size": mark.size}
        place = mark.x, mark.y
        axes.annotate(mark.text, place, mark.offset, textcoords="offset points", color=mark.colour, **style)
        return
    style["label"] = mark.label or None
    if isinstance(mark, Shape | Band):
        style |= {"facecolor": mark.fill, "alpha": mark.opacity, "linewidth": EDGE_WIDTH}
        if isinstance(mark, Shape):
            axes.fill(mark.x, mark.y, edgecolor=mark.edge or "none", **style)
        else:
            axes.axvspan(mark.left, mark.right, **style)
        return
    style |= {
        "color": mark.colour,
        "linewidth": mark.width,
        "linestyle": (0, mark.dash) if mark.dash else "-",
    }
    if isinstance(mark, Line):
        axes.plot(mark.x, mark.y, marker="o" if mark.dots else "", markersize=mark.dots, mew=0, **style)
    elif isinstance(mark, Rule) and mark.x is not None:
        axes.axvline(mark.x, **style)
    elif mark.y is not None:
        axes.axhline(mark.y, **style)
