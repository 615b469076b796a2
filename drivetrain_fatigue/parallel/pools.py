"""Where work is done: in this process, in others on this machine, or on Dask. Results come in order."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.parallel.cluster import connected

T = TypeVar("T")
Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]

MOST_PROCESSES = 16  # beyond that the disk sets the pace


@contextmanager
def threads() -> Iterator[Mapper]:
    pool = ThreadPoolExecutor(4)
    try:
        yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def processes(wanted: int) -> Iterator[Mapper]:
    """Unlike those of `multiprocessing`, loky's processes do not run the user's script again."""
    count = 1
    if wanted > 1 and not multiprocessing.current_process().daemon:  # a daemon may have no children
        import loky

        count = min(wanted, loky.cpu_count(), MOST_PROCESSES)
    if count == 1:
        yield map
        return
    pool = loky.ProcessPoolExecutor(count, env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
    try:
        yield partial(_in_pool, pool)
    except BrokenExecutor:
        raise InputError(
            "A process that was converting load files was stopped, perhaps for lack of memory. "
            "Run the command again: what was converted is kept."
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


def _in_pool(pool: Any, function: Callable[[Any], T], items: Sequence[Any]) -> Iterator[T]:
    return (future.result() for future in [pool.submit(function, item) for item in items])


@contextmanager
def dask_workers(scheduler: str) -> Iterator[Mapper]:
    with connected(scheduler) as client:
        from distributed import KilledWorker

        try:
            yield partial(_on_dask, client)
        except KilledWorker:
            raise InputError(
                f"Workers of the Dask scheduler at {scheduler} died on the loads, perhaps for lack of memory. "
                "See their logs."
            ) from None


def _on_dask(client: Any, function: Callable[[Any], T], items: Sequence[Any]) -> Iterator[T]:
    return (future.result() for future in client.map(function, list(items), key="loads", pure=False))
