import itertools
import subprocess
import sys

import pytest

from drivetrain_fatigue import evaluate, optimize, read_case
from drivetrain_fatigue.studies.sizing import selection
from drivetrain_fatigue.studies.sizing.optimize import optimize_design
from tests.support import ROOT, example_loads

# Made-up bearings around the 15 MW optimum. One is far too heavy, and one too weak.
TABLE = """designation,type,d [m],B [m],C [MN],mass [t]
A1,CRB,3.6,0.65,15.5,12.4
A2,CRB,3.9,0.70,17.0,11.0
A3,CRB,4.4,0.80,19.0,40.0
B1,SRB,1.5,0.55,9.0,5.8
B2,SRB,2.3,0.70,32.0,6.0
B3,SRB,2.0,0.68,25.0,12.0
"""


@pytest.fixture
def changes(tmp_path):
    (tmp_path / "bearings.csv").write_text(TABLE)
    return {"bearings.mb2": {"type": "SRB"}, "catalogue": {"file": str(tmp_path / "bearings.csv")}}


def test_selection_equals_exhaustive_search_and_reads_back(changes, tmp_path):
    result = optimize(changes=changes, out=tmp_path, report=False)
    feasible = {}
    for pair in itertools.product(["A1", "A2", "A3"], ["B1", "B2", "B3"]):
        pinned = read_case(changes=changes | {"mb1.designation": pair[0], "mb2.designation": pair[1]})
        trial = optimize_design(pinned, example_loads()).result
        if trial["status"] == "optimal":
            feasible[pair] = trial["mass"]["total"]
    best = min(feasible, key=feasible.get)
    assert tuple(each["designation"] for each in result["bearings"].values()) == best
    assert result["mass"]["total"] == pytest.approx(feasible[best], rel=1e-4)
    chosen = result["selection"]
    assert chosen["exhaustive"]
    assert len(feasible) < 9 > len(chosen["trials"])
    assert len({trial["mass"] for trial in chosen["trials"] if trial["status"] == "optimal"}) > 1

    on_curves = optimize(changes=changes | {"catalogue.use": "fit"})
    assert chosen["extra_mass"] == pytest.approx(result["mass"]["total"] - on_curves["mass"]["total"])
    assert set(on_curves["catalogue_fits"]) == {"CRB", "SRB"}
    assert evaluate(tmp_path / "main_shaft_case.yaml")["bearings"] == result["bearings"]


def test_a_search_that_stops_early_says_so(changes, monkeypatch):
    monkeypatch.setattr(selection, "MAX_TRIALS", 1)
    result = optimize(changes=changes)
    assert not result["selection"]["exhaustive"]
    assert "nearest the continuous optimum" in result["warnings"][-1]


def test_the_example_picks_two_of_its_bearings(tmp_path):
    script = ROOT / "examples/catalogue/pick_bearings.py"
    printed = subprocess.run(
        [sys.executable, script, tmp_path], capture_output=True, text=True, check=True
    ).stdout
    assert "optimal: 230/800 + 240/750" in printed
