"""A section's runs, converted: in memory if they are few, and through the cache if they are many."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from drivetrain_fatigue.loads.assemble import build_load_set, convert_runs
from drivetrain_fatigue.loads.cache.cluster_set import ClusterLoadSet
from drivetrain_fatigue.loads.cache.pack import CacheError, MappedShards, Span
from drivetrain_fatigue.loads.cache.stamps import Stamp
from drivetrain_fatigue.loads.cache.store import Cached, RunCache
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.sources import Source, list_sources
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.physics.samples import LoadSet, Shard
from drivetrain_fatigue.progress import Progress

SMALL_BYTES = 32_000_000  # of source files: reading them again takes no longer than starting the program
IN_MEMORY_BYTES = 200_000_000  # up to here, a cache that cannot be written is done without


@dataclass(frozen=True, eq=False)
class ConvertedRuns:
    """All that reading gives, before the runs have their shares of the year."""

    sources: Sequence[Source]
    summaries: Sequence[RunSummary]
    shards: Sequence[Shard]
    options: ReadOptions

    def load_set(self, request: LoadRequest, scheduler: str | None = None) -> LoadSet:
        """Bin the runs, reading nothing. `request` may have another wind, other shares or another rating."""
        if request.options != self.options:
            raise ValueError("These runs were read with other options.")
        loads = build_load_set(request, self.sources, self.summaries, self.shards)
        if scheduler is None:
            return loads
        fields = {name: getattr(loads, name) for name in LoadSet.__dataclass_fields__}
        return ClusterLoadSet(**fields, scheduler=scheduler)


def read_runs(request: LoadRequest, progress: Progress = None, scheduler: str | None = None) -> ConvertedRuns:
    sources, options = list_sources(request), request.options
    paths = [source.path for source in sources]
    cached = _through_cache(paths, RunCache(options, True, progress, scheduler))
    if cached is None:
        blocks, summaries = zip(*convert_runs(paths, options, progress), strict=True)
        return ConvertedRuns(sources, summaries, [Shard.of(blocks)], options)
    return ConvertedRuns(sources, _summaries(paths, cached), MappedShards(_spans(cached)), options)


def read_summaries(
    paths: Sequence[Path], options: ReadOptions, progress: Progress = None, scheduler: str | None = None
) -> list[RunSummary]:
    """For runs whose samples are not needed."""
    cached = _through_cache(paths, RunCache(options, False, progress, scheduler))
    if cached is None:
        return [summary for _, summary in convert_runs(paths, options, progress)]
    return _summaries(paths, cached)


def _through_cache(paths: Sequence[Path], store: RunCache) -> list[Cached] | None:
    """None if the runs are better read directly."""
    absolute = [path.absolute() for path in paths]
    stamps = {path: Stamp.of(path) for path in absolute}
    size = sum(stamp.size for stamp in stamps.values())
    if size <= SMALL_BYTES and store.scheduler is None:
        return None
    try:
        found = store.fetch(stamps)
    except CacheError as error:
        if size > IN_MEMORY_BYTES or store.scheduler is not None:
            raise
        if store.progress:
            store.progress(f"{error} Going on without it.")
        return None
    return [found[path] for path in absolute]


def _summaries(paths: Sequence[Path], cached: Sequence[Cached]) -> list[RunSummary]:
    return [_named(run.summary, str(path)) for path, run in zip(paths, cached, strict=True)]


def _named(summary: RunSummary, name: str) -> RunSummary:
    """With the path as this case spells it."""
    if summary.file == name:
        return summary
    return replace(summary, file=name, notes=[note.replace(summary.file, name) for note in summary.notes])


def _spans(runs: Sequence[Cached]) -> Iterator[Span]:
    """Runs that follow each other in a pack make one shard."""
    first = 0
    for after, (run, following) in enumerate(zip(runs, [*runs[1:], None], strict=True), start=1):
        if following is None or following.pack is not run.pack or following.entry.start != run.entry.end:
            lengths = np.array([each.entry.samples for each in runs[first:after]], dtype=np.int64)
            yield Span(run.pack.samples, runs[first].entry.start, run.entry.end, lengths)
            first = after
