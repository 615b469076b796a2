"""Files as users have them: a sample of each kind with its right result, and others of the same kind."""

import glob
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

import drivetrain_fatigue as df
from drivetrain_fatigue.errors import InputError, has_code
from drivetrain_fatigue.loads.discovery import match_runs
from drivetrain_fatigue.loads.globs import Listings
from drivetrain_fatigue.loads.sources import list_sources
from drivetrain_fatigue.studies.inspect_loads import inspect_loads
from tests.loads.runs import (
    load_set,
    made_up_run,
    one_bin,
    record,
    request,
    rotating,
    scaled,
    without,
    write_out,
    write_outb,
    yearly_damage,
)

SAMPLES = Path(__file__).parent / "data/samples"
YEAR = {"files": "runs", "wind": {"mean": 10.0}}


def rated(case, **changes):
    result = df.evaluate(case, changes=changes)
    return [bearing["L10_years"] for bearing in result["bearings"].values()], " ".join(result["warnings"])


def warning(loads, code):
    return " ".join(text for text in loads.warnings if has_code(text, code))


def write_year(samples=200):
    for wind in range(4, 25, 4):
        write_out(f"runs/u{wind:02}.out", made_up_run(wind, samples=samples, seed=wind))


@pytest.mark.parametrize(
    ("folder", "named"),
    [
        ("parked_as_production", ["parked_u10.out", "parked_u14.out"]),
        ("weis1_dlc_label", ["DLC 1.3 (6 runs)"]),
        ("wind_direction", []),
    ],
)
def test_samples_of_a_year(folder, named):
    lives, warnings = rated(SAMPLES / folder)
    assert lives == pytest.approx([677.7, 104.8], rel=1e-3)
    assert all(name in warnings for name in named)
    assert "another turbine" not in warnings


def test_aborted_runs_are_named(shared):
    _, warnings = rated(shared / "inputs/weis_aborted_run")
    assert "iea15_3.out (10 s of the matrix's 600 s)" in warnings
    assert "iea15_4.out" in warnings
    assert "iea15_5.out" not in warnings


def test_each_load_cases_own_matrix_serves_without_the_combined_one(shared):
    shutil.copytree(
        shared / "inputs/weis_aborted_run/openfast_runs",
        "runs",
        ignore=lambda *_: ["case_matrix_combined.yaml"],
    )
    loads = load_set(YEAR)
    assert [each.wind_speed for each in loads.bins] == list(range(5, 24, 2))
    assert "of the matrix's 600 s" in warning(loads, "short_run")


def test_a_hawc2_sensor_asks_for_its_place(shared):
    case = shared / "inputs/hawc2_sensor_not_at_apex"
    assert "`gauge_distance`" in rated(case)[1]
    lives, warnings = rated(case, gauge_distance=6.13)
    assert lives == pytest.approx([1.968, 1.609], rel=1e-3)
    assert "`gauge_distance`" not in warnings + rated(case, gauge_distance=0.0)[1]


@pytest.mark.parametrize(
    ("speed", "torque", "state"),
    [
        (0.0, 0.0, "idling"),
        (0.35, 0.001, "idling"),
        (np.arange(200) < 90, np.arange(200) < 80, "event"),
        (np.arange(200) > 120, np.arange(200) > 130, "event"),
    ],
    ids=["parked", "idling fast", "stopping", "starting"],
)
def test_a_run_that_does_not_produce_takes_no_hours(speed, torque, state):
    write_year()
    expected = yearly_damage(load_set(YEAR))
    write_out("runs/other.out", scaled(made_up_run(14.0), RotSpeed=speed, RotTorq=torque))
    loads = load_set(YEAR)
    assert yearly_damage(loads) == pytest.approx(expected, rel=1e-12)
    assert "other.out" in warning(loads, "not_production")
    assert [run["state"] for run in inspect_loads("runs")["runs"]] == [state] + ["production"] * 6
    assert "other.out" in warning(load_set(one_bin("runs")), "slow_run_in_production")


def test_light_wind_and_a_simulations_start_up_are_production():
    write_year()
    write_out("runs/u03.out", scaled(made_up_run(3.0), RotSpeed=0.25, RotTorq=0.002))
    write_out("runs/u10.out", scaled(made_up_run(10.0), RotSpeed=np.minimum(np.arange(200) / 80, 1.0)))
    assert {run.state for run in load_set(YEAR).runs} == {"production"}


