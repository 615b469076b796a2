"""Folders of made-up runs, and the check of a cached set against a direct reading."""

from pathlib import Path

import numpy as np

from drivetrain_fatigue.loads.cache.runs import read_runs
from tests.loads.runs import made_up_run, read_load_set, request, write_outb

SECTION = {"files": "runs", "wind": {"mean": 10.0}}


def write_set(count=9, samples=200):
    return [
        write_outb(f"runs/r{seed}.outb", made_up_run(6.0 + 6 * (seed % 3), samples=samples, seed=seed))
        for seed in range(count)
    ]


def packs(cache):
    return sorted(Path(cache).glob("loads/*/*.loadpack"))


def assert_same(loads, expected):
    assert (loads.runs, loads.bins, loads.rows) == (expected.runs, expected.bins, expected.rows)
    assert loads.warnings == expected.warnings
    for block, other in zip(loads.blocks(), expected.blocks(), strict=True):
        np.testing.assert_array_equal(block, other)


def read_and_check(section=SECTION, progress=None, **changes):
    wanted = request(section, **changes)
    loads = read_runs(wanted, progress).load_set(wanted)
    assert_same(loads, read_load_set(wanted))
    return loads
