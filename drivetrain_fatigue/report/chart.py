"""A figure as plain data: lines, shapes and notes on two axes.

Matplotlib takes over a tenth of a second to lay out and draw a figure, which was a third of the default command.
So `chart_svg` writes a chart straight into the page, and Matplotlib draws it only when plots are saved.

    Chart(Axis("Iteration", whole=True), Axis("Mass, t"), [Line(range(3), [211, 190, 188]), Rule(y=200)])

Positions are in the axes' units. Widths, sizes and offsets are in points. Marks are drawn in their order, and
those with a label are in the legend.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from drivetrain_fatigue.report.style import INK

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Dash = tuple[float, ...]  # lengths on and off, in line widths
SOLID: Dash = ()
DASHED: Dash = (3.7, 1.6)
DOTTED: Dash = (1.0, 1.65)
CENTRE_LINE: Dash = (12.0, 3.0, 2.0, 3.0)


@dataclass(frozen=True)
class Axis:
    """A limit that is None follows the marks. With both given, the first may be the higher."""

    label: str = ""
    limits: tuple[float | None, float | None] = (None, None)
    log: bool = False
    whole: bool = False  # ticks only at whole numbers
    ticks: Sequence[tuple[float, str]] | None = None  # places and their texts, for round numbers if None
    grid: bool = True


@dataclass(frozen=True)
class Line:
    """NaN leaves a gap. With no `width`, only its dots are drawn."""

    x: ArrayLike
    y: ArrayLike
    colour: str = INK
    label: str = ""
    width: float = 1.5
    dash: Dash = SOLID
    dots: float = 0.0  # their diameter


@dataclass(frozen=True)
class Shape:
    """A filled polygon."""

    x: ArrayLike
    y: ArrayLike
    fill: str
    label: str = ""
    edge: str | None = None
    opacity: float = 1.0


@dataclass(frozen=True)
class Rule:
    """A line right across the chart, at `x` or at `y`. By default it is drawn as a limit."""

    x: float | None = None
    y: float | None = None
    colour: str = INK
    label: str = ""
    width: float = 0.9
    dash: Dash = DASHED


@dataclass(frozen=True)
class Band:
    """A strip of the chart's whole height."""

    left: float
    right: float
    fill: str
    label: str = ""
    opacity: float = 0.3


@dataclass(frozen=True)
class Note:
    """One line of text. It does not widen the axes."""

    x: float
    y: float
    text: str
    colour: str = INK
    align: Literal["left", "center", "right"] = "center"
    offset: tuple[float, float] = (0.0, 0.0)  # of its middle height, to the right and upwards
    size: float = 8.5
    upright: bool = False  # read from below


Mark = Line | Shape | Rule | Band | Note


@dataclass(frozen=True)
class Chart:
    """Pass it to `Figure` in place of a function that draws."""

    x: Axis
    y: Axis
    marks: Sequence[Mark]
    title: str = ""
    to_scale: bool = False  # a unit is as long on one axis as on the other

    def __call__(self, axes: "Axes") -> None:
        from drivetrain_fatigue.report.chart_plot import draw_chart

        draw_chart(self, axes)


def area(
    x: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    fill: str,
    label: str = "",
    edge: str | None = None,
    opacity: float = 1.0,
) -> Shape:
    """Between two curves, either of which may be one number."""
    along, lower, upper = np.broadcast_arrays(x, low, high)
    return Shape(np.append(along, along[::-1]), np.append(upper, lower[::-1]), fill, label, edge, opacity)


def bars(
    centres: ArrayLike, heights: ArrayLike, width: float, fill: str, label: str = "", opacity: float = 1.0
) -> Shape:
    """Upright from zero, as one outline, which stays small with hundreds of them."""
    sides = np.add.outer(np.asarray(centres), 0.5 * width * np.array([-1, -1, 1, 1]))
    return Shape(
        sides.ravel(), np.outer(np.asarray(heights), [0, 1, 1, 0]).ravel(), fill, label, None, opacity
    )
