import hashlib
import json
import pickle
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import weibull_min

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.yaml_io import read_yaml
from drivetrain_fatigue.loads import assemble
from drivetrain_fatigue.loads.cache.runs import read_runs
from drivetrain_fatigue.loads.convert import convert_run
from drivetrain_fatigue.loads.sources import list_sources
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.loads.wind import group_by_speed
from tests.loads.runs import (
    EXAMPLE_LOADS,
    OPENFAST_NAMES,
    damage_of,
    load_set,
    made_up_run,
    one_bin,
    read_ultimate,
    request,
    scaled,
    ultimate_cases,
    without,
    write_out,
    write_outb,
    yearly_damage,
)

RUN = made_up_run()
WIND = {"mean": 10.0}


def warnings_of(section, **changes):
    return "\n".join(load_set(section, **changes).warnings)


@pytest.mark.parametrize(("case", "power", "rpm"), [("standard_15mw", 15e6, 7.56), ("spar_5mw", 5e6, 12.1)])
def test_the_shared_cases_give_no_warning(shared, monkeypatch, case, power, rpm):
    monkeypatch.chdir(shared / "cases" / case)
    section = read_yaml(Path("modeling.yaml"))["DrivetrainFatigue"]["fatigue_loads"]
    loads = load_set(section, rated_power=power, rated_rpm=rpm)
    assert loads.warnings == ()
    assert [each.probability for each in loads.bins] == [each["probability"] for each in section["bins"]]
    assert loads.runs[0].checksum == hashlib.sha256(Path(loads.runs[0].name).read_bytes()).hexdigest()


def test_real_seeds_fall_into_their_nominal_bins(shared):
    loads = load_set({"files": [str(EXAMPLE_LOADS), str(shared / "data/iea15mw_turbulence")], "wind": WIND})
    assert [5 + 2 * run.bin for run in loads.runs] == [int(run.name[-7:-5]) for run in loads.runs]
    assert len(loads.runs) == 40
    assert loads.warnings == ()


def test_six_seeds_weigh_as_one():
    for seed in range(6):
        write_outb(f"low_{seed}.outb", made_up_run(wind=8))
    write_outb("high.outb", scaled(made_up_run(wind=16), LSSTipMys=2))

    def damages(low):
        bins = [{"probability": 0.6, "files": low}, {"probability": 0.3, "files": "high.outb"}]
        sections = ({"bins": bins}, {"files": [low, "high.outb"], "wind": WIND})
        return [yearly_damage(load_set(section)) for section in sections]

    assert damages("low_*.outb") == pytest.approx(damages("low_0.outb"), rel=1e-12)


def test_a_record_repeated_twice_gives_the_same_life():
    twice = {name: (unit, np.tile(values, 2)) for name, (unit, values) in RUN.items()}
    twice["Time"] = ("s", 0.05 * np.arange(400))
    assert damage_of(write_outb("twice.outb", twice)) == pytest.approx(
        damage_of(write_outb("once.outb", RUN))
    )


def test_parked_and_reversed_rotors():
    assert damage_of(write_outb("parked.outb", scaled(RUN, RotSpeed=0))) == 0.0
    assert "turns in no run" in warnings_of(one_bin("parked.outb"))
    backwards = write_outb("backwards.outb", scaled(RUN, RotSpeed=-1))
    assert damage_of(backwards) == damage_of(write_outb("run.outb", RUN))


def test_probabilities_are_not_rescaled():
    write_outb("run.outb", RUN)
    tenth = load_set({"bins": [{"probability": 0.1, "files": "run.outb"}]})
    assert yearly_damage(tenth) == pytest.approx(0.1 * damage_of("run.outb"))
    assert "cover only 10 % of the year" in "".join(tenth.warnings)


