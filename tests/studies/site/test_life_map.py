from dataclasses import replace

import numpy as np
import pytest

from drivetrain_fatigue import InputError
from drivetrain_fatigue.physics.climate.life_map import LifeGrid
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.studies.site.grid import place_runs
from drivetrain_fatigue.studies.site.study import rate_site
from tests.studies.site.farms import CLASSES, RUNS, class_bins, evaluated, lives_of, run_file, with_loads

STATED = [{"I_ref": value, "files": f"{RUNS}/*_{level}_*.outb"} for level, value in CLASSES.items()]


def at_class(result, name):
    return next(each for each in result["life_map"]["classes"] if each["name"] == name)


@pytest.fixture(scope="module")
def maps(case, loads):
    measured = case.with_changes({"fatigue_loads.turbulence": None})
    return rate_site(case, loads, None), rate_site(measured, loads, None)


@pytest.mark.parametrize(("wind", "mean"), [("I", 10.0), ("II", 8.5), ("III", 7.5)])
@pytest.mark.parametrize("level", CLASSES)
def test_map_agrees_with_a_direct_evaluation_of_the_class(case, maps, wind, mean, level):
    stated, measured = (lives_of(at_class(each, wind + level)["bearings"]) for each in maps)
    direct = evaluated(case, class_bins(level, mean))
    # The runs' own means are up to 0.3 m/s from the nominal speeds, which moves the bins' edges.
    assert stated == pytest.approx(direct, rel=0.03)
    assert measured == pytest.approx(direct, rel=0.04)


@pytest.mark.parametrize("formulation", ["standard", "published"])
def test_with_stated_wind_and_turbulence_the_agreement_is_exact(case, formulation):
    case = case.with_changes({"formulation": formulation})
    unused = [each | {"probability": 0.0} for level in "AC" for each in class_bins(level, 7.0)]
    result = rate_site(*with_loads(case, bins=class_bins("B", 7.0) + unused, turbulence=STATED), None)
    direct = evaluated(case, class_bins("A", 8.5))
    assert lives_of(at_class(result, "IIA")["bearings"]) == pytest.approx(direct, rel=1e-9)


def test_damage_is_interpolated_and_not_life(case):
    result = rate_site(
        *with_loads(case, bins=class_bins("A", 7.0)[-1:] + class_bins("C", 7.0)[-1:], turbulence=STATED), None
    )
    high, middle, low = (at_class(result, f"I{level}")["bearings"]["mb1"]["L10_years"] for level in "ABC")
    assert low > 1.5 * high
    assert middle == pytest.approx(2 / (1 / low + 1 / high), rel=1e-9)


def test_a_point_is_a_whole_year_of_its_run(case, maps):
    point = maps[0]["life_map"]["points"][3 * 3 + 2]
    assert (point["wind_speed"], point["I_ref"]) == pytest.approx((11, 0.16), rel=0.01)
    direct = evaluated(case, [{"probability": 1.0, "files": run_file("A", 11)}])
    assert lives_of(point["bearings"]) == pytest.approx(direct, rel=1e-9)
    assert point["bearings"]["mb2"]["a_iso"] == pytest.approx(direct[1, 1] / direct[1, 0])


def test_measured_turbulence_finds_the_three_classes(maps):
    levels = np.reshape([each["I_ref"] for each in maps[1]["life_map"]["points"]], (10, 3))
    assert levels.mean(0) == pytest.approx([0.12, 0.14, 0.16], rel=0.01)
    assert [each["life_map"]["turbulence_from"] for each in maps] == ["input", "wind channel"]


def test_the_map_flags_turbulence_beyond_the_runs(maps):
    sites = maps[0]["life_map"]["sites"]
    outside = [not 0.12 <= each <= 0.16 for each in sites["I_ref"]]
    assert np.array(sites["extrapolated"]["turbulence"])[:, 0] == pytest.approx(np.array(outside, float))


def test_one_level_says_that_turbulence_had_no_effect(case):
    result = rate_site(*with_loads(case, bins=class_bins("B", 10.0)), None)
    assert at_class(result, "IA")["bearings"] == at_class(result, "IC")["bearings"]
    assert lives_of(at_class(result, "IA")["bearings"]) == pytest.approx(
        lives_of(result["bearings"]), rel=1e-9
    )
    assert "turbulence had no effect" in result["warnings"][0]


