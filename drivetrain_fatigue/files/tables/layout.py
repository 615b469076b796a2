"""Finds the header, the units and the first row of data among a table's first rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables.numbers import EMPTY_MARKS, is_number

MAX_COLUMNS = 20_000
MAX_ROWS = 200_000_000
HEAD_ROWS = 400  # the header must stand among these
TOTAL = re.compile(r"(?i)((grand )?total|sum|summe|mean|average):?")  # a last row that is not data

_LOGGER_MARK, _LOGGER_ROWS = "TOA5", 4
_DATE = re.compile(r"\d{1,4}[-./ ](\d{1,2}|[A-Za-z]{3,9})[-./ ]\d{2,4}(\D|$)|\d{1,2}:\d\d")
_NAME_AND_UNIT = re.compile(r"(.*?\S)[\s_]*(?:\[([^\[\]]*)\]|\(([^()]*)\))")
_BRACKETED = re.compile(r"\[[^\[\]]*\]|\([^()]*\)")
_UNIT_WORD = (
    r"(?:[kmg]?(?:n|nm|w|pa|g|m|s|hz)|t|h|min|sec|rpm|rad|deg|degc|°c?|%|lbf?|kips?|ft|in|mph|kn?ots|utc|1|-"
    r"|kgf|dan|lbs|inch|r/min|met(?:er|re)s?/sec(?:ond)?|degrees)"
)
_UNIT = re.compile(
    rf"{_UNIT_WORD}(?:[-*/·. ]{_UNIT_WORD}|(?<=[ms])(?:\^|\*\*)?(?:-1|-?2|3|[²³]))*", re.IGNORECASE
)


@dataclass(frozen=True)
class Column:
    name: str  # without its unit. The second of two equal names gets " #2"
    unit: str | None  # as written, without brackets
    header: str  # the header cell as written
    index: int  # its place in the source, from 0


@dataclass(frozen=True)
class TableRow:
    line: int
    cells: list[str]  # stripped
    comment: bool = False

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


@dataclass(frozen=True)
class Block:
    """Consecutive rows of some columns, by column index."""

    lines: np.ndarray
    cells: dict[int, Any]  # Arrow arrays
    stored: dict[int, np.ndarray] = field(default_factory=dict)  # a spreadsheet's true numbers, else NaN


class NoTableError(InputError):
    """The file is empty, or is no kind of table that can be read."""


class RowSource(Protocol):
    columns: tuple[Column, ...]
    heading: Sequence[TableRow]  # all that stands above the data
    warnings: tuple[str, ...]
    head: Sequence[TableRow]  # the first rows of data, where they can show the decimal mark
    usual_decimal: str | None  # the mark to take when no cell tells

    def blocks(self, indices: Sequence[int]) -> Iterator[Block]: ...

    def first_rows(self, count: int) -> Sequence[TableRow]: ...


@dataclass(frozen=True)
class TableLayout:
    columns: tuple[Column, ...]
    header: TableRow | None
    first_line: int  # of the data
    heading: tuple[TableRow, ...]  # all that stands above the data


def name_columns(headers: Sequence[str], units: Sequence[str] = ()) -> tuple[Column, ...]:
    seen: Counter[str] = Counter()
    columns = []
    for index, header in enumerate(headers):
        name, unit = " ".join(header.split()) or f"column {index + 1}", None
        if len(name) < 200 and (split := _NAME_AND_UNIT.fullmatch(name)):
            name, unit = split[1], split[2] or split[3]
        below = units[index] if index < len(units) else ""
        below = below[1:-1].strip() if _BRACKETED.fullmatch(below) else below
        if below and (not unit or unit.strip() == below):
            unit = below
        elif below not in ("", "-"):
            if unit and len(unit) < 20 and _UNIT.fullmatch(unit.strip()):
                unit = f"{unit} or {below}"  # no reader knows this unit, so the clash is refused
            else:
                name, unit = " ".join(header.split()), below
        seen[name] += 1
        name = name if seen[name] == 1 else f"{name} #{seen[name]}"
        columns.append(Column(name, (unit or "").strip() or None, header, index))
    return tuple(columns)


def is_value(cell: str) -> bool:
    return is_number(cell) or bool(_DATE.match(cell))


def _is_word(cell: str) -> bool:
    return cell.lower() not in EMPTY_MARKS and not is_value(cell)


def holds_units(row: TableRow) -> bool:
    cells = [cell for cell in row.cells if cell and not is_value(cell) and cell != "-"]
    units = sum(
        bool(_BRACKETED.fullmatch(cell) or (len(cell) < 20 and _UNIT.fullmatch(cell))) for cell in cells
    )
    return units > 0 and 2 * units >= len(cells) and len(cells) > sum(map(is_value, row.cells))


def _value_columns(rows: Sequence[TableRow]) -> list[int]:
    """Columns that hold numbers or dates, judged on the later rows, which are past any title."""
    lead: Counter[int] = Counter()
    for row in rows[len(rows) // 2 :][-40:]:
        for index, cell in enumerate(row.cells):
            lead[index] += 3 * is_value(cell) - _is_word(cell)
    return [index for index, count in lead.items() if count > 0]


def _find_header(rows: Sequence[TableRow], places: list[int]) -> TableRow | None:
    """The last row of words over the value columns, before the first full row of values."""
    plain = [row for row in rows if not row.comment]
    width = Counter(len(row.cells) for row in plain[len(plain) // 2 :]).most_common(1)[0][0]
    header: TableRow | None = None
    commented: TableRow | None = None

    def is_wordy(row: TableRow) -> bool:
        return 2 * sum(_is_word(row.cells[index]) for index in places if index < len(row.cells)) > len(places)

    for number, row in enumerate(rows):
        cells = [row.cells[index] for index in places if index < len(row.cells)]
        wordy, above = is_wordy(row), header or commented
        if row.comment:
            fits = len(row.cells) == width or (wordy and places[-1] < row.filled <= width)
            if wordy and fits and not (commented and holds_units(row)):
                commented = row
        elif wordy:
            if not (above and holds_units(row) and above.filled >= row.filled - 1):
                header = row
        elif 2 * sum(map(is_value, cells)) > len(places) and (above or not any(map(_is_word, cells))):
            # Numbers over a header, with none over its first column, name its turbines or channels.
            is_over_header = number < 20 and not row.cells[0] and any(map(is_wordy, rows[number + 1 :][:1]))
            if above or not is_over_header:
                break
    if header or commented:
        return header or commented
    widest = max(row.filled for row in plain)
    first = next(row for row in plain if 2 * row.filled > widest)
    named = not places or any(_is_word(first.cells[index]) for index in places if index < len(first.cells))
    return first if named else None


def find_layout(path: Path, rows: Sequence[TableRow]) -> TableLayout:
    """`rows` are the first rows that are not empty. A table with no header gets "column 1" and so on."""
    plain = [row for row in rows if not row.comment]
    if not plain:
        raise NoTableError(f"{path} holds no table: it is empty. Export it again.")
    if max(len(row.cells) for row in plain) > MAX_COLUMNS:
        raise InputError(f"{path} is wider than the limit of {MAX_COLUMNS:,} columns.")
    if rows[0].cells[0] == _LOGGER_MARK and len(rows) >= _LOGGER_ROWS:
        return _logger_layout(path, rows)
    places = _value_columns(plain)
    header = _find_header(rows, places)
    units: Sequence[str] = ()
    if header is None:
        first_line = next((row for row in plain if is_value(next(filter(None, row.cells)))), plain[0]).line
    else:
        below = next((row for row in rows if row.line > header.line), None)
        if below and (holds_units(below) or set(below.cells) - {""} == {"-"}):
            units, first_line = below.cells, below.line + 1
        else:
            first_line = below.line if below else header.line + 1
        for row in (row for row in plain if row.line >= first_line):
            if not _continues_header(row, places):
                break
            first_line = row.line + 1
    body = [row for row in plain if row.line >= first_line]
    if not body:
        raise NoTableError(f"{path} has a header but no rows of data. Export it again.")
    headers = header.cells if header else [""] * len(body[0].cells)
    used = {index for row in body for index, cell in enumerate(row.cells) if cell}
    columns = [each for each in name_columns(headers, units) if each.header or each.index in used]
    return TableLayout(
        tuple(columns), header, first_line, tuple(row for row in rows if row.line < first_line)
    )


def _continues_header(row: TableRow, places: list[int]) -> bool:
    """Words where numbers belong, and no number: a row of statistics, or the name of pandas' index."""
    has_word = any(_is_word(row.cells[index]) for index in places if index < len(row.cells))
    return has_word and not any(map(is_value, row.cells))


def _logger_layout(path: Path, rows: Sequence[TableRow]) -> TableLayout:
    """Campbell Scientific's TOA5: the station, names, units and statistics. Empty rows are not among `rows`."""
    heading = tuple(row for row in rows[:_LOGGER_ROWS] if row is rows[0] or not any(map(is_value, row.cells)))
    if len(heading) == len(rows) or len(heading) < 2:
        raise NoTableError(f"{path} has a header but no rows of data. Export it again.")
    names, units, statistics = (*(row.cells for row in heading[1:]), (), ())[:3]
    labels = [
        name if statistic == "Smp" or statistic.lower() in name.lower() else f"{name} {statistic}"
        for name, statistic in zip_longest(names, statistics[: len(names)], fillvalue="")
    ]
    columns = name_columns(labels, [unit * (unit not in ("TS", "RN")) for unit in units])
    named = tuple(replace(column, header=name) for column, name in zip(columns, names, strict=True))
    return TableLayout(named, heading[1], heading[-1].line + 1, heading)