def test_edges_lie_midway_and_at_cut_in_and_cut_out():
    for name, wind in enumerate((17.8, 8.2, 12.0, 7.8, 18.2)):
        write_outb(f"{name}.outb", made_up_run(wind))
    loads = load_set({"files": "*.outb", "wind": {"mean": 9.0, "shape": 2.4}})
    wind = weibull_min(2.4, scale=9.0 / weibull_min(2.4).mean())
    assert [each.probability for each in loads.bins] == pytest.approx(np.diff(wind.cdf([3, 10, 15, 25])))
    assert [run.bin for run in loads.runs] == [2, 0, 1, 0, 2]
    assert loads.runs[0].std_wind == pytest.approx(RUN["Wind1VelX"][1].std())
    assert load_set({"files": "*.outb"}, default_wind_mean=9.0, default_wind_shape=2.4).bins == loads.bins


@pytest.mark.parametrize(("spacing", "scatter"), [(2.0, 0.3), (1.0, 0.15), (0.5, 0.02)])
def test_scattered_seeds_are_grouped(spacing, scatter):
    rng = np.random.default_rng(1)
    for _ in range(30):
        nominal = rng.permutation(np.repeat(np.arange(4, 25, spacing), 6))
        groups = group_by_speed(nominal + rng.uniform(-scatter, scatter, len(nominal)))
        assert [nominal[group].tolist() for group in groups] == [[u] * 6 for u in np.arange(4, 25, spacing)]


def test_sampled_winds_are_cut_into_steps():
    speeds = np.random.default_rng(2).uniform(3, 25, 3000)
    groups = group_by_speed(speeds)
    assert max(np.ptp(speeds[group]) for group in groups) <= 1.0
    assert sorted(np.concatenate(groups)) == list(range(3000))


def test_an_event_takes_its_count_times_its_duration():
    write_outb("run.outb", RUN)
    bins = [{"probability": 0.9, "files": "run.outb"}, {"events_per_year": 1000, "files": "run.outb"}]
    loads = load_set({"bins": bins})
    assert loads.bins[1].kind == "event"
    assert loads.repeats_per_year()[1] == pytest.approx(1000)
    bins[1]["events_per_year"] = 1e6
    with pytest.raises(InputError, match="fill 10667 h of a year of 8766 h"):
        load_set({"bins": bins})


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"bins": [{"probability": 0.6, "files": "run.outb"}] * 2}, r"add up to 1\.2"),
        ({"bins": [{"files": "run.outb"}]}, "either `probability` or `events_per_year`"),
        (one_bin("dlc*.outb"), r"bins\[0\]\.files: no file matches .*dlc\*\.outb"),
        (one_bin("empty"), "holds no load files"),
        ({}, "either `bins` or `files`"),
        (one_bin("run.outb") | {"files": "run.outb"}, "and not both"),
        (one_bin("run.outb", wind=WIND), "wind has no effect"),
        ({"files": "run.outb"}, "wind is missing"),
        ({"files": "calm.outb", "wind": WIND}, "calm.outb has no usable wind speed"),
        ({"files": "run.outb", "wind": WIND, "events_per_year": {3.1: 5}}, "No case matrix"),
    ],
)
def test_bad_sections(section, message):
    write_outb("run.outb", RUN)
    write_outb("calm.outb", without(RUN, "Wind1VelX"))
    Path("empty").mkdir()
    with pytest.raises(InputError, match=message):
        load_set(section)


DIVERGING = np.exp(np.maximum(np.arange(200) - 180, 0) / 3)


@pytest.mark.parametrize(
    ("factors", "warning"),
    [
        ({"RotThrust": 1e3}, "implausibly large for this rating"),
        ({"RotThrust": 1e-3}, "implausibly small for this rating"),
        ({"LSSTipMys": 1e3, "LSSTipMzs": 1e3}, "implausibly large for this rating"),
        ({"LSSTipMys": 1e-3, "LSSTipMzs": 1e-3}, "implausibly small for this rating"),
        ({"LSSTipMzs": DIVERGING}, "looks diverged"),
        ({"LSShftFzs": -1}, "gravity points the wrong way"),
        ({"LSShftFzs": np.cos(np.arange(200) / 5)}, "gravity points the wrong way"),
        ({"RotThrust": -1}, "thrust points upwind"),
        ({"RotTorq": 3}, "do not fit the rating"),
        ({"RotTorq": 1e-3}, "do not fit the rating"),
        ({"RotSpeed": 50}, "do not fit the rating"),
        ({"RotSpeed": np.pi / 30}, "do not fit the rating"),
    ],
)
def test_implausible_runs(factors, warning):
    assert warning not in warnings_of(one_bin(write_outb("run.outb", RUN)))
    assert warning in warnings_of(one_bin(write_outb("run.outb", scaled(RUN, **factors))))


