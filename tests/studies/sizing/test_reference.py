"""The paper's Table 11, and optima that an independent model found with finite-difference SLSQP."""

import numpy as np
import pytest

from drivetrain_fatigue import evaluate, optimize
from tests.support import ROOT

PUBLISHED, STANDARD = (ROOT / "examples" / name for name in ("published_15mw", "standard_15mw"))
PAPERS_STARTS = [(1.25, 2.0), (3.75, 2.0), (1.25, 6.0), (3.75, 6.0)]


def lives(result):
    return [bearing["L10_years"] for bearing in result["bearings"].values()]


def start_at(overhang, span):
    return {"outer_shape.distance_hub_mb": overhang, "outer_shape.distance_mb_mb": span}


def types(first, second):
    return {"bearings.mb1": {"type": first}, "bearings.mb2": {"type": second}}


def assert_optimum(result, mass, overhang, span, diameter, wall):
    assert result["status"] == "optimal"
    assert result["mass"]["total"] == pytest.approx(mass, rel=0.01)
    design = np.hstack(list(result["design"].values()))
    assert design == pytest.approx([overhang, span, *diameter, *wall], abs=2e-3)


@pytest.mark.parametrize(
    ("bearings", "lengths", "diameter", "wall", "masses", "stress"),
    [
        (
            ("CRB", "TRB2"),
            (0.310, 1.721),
            [3.440, 3.204],
            [0.087, 0.082],
            [39977, 53281, 17151],
            [0.26, 0.99, 0.99, 0.76],
        ),
        (
            ("CARB", "TRB2"),
            (0.438, 2.153),
            [1.686, 3.552],
            [0.466, 0.004],
            [92867, 53267, 34692],
            [0.45, 0.80, 0.80, 1.0],
        ),
        (
            ("CRB", "SRB"),
            (0.314, 3.077),
            [3.681, 1.021],
            [0.059, 0.428],
            [41167, 19122, 38119],
            [1.0, 1.0, 1.0, 0.81],
        ),
        (
            ("CARB", "SRB"),
            (0.449, 2.623),
            [2.046, 1.699],
            [0.5, 0.5],
            [99742, 30578, 60492],
            [0.33, 0.86, 1.0, 0.71],
        ),
    ],
)
def test_table_11(bearings, lengths, diameter, wall, masses, stress):
    changes = types(*bearings) | start_at(*lengths) | {"lss.diameter": diameter, "lss.wall_thickness": wall}
    result = evaluate(PUBLISHED, changes=changes)
    assert [result["mass"][part] for part in ("mb1", "mb2", "shaft")] == pytest.approx(masses, rel=0.005)
    by_element = [max(each) for each in np.split(result["ultimate"]["profile"]["utilisation"], [4, 6, 8])]
    assert by_element[::-1] == pytest.approx(stress, abs=0.08)


@pytest.mark.parametrize(
    ("name", "mass", "years", "shaft"),
    [
        ("paper_15mw", 164196, [3.630, 3.158], {}),
        (
            "standard_15mw",
            164196,
            [1.1232, 1.4178],
            {"lss": 0.8939, "shaft_deflection": 1.0449, "shaft_angle": 1.0405},
        ),
        (
            "spar_5mw",
            62509,
            [278.4, 48.19],
            {"lss": 0.4342, "shaft_deflection": 0.0905, "shaft_angle": 0.0510},
        ),
    ],
)
def test_the_shared_cases_as_given(shared, name, mass, years, shaft):
    result = evaluate(shared / "cases" / name / "case.yaml")
    assert [result["mass"]["total"], *lives(result)] == pytest.approx([mass, *years], rel=0.01)
    assert {key: result["constraints"][key] for key in shaft} == pytest.approx(shaft, rel=0.01)
    assert result["status"] == ("feasible" if name == "spar_5mw" else "infeasible")


@pytest.mark.parametrize("start", PAPERS_STARTS)
def test_the_papers_starts_reach_one_15_mw_optimum(start):
    assert_optimum(
        optimize(STANDARD, changes=start_at(*start)), 210726, 0.348, 8.0, [3.852, 4.805], [0.074, 0.036]
    )


@pytest.mark.parametrize("start", PAPERS_STARTS)
def test_the_papers_starts_reach_one_5_mw_optimum(shared, start):
    result = optimize(shared / "cases/spar_5mw/case.yaml", changes=start_at(*start))
    assert_optimum(result, 26578, 0.202, 2.171, [0.845, 0.953], [0.259, 0.052])


def test_the_papers_starts_reach_one_published_optimum():
    results = [optimize(PUBLISHED, changes=start_at(*start)) for start in PAPERS_STARTS]
    assert {result["status"] for result in results} == {"optimal"}
    assert np.ptp([result["mass"]["total"] for result in results]) < 20.0


@pytest.mark.parametrize(
    ("bearings", "mass"),
    [
        (("CRB", "TRB2"), 210726),
        (("CARB", "TRB2"), 345091),
        (("CRB", "SRB"), 150954),
        (("CARB", "SRB"), 201644),
    ],
)
def test_four_configurations(bearings, mass):
    result = optimize(changes=types(*bearings))
    assert (result["status"], result["mass"]["total"]) == ("optimal", pytest.approx(mass, rel=0.01))


def test_without_life_constraints_the_lives_are_reported_and_short():
    result = optimize(changes={"mb1_life.flag": False, "mb2_life.flag": False})
    assert (result["status"], result["mass"]["total"]) == ("optimal", pytest.approx(78844, rel=0.01))
    assert lives(result) == pytest.approx([0.23, 0.21], abs=0.005)
    assert sum("is turned off, and the design fails it" in each for each in result["warnings"]) == 2
