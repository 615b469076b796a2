"""A user's bearing catalogue, from a spreadsheet or YAML, as rows of datasheet keys in SI."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.yaml_io import read_yaml

MAX_ROWS = 5000
_LENGTH = {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "in": 0.0254}
_FORCE = {"n": 1.0, "kn": 1e3, "mn": 1e6, "lbf": 4.4482216152605}
_MASS = {"kg": 1.0, "t": 1e3, "lb": 0.45359237}
# Each datasheet key: the column names that mean it (lower case, letters and digits only), and its units.
_COLUMNS: dict[str, tuple[tuple[str, ...], dict[str, float] | None]] = {
    "designation": (("designation", "name", "bearing", "partnumber"), None),
    "type": (("type", "bearingtype"), None),
    "bore": (("bore", "borediameter", "innerdiameter"), _LENGTH),
    "outer_diameter": (("outerdiameter", "outsidediameter", "od"), _LENGTH),
    "width": (("width", "b", "t"), _LENGTH),
    "C": (("c", "cr", "dynamicloadrating"), _FORCE),
    "C0": (("c0", "c0r", "staticloadrating"), _FORCE),
    "Cu": (("cu", "cur", "pu", "fatigueloadlimit"), _FORCE),
    "bare_mass": (("mass", "baremass", "weight"), _MASS),
    "e": (("e",), None),
    "X1": (("x1",), None),
    "Y1": (("y1",), None),
    "X2": (("x2", "x"), None),
    "Y2": (("y2", "y"), None),
    "Y0": (("y0",), None),
}
_TEXT = ("designation", "type")
_REQUIRED = ("designation", "type", "bore", "width", "C", "bare_mass")
_LABELS = {"bare_mass": "mass"}


@dataclass(frozen=True)
class _Column:
    name: str
    unit: str | None
    cells: list[Any]


def read_rows(path: Path) -> list[tuple[str, dict[str, Any]]]:
    """Each row's place for messages, and its values. Empty cells are left out."""
    columns, places = (
        _read_yaml(path) if path.suffix.lower() in (".yaml", ".yml") else _read_spreadsheet(path)
    )
    if not 0 < len(places) <= MAX_ROWS:
        raise InputError(f"{path} has {len(places):,} rows. A catalogue takes from 1 to {MAX_ROWS:,}.")
    by_key = _by_key(path, columns)
    scales = {key: _scale(path, key, column) for key, column in by_key.items()}
    rows = []
    for index, place in enumerate(places):
        cells = {key: _cell(place, key, column, index, scales[key]) for key, column in by_key.items()}
        rows.append((place, {key: value for key, value in cells.items() if value is not None}))
    return rows


def _split_unit(name: str, unit: str | None) -> tuple[str, str | None]:
    """The name without case or punctuation, and a unit written after it as in `C_kN` or `d, mm`."""
    match = re.fullmatch(r"(.+?)[\s_,/\[(]+([A-Za-z]+)[\])]?", name.strip())
    if not unit and match and match[2].lower() in _LENGTH | _FORCE | _MASS:
        name, unit = match[1], match[2]
    return re.sub(r"[^a-z0-9]", "", name.lower()), unit


def _key_of(name: str) -> str | None:
    return "d" if name == "d" else next((key for key, (names, _) in _COLUMNS.items() if name in names), None)


def _read_spreadsheet(path: Path) -> tuple[list[_Column], list[str]]:
    from drivetrain_fatigue.files.tables.reader import read_table

    table, columns = read_table(path), []
    for column in table.columns:
        name, unit = _split_unit(re.sub(r"\s*[\[(].*", "", column.header), column.unit)
        if key := _key_of(name):
            columns.append(
                _Column(name, unit, table.text(column) if key in _TEXT else list(table.numbers(column)))
            )
    return columns, [table.where(line) for line in table.lines]


def _read_yaml(path: Path) -> tuple[list[_Column], list[str]]:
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
    columns = []
    for header in dict.fromkeys(header for row in rows[: MAX_ROWS + 1] for header in row):
        name, unit = _split_unit(str(header), units.get(header) and str(units[header]))
        if _key_of(name):
            columns.append(_Column(name, unit, [row.get(header) for row in rows]))
    return columns, [f"{path}, row {number}" for number in range(1, len(rows) + 1)]


def _by_key(path: Path, columns: list[_Column]) -> dict[str, _Column]:
    by_key: dict[str, _Column] = {}
    for column in columns:
        key = _key_of(column.name) or ""
        if key in by_key:
            raise InputError(f"{path} has two columns for {_LABELS.get(key, key)}. Remove one.")
        if key != "d":
            by_key[key] = column
    # Catalogues call the bore d and the outside D. Their size tells them apart whatever the letter case.
    diameters = [column for column in columns if column.name == "d"]
    diameters.sort(
        key=lambda column: _cell(str(path), "width", column, 0, _scale(path, "bore", column)) or 0.0
    )
    by_key |= zip([key for key in ("bore", "outer_diameter") if key not in by_key], diameters, strict=False)
    for key in _REQUIRED:
        if key not in by_key:
            needed = ", ".join(_LABELS.get(each, each) for each in _REQUIRED)
            raise InputError(
                f"{path} has no column for {_LABELS.get(key, key)}. Its header row needs {needed}."
            )
    return by_key


def _scale(path: Path, key: str, column: _Column) -> float:
    units = _COLUMNS[key][1]
    if units is None:
        return 1.0
    unit = (column.unit or "").strip().lower()
    if unit not in units:
        found = f"the unit '{column.unit}'" if unit else "no unit"
        example = "[kN]" if units is _FORCE else "[mm]" if units is _LENGTH else "[kg]"
        raise InputError(
            f"{path}, header row: {_LABELS.get(key, key)} has {found}. Write one after its name, as {example}."
        )
    return units[unit]


def _cell(place: str, key: str, column: _Column, index: int, scale: float) -> Any:
    cell, label = column.cells[index], _LABELS.get(key, key)
    if cell is None or cell == "" or (isinstance(cell, float) and math.isnan(cell)):
        if key in _REQUIRED:
            raise InputError(f"{place}: {label} is empty. Fill it in or remove the row.")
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
