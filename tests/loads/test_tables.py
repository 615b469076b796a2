"""Load-duration and load-revolution tables, and tables of extremes."""

from pathlib import Path

import numpy as np
import pytest

import drivetrain_fatigue as df
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.studies.inspect_loads import inspect_loads
from tests.command import run
from tests.loads.runs import made_up_run, record, write_csv

SAMPLES = Path(__file__).parent / "data/samples"
CASE, EXTREMES = SAMPLES / "ldd_table", SAMPLES / "extreme_load_table/extremes.csv"
LEVELS = np.loadtxt(CASE / "ldd.csv", delimiter=",", skiprows=1)
RPM, HOURS = LEVELS[:, 6], LEVELS[:, 7]
LIVES = [695.6, 155.0]


def write_levels(**columns):
    names = ["Fx [kN]", "Fy [kN]", "Fz [kN]", "My [kNm]", "Mz [kNm]", *columns]
    rows = np.column_stack([LEVELS[:, [0, 1, 2, 4, 5]], *columns.values()])
    np.savetxt("levels.csv", rows, "%.10g", ",", header=",".join(names), comments="")
    return str(Path("levels.csv").absolute())


def lives(**section):
    result = df.evaluate(CASE, changes={"fatigue_loads": section})
    return [bearing["L10_years"] for bearing in result["bearings"].values()]


@pytest.mark.parametrize("name", ["ldd.csv", "ldd_sorted.csv"])
def test_the_samples(name):
    assert lives(bins=[{"probability": 0.879, "files": name}]) == pytest.approx(LIVES, rel=1e-3)
    assert lives(files=name) == pytest.approx(LIVES, rel=1e-3)


@pytest.mark.parametrize(
    ("columns", "years"),
    [
        ({"rpm": RPM, "Hours": 20 * HOURS}, 20),
        ({"rpm": RPM, "Time [h]": HOURS}, None),
        ({"rpm": RPM, "Time [s]": 3600 * HOURS}, None),
        ({"rpm": RPM, "Time share [%]": HOURS / 87.66}, None),
        ({"rpm": RPM, "Revolutions": 60 * RPM * HOURS}, None),
        ({"Duration [min]": 60 * HOURS, "Revolutions [-]": 60 * RPM * HOURS}, None),
        ({"Number of revolutions": 25 * 60 * RPM * HOURS}, 25),
    ],
)
def test_every_form_of_table_gives_one_life(columns, years):
    keys = {"table_years": years} if years else {}
    assert lives(files=write_levels(**columns), **keys) == pytest.approx(LIVES, rel=1e-3)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"rpm": RPM, "Hours": 20 * HOURS}, "table_years is missing.*154,100 h"),
        ({"Revolutions": RPM * HOURS}, "table_years is missing.*only revolutions"),
        ({"rpm": RPM, "Time [h]": [1000, 2000, 3000, 4000]}, "`time: Time` or `duration: Time`"),
        ({"rpm": RPM, "Time [s]": [1e3, 2e4, 3e6, 2e7]}, "`time: Time` or `duration: Time`"),
        ({"rpm": RPM, "Hours": -HOURS}, "duration is negative"),
        ({"rpm": RPM, "Hours": HOURS, "Revolutions": RPM * HOURS}, "gives 60 times the table's revolutions"),
        ({"rpm": RPM, "Share": HOURS / 87.66}, "shares add up to 87.9"),
    ],
)
def test_a_table_that_leaves_doubt_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        lives(files=write_levels(**columns))


def test_a_name_settles_what_a_column_holds():
    path = write_levels(rpm=RPM, **{"Time [h]": [1000, 2000, 3000, 4000]})
    assert record(path, channels={"duration": "Time"}).dt.tolist() == [3.6e6, 7.2e6, 1.08e7, 1.44e7]


def test_a_series_stays_one_beside_columns_of_other_kinds():
    run = made_up_run()
    extra = {
        "Duration": ("s", np.full(200, 10.0)),
        "Revolutions": ("-", run["Time"][1] / 8),
        "DLC": ("-", np.ones(200)),
    }
    in_hours = {"Time": ("h", run["Time"][1] / 3.6)}
    assert record(write_csv("run.csv", run | extra)).is_time_series
    assert record(write_csv("run.csv", run | in_hours)).is_time_series


def test_a_table_sizes_a_design():
    changes = {f"{name}_life.flag": True for name in ("mb1", "mb2")} | {"design_life": 200.0}
    changes["design_variables.drivetrain.lss_diameter"] = {
        "flag": True,
        "lower_bound": 0.8,
        "upper_bound": 2.0,
    }
    result = df.optimize(CASE, changes=changes)
    assert result["status"] == "optimal"
    assert result["constraints"]["mb2_life"] >= 0.999


def test_loads_lists_the_extremes_with_names_and_factors(capfd):
    cases = inspect_loads(EXTREMES)["ultimate_loads"]
    assert [(case["name"], case["safety_factor"]) for case in cases] == [
        ("dlc1.3a", 1.35),
        ("dlc1.4b", 1.35),
        ("dlc6.2", 1.1),
    ]
    assert cases[2]["moment"] == [0.0, -14e6, 3e5]
    finished = run(capfd, "loads", EXTREMES, CASE / "ldd.csv", "--out", "out")
    assert "My Min" in finished.out
    assert "no factor was applied" in finished.err


@pytest.mark.parametrize(("factored", "factors"), [(True, [1.0] * 3), (False, [1.35, 1.35, 1.1])])
def test_each_extreme_gets_its_factor_once(factored, factors):
    keys = {"ultimate_loads": None, "fatigue_loads.ultimate": {"files": str(EXTREMES), "factored": factored}}
    found = [df.evaluate(CASE, changes=keys | {"gamma_f": gamma_f})["ultimate"] for gamma_f in (1.35, 1.6)]
    design_loads = 1.35 * np.array(found[0]["loads"])[:, 4]
    np.testing.assert_allclose(design_loads, np.multiply([0.9e6, 16e6, -14e6], factors))
    # Only the shaft's own weight still gets gamma_f.
    np.testing.assert_allclose(found[0]["stress_by_case"], found[1]["stress_by_case"], rtol=0.01)
    assert found[0]["names"] == ["dlc1.3a (Mx Max)", "dlc1.4b (My Max)", "dlc6.2 (My Min)"]


def test_a_case_must_say_whether_extremes_hold_their_factor():
    with pytest.raises(InputError, match=r"ultimate\.factored is missing"):
        df.evaluate(CASE, changes={"fatigue_loads.ultimate": {"files": str(EXTREMES)}})
    with pytest.raises(InputError, match=r"table of extremes.*ultimate\.files"):
        lives(files=str(EXTREMES))