def test_a_set_without_production_is_refused():
    write_out("runs/parked.out", scaled(made_up_run(), RotSpeed=0.01, RotTorq=0.0))
    with pytest.raises(InputError, match="holds no power production"):
        load_set(YEAR, rated_rpm=None)


def test_a_short_run_alone_in_its_bin_is_named():
    write_year()
    write_out("runs/u12.out", made_up_run(12.0, samples=120))
    assert "u12.out (6 s beside 10 s)" in warning(load_set(YEAR), "short_run")


@pytest.mark.parametrize("prefix", ["-", "_", "m", "M"])
@pytest.mark.parametrize("name", ["LSShftFza", "LSSTipMya", "RotThrust", "Azimuth", "Wind1VelX"])
def test_every_sign_prefix(prefix, name):
    run = rotating(made_up_run())
    negated = without(run, name) | {prefix + name: (run[name][0], -run[name][1])}
    expected, found = (record(write_out(f"{i}.out", each)).series for i, each in enumerate((run, negated)))
    for role in expected:
        np.testing.assert_allclose(found[role], expected[role], rtol=1e-12, err_msg=role)


def test_a_mapped_name_is_read_as_written():
    path = SAMPLES / "negated_channel/run.out"
    assert record(path, channels={"Fz": {"name": "-LSShftFzs", "sign": -1}}).series["Fz"].mean() < 0


@pytest.mark.parametrize(
    ("path", "weight"),
    [
        ("negated_channel/run.out", -1069e3),
        ("bladed_format_na/run.%23", -1065.1e3),
    ],
)
def test_samples_of_one_run(path, weight):
    assert inspect_loads(SAMPLES / path)["runs"][0]["mean"]["Fz"] == pytest.approx(weight, rel=1e-3)


def test_an_anticlockwise_rotor_is_turned_its_own_way_and_named():
    assert record(SAMPLES / "mirror_rotor/run.out").series["Fz"].mean() == pytest.approx(-1070e3, rel=0.01)
    run = made_up_run(samples=400)
    mirrored = rotating(scaled(run, Azimuth=-1.0)) | {"Azimuth": run["Azimuth"]}
    expected = record(write_out("plain.out", run)).series
    np.testing.assert_allclose(record(write_out("run.out", mirrored)).series["My"], expected["My"], atol=1.0)
    assert "anticlockwise" in warning(load_set(one_bin("run.out")), "anticlockwise")
    confirmed = one_bin("run.out", channels={"azimuth": {"name": "Azimuth", "sign": -1}})
    assert not warning(load_set(confirmed), "anticlockwise") + warning(load_set(confirmed), "azimuth_sign")
    assert "`channels.azimuth`" in warning(
        load_set(one_bin("run.out", channels={"azimuth": "Azimuth"})), "azimuth_sign"
    )


@pytest.mark.parametrize("degrees", [0, 30, -100, 180])
def test_wind_from_any_direction_has_one_speed(degrees):
    run = made_up_run()
    across = np.random.default_rng(1).normal(size=200)
    wind = (run["Wind1VelX"][1] + 1j * (across - across.mean())) * np.exp(1j * np.radians(degrees))
    turned = run | {"Wind1VelX": ("m/s", wind.real), "Wind1VelY": ("m/s", wind.imag)}
    np.testing.assert_allclose(
        record(write_out("run.out", turned)).series["wind"], run["Wind1VelX"][1], rtol=1e-6
    )


def test_platform_motion_on_the_default_channels_of_weis():
    noise = made_up_run()["RotSpeed"][1] - 7.5
    units = {"PtfmPitch": "deg", "NcIMURAys": "deg/s^2", "NcIMUTAxs": "m/s^2", "NcIMUTAzs": "m/s^2"}
    write_out("run.out", made_up_run() | {name: (unit, noise) for name, unit in units.items()})
    loads = load_set(one_bin("run.out"), platform_motion=True)
    (block,) = loads.blocks()
    assert block[loads.rows.index("ax")].any()
    assert not block[loads.rows.index("ay")].any()
    assert "NcIMUTAys and NcIMURAzs" in warning(loads, "sideways_motion")


