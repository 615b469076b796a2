"""Figures through Matplotlib, as SVG, PDF or PNG. It uses no window and leaves pyplot's state alone."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib import rcsetup, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from drivetrain_fatigue.report.page import Figure
from drivetrain_fatigue.report.style import (
    AXIS_COLOUR,
    COLOURS,
    FAILING,
    FAINT,
    FONT_SIZE,
    FONTS,
    GRID_COLOUR,
    INK,
    LEGEND_SIZE,
    LIMIT_LINE,
    PART_COLOURS,
    TITLE_SIZE,
    label,
)

__all__ = ["COLOURS", "FAILING", "FAINT", "INK", "LIMIT_LINE", "PART_COLOURS", "label", "legend_above"]

_STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": AXIS_COLOUR,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.prop_cycle": rcsetup.cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": TITLE_SIZE,
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.use": True,
    "font.sans-serif": list(FONTS),
    "font.size": FONT_SIZE,
    "grid.color": GRID_COLOUR,
    "legend.frameon": False,
    "legend.fontsize": LEGEND_SIZE,
    "lines.markersize": 4,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "savefig.dpi": 300,
    "svg.fonttype": "none",
    "text.parse_math": False,  # a dollar sign in a name is only a dollar sign
}
_UNDATED: dict[str, Any] = {
    "svg": dict.fromkeys(("Creator", "Date", "Format", "Type")),
    "pdf": {"CreationDate": None},
    "png": {},
}


def legend_above(axes: Axes, columns: int = 3) -> None:
    """Where it covers no data."""
    axes.figure.legend(loc="outside upper center", ncols=columns, columnspacing=1.2, handlelength=1.6)


def inline_svg(figure: Figure) -> str:
    """An svg element that can share a page with others: no prolog, page-wide style or repeated id."""
    text = plot_file(figure, "svg").decode()
    text = re.sub(r"<defs>\s*<style.*?</defs>", "", text[text.index("<svg") :], count=1, flags=re.DOTALL)
    return re.sub(r'<g id="[\w.]+_\d+"', "<g", text)


def plot_file(figure: Figure, file_format: str) -> bytes:
    content = io.BytesIO()
    with _style(figure):
        canvas = Canvas(figsize=(figure.width, figure.height))
        figure.draw(canvas.add_subplot())
        _plain_log_ticks(canvas)
        _freeze_layout(canvas)
        canvas.savefig(content, format=file_format, metadata=_UNDATED[file_format])
    return content.getvalue()


@contextmanager
def _style(figure: Figure) -> Iterator[None]:
    """The same plot for everyone, whatever their matplotlibrc says."""
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        mpl.rcParams.update({**_STYLE, "svg.hashsalt": figure.name})
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # the browser has fonts of its own
        yield


def _freeze_layout(canvas: Canvas) -> None:
    """A canvas that keeps its layout engine is drawn twice when it is saved."""
    if engine := canvas.get_layout_engine():
        engine.execute(canvas)
    with mpl.rc_context({"figure.constrained_layout.use": False}):
        canvas.set_layout_engine(None)


def _plain_log_ticks(canvas: Canvas) -> None:
    """The default labels of a logarithmic axis are mathtext, which is turned off."""
    for axis in (each for axes in canvas.axes for each in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
            low, high = sorted(axis.get_view_interval())
            if axis.get_scale() == "log" and high < 100 * low:
                axis.set_major_locator(
                    ticker.LogLocator(subs=(1, 2, 5)) if high > 5 * low else ticker.AutoLocator()
                )
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(ticker.NullFormatter())
