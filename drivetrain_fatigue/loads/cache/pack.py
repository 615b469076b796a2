"""One file of the cache: several runs' samples, their summaries, an index, and a checksum of each part.

A pack gets a name of its own once it is whole, and never changes afterwards.
"""

import json
import os
import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
import xxhash

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.cache_folder import CACHE_VARIABLE
from drivetrain_fatigue.loads.cache.inventory import DRAFT
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.physics.samples import SAMPLE_TYPE, Shard

_TRAILER = struct.Struct("<6Q")  # size and checksum of the samples, the summaries and the index
_STORED = np.dtype(SAMPLE_TYPE).newbyteorder("<")


class CacheError(InputError):
    """The cache cannot be used. The loads themselves may be sound."""

    @classmethod
    def unwritable(cls, folder: Path, error: OSError) -> "CacheError":
        return cls(
            f"The load cache in {folder} cannot be written: {error.strerror}. Make room, for instance with "
            f"`drivetrain-fatigue cache --clear`, or set {CACHE_VARIABLE} to another folder."
        )


@dataclass(frozen=True, slots=True)
class Entry:
    source: str  # absolute path
    stamp: str
    start: int  # in values
    rows: int
    samples: int

    @property
    def end(self) -> int:
        return self.start + self.rows * self.samples


@dataclass(frozen=True)
class Part:
    """Bytes of a pack, as it was when its index was read."""

    path: Path
    modified: int
    start: int
    size: int
    checksum: int

    def open(self) -> BinaryIO:
        stream = self.path.open("rb")
        status = os.fstat(stream.fileno())
        if status.st_mtime_ns != self.modified or status.st_size < self.start + self.size:
            stream.close()
            raise OSError(0, "It has changed")
        return stream

    def read(self) -> bytes | None:
        """None if they are damaged."""
        try:
            with self.open() as stream:
                stream.seek(self.start)
                content = stream.read(self.size)
        except OSError:
            return None
        return content if xxhash.xxh3_64_intdigest(content) == self.checksum else None

    def is_sound(self) -> bool:
        """As `read`, in little memory."""
        digest, buffer = xxhash.xxh3_64(), memoryview(bytearray(1 << 20))
        try:
            with self.open() as stream:
                stream.seek(self.start)
                for left in range(self.size, 0, -len(buffer)):
                    digest.update(buffer[: stream.readinto(buffer[:left])])  # type: ignore[attr-defined]
        except OSError:
            return False
        return digest.intdigest() == self.checksum


@dataclass(frozen=True, eq=False)
class Pack:
    samples: Part
    summaries: Part
    entries: tuple[Entry, ...]

    @property
    def path(self) -> Path:
        return self.samples.path


@dataclass(frozen=True)
class Span:
    """Consecutive runs of a pack. It travels to another process without its samples."""

    samples: Part
    start: int
    end: int
    lengths: np.ndarray

    def open(self) -> Shard:
        try:
            with self.samples.open() as stream:
                data = np.memmap(stream, _STORED, "r", self.start * _STORED.itemsize, self.end - self.start)
        except OSError as error:
            raise CacheError(
                f"{self.samples.path} cannot be read any more: {error.strerror}. The cache was cleared or a load "
                "file was changed during this run: run it again."
            ) from None
        return Shard(np.asarray(data, SAMPLE_TYPE), self.lengths)


class MappedShards(Sequence[Shard]):
    """A shard is mapped only while it is in use, so no limit on open files or address space is met."""

    def __init__(self, spans: Iterable[Span]) -> None:
        self.spans = tuple(spans)

    def __len__(self) -> int:
        return len(self.spans)

    def __getitem__(self, index: int) -> Shard:  # type: ignore[override]
        return self.spans[index].open()


def write_pack(path: Path, runs: Iterable[tuple[Path, str, np.ndarray, RunSummary]]) -> None:
    """Each run is its source, stamp, block and summary. One block is held at a time."""
    draft, digest = path.with_suffix(DRAFT), xxhash.xxh3_64()
    index, summaries, start = [], [], 0
    try:
        with draft.open("xb") as stream:
            for source, stamp, block, summary in runs:
                values = np.ascontiguousarray(block, _STORED).ravel().data
                stream.write(values)
                digest.update(values)
                index.append((str(source), stamp, start, *block.shape))
                summaries.append(vars(summary))
                start += block.size
            trailer = [start * _STORED.itemsize, digest.intdigest()]
            for part in (summaries, index):
                content = json.dumps(part, separators=(",", ":")).encode()
                stream.write(content)
                trailer += [len(content), xxhash.xxh3_64_intdigest(content)]
            stream.write(_TRAILER.pack(*trailer))
        draft.replace(path)  # with no fsync: whatever a power cut loses, the checksums find
    except OSError as error:
        raise CacheError.unwritable(path.parent, error) from None
    finally:
        draft.unlink(missing_ok=True)


def read_pack(path: Path) -> Pack | None:
    """The index alone. None if the file is gone, cut off or damaged."""
    try:
        with path.open("rb") as stream:
            status = os.fstat(stream.fileno())
            stream.seek(-_TRAILER.size, os.SEEK_END)
            trailer = _TRAILER.unpack(stream.read(_TRAILER.size))
    except (OSError, struct.error):
        return None
    sizes, checksums = trailer[::2], trailer[1::2]
    if sum(sizes) + _TRAILER.size != status.st_size:
        return None
    samples, summaries, index = (
        Part(path, status.st_mtime_ns, sum(sizes[:at]), sizes[at], checksums[at]) for at in range(3)
    )
    content = index.read()
    return Pack(samples, summaries, tuple(Entry(*each) for each in json.loads(content))) if content else None
