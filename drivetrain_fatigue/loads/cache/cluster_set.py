"""A load set whose exact passes run on Dask."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from drivetrain_fatigue.loads.cache.pack import MappedShards, Span
from drivetrain_fatigue.parallel.pools import dask_workers
from drivetrain_fatigue.physics.samples import LoadSet, Shard

T = TypeVar("T")

TASK_VALUES = 8_000_000  # a Dask task of fewer values costs more to schedule than to run


@dataclass(frozen=True, eq=False)
class ClusterLoadSet(LoadSet):
    """Its exact passes run on Dask workers, which map the same cache files."""

    scheduler: str = ""

    def here(self) -> LoadSet:
        """The same loads, with passes in whichever process holds them."""
        return LoadSet(**{name: getattr(self, name) for name in LoadSet.__dataclass_fields__})

    def map_shards(self, function: Callable[[Shard, np.ndarray], T], per_run: np.ndarray) -> list[T]:
        if not isinstance(self.shards, MappedShards):
            return super().map_shards(function, per_run)
        tasks: list[list[tuple[Span, np.ndarray]]] = []
        done, values = 0, TASK_VALUES
        for span in self.shards.spans:
            if values >= TASK_VALUES:
                tasks.append([])
                values = 0
            tasks[-1].append((span, per_run[done : done + len(span.lengths)]))
            done, values = done + len(span.lengths), values + span.end - span.start
        with dask_workers(self.scheduler) as mapper:
            return [each for results in mapper(partial(_over_spans, function), tasks) for each in results]


def _over_spans(function: Callable[[Shard, np.ndarray], T], task: list[tuple[Span, np.ndarray]]) -> list[T]:
    return [function(span.open(), per_run) for span, per_run in task]
