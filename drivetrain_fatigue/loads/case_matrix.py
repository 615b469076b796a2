"""The case matrix beside the runs of WEIS and pCrunch: each run's load case and wind speed."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.text import decode, read_bytes
from drivetrain_fatigue.files.yaml_io import parse_yaml

FILE_NAMES = ("case_matrix_combined.yaml", "case_matrix.yaml")
FOLDERS_UP = 3  # WEIS may keep its runs in openfast_runs/rank_0/
MAX_BYTES = 200_000_000

# The design load cases of IEC 61400-1 that count for fatigue. 1.1 has the conditions of 1.2.
PRODUCTION_CASES = ("1.2", "1.1")  # the first that is present
IDLING_CASE = "6.4"
EVENT_CASES = ("2.4", "3.1", "4.1")

# Top-level keys are names or [module, name] pairs, which a safe YAML loader cannot take as keys.
_KEY = re.compile(
    r"(?:\? *(?:!!python/tuple)?\s*)?"
    r"(?:\[[^\]\n,]*, *['\"]?(\w+)['\"]?\]|- *\w+\s+- *(\w+)|['\"]?(\w+)['\"]?)\s*:"
)
# WEIS 1.0 to 1.4 write [DLC, Label] and [DLC, MeanWS].
_COLUMNS = ("case_name", "dlc", "label", "meanws", "hwindspeed", "tmax", "tstart")
_OF_ONE_CASE = re.compile(
    r"case_matrix_(DLC(.+)_\d+)\.yaml"
)  # later ones write these beside the combined one


@dataclass(frozen=True)
class MatrixCase:
    name: str
    dlc: str | None
    wind_speed: float | None  # nominal
    seconds: float | None = None  # of output that the run was to write

    @property
    def kind(self) -> str:
        """Ultimate cases are checked as events are: their rotors may stop, idle or race."""
        if self.dlc is None or self.dlc in PRODUCTION_CASES:
            return "production"
        return "idling" if self.dlc == IDLING_CASE else "event"


@dataclass(frozen=True, eq=False)
class CaseMatrix:
    path: Path
    cases: dict[str, MatrixCase]


def dlc_label(value: Any) -> str:
    return re.sub(r"^dlc[ _]*", "", str(value).strip(), flags=re.IGNORECASE)


def find_matrices(runs: Iterable[Path]) -> dict[Path, CaseMatrix]:
    """The matrix of each run that has one: the nearest, if it lists any run of that folder."""
    folders: dict[Path, list[Path]] = {}
    for run in runs:
        folders.setdefault(run.parent, []).append(run)
    read: dict[Path, CaseMatrix] = {}
    found: dict[Path, CaseMatrix] = {}
    for folder, members in folders.items():
        places = [folder.absolute(), *folder.absolute().parents][:FOLDERS_UP]
        path = next(
            (place / name for place in places for name in FILE_NAMES if (place / name).is_file()), None
        )
        if path is not None:
            read[path] = read.get(path) or read_matrix(path)
        matrix = read[path] if path else _by_load_case(folder)
        if matrix and any(run.stem in matrix.cases for run in members):
            found |= dict.fromkeys(members, matrix)
    return found


def _by_load_case(folder: Path) -> CaseMatrix | None:
    """Each load case's own matrix, whose file name holds the label and the start of its runs' names."""
    paths = sorted(folder.glob("case_matrix_DLC*.yaml"))
    cases = [
        replace(case, name=f"{named[1]}_{case.name}", dlc=named[2])
        for path in paths
        if (named := _OF_ONE_CASE.fullmatch(path.name))
        for case in read_matrix(path).cases.values()
    ]
    return CaseMatrix(paths[0], {case.name: case for case in cases}) if cases else None


def read_matrix(path: Path) -> CaseMatrix:
    columns = _read_columns(path)
    names = columns.get("case_name")
    unlabelled = path.name == FILE_NAMES[0] and "dlc" not in columns
    if not names or unlabelled or any(column.keys() != names.keys() for column in columns.values()):
        raise InputError(
            f"{path} is cut off or is not a case matrix: it needs case_name and DLC, each with an "
            "entry for each case. Repair it, or give `bins`."
        )
    labels = columns.get("dlc") or columns.get("label")

    def number(column: str, row: Any) -> float | None:
        return _positive(columns[column][row]) if column in columns else None

    cases = (
        MatrixCase(
            str(name),
            dlc_label(labels[row]) if labels else None,
            number("meanws", row) or number("hwindspeed", row),
            end - (number("tstart", row) or 0.0) if (end := number("tmax", row)) else None,
        )
        for row, name in names.items()
    )
    return CaseMatrix(path, {case.name: case for case in cases})


def _read_columns(path: Path) -> dict[str, dict[Any, Any]]:
    """Only the columns that we use are parsed: a certification set has dozens, each thousands long."""
    columns, line = {}, 0
    for entry in re.split(r"\n(?=[^\s:#-])", decode(read_bytes(path, MAX_BYTES))):
        key = _KEY.match(entry)
        name = next(filter(None, key.groups())).lower() if key else None
        if key and name in _COLUMNS:
            document = parse_yaml("\n" * max(line - 1, 0) + "? column\n:" + entry[key.end() :], str(path))
            column = document.get("column") if isinstance(document, dict) else None
            column = dict(enumerate(column)) if isinstance(column, list) else column
            columns[name] = column if isinstance(column, dict) else {}
        line += entry.count("\n") + 1
    return columns


def _positive(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) and number > 0.0 else None
