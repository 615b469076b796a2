"""A user's bearing catalogue, from a spreadsheet or YAML, as rows of datasheet keys in SI."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.files.yaml_io import read_yaml
from drivetrain_fatigue.inputs.catalogue_names import FORCE, LENGTH, UNITS, read_heading, unit_name

if TYPE_CHECKING:
    from drivetrain_fatigue.files.tables.reader import Column, DataTable

MAX_ROWS = 5000
_TEXT = ("designation", "type")
_REQUIRED = ("designation", "type", "bore", "width", "C", "bare_mass")
_LABELS = {"bare_mass": "mass", "d": "bore", "T": "width"}
_ROUNDING = 0.02  # between two columns that give one value in two units


@dataclass(frozen=True, eq=False)
class _Column:
    title: str  # as the user knows it
    key: str | None
    unit: str | None
    read: Callable[[], Sequence[Any]]  # only for a column that is used, as others may hold anything


def read_rows(path: Path) -> tuple[list[tuple[str, dict[str, Any]]], tuple[str, ...]]:
    """Each row's place for messages and its values, without empty cells; and warnings."""
    columns, places, warnings = (
        _read_yaml(path) if path.suffix.lower() in (".yaml", ".yml") else _read_spreadsheet(path)
    )
    if not 0 < len(places) <= MAX_ROWS:
        raise InputError(f"{path} has {len(places):,} rows. A catalogue takes from 1 to {MAX_ROWS:,}.")
    values, used = _by_key(path, columns, places)
    passed_over = [column.title for column in columns if column not in used]
    assembled = values.pop("T", None)
    if assembled:  # a tapered bearing is wider than its inner ring
        rings = values.get("width", assembled)
        values["width"] = [whole or ring for whole, ring in zip(assembled, rings, strict=True)]
    for key in _REQUIRED:
        label = _LABELS.get(key, key)
        if key not in values:
            needed = ", ".join(_LABELS.get(name, name) for name in _REQUIRED)
            unknown = f" These were not understood: {_listed(passed_over)}." if passed_over else ""
            raise InputError(f"{path} has no column for {label}. Its header row needs {needed}.{unknown}")
        if None in values[key]:
            place = places[values[key].index(None)]
            raise InputError(f"{place}: {label} is empty. Fill it in or remove the row.")
    rows = [
        (place, {key: cells[index] for key, cells in values.items() if cells[index] is not None})
        for index, place in enumerate(places)
    ]
    if passed_over:
        unused = f"{path.name}: these columns were passed over: {_listed(passed_over)}."
        warnings += (Caution("catalogue_columns_unused", unused),)
    return rows, warnings


def _listed(titles: list[str]) -> str:
    return ", ".join(f"'{title[:60]}'" for title in titles[:30]) + (", ..." if len(titles) > 30 else "")


def _read_spreadsheet(path: Path) -> tuple[list[_Column], list[str], tuple[str, ...]]:
    from drivetrain_fatigue.files.tables.reader import read_table

    table = read_table(path)
    # Makers set symbols under long names, so the reading of the header that yields the most is taken.
    columns = max(
        (_columns_of(table, reading) for reading in table.readings()),
        key=lambda columns: len({column.key for column in columns} - {None}),
    )
    return columns, [table.where(line) for line in table.lines], table.warnings


def _columns_of(table: "DataTable", reading: "Sequence[Column]") -> list[_Column]:
    columns: list[_Column] = []
    for source in reading:
        name = re.sub(r" #\d+$", "", source.name)
        heading = read_heading(name, source.unit)
        cells = partial(table.text if heading.key in _TEXT else table.numbers, source)
        title = f"{name} [{source.unit}]" if source.unit else name
        columns.append(_Column(title, heading.key, heading.unit, cast(Any, cells)))
        # A row of units may give one for a whole group, in a merged cell.
        if table.has_unit_row and len(columns) > 1 and not heading.unit:
            before = columns[-2].unit
            if unit_name(before) in UNITS.get(heading.key or "", ()):
                columns[-1] = replace(columns[-1], unit=before)
    # Beside a column with its unit, one with none is another quantity: a bare C is the outer ring's width.
    measured = {column.key for column in columns if column.unit} & (UNITS.keys() - {"d"})
    return [replace(own, key=None) if own.key in measured and not own.unit else own for own in columns]


