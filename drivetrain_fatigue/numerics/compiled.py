"""Compiles the life pass with Numba, keeps the machine code in the user's cache, and runs it on threads."""

import os
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np

from drivetrain_fatigue.files.cache_folder import cache_folder
from drivetrain_fatigue.files.sources import source_digest

# Sums may be reordered so that they vectorise. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "error_model": "numpy",
    "nogil": True,
}
# Numba does not document these. They save compiling and running time, and change no result.
_PRIVATE_OPTIONS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
_config: Any = numba.config
_thread_limit: int = _config.NUMBA_NUM_THREADS


@cache
def _step_options() -> dict[str, Any]:
    """The private options that this Numba still has, with a warning if any is gone."""
    target = getattr(getattr(numba.core, "cpu", None), "CPUTargetOptions", None)
    known = {name: value for name, value in _PRIVATE_OPTIONS.items() if hasattr(target, name)}
    if gone := sorted(_PRIVATE_OPTIONS.keys() - known.keys()):
        warnings.warn(
            f"Numba {numba.__version__} lacks the options {', '.join(gone)}, so bearing lives take longer to "
            "compute. Results are the same. For full speed, install 'numba<0.69'.",
            RuntimeWarning,
            stacklevel=2,
        )
    return known


def allocating_step(function: Callable[..., Any]) -> Any:
    """Compile a part of a kernel that makes arrays."""
    return numba.njit(**_OPTIONS)(function)


def step(function: Callable[..., Any]) -> Any:
    """Compile a part of a kernel. It may not allocate, and so need not count references to its arrays."""
    return numba.njit(**_OPTIONS, **_step_options(), forceinline=True)(function)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and cache it if the cache folder can be written."""
    folder = _code_folder()
    if folder is None:
        return numba.njit(**_OPTIONS)(function)
    users_setting = _config.CACHE_DIR
    _config.CACHE_DIR = str(folder)
    try:
        return numba.njit(**_OPTIONS, cache=True)(function)
    finally:
        _config.CACHE_DIR = users_setting


@cache
def _code_folder() -> Path | None:
    """Named after all the physics and numerics, as Numba notices changes only to a kernel's own file."""
    folder = cache_folder() / "compiled" / source_digest("physics", "numerics")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def limit_threads(count: int) -> int:
    """Set the number of threads for later passes, and return the earlier one. Results do not change."""
    global _thread_limit
    earlier, _thread_limit = _thread_limit, max(count, 1)
    return earlier


@cache
def _pool(process: int, workers: int) -> ThreadPoolExecutor:
    """One for each process, as threads do not survive a fork."""
    return ThreadPoolExecutor(workers, thread_name_prefix="life-pass")


def run_in_slices(work: Callable[[slice], None], sizes: np.ndarray) -> None:
    """Share out items of the given sizes evenly, one slice to a thread."""
    threads = min(_thread_limit, len(sizes))
    ends = np.cumsum(sizes)
    cuts = [0, *np.searchsorted(ends, ends[-1] * np.arange(1, threads) / threads, side="right"), len(sizes)]
    others = [
        _pool(os.getpid(), _thread_limit - 1).submit(work, slice(cuts[index], cuts[index + 1]))
        for index in range(1, threads)
    ]
    work(slice(cuts[0], cuts[1]))
    for other in others:
        other.result()
