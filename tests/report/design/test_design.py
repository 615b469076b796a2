import copy
import json
import os
import subprocess
import sys

import numpy as np
import pytest

from drivetrain_fatigue import InputError, evaluate, optimize
from drivetrain_fatigue.cli.main import main
from drivetrain_fatigue.report.chart import Line, Shape
from drivetrain_fatigue.report.design.page import design_page
from drivetrain_fatigue.report.render import to_html
from tests.browser import open_report, open_reports

HOSTILE = "<script>alert(1)</script>"
CATALOGUE = f"""designation,type,bore [m],width [m],C [MN],mass [t]
{HOSTILE},CRB,3.9,0.7,17.5,13
=1+1,CRB,4.4,0.8,21,17
$\\nope{{$,TRB2,4.8,0.95,27,28
T2,TRB2,4.2,0.85,21,21
"""
DIRECT = {
    "assembly.drivetrain": "direct_drive",
    "generator_rotor.mass": 150e3,
    "components.drivetrain.nose.diameter": [2.4, 2.0],
    "generator.length": 3.2,
}
THREE_POINT = {
    "arrangement": "three_point",
    "bearings.mb1.type": "SRB",
    "bearings.mb2": None,
    "gearbox.mass": 150e3,
    "gearbox.radial_stiffness": 2e9,
}
LUBRICATED = {
    "lubrication": {"viscosity_40": 460, "viscosity_100": 40, "cleanliness": "normal"},
    "bearings.mb1.C0_over_C": 2.5,
    "bearings.mb2.C0_over_C": 2.5,
    "mb2_life": {"flag": True, "modified": True, "reliability": 95},
    "static_safety": {"flag": True, "lower_bound": 1.5},
}
STUDIES = {
    "tapered_pair": (evaluate, {"bearings.mb1": {"type": "TRB"}, "bearings.mb2": {"type": "TRB"}}),
    "single_bearing": (
        evaluate,
        {"arrangement": "single_bearing", "bearings.mb1.type": "TRB2", "bearings.mb2": None},
    ),
    "three_point": (evaluate, THREE_POINT),
    "direct": (evaluate, DIRECT),
    "downwind": (evaluate, {"rotor_orientation": "downwind"}),
    "no_ultimate": (
        evaluate,
        {
            "ultimate_loads": [],
            "design_life": 1,
            **{
                f"constraints.drivetrain.{name}.flag": False
                for name in ("lss", "shaft_deflection", "shaft_angle")
            },
        },
    ),
    "lubricated": (evaluate, LUBRICATED),
    "infeasible": (optimize, {"design_life": 1e4}),
    "not_converged": (optimize, {"max_iter": 2}),
    "waived": (optimize, {"mb1_life.flag": False, "mb2_life.flag": False}),
}
ALWAYS = {"damage_by_bin", "damage_by_load", "shaft_fatigue", "shaft_damage_by_bin"}
SHAFT = {"stress", "bending_moment", "buckling"}
SEARCH = {"drawing_1", "drawing_2", "convergence", "constraints"}


@pytest.fixture(scope="module")
def optimum(tmp_path_factory):
    folder = tmp_path_factory.mktemp("optimum")
    assert main(["optimize", "--out", str(folder), "--set", f"geometry.name={HOSTILE}"]) == 0
    return folder / "main_shaft.html", json.loads((folder / "main_shaft.json").read_text())


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    """Each study's result and what the browser saw of its report."""
    folder = tmp_path_factory.mktemp("studies")
    results = {name: study(changes=changes, out=folder / name) for name, (study, changes) in STUDIES.items()}
    seen = open_reports([next((folder / name).glob("*.html")) for name in results])
    return {name: (result, page) for (name, result), page in zip(results.items(), seen, strict=True)}


def show(result, folder):
    (folder / "page.html").write_text(to_html(design_page(result)), encoding="utf-8")
    return open_report(folder / "page.html")


def drawn(result, name):
    return next(figure for figure in design_page(result).figures if figure.name == name).draw


def marks(chart, kind):
    return [mark for mark in chart.marks if isinstance(mark, kind)]


def test_the_default_report_agrees_with_its_json(optimum):
    path, result = optimum
    seen = open_report(path)
    assert seen.title == HOSTILE and seen.text.startswith(HOSTILE)
    assert set(seen.figures) == ALWAYS | SHAFT | SEARCH
    assert seen.assert_numbers_match(result) >= {
        "mass.total",
        "start.mass.total",
        "bearings.mb1.L10_years",
        "bearings.mb2.L10_years",
        *(f"prices.{index}.kg_per_unit" for index in range(len(result["prices"]))),
        *(f"checks.{index}.value" for index in range(len(result["checks"]))),
    }
    opening = seen.text[: seen.text.index("Masses and dimensions")]
    assert "Optimal" in opening and all(warning in opening for warning in result["warnings"])
    assert all(each in seen.text for each in result["assumptions"])
    assert str(path.parent) not in path.read_text(encoding="utf-8")


