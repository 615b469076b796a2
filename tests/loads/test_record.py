import numpy as np
import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.quantities import HUB_LOADS
from drivetrain_fatigue.loads.record import sample_widths
from drivetrain_fatigue.loads.units import parse_unit
from tests.loads.runs import (
    OPENFAST_NAMES,
    at_gauge,
    damage_of,
    load_set,
    made_up_run,
    one_bin,
    record,
    rotating,
    without,
    write_out,
    write_outb,
)

RUN = made_up_run()


def assert_holds_the_run(read):
    for load, name in OPENFAST_NAMES.items():
        assert read.series[load] == pytest.approx(1e3 * RUN[name][1], abs=0.1), load


@pytest.mark.parametrize(
    ("run", "keys"),
    [
        (rotating(RUN), {}),
        (rotating(RUN, blade_up=180.0), {"azimuth_offset": 180.0}),
        (at_gauge(RUN, 1.9), {"gauge_distance": 1.9}),
        (rotating(at_gauge(RUN, -1.2), blade_up=30.0), {"gauge_distance": -1.2, "azimuth_offset": 30.0}),
        (at_gauge(RUN, 1.9) | RUN, {}),
        (RUN, {"gauge_distance": 1.9}),
    ],
)
def test_any_frame_and_place_gives_the_same_loads_and_life(run, keys):
    path = write_outb("run.outb", run)
    assert_holds_the_run(record(path, **keys))
    assert damage_of(path, **keys) == pytest.approx(damage_of(write_outb("fixed.outb", RUN)), rel=1e-6)


def test_openfast_own_rotating_and_fixed_channels_agree(shared):
    path = shared / "data/formats/openfast/DLC1.1_0_NREL5MW_OC3_spar_0.outb"
    turning = {"Fy": "LSShftFya", "Fz": "LSShftFza", "My": "LSSTipMya", "Mz": "LSSTipMza"}
    fixed, turned = record(path), record(path, channels=turning)
    assert turned.picks["My"].rotating
    assert not fixed.picks["My"].rotating
    for load in HUB_LOADS:
        assert turned.series[load] == pytest.approx(fixed.series[load], abs=300.0)


def test_openfast_own_gauge_and_tip_moments_agree_at_one_distance(shared):
    path = shared / "data/formats/openfast/FASTOutBin_ID4.outb"
    tip, gauge = record(path), {"My": "LSSGagMya", "Mz": "LSSGagMza"}
    unmoved = record(path, channels=gauge, gauge_distance=0.0)
    distance = float(np.mean((unmoved.series["My"] - tip.series["My"]) / tip.series["Fz"]))
    moved = record(path, channels=gauge, gauge_distance=distance)
    assert distance > 1.0  # an upwind rotor
    assert moved.series["Mz"] == pytest.approx(tip.series["Mz"], abs=200.0)


ALIASES = {
    "RotThrust": "LSShftFxa LSShftFxs LSSGagFxa LSSGagFxs rotthrust",
    "LSShftFys": "LSSGagFys",
    "LSShftFzs": "LSSGagFzs",
    "RotTorq": "LSShftTq LSShftMxa LSShftMxs LSSGagMxa LSSGagMxs",
    "RotSpeed": "LSSTipV LSSTipVxa LSSTipVxs",
    "Azimuth": "LSSTipP LSSTipPxa LSSTipPxs",
    "Wind1VelX": "WindVxi HorWindV RtVAvgxh",
}


def test_aliases():
    usual = record(write_outb("run.outb", RUN)).series
    for name, aliases in ALIASES.items():
        for alias in aliases.split():
            series = record(write_outb("run.outb", without(RUN, name) | {alias: RUN[name]})).series
            np.testing.assert_equal(series, usual)


def test_other_units():
    run = RUN | {
        "RotThrust": ("N", RUN["RotThrust"][1] * 1e3),
        "RotTorq": ("N*m", RUN["RotTorq"][1] * 1e3),
        "LSSTipMys": ("MN m", RUN["LSSTipMys"][1] / 1e3),
        "RotSpeed": ("rad/s", RUN["RotSpeed"][1] * np.pi / 30),
    }
    read = record(write_outb("run.outb", run))
    assert_holds_the_run(read)
    assert read.series["rpm"] == pytest.approx(RUN["RotSpeed"][1])


@pytest.mark.parametrize(
    ("spellings", "si", "value"),
    [
        ("kN-m|kN·m|kN m|kNm|KN*M|kN.m|kNÂ·m|kN\ufffdm", "N m", 1e3),
        ("deg/s^2|deg/sec^2|°/s²|deg/s**2", "rad/s2", np.pi / 180),
        ("m/s|m/sec|m s-1|m s^-1", "m/s", 1.0),
        ("rpm|RPM|1/min|min^-1", "rad/s", np.pi / 30),
        ("degC|°C|deg C", "K", 274.15),
        ("degF", "K", 255.9278),
        ("-|1", "-", 1.0),
    ],
)
def test_unit_spellings(spellings, si, value):
    for spelling in spellings.split("|"):
        unit = parse_unit(spelling)
        assert (unit.si, unit.to_si(1.0)) == (si, pytest.approx(value)), spelling


@pytest.mark.parametrize("text", ["", "Hz", "1/s", "tonnes", "µN", "N m-1", "10^3 N", "kN/1000"])
def test_unclear_units_are_not_guessed(text):
    assert parse_unit(text) is None


