"""Finding runs in the cache, and converting those that it lacks."""

import contextlib
import json
import math
import os
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import xxhash

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.cache_folder import CACHE_VARIABLE, cache_folder
from drivetrain_fatigue.loads.cache import inventory, stamps
from drivetrain_fatigue.loads.cache.pack import CacheError, Entry, Pack, Part, read_pack, write_pack
from drivetrain_fatigue.loads.cache.stamps import Stamp
from drivetrain_fatigue.loads.convert import convert_run
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.parallel import pools
from drivetrain_fatigue.progress import Progress, counting

PACKS = 128  # to a conversion, if that leaves each LEAST_PACK_BYTES of source files
LEAST_PACK_BYTES = 16_000_000
BYTES_FOR_A_PROCESS = 32_000_000  # fewer are converted before it has started
KEPT_SECONDS = {inventory.PACK: 30 * 86400.0, inventory.DRAFT: 86400.0}  # after the last use


@dataclass(frozen=True, slots=True)
class Cached:
    pack: Pack
    entry: Entry
    summary: RunSummary


@dataclass(frozen=True)
class ConversionJob:
    target: Path
    sources: tuple[Path, ...]
    records: tuple[str, ...]  # of their stamps


@dataclass
class RunCache:
    """The runs that were read with one set of options, by this version of the readers."""

    options: ReadOptions
    with_samples: bool = True  # ultimate cases need only the summaries
    progress: Progress = None
    scheduler: str | None = None
    _found: dict[Path, Cached] = field(default_factory=dict)
    _seen: set[Path] = field(default_factory=set)

    @cached_property
    def folder(self) -> Path:
        key = ascii((stamps.READER, self.options, self.with_samples)).encode()
        return cache_folder().absolute() / inventory.LOADS / xxhash.xxh3_64_hexdigest(key)

    def fetch(self, wanted: Mapping[Path, Stamp]) -> dict[Path, Cached]:
        """Every run of `wanted`, whose paths are absolute."""
        self._look_up(wanted)
        if len(self._found) < len(wanted):
            with self._turn():
                self._look_up(wanted)  # another run may have converted them meanwhile
                self._convert({path: stamp for path, stamp in wanted.items() if path not in self._found})
        elif self.progress:
            self.progress(f"Found all {len(wanted):,} runs in the cache")
        return self._found

    def _look_up(self, wanted: Mapping[Path, Stamp]) -> None:
        by_name = {str(path): (path, stamp) for path, stamp in wanted.items()}
        useful: dict[Pack, dict[int, Path]] = {}
        for pack in self._new_packs():
            known = {
                at: by_name[each.source] for at, each in enumerate(pack.entries) if each.source in by_name
            }
            current = {at: path for at, (path, now) in known.items() if now.matches(pack.entries[at].stamp)}
            if current:
                useful[pack] = current
            elif len(known) == len(pack.entries):  # every one of its sources has changed
                _discard(pack.path)
        if not useful:
            return
        with pools.dask_workers(self.scheduler) if self.scheduler else pools.threads() as mapper:
            verdicts = list(mapper(Part.is_sound, [pack.samples for pack in useful]))
        for (pack, current), is_sound in zip(useful.items(), verdicts, strict=True):
            # A worker that cannot see a pack finds it unsound too.
            if not ((is_sound or pack.samples.is_sound()) and self._take(pack, current)):
                _discard(pack.path)

    def _new_packs(self) -> Iterator[Pack]:
        for path in inventory.load_files():
            if (
                path.parent.name == self.folder.name
                and path.suffix == inventory.PACK
                and path not in self._seen
            ):
                self._seen.add(path)
                if pack := read_pack(self.folder / path.name):
                    yield pack
                else:
                    _discard(path)

    def _take(self, pack: Pack, runs: Mapping[int, Path]) -> bool:
        content = pack.summaries.read()
        if content is None:
            return False
        summaries = json.loads(content)
        for at, path in runs.items():
            self._found.setdefault(path, Cached(pack, pack.entries[at], RunSummary(**summaries[at])))
        with contextlib.suppress(OSError):
            os.utime(pack.path, ns=(time.time_ns(), pack.samples.modified))
        return True

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        """The lock only saves two runs from doing the same work. Packs are safe without it."""
        from filelock import FileLock, Timeout

        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise CacheError.unwritable(cache_folder(), error) from None
        lock = FileLock(self.folder / inventory.LOCK)
        with contextlib.suppress(OSError, NotImplementedError):  # some network file systems have no locks
            try:
                lock.acquire(timeout=0)
            except Timeout:
                if self.progress:
                    self.progress("Waiting for another run that is converting loads")
                lock.acquire()
        try:
            yield
        finally:
            lock.release()

    def _convert(self, missing: Mapping[Path, Stamp]) -> None:
        if not missing:
            return
        _expire()
        size = sum(stamp.size for stamp in missing.values())
        if self.progress:
            total = len(missing) + len(self._found)
            self.progress(
                f"Converting {len(missing):,} of {total:,} runs ({size / 1e6:,.0f} MB) to the cache"
            )
        jobs = [
            ConversionJob(
                inventory.new_pack_path(self.folder), paths, tuple(missing[path].record() for path in paths)
            )
            for paths in _batches(missing, max(math.ceil(size / PACKS), LEAST_PACK_BYTES))
        ]
        work = partial(convert_to_pack, self.options, self.with_samples, stamps.READER)
        pool = (
            pools.dask_workers(self.scheduler)
            if self.scheduler
            else pools.processes(min(len(jobs), size // BYTES_FOR_A_PROCESS))
        )
        try:
            with pool as mapper, counting(len(missing), self.progress) as count:
                for job, _ in zip(jobs, mapper(work, jobs), strict=True):
                    pack = read_pack(job.target)
                    if not (pack and self._take(pack, dict(enumerate(job.sources)))):
                        raise CacheError(
                            f"{job.target} was written but cannot be read back. {_SHARE_OR_REPEAT}"
                        )
                    count(len(job.sources))
        finally:
            for job in jobs:  # a process that was stopped leaves its draft
                _discard(job.target.with_suffix(inventory.DRAFT))


_SHARE_OR_REPEAT = (
    "If the cache was cleared meanwhile, run the command again. Dask workers must see the load files and the "
    f"cache under the same paths as this machine: set {CACHE_VARIABLE} to a folder that they share."
)


def convert_to_pack(options: ReadOptions, with_samples: bool, reader: str, job: ConversionJob) -> None:
    """A worker's task."""
    if reader != stamps.READER:
        raise InputError(
            "A worker has other load readers than this run. Install the same drivetrain_fatigue everywhere, "
            "start any Dask workers again, and repeat the command."
        )
    if not job.target.parent.is_dir():
        raise CacheError(f"A worker cannot find {job.target.parent}. {_SHARE_OR_REPEAT}")

    def runs() -> Iterator[tuple[Path, str, np.ndarray, RunSummary]]:
        for source, record in zip(job.sources, job.records, strict=True):
            block, summary = convert_run(source, options)
            yield source, record, block if with_samples else block[:0], summary

    write_pack(job.target, runs())


def _batches(runs: Mapping[Path, Stamp], batch_bytes: int) -> Iterable[tuple[Path, ...]]:
    """They depend on the files alone, so any number of workers gives the same sums."""
    batches: dict[int, list[Path]] = {}
    before = 0
    for path, stamp in runs.items():
        batches.setdefault(before // batch_bytes, []).append(path)
        before += stamp.size
    return map(tuple, batches.values())


def _expire() -> None:
    for path in inventory.load_files():
        with contextlib.suppress(OSError):
            status = path.stat()
            if time.time() - max(status.st_atime, status.st_mtime) > KEPT_SECONDS.get(path.suffix, math.inf):
                path.unlink()


def _discard(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()
