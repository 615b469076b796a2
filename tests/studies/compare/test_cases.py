"""Which cases can be compared, how their bins are paired, and what is said about them."""

import tracemalloc

import pytest

from drivetrain_fatigue import InputError, read_case
from drivetrain_fatigue.api.compare import compare
from drivetrain_fatigue.physics.samples import Bin
from drivetrain_fatigue.studies.compare.matching import match_bins
from tests.loads.runs import made_up_run, without, write_outb
from tests.studies.compare.cases import plain_run, wind_bin, write_case


@pytest.fixture
def case():
    return read_case(write_case("base", [wind_bin(8, 0.5), wind_bin(14, 0.25)]))


def warned(result, words):
    return [text for text in result["warnings"] if words in text]


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"lss.diameter": [2.0, 1.9]}, r"lss.diameter is \[2, 1.9\] against \[2, 1.8\]"),
        ({"outer_shape.distance_mb_mb": 2.001}, "distance_mb_mb is 2.001 against 2"),
        ({"bearings.mb1.type": "CRB"}, "mb1.type is CRB against CARB"),
        ({"bearings.mb2.C": 2e7}, "mb2.C is 20000000 against"),
        ({"bearings.mb2.Y1": 2.0}, "mb2.Y1 is 2 against 2.7"),
        ({"carrier_mass": 1e4}, "carrier_mass is 10000 against 0"),
        ({"rotor_orientation": "downwind"}, "rotor is downwind against upwind"),
        (
            {"arrangement": "single_bearing", "bearings": {"mb1": {"type": "TRB2"}}},
            "arrangement is single_bearing",
        ),
    ],
)
def test_another_design_is_refused_by_key(case, changes, named):
    with pytest.raises(InputError, match=f"other is not the design of base: .*{named}"):
        compare(case, case.with_changes(changes), names=["base", "other"])


def test_stiffness_and_reading_options_may_differ_and_are_listed(case):
    other = case.with_changes({"bearings.mb2.radial_stiffness": 3e10, "skip_seconds": 5})
    result = compare(case, other)
    listed = {each["name"]: each["values"] for each in result["differences"]}
    assert listed["bearings.mb2.radial_stiffness"] == [None, 3e10]
    assert listed["fatigue_loads.skip_seconds"] == [0, 5]
    assert listed["mean run length, s"] == [10, 5]
    assert not {"runs", "wind bins", "load files, joint checksum"} & listed.keys()
    assert "skip_seconds=5" in result["cases"][1]["name"]


def test_runs_in_each_others_bins_are_a_difference(case):
    swapped = write_case("swapped", [wind_bin(8, 0.5, made_up_run(14)), wind_bin(14, 0.25, made_up_run(8))])
    assert compare(case, swapped)["differences"][0]["name"] == "load files, joint checksum"


def test_unmatched_bins_warn_and_have_no_ratio(case):
    result = compare(case, write_case("other", [wind_bin(20, 0.25), wind_bin(8, 0.25)]))
    assert warned(result, "do not match: only other has 20 m/s; only base has 14 m/s")
    other = result["cases"][1]
    assert [each["reference_bin"] for each in other["bins"]] == [None, 0]
    assert [each["bearings"]["mb1"]["relative_damage"] for each in other["bins"]] == [None, 1]
    assert other["bearings"]["mb1"]["relative_damage"] == pytest.approx(2 / 3)
    assert other["bearings"]["mb1"]["relative_damage_common_bins"] == 1


def test_near_bins_and_other_shares_are_matched_with_a_warning(case):
    result = compare(case, write_case("other", [wind_bin(8.3, 0.25), wind_bin(14, 0.25)]))
    assert warned(result, "8.3 m/s is held against 8 m/s")
    assert warned(result, "different shares of the year")
    assert not warned(result, "do not match")


def test_bins_from_files_meet_given_bins(case):
    found = case.with_changes(
        {"bins": None, "fatigue_loads.files": "*.outb", "fatigue_loads.wind": {"mean": 10}}
    )
    assert [
        each["bearings"]["mb1"]["relative_damage"] for each in compare(case, found)["cases"][1]["bins"]
    ] == [1, 1]


