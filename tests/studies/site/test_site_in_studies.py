"""Every study that reads a case honours its site."""

import json
from pathlib import Path

import pytest
import yaml

from drivetrain_fatigue import InputError, evaluate, optimize, site
from drivetrain_fatigue.api.compare import compare
from drivetrain_fatigue.api.sweep import sweep
from drivetrain_fatigue.cli.main import main
from tests.studies.site.farms import class_bins, write_turbines

ROWS = [("calm", 6.5, 0.125), ("rough", 9.0, 0.155)]


def at(turbine, rows=ROWS):
    return {"DrivetrainFatigue.site": {"file": str(write_turbines(rows)), "turbine": turbine}}


def test_the_flags_set_the_key(capsys):
    expected = site(scada=write_turbines(ROWS))["turbines"][0]["bearings"]["mb2"]["L10_years"]
    assert main(["evaluate", "--scada", "turbines.csv", "--turbine", "calm", "--json", "--histogram"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["site"]["turbine"] == "calm"
    assert result["bearings"]["mb2"]["L10_years"] == pytest.approx(expected)


def test_an_optimum_reads_back_with_its_site(case):
    result = optimize(case, changes=at("worst"), out="out", report=False)
    again = evaluate("out/farm_case.yaml")
    assert again["site"]["turbine"] == "rough"
    assert again["system_L10_years"] == pytest.approx(result["system_L10_years"])


def test_a_sweep_follows_the_turbine_and_the_file():
    def masses(rows):
        vary = {"site.turbine": ["calm", "worst"]}
        runs = sweep(changes=at("calm", rows), vary=vary, workers=1, out="out", report=False)["runs"]
        return {each["site"]["turbine"]: each["mass"]["total"] for each in runs}

    first = masses(ROWS)
    assert first["rough"] == pytest.approx(optimize(changes=at("rough"))["mass"]["total"])
    assert masses([("calm", 5.5, 0.125), ROWS[1]])["calm"] < first["calm"] < first["rough"]
    with pytest.raises(InputError, match="the site sets the wind"):
        sweep(changes=at("calm"), vary={"wind.mean": [7, 9]})


def test_compare_weighs_each_case_for_its_site(case):
    cases = [case.with_changes(at(name)) for name in ("calm", "worst")]
    calm, rough = (evaluate(each)["bearings"]["mb1"]["L10_years"] for each in cases)
    second = compare(*cases)["cases"][1]
    assert second["site"]["turbine"] == "rough"
    assert second["bearings"]["mb1"]["relative_damage"] == pytest.approx(calm / rough)


def test_turbine_scope(shared, case):
    turbines = shared / "data" / "turbines"
    modeling = yaml.safe_load((turbines / "modeling_nrel5mw.yaml").read_text())
    modeling["DrivetrainFatigue"] = {"scope": "turbine", "fatigue_loads": {"bins": class_bins("B", 10.0)}}
    Path("modeling.yaml").write_text(yaml.safe_dump(modeling))
    files = turbines / "nrel5mw.yaml", "modeling.yaml", case.documents.analysis.path
    result = evaluate(*files, changes=at("calm"))
    assert (result["site"]["turbine"], result["site"]["worst"]["name"]) == ("calm", "rough")
    assert result["bearings"]["mb2"]["L10_years"] > result["site"]["worst"]["bearings"]["mb2"]["L10_years"]
