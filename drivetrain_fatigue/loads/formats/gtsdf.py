"""HAWC2's HDF5 results, in DTU's General Time Series Data Format."""

import hashlib
import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.text import decode, read_bytes
from drivetrain_fatigue.loads.formats.base import LoadFormat
from drivetrain_fatigue.loads.formats.hawc2 import mapping_advice
from drivetrain_fatigue.loads.raw import MAX_BYTES, RawFile


@dataclass(frozen=True)
class _Block:
    time: np.ndarray
    timed: bool  # without times or a step, a block only counts its samples
    data: np.ndarray
    gains: np.ndarray
    offsets: np.ndarray

    def column(self, index: int) -> np.ndarray:
        stored = self.data[:, index]
        values = stored * self.gains[index] + self.offsets[index]
        if stored.dtype.kind != "f":
            values[stored == np.iinfo(stored.dtype).max] = np.nan  # the format's mark for it
        return values


def read_gtsdf(path: Path) -> RawFile:
    import h5py

    content = read_bytes(path, MAX_BYTES)
    try:
        with h5py.File(io.BytesIO(content)) as file:
            blocks, (names, units, descriptions) = _Reader(path).contents(file)
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, OverflowError, AttributeError) as error:
        raise InputError(f"{path} is cut off or is not sound HDF5 ({error}). Copy or run it again.") from None

    def column(index: int) -> np.ndarray:
        return np.concatenate([block.column(index - 1) if index else block.time for block in blocks])

    time_unit = "s" if all(block.timed for block in blocks) else ""
    checksum = hashlib.sha256(content).hexdigest()
    return RawFile(
        path, "HAWC2 HDF5", ("Time", *names), (time_unit, *units), column, checksum, ("Time", *descriptions)
    )


def _text(value: Any) -> str:
    value = np.ravel(value)[0]
    return " ".join((decode(value) if isinstance(value, bytes) else str(value)).split())


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.bytes_left = path, MAX_BYTES

    def contents(self, file: Any) -> tuple[list[_Block], list[list[str]]]:
        if _text(file.attrs.get("type", "")).lower() != "general time series data format":
            raise InputError(f"{self.path} is HDF5, but not HAWC2's gtsdf. Export the loads as a table.")
        count = int(np.ravel(file.attrs["no_blocks"])[0])
        if not 0 < count <= len(file):
            raise ValueError(f"it claims {count} blocks of data")
        blocks = [self.block(file[f"block{index:04d}"]) for index in range(count)]
        width = blocks[0].data.shape[1]
        labels = [
            [_text(entry) for entry in self.array(file, key, "SO")] if key in file else [""] * width
            for key in ("attribute_names", "attribute_units", "attribute_descriptions")
        ]
        if {len(each) for each in labels} | {block.data.shape[1] for block in blocks} != {width}:
            raise ValueError("its blocks and names differ in their number of channels")
        return blocks, labels

    def block(self, group: Any) -> _Block:
        data = self.array(group, "data")
        steps, width = data.shape
        if not data.size:
            raise ValueError("a block is empty")
        defaults = {"time": np.arange(steps), "gains": np.ones(width), "offsets": np.zeros(width)}
        time, gains, offsets = (
            (self.array(group, key) if key in group else default).astype(float).reshape(default.shape)
            for key, default in defaults.items()
        )
        step, start = (
            float(np.ravel(group.attrs.get(key, default))[0])
            for key, default in (("time_step", 1), ("time_start", 0))
        )
        return _Block(
            time * step + start, "time" in group or "time_step" in group.attrs, data, gains, offsets
        )

    def array(self, group: Any, key: str, kinds: str = "fiu") -> np.ndarray:
        dataset = group[key]
        if dataset.external or dataset.is_virtual or dataset.dtype.kind not in kinds:
            raise ValueError(f"{key} is not a plain array in this file")
        if (
            dataset.compression is None
            and dataset.dtype.kind != "O"
            and dataset.id.get_storage_size() < dataset.nbytes
        ):
            raise ValueError(f"{key} claims more values than it holds")
        self.bytes_left -= dataset.nbytes
        if self.bytes_left < 0:
            raise InputError(f"{self.path} unpacks past the limit of {MAX_BYTES / 1e6:.0f} MB. Split it.")
        return dataset[()]


GTSDF = LoadFormat("HAWC2 HDF5", (".hdf5", ".h5"), read_gtsdf, advice=mapping_advice, has_free_sensors=True)
