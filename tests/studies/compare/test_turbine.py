"""Cases in turbine scope, where WISDEM supplies some of the design."""

from pathlib import Path

import pytest
import yaml

from drivetrain_fatigue import read_case
from drivetrain_fatigue.api.compare import compare
from tests.studies.compare.cases import wind_bin, write_case


def test_cases_of_one_turbine_share_one_wisdem_analysis(shared):
    turbines, folder = shared / "data" / "turbines", write_case("whole", [wind_bin(11, 1.0)]).parent
    loads = yaml.safe_load((folder / "modeling.yaml").read_text())["DrivetrainFatigue"]["fatigue_loads"]
    modeling = yaml.safe_load((turbines / "modeling_nrel5mw.yaml").read_text())
    modeling["DrivetrainFatigue"] = {"scope": "turbine", "fatigue_loads": loads}
    Path("whole/modeling.yaml").write_text(yaml.safe_dump(modeling))
    case = read_case(turbines / "nrel5mw.yaml", "whole/modeling.yaml", "whole/analysis.yaml")
    told = []
    result = compare(case, case.with_changes({"bins.0.probability": 0.5}), progress=told.append)
    assert sum("WISDEM" in text for text in told) == 1
    assert result["design"]["shaft.carrier_mass"] > 0
    assert result["cases"][1]["bearings"]["mb1"]["relative_damage"] == pytest.approx(0.5)
