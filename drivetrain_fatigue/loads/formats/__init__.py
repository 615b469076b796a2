"""The table of load formats. Opening, folder searches, the cache and the advice on mappings all read it."""

from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.text import decode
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

# Binary results that users have, and that we cannot read.
_UNSUPPORTED = {
    ".int": "Flex",
    ".res": "Flex",
    ".mat": "MATLAB",
    ".tdms": "LabVIEW",
    ".sbr": "Simpack",
    ".sim": "OrcaFlex",
    ".nc": "NetCDF",
    ".bts": "TurbSim",
    ".p": "Python's pickle",
    ".pkl": "Python's pickle",
}


def format_of(path: Path) -> LoadFormat:
    """The first format that takes the file. Any other file is tried as a table."""
    return next((known for known in FORMATS if known.takes(path)), tabular.TABLE)


def open_raw(path: Path) -> RawFile:
    known = format_of(path)
    try:
        if known is tabular.TABLE:
            _refuse_unsupported(path)
        return known.read(path)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _refuse_unsupported(path: Path) -> None:
    if path.suffix.lower() in tabular.TABLE.suffixes or not path.is_file():
        return
    with path.open("rb") as stream:
        head = stream.read(4000)
    is_table = head.startswith((b"PK", b"PAR1", b"\xd0\xcf", b"\x1f\x8b")) or "\0" not in decode(head)
    if not is_table:
        solver = _UNSUPPORTED.get(path.suffix.lower())
        raise InputError(
            f"{path} is {f'a file of {solver}, which is' if solver else 'binary, and of'} no format that can be read. "
            "Export its loads as a table (CSV, Excel or Parquet): see docs/formats.md."
        )


def files_of(path: Path) -> list[Path]:
    """Every file that the run at `path` is read from: its samples change only if one of these does."""
    return format_of(path).files_of(path)


def list_channels(path: Path) -> list[Channel]:
    if lister := format_of(path).list_channels:
        return lister(path)
    raw = open_raw(path)
    return list(zip(raw.names, raw.units, raw.descriptions or [""] * len(raw.names), strict=True))
