"""The lives' intervals: against a closed form, by their coverage, and as a constraint."""

import numpy as np
import pytest
from scipy import stats

import drivetrain_fatigue as df
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.physics.life.blocks import BLOCKS
from drivetrain_fatigue.physics.life.bootstrap import Bootstrap
from drivetrain_fatigue.physics.samples import Bin, LoadSet, Run, Shard
from drivetrain_fatigue.studies.rating.intervals import LifeScatter
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from tests.physics.rotor.coverage import Population
from tests.physics.rotor.simple_rotor import simple_rotor
from tests.support import ROOT, example_loads

GREASE = {"viscosity_40": 460.0, "viscosity_100": 35.0, "cleanliness": "slight_to_typical"}
GREASED = {"lubrication": GREASE, "mb1.C0_over_C": 2.0, "mb2.C0_over_C": 2.0}
SURE = {"mb1_life.confidence": True, "mb2_life.confidence": True}


def interval_of_the_mean(by_run):
    runs = tuple(Run(f"{index}", 0, 600.0, 70.0) for index in range(len(by_run)))
    loads = LoadSet((), (Bin(1.0),), runs, [Shard(np.empty(0), np.full(len(runs), 6000))])
    spread = Bootstrap(loads, np.repeat(by_run[:, None, None], BLOCKS, 1)).spread(lambda yearly: yearly[0])
    return np.array(spread.interval()) / spread.value * by_run.mean()


@pytest.mark.parametrize("count", [6, 40, 2000])
def test_a_mean_of_normal_runs_gets_students_interval(count):
    by_run = np.random.default_rng(count).normal(100.0, 2.0, count)
    low, high = stats.t.interval(0.9, count - 1, by_run.mean(), stats.sem(by_run))
    assert np.ptp(interval_of_the_mean(by_run)) == pytest.approx(high - low, rel=0.1)


def test_copies_of_a_run_narrow_nothing():
    by_run = np.random.default_rng(0).normal(100.0, 5.0, 6)
    assert interval_of_the_mean(np.tile(by_run, 5)) == pytest.approx(interval_of_the_mean(by_run))


def test_the_interval_holds_the_long_run_life():
    population = Population(simple_rotor(), [df.read_case()], (8.0, 13.0, 20.0))
    for seeds in (1, 6):
        shares = population.coverage(seeds)
        assert np.all((shares >= 0.80) & (shares <= 0.97)), (seeds, shares)


def test_every_life_and_the_shafts_fatigue_has_one_and_it_is_seeded():
    result = df.evaluate(changes=GREASED)
    lives = [(result, "system_L10"), (result, "system_L10m")]
    lives += [
        pair for own in result["bearings"].values() for pair in ((own, "L10"), (own["modified"], "L10m"))
    ]
    for holder, kind in lives:
        low, high = holder[f"{kind}_interval_years"]
        assert (
            0.7 * holder[f"{kind}_years"]
            < low
            < holder[f"{kind}_years"]
            < high
            < 1.4 * holder[f"{kind}_years"]
        )
    low, high = result["shaft"]["fatigue"]["utilisation_interval"]
    assert low < result["constraints"]["shaft_fatigue"] < high
    assert "sampling" in result["sampling"]["note"]
    assert df.evaluate(changes=GREASED)["bearings"] == result["bearings"]


def test_it_takes_no_further_pass(monkeypatch):
    rated = RatedDesign.of(df.read_case(), example_loads())
    for reading in ("map_shards", "blocks"):
        monkeypatch.setattr(LoadSet, reading, None)
    low, high = LifeScatter(rated).spread("mb1", "L10").interval()
    assert low < rated.number("mb1_L10") < high


@pytest.mark.parametrize(("example", "life"), [("curves", "L10"), ("rollers", "L10r")])
def test_confidence_holds_the_low_end_and_says_its_cost(example, life):
    plain, sure = df.optimize(example=example), df.optimize(example=example, changes=SURE)
    assert sure["status"] == "optimal"
    assert min(own[f"{life}_interval_years"][0] for own in sure["bearings"].values()) == pytest.approx(
        25.0, rel=5e-3
    )
    assert all(own[f"{life}_interval_years"][0] >= 25.0 for own in sure["bearings"].values())
    extra = sure["mass"]["total"] - plain["mass"]["total"]
    assert extra > 0 and sure["sampling"]["confidence_cost"]["mass"] == pytest.approx(extra, rel=0.15)
    assert 0 < sum(need["variance_share"] for need in sure["sampling"]["more_seeds"]) <= 1 + 1e-9


def test_a_duration_table_has_none_and_refuses_confidence():
    folder = ROOT / "tests/loads/data/samples/ldd_table"
    assert "L10_interval_years" not in df.evaluate(folder)["bearings"]["mb1"]
    with pytest.raises(InputError, match="confidence needs time series"):
        df.evaluate(folder, changes={"mb1_life.flag": True, "mb1_life.confidence": True})
