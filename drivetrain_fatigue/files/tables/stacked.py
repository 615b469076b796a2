"""Headers that run over several rows, as in spreadsheets with merged cells and pandas' levels."""

import re
from collections.abc import Iterator, Sequence

from drivetrain_fatigue.files.tables.layout import Column, TableRow, holds_units, name_columns

MOST_HEADER_ROWS = 6
_FILLER = re.compile(r"Unnamed: \d+(_level_\d+)?|[-\u2013]")


def header_rows(heading: Sequence[TableRow]) -> list[TableRow]:
    """The rows that may belong to the header."""
    return [
        row
        for row in heading[-MOST_HEADER_ROWS:]
        if len(row.cells) > 1 or (row is heading[-1] and not row.comment)
    ]


def stacked_readings(heading: Sequence[TableRow], columns: Sequence[Column]) -> Iterator[tuple[Column, ...]]:
    """The columns named by the last row of names, then by the last two, and so on.

    Only what a reader looks for can tell a title from a header's upper row, so it chooses among these.
    """
    rows, width = header_rows(heading), columns[-1].index + 1
    if len(rows) < 2:
        return
    units = next((row.cells for row in reversed(rows) if holds_units(row)), ())
    levels = [_cells(row, width) for row in rows if not holds_units(row)]
    wanted = {column.index for column in columns}
    for depth in range(1, len(levels) + 1):
        named = name_columns(_joined(levels[-depth:]), units)
        yield tuple(column for column in named if column.index in wanted)


def _cells(row: TableRow, width: int) -> list[str]:
    return ["" if _FILLER.fullmatch(cell) else cell for cell in (row.cells + [""] * width)[:width]]


def _joined(levels: list[list[str]]) -> list[str]:
    """A merged cell is stored in its first column, and reaches until it or a cell above it starts anew."""
    if sum(map(bool, levels[-1])) == 1 and levels[-1][0] and len(levels) > 1:
        # pandas names its index in a row of its own, and its levels in the cells above that.
        return [levels[-1][0], *_joined([["", *row[1:]] for row in levels[:-1]])[1:]]
    names, reaching = [], [""] * len(levels)
    for cells in zip(*levels, strict=True):
        first = next((level for level, cell in enumerate(cells) if cell), len(cells))
        reaching[first:] = cells[first:]
        name = ""
        for part in filter(None, reaching if any(cells) else []):
            is_said = re.search(rf"(?:^|[\W_]){re.escape(part)}$", name)  # as in WS_Avg over Avg
            name = name if is_said else f"{name} {part}".strip()
        names.append(name)
    return names
