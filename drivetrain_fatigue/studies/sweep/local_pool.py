"""Workers on this machine.

They are plain subprocesses. Those of `multiprocessing` would run the user's script again, outlive a killed
sweep, and all fail together when Frame3DD ends one.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.studies.sweep import worker as worker_script
from drivetrain_fatigue.studies.sweep.job import Job, RunOutcome, without_design

_ATTEMPTS = 2
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Worker:
    def __init__(self, threads: int) -> None:
        search_path = os.pathsep.join(map(os.path.abspath, sys.path))
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-m", worker_script.__name__, str(threads)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": search_path},
        )
        self.loads: LoadSet | None = None

    def solve(self, job: Job, loads: LoadSet | None) -> RunOutcome:
        for message in [job] if loads is self.loads else [loads, job]:
            pickle.dump(message, self.process.stdin, pickle.HIGHEST_PROTOCOL)
        self.loads = loads
        self.process.stdin.flush()
        return pickle.load(self.process.stdout)

    def end(self) -> int:
        self.process.kill()
        for pipe in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError):
                pipe.close()
        return self.process.wait()


class LocalPool:
    """Each thread feeds one process, which it starts when it first has a job."""

    def __init__(self, workers: int | None, runs: int) -> None:
        from dask.system import CPU_COUNT  # it heeds a container's quota

        cores = workers or CPU_COUNT
        self._size = min(cores, runs)
        self._threads_each = cores // self._size
        self._feeders = ThreadPoolExecutor(self._size, thread_name_prefix="sweep")
        self._workers: dict[int, _Worker] = {}
        self._loads: LoadSet | None = None
        self._lock, self._is_closed = threading.Lock(), False

    def size(self) -> int:
        return self._size

    def share(self, loads: LoadSet) -> None:
        self._loads = loads

    def submit(self, job: Job) -> "Future[RunOutcome]":
        return self._feeders.submit(self._solve, job)

    def result_of(self, future: "Future[RunOutcome]") -> RunOutcome:
        return future.result()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._workers.values():
                worker.process.kill()
        self._feeders.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.end()

    def _solve(self, job: Job) -> RunOutcome:
        feeder, code = threading.get_ident(), 0
        for _ in range(_ATTEMPTS):
            with self._lock:
                if self._is_closed:
                    break
                if feeder not in self._workers:
                    self._workers[feeder] = _Worker(self._threads_each)
            try:
                return self._workers[feeder].solve(job, self._loads)
            except (EOFError, OSError, pickle.UnpicklingError):
                with self._lock:
                    code = self._workers.pop(feeder).end()
        return without_design(
            "failed", f"Its process ended twice, with status {code}. It may have run out of memory."
        )