@pytest.mark.parametrize("power", [10e6, 22e6])
def test_the_runs_of_another_turbine_are_noticed(power):
    assert "top power is 15." in rated(df.read_case(changes={"assembly.rated_power": power}))[1]


def test_the_weight_of_another_rotor_is_noticed():
    def with_blade(kg_per_metre):
        inertia = {"inertia_matrix": {"grid": [0, 1], "mass": [kg_per_metre] * 2}}
        blade = {"reference_axis": {"z": {"values": [0, 100]}}, "structure": {"elastic_properties": inertia}}
        return rated(df.read_case(changes={"components.blade": blade}))[1]

    assert "rotor weight" not in with_blade(650)
    assert "rotor weight of about 27" in with_blade(300)
    assert "rotor weight of about 27" in with_blade(1000)


def test_a_stale_tail_is_passed_over():
    fresh, rerun = (record(SAMPLES / f"outb_rerun_tail/{name}.outb") for name in ("fresh", "rerun"))
    assert len(rerun.time) == 30
    np.testing.assert_array_equal(rerun.series["My"], fresh.series["My"])


def test_coarse_times_are_evened():
    np.testing.assert_allclose(record(SAMPLES / "outb_repeated_time/run.outb").dt, [0.0125] * 60, rtol=1e-9)
    run = made_up_run(samples=400)
    coarse = run | {"Time": ("s", np.round(990.0 + run["Time"][1], 1))}
    np.testing.assert_allclose(record(write_out("run.out", coarse)).dt, 0.05, rtol=1e-9)


def test_logs_and_module_output_are_passed_over_but_a_cut_off_run_is_not():
    assert [path.name for path in match_runs(str(SAMPLES / "log_out_in_folder/runs"))] == ["u10.out"]
    write_outb("runs/a.outb", made_up_run())
    for module in ("SEA", "ADsk", "SED", "ExtPtfm", "IceD1", "BD2", "MD.Line3", "AD.R1.UA", "FarmMD"):
        write_out(f"runs/a.{module}.out", without(made_up_run(), "RotThrust"))
    Path("runs/slurm-7.out").touch()
    Path("runs/screen.out").write_text("\n ****\n OpenFAST\n Time: 0 of 600 seconds.\n")
    assert match_runs("runs") == match_runs("runs/*") == [Path("runs/a.outb")]
    whole = write_out("runs/b.out", made_up_run()).read_bytes()
    for size in (0, 20, 60, 1000):
        Path("runs/b.out").write_bytes(whole[:size])
        with pytest.raises(InputError, match="cut off"):
            inspect_loads("runs")


@pytest.mark.parametrize("name", ["run.int", "run.mat", "run.xyz", "run.out"])
def test_an_unsupported_file_is_not_told_to_run_again(name):
    Path(name).write_bytes(b"\x09\x00\x00\x00" + np.random.default_rng(0).bytes(3000))
    with pytest.raises(InputError, match=r"(?i)export its loads as a table") as caught:
        inspect_loads(name)
    assert "again" not in str(caught.value)


def test_many_globs_list_their_folder_once(monkeypatch):
    Path("runs").mkdir()
    for number in range(300):
        Path(f"runs/u{number}_s1.outb").touch()
    listed, listdir = [], os.listdir
    monkeypatch.setattr(os, "listdir", lambda folder: listed.append(folder) or listdir(folder))
    asked = request(
        {"bins": [{"probability": 1e-3, "files": f"runs/u{number}_*.outb"} for number in range(300)]}
    )
    assert [source.path.name for source in list_sources(asked)] == [
        f"u{number}_s1.outb" for number in range(300)
    ]
    assert len(listed) == 1


@pytest.mark.parametrize(
    "pattern", ["*/*", "a/*1.out", "a/[[]x]*", "a/.*", "?/u[!2]*t", "**/u1*", "*/u1.out", "c/*", "*/"]
)
def test_shared_listings_match_as_glob_does(pattern):
    for name in ("a/u1.out", "a/u2.out", "a/.u1.out", "a/[x].out", "b/u11.out"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()
    assert Listings().glob(pattern) == [Path(found) for found in sorted(glob.glob(pattern, recursive=True))]
