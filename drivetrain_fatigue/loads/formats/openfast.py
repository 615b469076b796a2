"""FAST and OpenFAST output: text (.out) and the four binary layouts (.outb) of NWTC_IO's WrBinFAST."""

import hashlib
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.text import decode, read_bytes
from drivetrain_fatigue.loads.estimate.notice import MARK
from drivetrain_fatigue.loads.formats.base import LoadFormat
from drivetrain_fatigue.loads.formats.numbers import parse_rows
from drivetrain_fatigue.loads.raw import MAX_BYTES, RawFile

WITH_TIME, WITHOUT_TIME, UNCOMPRESSED, WITH_NAME_LENGTH = 1, 2, 3, 4
MAX_HEADER_LINES = 200
_FARM_TURBINE = re.compile(r"\.T(\d{1,6})\.outb?$", re.IGNORECASE)
# Module_Abrev in FAST_Subs.f90, and what FAST.Farm, the modules and their drivers add to a root name.
_MODULES = (
    "AD|ADsk|BD|ED|ExtInfw|ExtLd|ExtPtfm|FEAM|HD|IceD|IceF|IfW|MAP|MD|OpFM|Orca|SD|SEA|SED|SlD|SrvD"
    "|Coefs|FarmMD|SeaSt|UA|WaveElev|WindGrid"
)
_MODULE_OUTPUT = re.compile(rf"\.({_MODULES})[\d_]*(\.[A-Za-z]\w*|\.\d+)*\.outb?$")
_LOG_NAME = re.compile(r"(?i)(slurm|nohup|stdout|stderr|lsf|pbs)([-_.].*)?\.out|.*[-_.]log\.out")
_RUN_HEADER = re.compile(r"(?im)predictions were|^\s*time\s*(\s\w+\s+\w+\s+\w.*\n\s*[(\[]|\t|\Z)")
_HEAD_BYTES = 16_000


def read_openfast(path: Path) -> RawFile:
    """The content decides between text and binary: files get renamed."""
    data = read_bytes(path, MAX_BYTES)
    if not data:
        raise InputError(f"{path} is empty: the run was cut off before it wrote anything. Run it again.")
    is_binary = _is_binary(data)
    names, units, column = _binary(path, data) if is_binary else _text(path, data)
    return RawFile(
        path,
        f"OpenFAST binary, layout {data[0]}" if is_binary else "OpenFAST text",
        tuple(names),
        tuple(unit.strip("()[] ") for unit in units),
        column,
        hashlib.sha256(data).hexdigest(),
        is_estimated=is_binary and MARK.encode() in data[:200],
    )


def _is_binary(data: bytes) -> bool:
    return data[0] in (WITH_TIME, WITHOUT_TIME, UNCOMPRESSED, WITH_NAME_LENGTH) and data[1:2] in b"\0"


_Parsed = tuple[list[str], list[str], Callable[[int], np.ndarray]]


