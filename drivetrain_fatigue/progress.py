"""How a long job says where it has got to."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[str], None] | None  # called with each line of progress, as `print` can be
PROGRESS_SECONDS = 2.0


@contextmanager
def counting(total: int, progress: Progress) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with each number of runs done. A terminal gets a bar, and a log a few lines."""
    if progress and sys.stderr is not None and sys.stderr.isatty():
        from tqdm import tqdm

        with tqdm(total=total, unit="run", leave=False, smoothing=0.1) as bar:
            yield bar.update
        return
    done, told = 0, time.monotonic()

    def count(runs: int) -> None:
        nonlocal done, told
        done += runs
        if progress and time.monotonic() - told > PROGRESS_SECONDS:
            progress(f"  {done:,} of {total:,}")
            told = time.monotonic()

    yield count
