"""The cut of a run into blocks."""

import numpy as np
import pytest

from drivetrain_fatigue.physics.life.blocks import BLOCKS, block_edges, block_of, sum_by_block

LENGTHS = [1, 2, 11, 12, 13, 600, 3071, 3072, 12_001, 1_000_003]


@pytest.mark.parametrize("samples", LENGTHS)
def test_blocks_hold_every_sample_once_and_are_nearly_equal(samples):
    sizes = np.diff(block_edges(samples))
    assert len(sizes) == BLOCKS and sizes.sum() == samples and sizes.min() >= 0
    assert np.abs(sizes - samples / BLOCKS).max() <= max(1, samples / BLOCKS / 8)


@pytest.mark.parametrize("samples", LENGTHS[:-1])
def test_sums_and_positions_follow_the_same_cut(samples):
    series = np.random.default_rng(samples).random((2, samples))
    counted = [np.bincount(block_of(np.arange(samples), samples), row, BLOCKS) for row in series]
    np.testing.assert_allclose(sum_by_block(series), np.transpose(counted), rtol=1e-10)


def test_many_runs_are_cut_as_each_would_be():
    assert np.array_equal(block_edges(np.array(LENGTHS)), [block_edges(samples) for samples in LENGTHS])