def test_the_report_is_a_function_of_the_json(optimum):
    path, result = optimum
    assert to_html(design_page(result)) == path.read_text(encoding="utf-8")


def test_the_drawings_are_to_one_scale_and_show_the_design(optimum):
    _, result = optimum
    start, end = drawn(result, "drawing_1"), drawn(result, "drawing_2")
    assert (start.x, start.y) == (end.x, end.y) and end.to_scale
    for chart, design in ((start, result["start"]), (end, result)):
        boxes = [[min(shape.x), min(shape.y), max(shape.x), max(shape.y)] for shape in marks(chart, Shape)]
        wanted = [
            [
                each["position"] - each["width"] / 2,
                each["bore"] / 2,
                each["position"] + each["width"] / 2,
                each["outer_diameter"] / 2,
            ]
            for each in design["bearings"].values()
        ]
        outer = np.array(design["design"]["lss_diameter"]) / 2
        wanted.append(
            [0, min(outer - design["design"]["lss_wall_thickness"]), design["shaft_length"], max(outer)]
        )
        assert all(any(np.allclose(box, each) for box in boxes) for each in wanted)


def test_the_plots_hold_the_results_numbers(optimum):
    _, result = optimum
    profile = result["ultimate"]["profile"]
    for name, values in (
        ("stress", profile["utilisation"]),
        ("bending_moment", np.divide(profile["bending_moment"], 1e6)),
        ("convergence", [step["mass"] / 1e3 for step in result["history"]]),
    ):
        assert marks(drawn(result, name), Line)[0].y == pytest.approx(values)
    bars = {shape.label: shape.y for shape in drawn(result, "damage_by_bin").marks}
    assert bars["MB2 damage"][1::4] / 100 == pytest.approx(result["damage"]["mb2"]["by_bin"])
    life = next(line for line in drawn(result, "constraints").marks if line.label == "MB1 life")
    assert life.y[0] > 1 > result["start"]["constraints"]["mb1_life"]


@pytest.mark.parametrize("name", STUDIES)
def test_every_kind_of_result_is_shown_in_full(studies, name):
    result, seen = studies[name]
    assert "mass.total" in seen.assert_numbers_match(result)
    expected = (
        ALWAYS | (SHAFT if name != "no_ultimate" else set()) | (SEARCH if "start" in result else {"drawing"})
    )
    assert set(seen.figures) == expected
    assert ("MB2" in seen.tables["Bearings"][0]) == (name not in ("single_bearing", "three_point"))
    assert ("Loads into the gearbox" in seen.tables) == (name == "three_point")
    assert ("nose" in seen.figures.get("drawing", ())) == (name == "direct")
    assert [row[1] for row in seen.tables["Constraints"]].count("fails") == len(result["broken"])


@pytest.mark.parametrize(
    ("name", "headline", "tone", "words"),
    [
        ("infeasible", "No feasible design", "bad", "fails on: MB1 life, MB2 life"),
        ("not_converged", "Not converged", "warn", "may not be the lightest"),
        ("downwind", "Infeasible", "bad", "as given fails on"),
        ("waived", "Optimal", "warn", "turned off: MB1 life, MB2 life"),
        ("no_ultimate", "Feasible", "warn", "stress was not checked"),
    ],
)
def test_only_a_design_that_passes_everything_gets_a_green_verdict(studies, name, headline, tone, words):
    result, seen = studies[name]
    verdict = design_page(result).verdict
    assert (verdict.headline, verdict.tone) == (headline, tone) and words in seen.text
    assert ("Optimum" in seen.text) == (result["status"] == "optimal")


def test_the_nose_meets_the_bearings_bores(studies):
    result, _ = studies["direct"]
    nose = marks(drawn(result, "drawing"), Shape)[1]
    corners = np.column_stack([nose.x, nose.y])
    upper = np.unique(corners[corners[:, 1] > 0], axis=0)
    for bearing in result["bearings"].values():
        assert np.interp(bearing["position"], *upper.T) == pytest.approx(bearing["bore"] / 2)


