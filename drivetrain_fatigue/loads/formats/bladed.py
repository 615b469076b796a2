"""Bladed output: for each group of variables a header, run.%23, and its data, run.$23."""

import hashlib
import os
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.text import decode, read_bytes
from drivetrain_fatigue.loads.formats.base import LoadFormat
from drivetrain_fatigue.loads.formats.numbers import check_size, fortran_number, parse_rows
from drivetrain_fatigue.loads.raw import MAX_BYTES, MAX_HEADER_BYTES, RawFile

SUFFIX = re.compile(r"\.[%$](\d+|PJ)", re.IGNORECASE)
DRIVETRAIN_GROUP, ROTATING_GROUP, FIXED_GROUP = "05", "22", "23"
_SETTLED_SECONDS = 3.0  # a folder that changed more lately may change again within one tick of its clock

# Headers give dimensions, and the values are SI.
_UNITS = {
    "F": "N",
    "FL": "N m",
    "A": "rad",
    "A/T": "rad/s",
    "A/TT": "rad/s^2",
    "L": "m",
    "L/T": "m/s",
    "L/TT": "m/s^2",
    "T": "s",
    "M": "kg",
    "P": "W",
    "F/L": "N/m",
    "N": "-",
}
_NUMBER_TYPES = {"R*4": "<f4", "R*8": "<f8", "I*4": "<i4"}


def headers_of(path: Path) -> list[Path]:
    """The headers of the run that any of its files belongs to."""
    status = path.parent.stat()
    # Listing a folder of thousands of runs again for each of them would take quadratic time.
    settled = time.time() - status.st_mtime > _SETTLED_SECONDS
    lister = _headers_by_run if settled else _headers_by_run.__wrapped__
    return [
        path.with_name(name) for name in lister(path.parent.absolute(), status.st_mtime_ns).get(path.stem, [])
    ]


@lru_cache(maxsize=4)
def _headers_by_run(folder: Path, changed: int) -> dict[str, list[str]]:
    runs: dict[str, list[str]] = {}
    for name in sorted(entry.name for entry in os.scandir(folder)):
        stem, mark, number = name.rpartition(".%")
        if mark and number.isdigit():
            runs.setdefault(stem, []).append(name)
    return runs


def data_of(header: Path) -> Path:
    return header.with_suffix(header.suffix.replace("%", "$"))


def read_bladed(path: Path) -> RawFile:
    """The run's time series. Naming the group of rotating hub loads reads those, and not the fixed ones."""
    headers, named = headers_of(path), path.suffix[2:]
    if not headers or (named.isdigit() and path.with_suffix(f".%{named}") not in headers):
        raise InputError(f"{path} has no Bladed header (.%{named if named.isdigit() else 23}). Copy it too.")
    essential = (named, DRIVETRAIN_GROUP, ROTATING_GROUP, FIXED_GROUP)
    groups = [group for header in headers if (group := _open_group(header, header.suffix[2:] in essential))]
    if any(group.number == named and "Rotating hub Fy" in group.names for group in groups):
        groups = [
            group for group in groups if group.number == named or "Stationary hub Fy" not in group.names
        ]
    if not groups:
        raise InputError(f"{path} belongs to no Bladed time series. Point at a simulation's own output.")
    lead = next((group for group in groups if any(" hub F" in name for name in group.names)), groups[0])
    names, units = ["Time"], ["s"]
    columns: list[Callable[[], np.ndarray]] = [lambda: lead.time]
    digest = hashlib.sha256()
    for group in groups:
        names += group.names
        units += group.units
        columns += [partial(group.column, index, lead) for index in range(len(group.names))]
        digest.update(group.header_bytes)
        digest.update(group.data_bytes or b"")
    return RawFile(
        path, "Bladed", tuple(names), tuple(units), lambda index: columns[index](), digest.hexdigest()
    )