def test_scatter_between_seeds_is_not_taken_for_levels(case, loads):
    request = case.with_changes({"fatigue_loads.turbulence": None}).load_request
    chance = np.random.default_rng(3)
    seeds = [
        replace(run, std_wind=0.14 * (0.75 * run.mean_wind + 5.6) * chance.normal(1, 0.07))
        for run in loads.runs
    ]
    placed = place_runs(request, replace(loads, runs=tuple(seeds)))
    assert not placed.grid.spans_turbulence and placed.pooled_scatter > 0.03


def test_runs_without_a_wind_channel(case):
    case, loads = with_loads(case, bins=class_bins("B", 10.0))
    blind = replace(loads, runs=tuple(replace(run, mean_wind=None, std_wind=None) for run in loads.runs))
    result = rate_site(case, blind, None)
    assert result["life_map"]["points"][0]["I_ref"] is None and "no effect" in result["warnings"][0]
    with pytest.raises(InputError, match=r"bins\[2\].wind_speed"):
        rate_site(case.with_changes({"fatigue_loads.bins.2.wind_speed": None}), blind, None)


def test_idling_and_events_keep_their_share(case):
    others = [
        {"kind": "idling", "probability": 0.05, "files": run_file("C", 5)},
        {"events_per_year": 500, "files": run_file("A", 23)},
    ]
    result = rate_site(*with_loads(case, bins=others + class_bins("B", 6.0)), None)
    direct = evaluated(case, class_bins("B", 10.0) + others)
    assert lives_of(at_class(result, "IB")["bearings"]) == pytest.approx(direct, rel=1e-9)


def test_bins_at_one_point_keep_their_proportions(case):
    def mixed(mean):
        parts = {"A": 0.8, "B": 0.2}
        return [
            b | {"probability": b["probability"] * p} for c, p in parts.items() for b in class_bins(c, mean)
        ]

    result = rate_site(
        *with_loads(case, bins=mixed(6.0), turbulence=[{"I_ref": 0.14, "files": str(RUNS)}]), None
    )
    assert lives_of(at_class(result, "IB")["bearings"]) == pytest.approx(
        evaluated(case, mixed(10.0)), rel=1e-9
    )


@pytest.mark.parametrize(
    ("stated", "message"),
    [(STATED[:2], "no I_ref for .*_C_"), ([*STATED, {"I_ref": 0.1, "files": str(RUNS)}], "two values")],
)
def test_stated_turbulence_covers_each_run_once(case, loads, stated, message):
    with pytest.raises(InputError, match=message):
        place_runs(case.with_changes({"fatigue_loads.turbulence": stated}).load_request, loads)


@pytest.mark.parametrize("seed", range(20))
def test_shares_match_plain_interpolation_on_any_grid(seed):
    chance = np.random.default_rng(seed)
    speeds = np.sort(chance.uniform(2, 28, chance.integers(1, 8)))
    levels = [np.sort(chance.uniform(0.05, 0.25, chance.integers(1, 5))) for _ in speeds]
    index = np.repeat(np.arange(len(speeds)), list(map(len, levels)))
    grid, damage = LifeGrid(speeds, index, np.concatenate(levels), 3.0, 25.0), chance.random(len(index))
    wind, reference = chance.uniform(0, 30, 300), chance.uniform(0, 0.3, 300)

    def one_record(speed, turbulence):
        nearest = np.abs(speeds - speed).argmin()
        return np.interp(turbulence, levels[nearest], damage[index == nearest]) * (3 <= speed <= 25)

    shares = grid.over_records(wind, reference * (0.75 * wind + 5.6)).shares
    assert shares @ damage == pytest.approx(np.mean(list(map(one_record, wind, reference))))
    site = grid.at_site(WindDistribution(8.0), reference[0]).shares
    assert min(shares.min(), site.min()) >= 0
    assert site.sum() == pytest.approx(np.exp(-np.pi / 4 * (3 / 8) ** 2) - np.exp(-np.pi / 4 * (25 / 8) ** 2))


def test_wind_beyond_the_runs_is_flagged():
    grid = LifeGrid(np.array([8.0, 12.0]), np.arange(2), np.full(2, 0.14), 3.0, 25.0)
    wind = np.array([1.0, 4.0, 7.0, 13.0, 20.0, 30.0])
    assert grid.over_records(wind, 0.1 * wind).beyond_wind == pytest.approx(0.5)
    above = np.exp(-np.pi / 4 * (np.array([3, 6, 14, 25]) / 9) ** 2)
    expected = 1 - (above[1] - above[2]) / (above[0] - above[3])
    assert grid.at_site(WindDistribution(9.0), 0.14).beyond_wind == pytest.approx(expected)