def test_warnings_are_grouped():
    for seed in range(20):
        write_outb(f"{seed}.outb", scaled(made_up_run(wind=5 + seed // 2 * 2), LSShftFzs=-1))
    (warning,) = load_set({"files": "*.outb", "wind": WIND}).warnings
    assert warning.startswith("In 20 runs, gravity")
    assert "and 17 more" in warning


def test_warnings_about_the_set():
    write_outb("a.outb", RUN)
    assert "single wind speed (11 m/s)" in warnings_of({"files": "a.outb", "wind": WIND})
    assert "far side of the rotor" in warnings_of(one_bin("a.outb", gauge_distance=2.0), upwind=False)
    assert "far from the bin's" in warnings_of(
        {"bins": [{"probability": 1, "wind_speed": 5, "files": "a.outb"}]}
    )
    assert "more than one bin" in warnings_of({"bins": [{"probability": 0.4, "files": "a.outb"}] * 2})
    write_outb("b.outb", made_up_run(rpm=0.2))
    write_outb("c.outb", made_up_run(samples=20))
    assert "parked rotor is pooled" in warnings_of(one_bin("*.outb"))
    assert "much shorter" in warnings_of(one_bin("*.outb"))
    write_out("gap.out", RUN | {"Time": ("s", RUN["Time"][1] + 100 * (np.arange(200) > 99))})
    assert "time has a gap" in warnings_of(one_bin("gap.out"))


def test_the_steps_work_apart_and_across_processes():
    asked = request({"files": str(EXAMPLE_LOADS), "wind": WIND})
    whole, sources = read_runs(asked).load_set(asked), list_sources(asked)
    jobs = pickle.loads(pickle.dumps([(source.path, asked.options) for source in sources]))
    blocks, summaries = zip(*(convert_run(*job) for job in jobs), strict=True)
    stored = [RunSummary(**json.loads(json.dumps(asdict(summary), allow_nan=False))) for summary in summaries]
    rebuilt = assemble.build_load_set(asked, sources, stored, shards=())
    assert (rebuilt.bins, rebuilt.runs) == (whole.bins, whole.runs)
    np.testing.assert_equal(list(whole.blocks()), list(blocks))


def test_ultimate_cases_are_simultaneous_extremes():
    runs = [made_up_run(seed=seed) for seed in range(3)]
    for seed, run in enumerate(runs):
        write_outb(f"{seed}.outb", run)
    assert ultimate_cases(request(one_bin("*.outb"))).shape == (0, 6)
    cases = ultimate_cases(request(one_bin("*.outb", ultimate={"load_factor": 2.0})))
    samples = 2e3 * np.hstack([[run[name][1] for name in OPENFAST_NAMES.values()] for run in runs]).T
    resultants = [np.hypot(*samples[:, 1:3].T).argmax(), np.hypot(*samples[:, 4:].T).argmax()]
    instants = {*samples.argmax(axis=0), *samples.argmin(axis=0), *resultants}
    assert np.array(sorted(cases.tolist())) == pytest.approx(np.array(sorted(samples[[*instants]].tolist())))


def test_ultimate_cases_from_their_own_files_are_checked_too():
    write_outb("run.outb", RUN)
    write_outb("storm.outb", scaled(RUN, RotThrust=1e3))
    cases, warnings = read_ultimate(request(one_bin("run.outb", ultimate={"files": "storm.outb"})))
    assert {Path(case.file).name for case in cases} == {"storm.outb"}
    assert "implausibly large" in warnings[0]
