from dataclasses import replace

import numpy as np
import pytest

from drivetrain_fatigue import read_case, read_loads
from drivetrain_fatigue.physics.life.subsample import subsample
from drivetrain_fatigue.physics.samples import HUB_FEATURES, Bin, LoadSet, Shard
from drivetrain_fatigue.studies.rating.result import evaluate_design
from drivetrain_fatigue.studies.sizing import sampling
from drivetrain_fatigue.studies.sizing.optimize import optimize_design


def random_run(random, samples, level=1.0, rpm=7.0):
    noise = level * random.standard_t(8, (5, samples))
    series = np.array([[2e6], [0.0], [-3e6], [2e6], [0.0]]) + noise * [[3e5], [5e4], [5e4], [7e6], [7e6]]
    rest = {"rpm": rpm * random.uniform(0.5, 1.5, samples), "dt": random.uniform(0.02, 0.08, samples)}
    return dict(zip(HUB_FEATURES, series, strict=True)) | rest | {"marker": series[0] / 2}


@pytest.fixture(scope="module")
def varied():
    """Pooled seeds of many lengths, a rare violent event, a parked bin and a bin that never happens."""
    random = np.random.default_rng(1)
    runs = [random_run(random, random.integers(2, 2000), random.lognormal(0, 0.3)) for _ in range(700)]
    runs += [random_run(random, 40_000, rpm=-5.0), random_run(random, 20, 60.0)]
    runs += [random_run(random, 500, rpm=0.0), random_run(random, 500, 100.0)]
    loads = LoadSet.from_arrays(runs, [0.0] * len(runs), extras=("marker",))
    bins = [*(index % 3 for index in range(700)), 3, 4, 5, 6]
    return replace(
        loads,
        bins=tuple(map(Bin, (0.3, 0.2, 0.1, 0.2, 1e-6, 0.1, 0.0))),
        runs=tuple(replace(run, bin=index) for run, index in zip(loads.runs, bins, strict=True)),
    )


def yearly_damage(loads, rated_rpm, arm, thrust):
    damage = []
    for block in loads.blocks():
        fx, fy, fz, my, mz, rpm, dt, *_ = block.astype(float)
        load = np.hypot(arm * fy - mz, arm * fz + my) + thrust * np.abs(fx)
        damage.append(load ** (10 / 3) @ (np.abs(rpm) * dt))
    return loads.repeats_per_year(rated_rpm) @ damage


@pytest.mark.parametrize("rated_rpm", [None, 7.5])
def test_one_sample_suits_very_different_designs_without_bias(varied, rated_rpm):
    samples = [subsample(varied, varied.repeats_per_year(rated_rpm), 20_000, seed) for seed in range(20)]
    for design in ((0.0, 0.0), (4.0, 0.0), (-9.0, 3.0), (1.0, 100.0)):
        estimates = [yearly_damage(sample, rated_rpm, *design) for sample in samples]
        errors = np.array(estimates) / yearly_damage(varied, rated_rpm, *design) - 1.0
        assert np.abs(errors).max() < 0.025
        assert abs(errors.mean()) < 4.0 * errors.std(ddof=1) / np.sqrt(len(errors))
    for sample in samples:
        assert 15_000 < sample.sample_count < 25_000
        assert sample.revolutions_per_year(rated_rpm) == pytest.approx(varied.revolutions_per_year(rated_rpm))


def test_the_sample_keeps_every_row_and_ignores_sharding(varied):
    resharded = replace(varied, shards=[Shard.of([block]) for block in varied.blocks()])
    one, other = (subsample(each, varied.repeats_per_year(), 5000) for each in (varied, resharded))
    np.testing.assert_array_equal(one.shards[0].data, other.shards[0].data)
    assert (one.rows, one.bins) == (varied.rows, varied.bins)
    for block in one.blocks():
        np.testing.assert_array_equal(block[-1], block[0] / 2)


@pytest.mark.parametrize(("rpm", "probability"), [(7.0, 1.0), (0.0, 1.0), (7.0, 0.0)])
def test_steady_parked_and_absent_loads(rpm, probability):
    run = dict.fromkeys(HUB_FEATURES, 0.0) | {"Fz": 1e6, "rpm": rpm, "dt": np.full(50_000, 0.05), "marker": 0}
    loads = LoadSet.from_arrays([run], [probability], extras=("marker",))
    sample = subsample(loads, loads.repeats_per_year(), 1000)
    assert sample.sample_count <= 1002
    assert yearly_damage(sample, None, 1, 0) == pytest.approx(yearly_damage(loads, None, 1, 0), rel=2e-3)


def test_a_small_set_is_not_sampled():
    case = read_case()
    loads = read_loads(case)
    assert sampling.search_loads(case, loads) is loads


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"formulation": "published"},
        {"bearings.mb2.type": "SRB", "platform_motion": True},
        {
            "lubrication": {"viscosity_40": 460.0, "viscosity_100": 40.0, "cleanliness": "normal"},
            "mb1.C0_over_C": 2.0,
            "mb2.C0_over_C": 2.0,
            "mb1_life.modified": True,
            "mb2_life.modified": True,
        },
    ],
)
def test_the_sampled_optimum_is_the_exact_one_in_few_passes(changes, monkeypatch):
    case = read_case(changes=changes)
    loads = read_loads(case)
    exact = optimize_design(case, loads).result

    passes, map_shards = [], LoadSet.map_shards
    monkeypatch.setattr(LoadSet, "map_shards", lambda *args: passes.append(args[0]) or map_shards(*args))
    monkeypatch.setattr(sampling, "SMALL_SET", 0)
    monkeypatch.setattr(sampling, "SAMPLE_SIZE", 20_000)
    outcome = optimize_design(case, loads)
    assert outcome.result["status"] == exact["status"] == "optimal"
    assert outcome.result["mass"]["total"] == pytest.approx(exact["mass"]["total"], rel=1e-3)
    assert passes.count(loads) <= 6 < len(passes)
    for name, rated in evaluate_design(outcome.case, loads).result["bearings"].items():
        assert outcome.result["bearings"][name]["L10_years"] == pytest.approx(rated["L10_years"], rel=1e-10)
