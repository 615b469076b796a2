"""How a shard is cut up for a compiled pass, and how the pass's results are put together again."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from drivetrain_fatigue.numerics.compiled import run_in_slices
from drivetrain_fatigue.physics.life.blocks import BLOCKS, block_edges
from drivetrain_fatigue.physics.samples import Shard

# Each chunk is summed alone and the chunks in order, so the thread count cannot change a result.
CHUNK = 16384


@dataclass(frozen=True)
class Cut:
    """A piece lies in one block of one run, and has sums of its own. A chunk's pieces share one gradient."""

    # Pieces by (start of the first row in the shard's data, distance to the next row, samples, chunk, run).
    pieces: np.ndarray
    first_of_block: np.ndarray  # pieces, for each block of each run
    first_of_chunk: np.ndarray  # pieces, with their count at the end
    first_of_run: np.ndarray  # chunks
    chunk_sizes: np.ndarray  # samples


def run_kernel(
    kernel: Callable[..., None],
    arguments: tuple,
    shard: Shard,
    sums_shape: tuple[int, ...],
    gradient_shape: tuple[int, ...],
) -> tuple[np.ndarray, np.ndarray]:
    """Call `kernel(data, pieces, *arguments, sums, gradients)` on threads.

    Returns
    -------
    sums : ndarray, shape (runs, BLOCKS, *sums_shape)
    gradients : ndarray, shape (runs, *gradient_shape)
    """
    cut = _cut(shard.lengths.astype(np.int64).tobytes(), shard.data.size)
    sums = np.zeros((len(cut.pieces), *sums_shape))
    gradients = np.zeros((len(cut.chunk_sizes), *gradient_shape))
    data = read_only(shard.data)

    def work(chunks: slice) -> None:
        own = slice(cut.first_of_chunk[chunks.start], cut.first_of_chunk[chunks.stop])
        kernel(data, cut.pieces[own], *arguments, sums[own], gradients)

    run_in_slices(work, cut.chunk_sizes)
    by_block = _joined(sums, cut.first_of_block).reshape(-1, BLOCKS, *sums_shape)
    return by_block, _joined(gradients, cut.first_of_run)


def read_only(data: np.ndarray) -> np.ndarray:
    """Memory-mapped and ordinary samples then share one compiled kernel."""
    view = np.asarray(data).view()
    view.flags.writeable = False
    return view


def _joined(parts: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    return parts if len(parts) == len(firsts) else np.add.reduceat(parts, firsts)


@lru_cache(maxsize=8)
def _cut(packed_lengths: bytes, values: int) -> Cut:
    lengths = np.frombuffer(packed_lengths, np.int64)
    edges = block_edges(lengths)
    counts = np.maximum(-(-np.diff(edges).ravel() // CHUNK), 1)
    first_of_block = np.cumsum(counts) - counts
    block = np.repeat(np.arange(len(counts)), counts)
    run = block // BLOCKS
    within = edges[:, :-1].ravel()[block] + CHUNK * (np.arange(len(block)) - first_of_block[block])
    samples = np.minimum(CHUNK, edges[:, 1:].ravel()[block] - within)
    opens_chunk = (np.diff(run, prepend=-1) != 0) | (np.diff(within // CHUNK, prepend=-1) != 0)
    chunk, first_of_chunk = np.cumsum(opens_chunk) - 1, np.flatnonzero(opens_chunk)
    run_starts = (np.cumsum(lengths) - lengths) * (values // lengths.sum())
    return Cut(
        np.stack([run_starts[run] + within, lengths[run], samples, chunk, run], 1),
        first_of_block,
        np.append(first_of_chunk, len(block)),
        chunk[first_of_block[::BLOCKS]],
        np.add.reduceat(samples, first_of_chunk),
    )
