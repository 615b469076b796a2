"""Comparisons and histograms through the cache, and on a Dask cluster."""

import numpy as np
import pytest

from drivetrain_fatigue import compare, read_case, read_loads
from drivetrain_fatigue.loads.cache import pack, runs, store
from drivetrain_fatigue.loads.record import sample_widths
from drivetrain_fatigue.studies.compare.runs import _times
from drivetrain_fatigue.studies.rating.histogram import load_histograms
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from tests.cluster import Cluster
from tests.loads.runs import made_up_run
from tests.studies.compare.cases import wind_bin, write_case


@pytest.fixture
def cases():
    def seeds(speed, first):
        return wind_bin(speed, 0.4, *(made_up_run(speed, seed=first + seed) for seed in range(3)))

    return [read_case(write_case(f"set{first}", [seeds(8, first), seeds(14, first)])) for first in (0, 3)]


def numbers(node):
    if isinstance(node, dict | list):
        return [
            number for part in (node.values() if isinstance(node, dict) else node) for number in numbers(part)
        ]
    return [node] if isinstance(node, float) else []


def test_a_second_comparison_reads_no_load_file(cases, monkeypatch):
    direct, told = compare(*cases), []
    monkeypatch.setattr(runs, "SMALL_BYTES", 0)
    monkeypatch.setattr(store, "LEAST_PACK_BYTES", 1)  # so that a bin spans several shards
    compare(*cases)
    monkeypatch.setattr("drivetrain_fatigue.loads.record.open_raw", None)
    cached = compare(*cases, progress=told.append)
    assert told == ["set0: Found all 6 runs in the cache", "set3: Found all 6 runs in the cache"]
    assert numbers(cached) == pytest.approx(numbers(direct), rel=1e-9)


def test_workers_make_every_pass(cases, tmp_path, monkeypatch):
    channels, rated = {"LSSTipMys": 4}, RatedDesign.of(cases[0], read_loads(cases[0]))
    direct, counted = compare(*cases, channels=channels), load_histograms(rated)
    with Cluster(tmp_path / "dask", workers=1) as cluster:
        rated = RatedDesign.of(cases[0], read_loads(cases[0], scheduler=cluster.address))
        monkeypatch.setattr(pack.Span, "open", None)  # the samples are out of this process's reach
        remote, found = compare(*cases, channels=channels, scheduler=cluster.address), load_histograms(rated)
    assert numbers(remote) == pytest.approx(numbers(direct), rel=1e-9)
    for name, histogram in counted.items():
        assert found[name].revolutions == pytest.approx(histogram.revolutions, rel=1e-9)


@pytest.mark.parametrize("samples", [2, 3, 400, 401])
def test_uneven_times_are_found_again_from_the_stored_steps(samples):
    time = np.cumsum(np.append(0.0, np.random.default_rng(1).uniform(0.01, 0.1, samples - 1)))
    assert _times(sample_widths(time).astype("f4").astype(float)) == pytest.approx(time, abs=1e-5)
