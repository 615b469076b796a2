"""HAWC2's ASCII and binary results: a header, run.sel, and its data, run.dat."""

import hashlib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.text import decode, read_bytes
from drivetrain_fatigue.loads.formats.base import Channel, LoadFormat
from drivetrain_fatigue.loads.formats.numbers import check_size, fortran_number, parse_rows
from drivetrain_fatigue.loads.quantities import QUANTITIES
from drivetrain_fatigue.loads.raw import MAX_BYTES, MAX_HEADER_BYTES, RawFile

_SIZES = re.compile(r"^ *Scans\s+Channels.*\n\s*(\d{1,12})\s+(\d{1,6})\s+\S+[ \t]*(\w*)", re.I | re.M)
_SENSOR = re.compile(r" *(\d{1,6}) {6}(.*)")
_NAME_WIDTH, _UNIT_WIDTH = 31, 11


@dataclass(frozen=True)
class Header:
    content: bytes
    scans: int
    sensors: list[Channel]
    scales: np.ndarray | None  # of a binary file


def partner(path: Path, suffix: str) -> Path:
    """The file of this run with that suffix, in whichever letter case it has."""
    lower, upper = path.with_suffix(suffix), path.with_suffix(suffix.upper())
    return upper if not lower.exists() and upper.exists() else lower


def read_header(path: Path) -> Header:
    path = partner(path, ".sel")
    content = read_bytes(path, MAX_HEADER_BYTES)
    text = decode(content)
    sizes = _SIZES.search(text)
    if sizes and sizes[3].upper().startswith(("FLEX", "GTSDF")):
        raise InputError(
            f"{path} describes results in HAWC2's format {sizes[3]}, which has no .dat file to read. Name the "
            ".hdf5 file if there is one, or export the loads as a table."
        )
    if not sizes or sizes[3].upper() not in ("ASCII", "BINARY"):
        raise _damaged(path, "it has no line of scans, channels, time and format (ASCII or BINARY)")
    listing, _, factors = text[sizes.end() :].partition("Scale factors:")
    matches = [match for line in listing.split("\n") if (match := _SENSOR.match(line))]
    if not matches or len(matches) != int(sizes[2]):
        raise _damaged(path, f"it lists {len(matches)} of its {int(sizes[2])} channels")
    ends = (_NAME_WIDTH, _NAME_WIDTH + _UNIT_WIDTH)
    sensors = [
        (line[: ends[0]].strip(), line[ends[0] : ends[1]].strip(), " ".join(line[ends[1] :].split()))
        for line in (match[2] for match in matches)
    ]
    if sizes[3].upper() == "ASCII":
        return Header(content, int(sizes[1]), sensors, None)
    words = factors.split()
    if len(words) != len(sensors) or len(words[-1].lstrip("-")) < len(words[0].lstrip("-")):
        raise _damaged(path, f"it lacks a whole scale factor for each of its {len(sensors)} channels")
    return Header(content, int(sizes[1]), sensors, np.array([fortran_number(word) for word in words]))


def _damaged(path: Path, problem: str) -> InputError:
    return InputError(f"{path} is cut off or is not a HAWC2 header: {problem}. Copy or run it again.")


def read_hawc2(path: Path) -> RawFile:
    header, data_path = read_header(path), partner(path, ".dat")
    if not data_path.exists():
        raise InputError(
            f"{path} is only a header: its data file {data_path.name} does not exist. Copy it too. "
            "`drivetrain-fatigue loads --channels FILE` lists the header's channels."
        )
    data = read_bytes(data_path, MAX_BYTES)
    names, units, descriptions = zip(*header.sensors, strict=True)
    digest = hashlib.sha256(header.content)
    digest.update(data)
    kind = "HAWC2 ASCII" if header.scales is None else "HAWC2 binary"
    return RawFile(
        path, kind, names, units, _columns(data_path, data, header), digest.hexdigest(), descriptions
    )


def _columns(path: Path, data: bytes, header: Header) -> Callable[[int], np.ndarray]:
    width, scales = len(header.sensors), header.scales
    if scales is None:
        rows = parse_rows(path, decode(data).split("\n"), width)
        check_size(path, len(rows), header.scans, "rows")
        return lambda index: rows[:, index]
    check_size(path, len(data), 2 * width * header.scans, "bytes")
    channels = np.frombuffer(data, "<i2").reshape(width, header.scans)

    def column(index: int) -> np.ndarray:
        values = channels[index] * scales[index]
        return _even_times(values, scales[index]) if header.sensors[index][0] == "Time" else values

    return column


def _even_times(stored: np.ndarray, resolution: float) -> np.ndarray:
    """HAWC2's steps are even, but 16 bits cannot tell more than 32,000 of them apart."""
    if len(stored) < 2:
        return stored
    centred = np.arange(len(stored)) - (len(stored) - 1) / 2
    fitted = stored.mean() + centred * (centred @ stored) / (centred @ centred)
    return fitted if np.abs(fitted - stored).max() <= 1.5 * resolution else stored


def mapping_advice(raw: RawFile, missing: Sequence[str]) -> str:
    sensors = [index for index, name in enumerate(raw.names) if name[:2] in QUANTITIES and "coo" in name]
    on_shaft = [index for index in sensors if "shaft" in raw.label(index).lower()] or sensors
    listed = "; ".join(f"{index + 1}: {raw.label(index)}" for index in on_shaft[:12])
    return (
        f"HAWC2's sensors depend on the model's body axes, so map {', '.join(missing)} under `channels`. "
        + (f"Candidates are {listed}." if listed else "This file has no force or moment sensor on a body.")
        + " `drivetrain-fatigue loads --channels FILE` lists every channel."
    )


def _is_of_pair(path: Path) -> bool:
    suffix = path.suffix.lower()
    return suffix == ".sel" or (suffix == ".dat" and partner(path, ".sel").exists())


HAWC2 = LoadFormat(
    "HAWC2",
    (".sel",),
    read_hawc2,
    claims=_is_of_pair,
    files_of=lambda path: [partner(path, ".sel"), partner(path, ".dat")],
    list_channels=lambda path: read_header(path).sensors,
    preferred=(".sel",),
    identity=lambda path: path.with_suffix(".sel"),
    advice=mapping_advice,
    has_free_sensors=True,
)
