"""How a run is cut into blocks, whose scatter in damage says how sure a life is.

Every exact pass gives its sums by block, with the shape (runs, BLOCKS, ...), for one occurrence of each run. The
cut depends on the run's number of samples alone. The bootstrap joins neighbouring blocks as it needs.
"""

import numpy as np

BLOCKS = 12  # 50 s of a ten-minute run; they join evenly in twos, threes, fours and sixes
_STRIDE = 32  # samples; a block of whole strides leaves a vectorised loop no slow remainder
_STRIDED_FROM = 8 * _STRIDE * BLOCKS


def block_edges(samples: int | np.ndarray) -> np.ndarray:
    """Where each block of a run starts, and where the last one ends.

    Parameters
    ----------
    samples : int or ndarray of int, shape (runs,)

    Returns
    -------
    ndarray of int, shape (BLOCKS + 1,) or (runs, BLOCKS + 1)
        From 0 to `samples`. A run of fewer than `BLOCKS` samples has empty blocks.
    """
    length = np.asarray(samples, dtype=np.int64)[..., None]
    stride = np.where(length >= _STRIDED_FROM, _STRIDE, 1)
    edges = (2 * length * np.arange(BLOCKS + 1) + stride * BLOCKS) // (2 * stride * BLOCKS) * stride
    edges[..., -1:] = length
    return edges


def block_of(positions: np.ndarray, samples: int) -> np.ndarray:
    """The block that holds each of these sample numbers, in a run of `samples`."""
    return np.searchsorted(block_edges(samples), positions, side="right") - 1


def sum_by_block(series: np.ndarray) -> np.ndarray:
    """From one run's values of shape (..., samples) to their sums, of shape (BLOCKS, ...)."""
    return np.array([part.sum(-1) for part in np.split(series, block_edges(series.shape[-1])[1:-1], axis=-1)])
