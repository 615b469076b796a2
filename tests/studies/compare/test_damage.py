"""Damage and loads, against closed forms and against `evaluate`."""

from functools import partial

import numpy as np
import pytest

from drivetrain_fatigue import evaluate, read_case
from drivetrain_fatigue.api.compare import compare
from tests.loads.runs import made_up_run, without
from tests.studies.compare.cases import BEARINGS, EXAMPLES, plain_run, times, wind_bin, write_case

approx = partial(pytest.approx, rel=1e-5)
P = 10 / 3
AZIMUTH = np.radians(45 * 0.05 * np.arange(1600))
TRB2 = {"mb1": {"type": "CRB"}, "mb2": {"type": "TRB2"}}
BALL = {"type": "BALL", "e": 0.3, "Y2": 1.5, "width": 0.3, "C": 5e6, "mass": 2e3}


def two_bins(factor=1.0, seed=0, rpm=7.5):
    return [
        wind_bin(speed, share, *(times(made_up_run(speed, rpm, n, seed + n), factor) for n in (200, 300)))
        for speed, share in ((8, 0.5), (14, 0.25))
    ]


def test_a_case_against_itself_gives_one():
    case = write_case("same", two_bins())
    result = compare(case, case, channels={"LSSTipMys": 4})
    assert [each["name"] for each in result["cases"]] == ["same (1)", "same (2)"]
    assert result["differences"] == []
    assert not any("bins of" in text for text in result["warnings"])
    for part in (result["cases"][1], *result["cases"][1]["bins"]):
        assert [each["relative_damage"] for each in part["bearings"].values()] == [1, 1]
        assert part["channels"]["LSSTipMys"]["relative_DEL"] == 1


@pytest.mark.parametrize("factor", [0.5, 1.1, 3.0])
@pytest.mark.parametrize(
    ("bearings", "exponents"), [(BEARINGS, (P, P)), (TRB2, (P, P)), (BEARINGS | {"mb2": BALL}, (P, 3))]
)
def test_loads_scaled_by_s_give_s_to_the_life_exponent(factor, bearings, exponents):
    cases = [write_case(name, two_bins(s), bearings=bearings) for name, s in (("one", 1), ("more", factor))]
    scaled = compare(*cases, channels={"LSSTipMys": 10})["cases"][1]
    for part in (scaled, *scaled["bins"]):
        found = [each["relative_damage"] for each in part["bearings"].values()]
        assert found == approx(factor ** np.array(exponents))
        assert part["channels"]["LSSTipMys"]["relative_DEL"] == approx(factor)


@pytest.mark.parametrize(
    "section",
    [
        {},
        {"bearings": TRB2},
        {"bearings": TRB2, "formulation": "published"},
        {"bearings": {"mb1": {"type": "TRB"}, "mb2": {"type": "TRB"}, "preload": 3e6}},
        {"bearings": {"mb1": {"type": "TRB2"}}, "arrangement": "single_bearing"},
        {
            "bearings": {"mb1": {"type": "SRB"}},
            "arrangement": "three_point",
            "gearbox": {"mass": 1e5, "radial_stiffness": 1e9},
        },
    ],
)
def test_relative_damage_is_the_inverse_ratio_of_the_lives_from_evaluate(section):
    other = [*two_bins(1.2, 5, 6.0), wind_bin(20, 0.1)]
    cases = [write_case("first", two_bins(), **section), write_case("other", other, **section)]
    heavy = {"lss.wall_thickness": [0.2, 0.3], "carrier_mass": 2e4}
    assert_agrees_with_evaluate([read_case(case, changes=heavy) for case in cases])


def test_platform_motion_agrees_with_evaluate():
    assert_agrees_with_evaluate(
        [EXAMPLES / "platform_motion" / f"motion_{state}.yaml" for state in ("off", "on")]
    )