@dataclass(frozen=True)
class _Group:
    header: Path
    header_bytes: bytes
    fields: dict[str, str]
    names: list[str]
    units: list[str]
    steps: int

    @property
    def number(self) -> str:
        return self.header.suffix[2:]

    @cached_property
    def data_bytes(self) -> bytes | None:
        return read_bytes(data_of(self.header), MAX_BYTES) if data_of(self.header).exists() else None

    @cached_property
    def rows(self) -> np.ndarray:
        path, data, width = data_of(self.header), self.data_bytes, len(self.names)
        if data is None:
            raise InputError(f"{path}, the data of {self.header.name}, does not exist. Copy it too.")
        if self.fields.get("ACCESS", "").upper() == "S":
            rows = parse_rows(path, decode(data).split("\n"), width)
            check_size(path, len(rows), self.steps, "rows")
            return rows
        stated = self.fields.get("FORMAT", "").strip("'").upper()
        if stated in ("", "N/A"):  # the length of a record then tells
            stated = f"R*{self.fields.get('RECL', '4')}"
        number_type = _NUMBER_TYPES.get(stated)
        if number_type is None:
            raise _damaged(self.header, f"FORMAT is none of {', '.join(_NUMBER_TYPES)}")
        check_size(path, len(data), self.steps * width * np.dtype(number_type).itemsize, "bytes")
        return np.frombuffer(data, number_type).reshape(self.steps, width)

    @cached_property
    def time(self) -> np.ndarray:
        steps = len(self.rows)  # the data vouch for the header's count
        if "AXIVAL" in self.fields:
            times = np.array([fortran_number(word) for word in self.fields["AXIVAL"].split()])
        else:
            start, step = (fortran_number(self.fields.get(key, "")) for key in ("MIN", "STEP"))
            times = start + step * np.arange(steps)
        if len(times) != steps or not np.isfinite(times).all():
            raise _damaged(self.header, "MIN and STEP, or AXIVAL, do not give the times")
        return times

    def column(self, index: int, lead: "_Group") -> np.ndarray:
        if self is not lead and (self.time.shape != lead.time.shape or not np.allclose(self.time, lead.time)):
            raise InputError(
                f"{self.header} and {lead.header.name} have different times, so they are not of one run. "
                "Copy the run's files again."
            )
        return self.rows[:, index].astype(float)


def _damaged(header: Path, problem: str) -> InputError:
    return InputError(f"{header} is cut off or damaged: {problem}. Copy or run it again.")


def _open_group(header: Path, essential: bool) -> _Group | None:
    """None for a group that is no plain time series, such as loads along the tower."""
    content = read_bytes(header, MAX_HEADER_BYTES)
    # A field runs on over any lines that start with a space or a quote.
    parts = (entry.split(None, 1) for entry in re.split(r"\n(?=[A-Za-z])", decode(content)))
    fields = {part[0].upper(): part[1].strip() for part in parts if len(part) == 2}
    if fields.get("NDIMENS") == "3" or "time" not in fields.get("AXISLAB", "time").lower():
        return None
    names = [a or b for a, b in re.findall(r"'([^']*)'|(\S+)", fields.get("VARIAB", ""))]
    units = [_UNITS.get(code, f"Bladed's {code}") for code in fields.get("VARUNIT", "").split()]
    sizes = re.fullmatch(r"(\d{1,9})\s+(\d{1,12})", fields.get("DIMENS", ""))
    if sizes and 0 < int(sizes[1]) == len(names) == len(units):
        return _Group(header, content, fields, names, units, int(sizes[2]))
    if essential:
        raise _damaged(header, "DIMENS, VARIAB and VARUNIT are missing or do not agree")
    return None


def _files_of(path: Path) -> list[Path]:
    return [file for header in headers_of(path) for file in (header, data_of(header)) if file.exists()]


BLADED = LoadFormat(
    "Bladed",
    (f".%{FIXED_GROUP}",),
    read_bladed,
    claims=lambda path: bool(SUFFIX.fullmatch(path.suffix)),
    marks_run=lambda path: path.suffix.startswith(".%") and bool(SUFFIX.fullmatch(path.suffix)),
    files_of=_files_of,
    preferred=tuple(f".{mark}{group}" for group in (FIXED_GROUP, ROTATING_GROUP) for mark in "%$"),
    # Named one by one, the rotating loads are a run of their own.
    identity=lambda path: (path.with_suffix(""), path.suffix[2:] == ROTATING_GROUP),
    usual_name=lambda role, names: next((name for name in names if " " in name), role),
)
