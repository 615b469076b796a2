"""The table of load formats. Opening, folder searches, the cache and the advice on mappings all read it."""

from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.formats import arrays, bladed, gtsdf, hawc2, openfast, tabular
from drivetrain_fatigue.loads.formats.base import Channel, LoadFormat
from drivetrain_fatigue.loads.raw import RawFile

FORMATS: list[LoadFormat] = [
    openfast.OPENFAST,
    hawc2.HAWC2,
    gtsdf.GTSDF,
    bladed.BLADED,
    arrays.NUMPY,
    tabular.TABLE,
]


def format_of(path: Path) -> LoadFormat:
    """The first format that takes the file. Any other file is tried as a table."""
    return next((known for known in FORMATS if known.takes(path)), tabular.TABLE)


def open_raw(path: Path) -> RawFile:
    try:
        return format_of(path).read(path)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def files_of(path: Path) -> list[Path]:
    """Every file that the run at `path` is read from: its samples change only if one of these does."""
    return format_of(path).files_of(path)


def list_channels(path: Path) -> list[Channel]:
    if lister := format_of(path).list_channels:
        return lister(path)
    raw = open_raw(path)
    return list(zip(raw.names, raw.units, raw.descriptions or [""] * len(raw.names), strict=True))