def assert_agrees_with_evaluate(cases):
    first, other = (evaluate(case) for case in cases)
    found = compare(*cases)["cases"][1]
    for name, bearing in found["bearings"].items():
        expected = first["bearings"][name]["L10_years"] / other["bearings"][name]["L10_years"]
        assert expected != approx(1, abs=1e-4)
        assert bearing["relative_damage"] == approx(expected, rel=1e-6)
        shares = [each["bearings"][name]["share_of_damage"] for each in found["bins"]]
        assert shares == approx(other["damage"][name]["by_bin"], rel=1e-5)


def test_the_rating_cancels():
    cases = [write_case("first", two_bins()), write_case("other", two_bins(1.2, 5))]
    rated = compare(*cases, changes={"bearings.mb2.C": 1.234e7})
    assert rated["design"]["mb2.C"] == 1.234e7
    assert rated["cases"][1]["bearings"] == compare(*cases)["cases"][1]["bearings"]


def test_seeds_are_pooled_by_time_and_their_spread_is_given():
    def seed(factor, samples=200):
        return plain_run(samples, LSShftFzs=-1000.0 * factor)

    first = write_case("first", [wind_bin(8, 1.0, seed(1))])
    other = write_case("other", [wind_bin(8, 1.0, seed(1, 400), seed(2), seed(0.5))])
    alone, seeded = (case["bins"][0]["bearings"]["mb1"] for case in compare(first, other)["cases"])
    assert alone["seeds"] is None
    assert seeded["relative_damage"] == approx((2 + 2**P + 0.5**P) / 4)
    assert seeded["seeds"] == approx({"min": 0.5**P, "max": 2**P, "std": np.std([1, 2**P, 0.5**P], ddof=1)})
    assert seeded["equivalent_load"] == approx(3e6 * seeded["relative_damage"] ** (1 / P))


def only_bin(run, **section):
    case = write_case("only", [wind_bin(8, 1.0, run)], **section)
    result = compare(case, case)
    return result, result["cases"][0]["bins"][0]


def test_statistics_spectrum_and_azimuth_of_a_3p_load():
    wave = np.cos(3 * AZIMUTH)
    result, found = only_bin(plain_run(LSShftFzs=-1000 - 200 * wave, RotThrust=500 + 50 * wave))
    mb1, mb2 = found["bearings"].values()
    # By the lever rule, MB1 takes three times the hub's force and MB2 twice, the other way.
    assert (mb1["radial"]["mean"], mb1["radial"]["std"]) == approx((3e6, 6e5 / 2**0.5))
    assert (mb1["vertical"]["mean"], mb2["vertical"]["mean"]) == approx((-3e6, 2e6))
    assert (mb2["axial"]["mean"], mb2["axial"]["std"]) == approx((5e5, 5e4 / 2**0.5))
    assert mb1["axial"]["mean"] == mb1["lateral"]["mean"] == 0
    assert (found["1P"], found["3P"]) == approx((0.125, 0.375))
    peak = np.argmax(mb1["radial"]["spectrum"])
    assert result["frequency_edges"][peak] < 0.375 < result["frequency_edges"][peak + 1]
    expected = 3e6 + 6e5 * np.cos(3 * np.radians(result["azimuth"]))
    assert mb1["radial"]["by_azimuth"] == approx(expected, abs=5e4)


def test_each_bins_spectrum_integrates_to_its_variance():
    fast = made_up_run(8, samples=500) | {"Time": ("s", 0.01 * np.arange(500))}
    case = write_case("mixed", [*two_bins(), wind_bin(20, 0.1, fast, made_up_run(20))])
    result = compare(case, case)
    for each in result["cases"][0]["bins"]:
        for load in (each["bearings"]["mb2"]["radial"], each["bearings"]["mb2"]["axial"]):
            assert np.diff(result["frequency_edges"]) @ load["spectrum"] == approx(load["std"] ** 2)


