import csv
import json

import numpy as np
import pytest

from drivetrain_fatigue import evaluate, read_case, read_loads
from drivetrain_fatigue.cli.main import main
from drivetrain_fatigue.physics.bearings.rows import equivalent_loads, rolling_rows
from drivetrain_fatigue.studies.rating.histogram import load_histograms
from drivetrain_fatigue.studies.rating.rated import RatedDesign

CHANGES = {
    "two rows": {},
    "spherical": {"bearings.mb2": {"type": "SRB"}},
    "tapered pair": {
        "bearings.mb1": {"type": "TRB"},
        "bearings.mb2": {"type": "TRB"},
        "bearings.preload": 5e5,
    },
}


def equivalent_load(row, radial, axial, revolutions):
    load = equivalent_loads((row,), radial[None], np.abs(axial)[None])[0]
    return np.average(load**row.exponent, weights=revolutions) ** (1 / row.exponent)


def smooth_loads(result):
    return {row["name"]: row["equivalent_load"] for each in result["damage"].values() for row in each["rows"]}


@pytest.mark.parametrize("changes", CHANGES.values(), ids=CHANGES)
def test_the_histograms_equivalent_load_converges_to_the_smooth_one(changes):
    case = read_case(changes=changes)
    smooth, loads, errors = smooth_loads(evaluate(case)), read_loads(case), []
    for classes in (4, 16, 64):
        found = load_histograms(RatedDesign.of(case, loads), classes)
        ratios = [
            equivalent_load(row, *found[row.name].middle[:2], found[row.name].revolutions) / smooth[row.name]
            for row in rolling_rows(case.arrangement)
        ]
        errors.append(np.abs(np.subtract(ratios, 1)).max())
    assert errors[2] < errors[1] / 4 < errors[0] / 16 and errors[2] < 1e-3


def test_the_files_hold_the_optimums_loads_over_the_design_life(tmp_path):
    assert main(["optimize", "--out", ".", "--histogram", "--no-report", "--set", "design_life=20"]) == 0
    result, tables = json.loads((tmp_path / "main_shaft.json").read_text()), {}
    for path in tmp_path.glob("main_shaft_histogram_*.csv"):
        header, *rows = csv.reader(path.read_text().splitlines())
        name = path.stem.removeprefix("main_shaft_histogram_").replace("_", " ")
        tables[name] = dict(zip(header, np.array(rows, dtype=float).T, strict=True))
    assert set(tables) == {"mb1", "mb2", "mb2 upwind row", "mb2 downwind row"}
    assert [name for name, table in tables.items() if "moment_to_kNm" in table] == ["mb2"]
    assert not tables["mb1"]["axial_to_kN"].any() and np.median(tables["mb2"]["axial_from_kN"]) > 0

    hours = 20 * 365.25 * 24 * sum(each["probability"] for each in result["bins"])
    for table in tables.values():
        assert table["hours"].sum() == pytest.approx(hours, rel=1e-3)
        assert table["revolutions"] == pytest.approx(60 * table["hours"] * table["mean_rpm"])
    # A supplier's sum by ISO 281: the optimum's MB1 uses up its life exactly.
    table = tables["mb1"]
    load = 1e3 * (table["radial_from_kN"] + table["radial_to_kN"]) / 2
    damage = table["revolutions"] / (1e6 * (result["bearings"]["mb1"]["C"] / load) ** (10 / 3))
    assert damage.sum() == pytest.approx(1, rel=0.01)