@pytest.mark.parametrize(
    ("run", "message"),
    [
        (without(rotating(RUN), "Azimuth"), "Add the channel Azimuth"),
        (at_gauge(RUN, 1.9), "Set `gauge_distance`"),
        (without(RUN, "LSShftFzs"), r"no channel for shear force Fz \(LSShftFzs\)"),
        (RUN | {"RotThrust": ("INVALID", 0 * RUN["Time"][1])}, "RotThrust is INVALID"),
        (without(RUN, "RotThrust") | {"RtAeroFxh": RUN["RotThrust"]}, "no substitute"),
        (without(RUN, "LSShftFys") | {"LSShftFya": RUN["LSShftFys"]}, "not in the same frame"),
        (
            RUN | {"RotThrust": ("tons", RUN["RotThrust"][1])},
            "RotThrust has the unit 'tons', which is not known",
        ),
        (RUN | {"RotThrust": ("kN-m", RUN["RotThrust"][1])}, "does not fit"),
        (RUN | {"rotthrust": RUN["LSShftFys"]}, "several different channels"),
    ],
)
def test_what_is_missing_is_named(run, message):
    with pytest.raises(InputError, match=rf"run\.outb.*{message}"):
        record(write_outb("run.outb", run))


def with_value(name, value, index=30):
    values = RUN[name][1].copy()
    values[index] = value
    return RUN | {name: (RUN[name][0], values)}


@pytest.mark.parametrize("write", [write_out, write_outb])
@pytest.mark.parametrize("value", [np.nan, np.inf, 1e200])
def test_nan_in_a_needed_channel_names_file_channel_and_time(write, value):
    with pytest.raises(InputError, match=r"run\.out: channel LSSTipMys is .* at time 1\.5 s"):
        record(write("run.out", with_value("LSSTipMys", value)))


def test_nan_that_is_not_needed_is_ignored():
    for name in ("Azimuth", "Wind1VelX"):
        assert_holds_the_run(record(write_out("run.out", with_value(name, np.nan))))
    assert len(record(write_out("run.out", with_value("RotThrust", np.nan)), skip_seconds=2).time) == 160


def test_time_must_increase():
    with pytest.raises(InputError, match=r"from 1\.45 s to 0 s in sample 31"):
        record(write_out("run.out", with_value("Time", 0.0)))


def test_skip_seconds_counts_from_the_first_sample():
    path = write_outb("run.outb", RUN | {"Time": ("s", RUN["Time"][1] + 120)})
    assert record(path, skip_seconds=3).time[0] == pytest.approx(123.0)
    with pytest.raises(InputError, match="leaves nothing"):
        record(path, skip_seconds=10)


def test_sample_widths():
    assert sample_widths(np.array([5.0, 5.1, 5.2])) == pytest.approx([0.1, 0.1, 0.1])
    assert sample_widths(np.array([0.0, 1.0, 4.0, 6.0])).tolist() == [1.0, 2.0, 2.5, 2.0]


def test_any_raw_channel_comes_with_its_unit():
    values = RUN["RotThrust"][1]
    path = write_outb("run.outb", RUN | {"TwrBsMyt": ("kN-m", values), "Odd": ("ppm", values)})
    read = record(path, skip_seconds=1)
    np.testing.assert_equal(read.channel("twrbsmyt"), (values[20:] * 1e3, "N m"))
    np.testing.assert_equal(read.channel("Odd"), (values[20:], "ppm"))
    with pytest.raises(InputError, match="Did you mean 'TwrBsMyt'"):
        read.channel("TwrBsMy")


def rows_of(loads):
    return dict(zip(loads.rows, next(loads.blocks()), strict=True))


def test_platform_motion_and_extra_channels_are_si():
    ones = np.ones(200)
    run = RUN | {"PtfmPitch": ("deg", 30 * ones), "BrgTemp": ("degC", 40 * ones)}
    run |= {f"NcIMUTA{axis}s": ("m/s^2", k * ones) for k, axis in enumerate("xyz", 1)}
    run |= {"NcIMURAys": ("deg/s^2", 180 * ones), "NcIMURAzs": ("deg/s^2", 90 * ones)}
    section = one_bin(write_outb("run.outb", run))
    rows = rows_of(load_set(section, platform_motion=True, extra_channels=("BrgTemp",)))
    expected = {"sin_pitch": 0.5, "cos_pitch_less_1": 0.75**0.5 - 1, "ax": 1, "ay": 2, "az": 3}
    expected |= {"alpha_y": np.pi, "alpha_z": np.pi / 2, "BrgTemp": 313.15, "dt": 0.05}
    assert {name: rows[name][0] for name in expected} == pytest.approx(expected)
    write_outb("run.outb", without(run, "NcIMURAys"))
    with pytest.raises(InputError, match=r"NcIMURAys.*Platform motion"):
        load_set(section, platform_motion=True)


def test_bearing_forces_need_no_hub_loads():
    ones = np.ones(200)
    run = {name: RUN[name] for name in ("Time", "RotSpeed")}
    run |= {name: ("kN", k * ones) for k, name in enumerate("ABCDE", 1)}
    forces = {"mb1": {"Fy": "A", "Fz": {"name": "B", "sign": -1}}, "mb2": {"Fx": "C", "Fy": "D", "Fz": "E"}}
    loads = load_set(one_bin(write_outb("run.outb", run), bearing_forces=forces))
    assert next(loads.blocks())[:10, 0].tolist() == [0, 1e3, -2e3, 0, 0, 3e3, 4e3, 5e3, 0, 0]
    with pytest.raises(InputError, match="maps no axial force"):
        load_set(one_bin("run.outb", bearing_forces={"mb1": forces["mb1"]}))
    with pytest.raises(InputError, match=r"mb2\.Fz is missing"):
        load_set(one_bin("run.outb", bearing_forces={"mb2": {"Fx": "C", "Fy": "D"}}))


def test_one_channel_cannot_be_two_loads():
    with pytest.raises(InputError, match="LSShftFys is taken as both Fy and Fz"):
        record(write_outb("run.outb", RUN), channels={"Fz": "LSShftFys"})
