"""Workers of a Dask cluster."""

import contextlib
import threading
import time
import uuid
from concurrent.futures import CancelledError, Future
from dataclasses import replace
from typing import Any

import numpy as np
from distributed import Client, KilledWorker, SchedulerPlugin, WorkerPlugin, get_worker

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.physics.samples import SAMPLE_TYPE, LoadSet, Shard
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.sweep.job import HeldLoads, Job, RunOutcome, solve, without_design

MAX_SENT_BYTES = 500_000_000
WAIT_FOR_WORKERS_S = 120.0
_one_at_a_time = threading.Lock()  # a run redirects the process's output and warnings


class _LoadsPlugin(WorkerPlugin):
    """A plugin reaches each worker once, a late one too. Scattered data would be lost with its holder."""

    def __init__(self, loads: LoadSet) -> None:
        self.loads = HeldLoads(loads)


class _ReleaseLoads(SchedulerPlugin):
    """Frees the workers' memory when the sweep's client leaves, even if it was killed."""

    def __init__(self, name: str, client: str) -> None:
        self.name, self.client = name, client

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self.client:
            scheduler.loop.add_callback(self._release, scheduler)

    async def _release(self, scheduler: Any) -> None:
        scheduler.remove_plugin(self.name)
        if self.name in scheduler.worker_plugins:
            await scheduler.unregister_worker_plugin(None, self.name)


def _solve_on_worker(name: str, job: Job) -> RunOutcome:
    held: Any = get_worker().plugins[name]
    with _one_at_a_time:
        return solve(job, held.loads)


class DaskPool:
    def __init__(self, client: Client, address: str, progress: Progress) -> None:
        self._client, self._progress = client, progress
        self._name = f"drivetrain-fatigue-{uuid.uuid4().hex}"
        self._executor = client.get_executor(pure=False)
        self._address = address
        self._size, self._counted, self._last_seen = 0, -float("inf"), time.monotonic()
        client.register_plugin(_ReleaseLoads(self._name, client.id), name=self._name)

    def size(self) -> int:
        """Workers come and go, so they are counted again each second."""
        now = time.monotonic()
        if now - self._counted > 1.0:
            earlier, self._size, self._counted = self._size, self._count(), now
            if self._size:
                self._last_seen = now
            elif earlier and self._progress:
                self._progress(f"No Dask worker is left. Waiting {WAIT_FOR_WORKERS_S:.0f} s for one")
        if now - self._last_seen > WAIT_FOR_WORKERS_S and not self._size:
            raise InputError(
                f"The Dask scheduler at {self._address} has lost all its workers. "
                "Start some and repeat the command: it resumes."
            )
        return max(self._size, 1)

    def share(self, loads: LoadSet) -> None:
        """A very large set stays in the cache folder, which the workers must then share."""
        if loads.sample_count * len(loads.rows) * np.dtype(SAMPLE_TYPE).itemsize <= MAX_SENT_BYTES:
            loads = replace(loads, shards=[Shard(np.array(each.data), each.lengths) for each in loads.shards])
        self._client.register_plugin(_LoadsPlugin(loads), name=self._name)

    def submit(self, job: Job) -> "Future[RunOutcome]":
        if self._client.status != "running":
            raise self._lost()
        return self._executor.submit(_solve_on_worker, self._name, job)

    def result_of(self, future: "Future[RunOutcome]") -> RunOutcome:
        try:
            return future.result()
        except KilledWorker:
            return without_design("failed", "Each worker that took it died. It may have run out of memory.")
        except CancelledError:
            raise self._lost() from None
        except Exception as error:
            return without_design("failed", f"A worker could not run it. {type(error).__name__}: {error}")

    def close(self) -> None:
        with contextlib.suppress(Exception):  # the scheduler may be gone, and the client is closed next
            self._executor.shutdown(wait=False)

    def _count(self) -> int:
        try:
            if self._client.status == "running":
                return len(self._client.nthreads())
        except (OSError, AttributeError, CancelledError):
            pass
        raise self._lost()

    def _lost(self) -> InputError:
        return InputError(
            f"The connection to the Dask scheduler at {self._address} was lost. "
            "Start it again and repeat the command: it resumes."
        )