def _read_yaml(path: Path) -> tuple[list[_Column], list[str], tuple[str, ...]]:
    """`bearings` is a list of rows, or maps designations to them. `units` maps column names to units."""
    document = read_yaml(path)
    document = {"bearings": document} if isinstance(document, list) else document
    rows, units = (
        (document.get("bearings"), document.get("units", {})) if isinstance(document, dict) else (0, 0)
    )
    if isinstance(rows, dict):
        rows = [{"designation": name, **row} if isinstance(row, dict) else row for name, row in rows.items()]
    if not (
        isinstance(rows, list) and isinstance(units, dict) and all(isinstance(row, dict) for row in rows)
    ):
        raise InputError(f"{path} needs a list of rows under `bearings`, and `units`. See docs/bearings.md.")

    def cells_of(header: Any) -> list[Any]:
        return [row.get(header) for row in rows]

    columns = []
    for header in dict.fromkeys(header for row in rows[: MAX_ROWS + 1] for header in row):
        heading = read_heading(str(header), units.get(header) and str(units[header]))
        columns.append(_Column(str(header), heading.key, heading.unit, partial(cells_of, header)))
    return columns, [f"{path}, row {number}" for number in range(1, len(rows) + 1)], ()


def _by_key(
    path: Path, columns: list[_Column], places: list[str]
) -> tuple[dict[str, list[Any]], set[_Column]]:
    """Each key's values in SI, and the columns that gave them."""
    values: dict[str, list[Any]] = {}
    used: dict[str, _Column] = {}
    read = {column: _values(path, column, places) for column in columns if column.key}
    keys = {column: column.key or "" for column in read} | _diameters(read)
    for column in sorted(read, key=_preference):
        key = keys[column]
        if key not in values:
            values[key], used[key] = read[column], column
        elif key not in _TEXT and not all(map(_agree, values[key], read[column])):
            raise InputError(
                f"{path} has two columns for {_LABELS.get(key, key)}, '{used[key].title}' and "
                f"'{column.title}', and they differ. Remove one."
            )
    if "T" in values and "width" in values and None not in values["T"]:
        del used["width"]
    return values, set(used.values())


def _preference(column: _Column) -> tuple[bool, bool]:
    """Among columns that could name the rows, a running number comes last."""
    title = column.title.lower().strip(" .")
    return title in ("no", "number", "item", "model"), "designation" not in title


def _agree(first: float | None, second: float | None) -> bool:
    return second is None or (first is not None and math.isclose(first, second, rel_tol=_ROUNDING))


def _diameters(read: dict[_Column, list[Any]]) -> dict[_Column, str]:
    """Catalogues call the bore d and the outside D. Their size tells them apart whatever the letter case."""
    sizes = {column: cells[0] or math.inf for column, cells in read.items() if column.key in ("d", "bore")}
    bore = min(sizes.values(), default=0.0)
    return {
        column: "bore" if _agree(bore, size) else "outer_diameter"
        for column, size in sizes.items()
        if column.key == "d"
    }


def _values(path: Path, column: _Column, places: list[str]) -> list[Any]:
    key = column.key or ""
    scale = _scale(path, key, column.unit)
    return [_cell(place, key, cell, scale) for place, cell in zip(places, column.read(), strict=True)]


def _scale(path: Path, key: str, unit: str | None) -> float:
    if key not in UNITS:
        return 1.0
    if unit_name(unit) not in UNITS[key]:
        found = f"the unit '{unit}'" if unit else "no unit"
        example = "[kN]" if UNITS[key] is FORCE else "[mm]" if UNITS[key] is LENGTH else "[kg]"
        raise InputError(
            f"{path}, header row: {_LABELS.get(key, key)} has {found}. Write one after its name, as {example}."
        )
    return UNITS[key][unit_name(unit)]


def _cell(place: str, key: str, cell: Any, scale: float) -> Any:
    label = _LABELS.get(key, key)
    if cell is None or cell == "" or (isinstance(cell, float) and math.isnan(cell)):
        return None
    if key in _TEXT:
        return " ".join(str(cell).split())
    try:
        value = float(cell) * scale
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{place}: {label} is '{str(cell)[:40]}', which is not a number.") from None
    if not 0 <= value < math.inf or (value == 0 and key != "Y1"):
        raise InputError(f"{place}: {label} is {float(cell):g}, but must be over 0.")
    return value
