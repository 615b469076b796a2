"""The colours and sizes that every figure shares."""

from typing import Any

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c8c")
PART_COLOURS = {"shaft": "#7d8a97", "mb1": COLOURS[0], "mb2": COLOURS[1]}
INK, FAINT, FAILING = "#1d2733", "#b6bfc9", "#b3261e"
AXIS_COLOUR, GRID_COLOUR = "#6b7785", "#e6eaee"
LIMIT_LINE: dict[str, Any] = {"color": INK, "linestyle": "--", "linewidth": 0.9}

FIGURE_WIDTH = 5.0  # inches; its type is still legible at a phone's width
FONTS = ("DejaVu Sans", "Verdana", "Arial")
FONT_SIZE, LEGEND_SIZE, TITLE_SIZE = 9.5, 9.0, 10.0  # points


def label(text: object, longest: int = 32) -> str:
    """A user's text, fit for a plot: on one line, short, and not hidden from a legend by a leading underscore."""
    line = "".join(letter if letter.isprintable() else " " for letter in str(text))
    if len(line) > longest:
        line = f"{line[: longest // 2]}\N{HORIZONTAL ELLIPSIS}{line[1 - longest // 2 :]}"
    return f" {line}" if line.startswith("_") else line