def test_catalogue_rows_are_listed_as_text(tmp_path):
    (tmp_path / "rows.csv").write_text(CATALOGUE)
    result = optimize(changes={"catalogue.file": str(tmp_path / "rows.csv")}, out=tmp_path)
    seen = open_report(tmp_path / "main_shaft.html")
    assert {"selection.extra_mass", "catalogue_fits.CRB.max_error.C"} <= seen.assert_numbers_match(result)
    assert ["Designation", *(each["designation"] for each in result["bearings"].values())] in seen.tables[
        "Bearings"
    ]
    assert len(seen.tables["Rows that were tried"]) == 1 + len(result["selection"]["trials"])
    assert HOSTILE in seen.text


def test_thousands_of_files_and_odd_bins_keep_the_page_small(optimum, tmp_path):
    result = copy.deepcopy(optimum[1])
    result["name"] = "x" * 300
    result["inputs"]["files"] += [
        {"role": "loads", "path": f"{HOSTILE}{n}", "sha256": ""} for n in range(5000)
    ]
    result["bins"] = [{"probability": 0.002, "wind_speed": None, "kind": "idling"}] * 400
    for each in result["damage"].values():
        each.update(by_bin=[1 / 400] * 400, thrust_share=-0.1)
    result["shaft"]["fatigue"]["by_bin"] = [1 / 400] * 400
    seen = show(result, tmp_path)
    assert "and 4,963 more" in seen.text and "#1 idling" in seen.figures["damage_by_bin"]
    assert (tmp_path / "page.html").stat().st_size < 500_000


def test_modified_life_and_static_safety_are_shown_where_present(studies):
    result, seen = studies["lubricated"]
    modified = {
        f"bearings.mb2.modified.{key}"
        for key in result["bearings"]["mb2"]["modified"]
        if "interval" not in key
    }
    assert seen.assert_numbers_match(result) >= {"bearings.mb2.static_safety", "system_L10m_years", *modified}
    assert "MB2 life, modified at 95 %" in seen.text and "MB1 life, basic at 90 %" in seen.text


def test_a_whole_turbine_is_shown_with_its_own_merit_figure(optimum, tmp_path):
    result = copy.deepcopy(optimum[1])
    for design, lcoe in ((result["start"], 0.104), (result, 0.101)):
        design["turbine"] = {
            "nacelle_mass": lcoe * 1e6,
            "nacelle_cm": [0.8, 0.0, 1.1],
            "lcoe": lcoe * 1e3,
            "merit_figures": {"financese.lcoe": lcoe},
            "design_variables": {"tower.diameter": [6.0, 4.5]},
        }
    seen = show(result, tmp_path)
    assert seen.assert_numbers_match(result) >= {"turbine.lcoe", "start.turbine.nacelle_mass"}
    assert seen.tables["Merit figures, in WISDEM's units"][1] == ["financese.lcoe", "0.104", "0.101"]
    assert "best design found for financese.lcoe" in seen.text and "lightest" not in seen.text


def test_the_command_writes_nothing_to_the_home_folder(tmp_path):
    (tmp_path / "home").mkdir()
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("XDG_", "MPL"))}
    command = [sys.executable, "-m", "drivetrain_fatigue", "evaluate", "--out", "a"]
    subprocess.run(
        command, env=environment | {"HOME": str(tmp_path / "home")}, check=True, capture_output=True
    )
    assert (tmp_path / "a" / "main_shaft_evaluation.html").exists() and not any((tmp_path / "home").iterdir())


def test_flags_choose_the_files(tmp_path, capsys):
    assert main(["evaluate", "--out", "a", "--no-report"]) == 0
    assert [path.name for path in (tmp_path / "a").iterdir()] == ["main_shaft_evaluation.json"]
    assert "earlier run" not in capsys.readouterr().err
    (tmp_path / "a" / "main_shaft_evaluation.html").write_text("old")
    assert main(["evaluate", "--out", "a", "--no-report"]) == 0
    assert "earlier run" in capsys.readouterr().err
    assert main(["evaluate", "--out", "b", "--no-report", "--plots", "SVG"]) == 0
    names = {path.name.removeprefix("main_shaft_evaluation") for path in (tmp_path / "b").iterdir()}
    assert names == {".json", *(f"_{name}.svg" for name in (*ALWAYS, *SHAFT, "drawing"))}


@pytest.mark.parametrize("arguments", [{"plots": "gif", "out": "a"}, {"plots": "pdf"}, {"histogram": True}])
def test_files_that_cannot_be_made_are_refused_before_the_study(arguments):
    with pytest.raises(InputError, match="Plots"):
        optimize("no such case.yaml", **arguments)