def test_bins_pair_once_by_kind_and_nearest_speed():
    reference = [Bin(0.1, 8.0), Bin(0.1, 8.0), Bin(0.1, 2.0, "idling"), Bin(0.1), Bin(0.1, 12.0)]
    bins = [Bin(0.1, 12.4), Bin(0.1, 12.1), Bin(0.1, 2.0), Bin(0.1, 8.0), Bin(0.1, 8.0), Bin(0.1)]
    assert match_bins(bins, reference) == {1: 4, 3: 0, 4: 1, 5: 3}


@pytest.mark.parametrize("formulation", ["standard", "published"])
def test_a_parked_reference_has_no_ratios(case, formulation):
    parked = write_case("parked", [wind_bin(8, 0.5, *[plain_run(RotSpeed=0.0, LSShftFzs=-1e3)] * 2)])
    result = compare(parked, case, changes={"formulation": formulation}, out="out", report=False)
    assert result["cases"][1]["bearings"]["mb1"]["relative_damage"] is None
    assert warned(result, "parked does no damage")
    assert compare(case, parked)["cases"][1]["bearings"]["mb1"]["relative_damage"] == 0


def test_a_missing_azimuth_is_never_made_up(case):
    result = compare(case, write_case("blind", [wind_bin(8, 0.5, without(made_up_run(8), "Azimuth"))]))
    assert result["cases"][1]["bins"][0]["bearings"]["mb1"]["radial"]["by_azimuth"] is None
    assert warned(result, "blind: Load against azimuth leaves out 1 of 1 runs")


def test_channels_in_other_units_are_converted_or_refused():
    def tower(name, unit, factor=1.0):
        run = made_up_run()
        return write_case(name, [wind_bin(11, 1.0, run | {"Tower": (unit, factor * run["LSSTipMys"][1])})])

    result = compare(tower("kilo", "kN-m"), tower("mega", "MN-m", 1e-3), channels={"Tower": 4})
    assert result["cases"][1]["channels"]["Tower"]["relative_DEL"] == pytest.approx(1)
    with pytest.raises(InputError, match="Tower is in 'widgets', but the first run has it in 'N m'"):
        compare("kilo", tower("odd", "widgets"), channels={"Tower": 4})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"channels": {"LSSTipMy": 4}}, "no channel 'LSSTipMy'. Did you mean"),
        ({"channels": {"LSSTipMys": 0}}, "Wöhler exponent of 0"),
        ({"channels": {"LSSTipMys": float("nan")}}, "Wöhler exponent of nan"),
        ({"channels": ["LSSTipMys"]}, "must map each name"),
        ({"names": ["one", "one"]}, "2 different names"),
        ({"plots": "pdf"}, "Name a folder"),
        ({"wind_speed": float("nan")}, "no bin at a wind speed"),
        ({"changes": {"bearing_forces": {"mb1": {"Fx": 5, "Fy": 6, "Fz": 7}}}}, "mb2 is missing"),
    ],
)
def test_bad_requests_are_refused_before_the_runs_are_read(case, keys, message):
    told = []
    with pytest.raises(InputError, match=message):
        compare(case, case, progress=told.append, **keys)
    assert not told


def test_a_run_that_changes_between_the_two_readings_is_refused(case):
    def rewrite(text):
        if "Counting" in text:
            write_outb("base/b0_s0.outb", made_up_run(8, seed=9))

    with pytest.raises(InputError, match="changed while it was being read"):
        compare(case, case, channels={"LSSTipMys": 4}, progress=rewrite)


def test_memory_does_not_grow_with_the_samples_in_the_set(case, monkeypatch):
    monkeypatch.setattr("drivetrain_fatigue.loads.cache.runs.SMALL_BYTES", 0)
    compare(case, case)  # for its imports

    def peak(runs):
        many = write_case(f"runs{runs}", [wind_bin(8, 0.5, *[made_up_run(8, samples=10_000)] * runs)])
        tracemalloc.start()
        try:
            compare(case, many)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(30) < 1.2 * peak(3)


def test_lubrication_is_listed_and_said_not_to_count(case):
    oil = {"viscosity_40": 460.0, "viscosity_100": 40.0, "cleanliness": "normal", "temperature": 40.0}
    result = compare(
        case, case.with_changes({"bearings.mb1.Cu": 1e6, "bearings.mb2.Cu": 1e6, "lubrication": oil})
    )
    assert {"name": "lubrication.cleanliness", "values": [None, "normal"]} in result["differences"]
    assert warned(result, "`lubrication` does not enter")