class _Cursor:
    """Views into the file's bytes. Every size is checked against the file before it is used."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path, self.data, self.position = path, data, 0

    def take(self, dtype: str, count: int, what: str) -> np.ndarray:
        end = self.position + count * np.dtype(dtype).itemsize
        if end > len(self.data):
            raise InputError(
                f"{self.path} is cut off, or its header is damaged: it claims {what} up to byte {end:,}, "
                f"but the file holds {len(self.data):,} bytes. Copy or run it again."
            )
        values = np.frombuffer(self.data, dtype, count, self.position)
        self.position = end
        return values

    def size(self, dtype: str, what: str, least: int = 1) -> int:
        value = int(self.take(dtype, 1, "a header")[0])
        if value < least:
            raise InputError(
                f"{self.path} is damaged: its header gives {value} {what}. Copy or run it again."
            )
        return value

    def words(self, count: int, length: int, what: str) -> list[str]:
        text = self.take("u1", count * length, what).tobytes().decode("latin-1")
        return [text[start : start + length].strip(" \0") for start in range(0, len(text), length)]


def _binary(path: Path, data: bytes) -> _Parsed:
    cursor = _Cursor(path, data)
    layout = cursor.size("<i2", "as its layout")
    name_length = cursor.size("<i2", "letters to a name") if layout == WITH_NAME_LENGTH else 10
    channels, steps = cursor.size("<i4", "channels"), cursor.size("<i4", "time steps")
    time_terms = cursor.take("<f8", 2, "a header")
    packed = layout != UNCOMPRESSED
    scales, offsets = cursor.take("<f4", 2 * channels * packed, "channel scales").reshape(2, -1)
    cursor.take("u1", cursor.size("<i4", "letters of description", least=0), "a description")
    names = cursor.words(channels + 1, name_length, "channel names")
    units = cursor.words(channels + 1, name_length, "units")
    ticks = cursor.take("<i4", steps * (layout == WITH_TIME), f"{steps:,} times")
    samples = cursor.take("<i2" if packed else "<f8", steps * channels, f"{steps:,} time steps")
    # Any further bytes are left from a longer run: OpenFAST writes over a file without truncating it.

    def column(index: int) -> np.ndarray:
        if index == 0 and layout == WITH_TIME:
            return (ticks - time_terms[1]) / time_terms[0]
        if index == 0:
            return time_terms[0] + time_terms[1] * np.arange(steps)
        values = samples[index - 1 :: channels].astype(float)
        if packed:
            values -= offsets[index - 1]
            values /= scales[index - 1] if np.isfinite(scales[index - 1]) else np.nan
        return values

    return names, units, column


def _text(path: Path, data: bytes) -> _Parsed:
    lines = decode(data).split("\n")
    names_at, units_at = _find_header(path, lines)
    names = lines[names_at].split()
    units = re.findall(r"\([^\t]*?\)(?=\s|$)|\S+", lines[units_at])
    if len(units) != len(names):  # tabs keep a name with a space, or an empty unit, in its column
        cells = [[cell.strip() for cell in lines[at].strip().split("\t")] for at in (names_at, units_at)]
        names, units = cells if len(cells[0]) == len(cells[1]) > 1 else (names, units)
    if len(units) != len(names):
        raise InputError(
            f"{path} is cut off or damaged: line {units_at + 1} holds {len(units)} units for "
            f"{len(names)} channels. Copy or run it again."
        )
    # Some modules sign off below their last row.
    body = ["" if line.startswith("This output file was closed") else line for line in lines[units_at + 1 :]]
    rows = parse_rows(path, body, len(names), units_at + 2)
    return names, units, lambda index: rows[:, index]


def _find_header(path: Path, lines: list[str]) -> tuple[int, int]:
    filled = [
        (number, line.split()[0]) for number, line in enumerate(lines[:MAX_HEADER_LINES]) if line.strip()
    ]
    for (names_at, name), (units_at, unit) in pairwise(filled):
        if name.lower() == "time" and (unit[0] in "([" or unit.lower() in ("s", "sec")):
            return names_at, units_at
    raise InputError(
        f"{path} is cut off or is not OpenFAST output: it has neither a binary header, nor a line of channel "
        "names that starts with Time above a line of units. Check the path. If another solver wrote it, export "
        "its loads as a table."
    )


def farm_turbine(path: Path) -> int | None:
    """The turbine's number, if FAST.Farm named this file."""
    match = _FARM_TURBINE.search(path.name)
    return int(match[1]) if match else None


def _side_outputs(files: Sequence[Path]) -> list[Path]:
    """The modules' own files, FAST.Farm's summary of its turbines, and logs."""
    farms = {file.with_suffix("").with_suffix("") for file in files if farm_turbine(file) is not None}
    return [
        file
        for file in files
        if _MODULE_OUTPUT.search(file.name)
        or (file.suffix.lower() == ".out" and (file.with_suffix("") in farms or _is_log(file)))
    ]


def _is_log(path: Path) -> bool:
    """Text with no trace of a run's header. An empty or garbled file may be a lost run, so it is left to the reader."""
    try:
        with path.open("rb") as stream:
            head = stream.read(_HEAD_BYTES)
    except OSError:
        return False
    if not head.strip():
        return bool(_LOG_NAME.fullmatch(path.name))
    text = "" if _is_binary(head) else decode(head)
    has_rows = re.search(r"(?m)^[ \t]*([-+]?\d+\.\d+([Ee][-+]?\d+)?[ \t]+){7}", text)
    is_run = not text or "\0" in text or _RUN_HEADER.search(text)
    return not is_run and (not has_rows or bool(_LOG_NAME.fullmatch(path.name)))


OPENFAST = LoadFormat(
    "OpenFAST",
    (".outb", ".out"),
    read_openfast,
    preferred=(".outb",),
    side_outputs=_side_outputs,
    usual_name=lambda role, names: names[0],
)