@pytest.mark.parametrize(
    ("channels", "share"),
    [
        ({"LSShftFzs": -1000.0}, 1.0),
        ({"LSShftFzs": np.tile([-500.0, -1500.0], 800)}, 2 / (0.5**P + 1.5**P)),
        ({"LSShftFys": 1000 * np.sin(AZIMUTH), "LSShftFzs": 1000 * np.cos(AZIMUTH)}, 0.0),
        # MB2 has Fr of 2000 and Fa of 200 or 1000, either side of e. The mean of 600 takes each sample's factors.
        (
            {"LSShftFzs": -1000.0, "RotThrust": np.tile([200.0, 1000.0], 800)},
            ((2000 + 2.7 * 600) ** P + (1340 + 4 * 600) ** P)
            / ((2000 + 2.7 * 200) ** P + (1340 + 4 * 1000) ** P),
        ),
    ],
)
def test_the_share_of_damage_from_mean_loads(channels, share):
    result, found = only_bin(plain_run(**channels))
    for part in (found, result["cases"][0]):
        assert part["bearings"]["mb2"]["mean_load_share"] == approx(share, abs=1e-8)


def test_a_tapered_pairs_axial_load_holds_the_induced_force():
    pair = {"mb1": {"type": "TRB", "Y2": 2.0}, "mb2": {"type": "TRB", "Y2": 2.0}}
    mb1, mb2 = only_bin(plain_run(LSShftFzs=-1000.0), bearings=pair)[1]["bearings"].values()
    assert mb1["axial"]["mean"] == approx(mb1["radial"]["mean"] / 4)
    assert mb2["axial"]["mean"] == approx(mb1["axial"]["mean"])


def test_bearing_forces_from_the_lever_rule_do_the_damage_of_the_hub_loads():
    run = made_up_run()
    fx, fy, fz, my, mz = (
        run[name][1] for name in ("RotThrust", "LSShftFys", "LSShftFzs", "LSSTipMys", "LSSTipMzs")
    )
    forces = {
        "Y1": 3 * fy - mz / 2,
        "Z1": 3 * fz + my / 2,
        "X2": fx,
        "Y2": mz / 2 - 2 * fy,
        "Z2": -my / 2 - 2 * fz,
    }
    simulated = without(run, "LSSTipMys") | {name: ("kN", values) for name, values in forces.items()}
    mapping = {"mb1": {"Fy": "Y1", "Fz": "Z1"}, "mb2": {"Fx": "X2", "Fy": "Y2", "Fz": "Z2"}}
    result = compare(
        write_case("rigid", [wind_bin(11, 1.0, run)]),
        write_case("flexible", [wind_bin(11, 1.0, simulated)], {"bearing_forces": mapping}),
    )
    rigid, flexible = (case["bearings"] for case in result["cases"])
    for name in ("mb1", "mb2"):
        assert flexible[name]["relative_damage"] == approx(1)
        for load in ("radial", "axial", "lateral", "vertical"):
            assert flexible[name][load] == approx(rigid[name][load])
    assert {"name": "loads", "values": ["hub loads", "bearing forces"]} in result["differences"]


def test_rainflow_loads_of_a_sine_by_bin_and_for_the_year():
    def run(amplitude):
        return plain_run(2001, LSShftFzs=-1000.0, TwrBsMyt=amplitude * np.cos(np.pi * np.arange(2001) / 50))

    case = read_case(write_case("tower", [wind_bin(8, 0.5, run(3), run(6)), wind_bin(14, 0.25, run(9))]))
    result = compare(case, case, channels={"twrbsmyt": 4})
    found, cycles = result["cases"][0], 20 / 100.05
    assert result["channels"] == {"twrbsmyt": {"unit": "N m", "wohler_exponent": 4}}
    pooled = (6e3**4 + 12e3**4) / 2
    assert found["bins"][0]["channels"]["twrbsmyt"]["DEL"] == approx((cycles * pooled) ** 0.25)
    assert found["bins"][0]["channels"]["twrbsmyt"]["seeds"]["max"] == approx(12e3 / pooled**0.25)
    yearly = (cycles * (0.5 * pooled + 0.25 * 18e3**4)) ** 0.25
    assert found["channels"]["twrbsmyt"]["DEL"] == approx(yearly)
