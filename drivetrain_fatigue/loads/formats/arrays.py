"""NumPy's .npy and .npz files. Nothing is ever unpickled."""

import hashlib
import io
import math
import tokenize
import zipfile
import zlib
from pathlib import Path

import numpy as np
from numpy.lib import format as npy

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables.layout import MAX_COLUMNS, name_columns
from drivetrain_fatigue.files.text import read_bytes
from drivetrain_fatigue.loads.formats.base import LoadFormat
from drivetrain_fatigue.loads.formats.tabular import name_and_unit
from drivetrain_fatigue.loads.raw import MAX_BYTES, RawFile

_DAMAGE = (ValueError, TypeError, SyntaxError, EOFError, OSError, RuntimeError)
_DAMAGE_FROM_MODULES = (zipfile.BadZipFile, zlib.error, tokenize.TokenError)


def read_arrays(path: Path) -> RawFile:
    """Named series, a record array, or samples by channels (with `names` and `units` beside it)."""
    content = read_bytes(path, MAX_BYTES)
    try:
        arrays = _archive(path, content) if content.startswith(b"PK") else {"": _array(path, content)}
    except InputError:
        raise
    except _DAMAGE + _DAMAGE_FROM_MODULES as error:
        reason = str(error).splitlines()[0][:100] if str(error) else "it ends early"
        raise InputError(f"{path} is cut off or is not a NumPy file ({reason}). Save it again.") from None
    headers, series = _series(path, arrays)
    columns = name_columns(headers, _words(arrays, "units", len(headers)))
    names, units = zip(*(name_and_unit(column.name, column.unit) for column in columns), strict=True)
    checksum = hashlib.sha256(content).hexdigest()
    return RawFile(path, "NumPy", names, units, lambda index: series[index].astype(float), checksum)


def _archive(path: Path, content: bytes) -> dict[str, np.ndarray]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_BYTES:
            raise InputError(f"{path} unpacks past the limit of {MAX_BYTES / 1e6:.0f} MB. Split it.")
        return {
            member.filename.removesuffix(".npy"): _array(path, archive.read(member)) for member in members
        }


def _array(path: Path, content: bytes) -> np.ndarray:
    """np.load would allocate whatever the header claims."""
    stream = io.BytesIO(content)
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream)[0] == 1 else npy.read_array_header_2_0
    shape, by_column, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(f"{path} holds pickled Python objects, which are never loaded. Save plain arrays.")
    claimed, held = math.prod(shape) * dtype.itemsize, len(content) - stream.tell()
    if claimed != held:
        raise ValueError(f"its header claims {claimed:,} bytes of {held:,}")
    return np.frombuffer(content, dtype, offset=stream.tell()).reshape(shape, order="F" if by_column else "C")


def _words(arrays: dict[str, np.ndarray], key: str, count: int) -> list[str]:
    words = arrays.get(key)
    if words is None or words.shape != (count,) or words.dtype.kind not in "US":
        return []
    return [word.decode("latin-1") if isinstance(word, bytes) else word for word in words.tolist()]


def _series(path: Path, arrays: dict[str, np.ndarray]) -> tuple[list[str], list[np.ndarray]]:
    headers, series = [], []
    for key, array in arrays.items():
        if array.dtype.names:
            found = [(name, array[name]) for name in array.dtype.names]
        elif array.ndim == 2 and array.shape[1] == 1 and key:
            found = [(key, array[:, 0])]
        elif array.ndim == 2 and array.shape[1] <= MAX_COLUMNS:
            found = list(
                zip(_words(arrays, "names", array.shape[1]) or [""] * array.shape[1], array.T, strict=True)
            )
        else:
            found = [(key, array)]
        for name, values in found:
            if values.ndim == 1 and values.dtype.kind in "fiu":
                headers.append(name)
                series.append(values)
    if not series:
        raise InputError(
            f"{path} holds no series of real numbers. Save one array a channel, or samples by channels."
        )
    return headers, series


NUMPY = LoadFormat("NumPy", (".npz", ".npy"), read_arrays, is_table=True)
