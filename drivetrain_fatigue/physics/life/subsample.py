"""A small weighted sample of a load set, whose damage estimates the whole set's for any design.

A sample is drawn with a chance in proportion to its revolutions in a year, times the cube of its distance from
the mean loads in standard deviations. Bearing loads are linear in the features, so that distance bounds a
sample's damage whatever the design. Each drawn sample's `dt` is divided by its chance, which leaves every sum
over the samples unbiased.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from drivetrain_fatigue.physics.samples import SAMPLE_TYPE, LoadSet, Run, Shard

PILOT_RUNS, PILOT_SAMPLES = 512, 128  # the first look: runs, and samples of each
SLOW_SHARE = 0.1  # of the mean speed, added to every speed: poor lubrication makes slow turns count for more
LEAST_SPREAD = 0.02  # of a feature's mean
_CHUNK = 16384


@dataclass(frozen=True)
class Importance:
    mean: np.ndarray  # of each feature, as a column
    per_spread: np.ndarray
    slow_rpm: float

    def of(self, block: np.ndarray) -> np.ndarray:
        """For each sample, in one occurrence of its run."""
        count = len(self.mean)
        scores = block[:count] - self.mean
        scores *= self.per_spread
        square = 1.0 + np.einsum("ij,ij->j", scores, scores)
        return square * np.sqrt(square) * (np.abs(block[count]) + self.slow_rpm) * block[count + 1]


def subsample(loads: LoadSet, repeats: np.ndarray, size: int, seed: int = 0) -> LoadSet:
    """About `size` samples from one pass, with each bin's runs pooled in one.

    `repeats` is how often each run happens in a year. The draw does not depend on how the set is sharded.
    """
    random = np.random.default_rng(seed)
    pilot, run_of, stands_for = _pilot(loads, repeats, random)
    importance = _fit_importance(pilot, stands_for * repeats[run_of], len(loads.features))
    rate = _rate_for(size, repeats[run_of] * importance.of(pilot), stands_for)
    per_run = np.column_stack([rate * repeats, random.random(len(repeats))])
    by_bin: list[list[np.ndarray]] = [[] for _ in loads.bins]
    drawn = (block for blocks in loads.map_shards(partial(draw, importance), per_run) for block in blocks)
    for run, block in zip(loads.runs, drawn, strict=True):
        by_bin[run.bin].append(block)

    nothing = pilot[:, :1].copy()  # a run cannot be empty
    nothing[len(loads.features) + 1] = 0.0
    totals = loads.sum_by_bin(np.array([(run.seconds, run.revolutions) for run in loads.runs])).tolist()
    return LoadSet(
        loads.features,
        loads.bins,
        tuple(
            Run(f"sample of bin {index + 1}", index, each[0], each[1], is_time_series=False)
            for index, each in enumerate(totals)
        ),
        (Shard.of([np.hstack([nothing, *blocks]) for blocks in by_bin]),),
        loads.extras,
        loads.warnings,
        loads.shaft_rows,
    )


def _pilot(loads: LoadSet, repeats: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, ...]:
    """A few samples of a few runs, the run of each, and how many of the set's samples each stands for.

    Half the runs are chosen by their part of the year and half by their length. What the pilot misses is then
    small by both measures, so it cannot swell the draw.
    """
    lengths = np.concatenate([shard.lengths for shard in loads.shards])
    seconds = repeats * np.array([run.seconds for run in loads.runs])
    shares = 0.5 * lengths / lengths.sum() + 0.5 * seconds / (seconds.sum() or 1.0)
    chances = np.minimum(PILOT_RUNS * shares, 1.0)
    chosen = np.diff(np.floor(random.random() + np.cumsum(chances)), prepend=0.0) > 0
    blocks = [
        block[:, random.integers(block.shape[1], size=PILOT_SAMPLES)]
        for block, is_chosen in zip(loads.blocks(), chosen, strict=True)
        if is_chosen
    ]
    run_of = np.repeat(np.flatnonzero(chosen), PILOT_SAMPLES)
    return np.hstack(blocks).astype(float), run_of, (lengths / chances)[run_of] / PILOT_SAMPLES


def _rate_for(size: int, yearly_importance: np.ndarray, stands_for: np.ndarray) -> float:
    """Draws for a unit of importance. A violent sample is drawn only once, and leaves the rest to the others."""
    total = float(stands_for @ yearly_importance)
    if total == 0.0:
        return 0.0
    rate = size / total
    for _ in range(20):
        rate *= size / float(stands_for @ np.minimum(rate * yearly_importance, 1.0))
    return rate


def _fit_importance(pilot: np.ndarray, in_a_year: np.ndarray, count: int) -> Importance:
    time = in_a_year * pilot[count + 1]
    time /= time.sum() or 1.0
    mean = (pilot[:count] * time).sum(1, keepdims=True)
    spread = np.sqrt(((pilot[:count] - mean) ** 2 * time).sum(1, keepdims=True))
    spread = np.maximum(spread, LEAST_SPREAD * np.abs(mean)) * np.sqrt(np.count_nonzero(spread) or 1)
    mean_rpm = float((np.abs(pilot[count]) * time).sum())
    return Importance(mean, 1.0 / np.where(spread > 0.0, spread, np.inf), SLOW_SHARE * (mean_rpm or 1.0))


def draw(importance: Importance, shard: Shard, per_run: np.ndarray) -> list[np.ndarray]:
    """Each run's drawn samples. `per_run` holds the draws for a unit of importance, and a random start."""
    rows, start, drawn = shard.data.size // int(shard.lengths.sum()), 0, []
    for length, (rate, reached) in zip(shard.lengths.tolist(), per_run.tolist(), strict=True):
        block = shard.data[start : start + rows * length].reshape(rows, length)
        start += rows * length
        parts = [np.empty((rows, 0), SAMPLE_TYPE)]
        for at in range(0, length if rate > 0.0 else 0, _CHUNK):
            chunk = block[:, at : at + _CHUNK]
            chances = np.minimum(rate * importance.of(chunk), 1.0)
            # A draw at each whole number of the running sum spreads the draws evenly along the run.
            running = np.cumsum(chances)
            marks = np.arange(1.0 - reached, running[-1])
            picks = np.searchsorted(running[:-1], marks)
            parts.append(chunk[:, picks])
            parts[-1][len(importance.mean) + 1] /= chances[picks]
            reached += running[-1] - len(marks)
        drawn.append(np.hstack(parts))
    return drawn
