import math
import shutil
from pathlib import Path

import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.case_matrix import MatrixCase, read_matrix
from drivetrain_fatigue.loads.discovery import match_runs
from drivetrain_fatigue.studies.inspect_loads import inspect_loads
from tests.loads.runs import (
    HAWC2_FILES,
    load_set,
    made_up_run,
    one_bin,
    request,
    scaled,
    ultimate_cases,
    write_bladed,
    write_csv,
    write_out,
    write_outb,
)

RUN = made_up_run()
YEAR = 8766 * 3600


def names(paths):
    return sorted(Path(path).name for path in paths)


def test_a_folder_gives_each_run_once():
    for name in ("a.out", "a.MD.out", "a.MD.Line1.out", "b.out", ".hidden/c.out"):
        write_out(f"set [1]/{name}", RUN)
    write_outb("set [1]/a.outb", RUN)
    write_bladed("set [1]/deep/a", RUN)
    write_csv("set [1]/measured.csv", RUN)
    Path("set [1]/summary.csv").write_text("name,value\nmass,3\ncost,4\n")
    shutil.copytree(HAWC2_FILES, "set [1]/hawc2")
    expected = ["a.%23", "a.outb", "ascii.sel", "b.out", "binary.sel", "gtsdf.hdf5", "measured.csv"]
    assert names(match_runs("set [[]1]")) == expected
    assert names(match_runs(["*/deep/*", "*/hawc2/ascii.*", "*/hawc2/ascii.dat"])) == ["a.%23", "ascii.sel"]
    assert names(match_runs(["*/a.out", "*/a.outb"])) == ["a.out", "a.outb"]


def test_farm_turbines_are_never_pooled():
    Path("farm").mkdir()
    Path("farm/seed1.out").write_text("Time RtAxsXT1\n(s) (-)\n0 1\n1 1\n")
    for turbine in (1, 2, 12):
        write_outb(f"farm/seed1.T{turbine}.outb", RUN)
    assert [run["turbine"] for run in inspect_loads("farm")["runs"]] == [1, 12, 2]
    assert names(run.name for run in load_set(one_bin("farm", turbine=2)).runs) == ["seed1.T2.outb"]
    with pytest.raises(InputError, match=r"turbines 1, 2, 12, .* `turbine`"):
        load_set(one_bin("farm"))
    with pytest.raises(InputError, match="only turbines 1, 2, 12"):
        load_set(one_bin("farm", turbine=3))


CASES = [
    ("1.2", 8),
    ("1.2", 8),
    ("1.2", 18),
    ("1.1", 8),
    ("6.4", 2),
    ("6.4", 30),
    ("3.1", 11),
    ("3.1", 20),
    ("6.1", 50),
]


def weis_folder(cases=CASES):
    """As WEIS lays it out. The runs' own wind is 1 m/s off, to show that the nominal speed counts."""
    labels = [f"DLC{dlc}_{index}" for index, (dlc, _) in enumerate(cases)]
    for label, (dlc, wind) in zip(labels, cases, strict=True):
        run = made_up_run(wind + 1, rpm=0.3 if dlc[0] == "6" else 7.5)
        write_outb(f"weis/openfast_runs/{label}.outb", scaled(run, RotThrust=2 if dlc == "6.1" else 1))
    columns = {
        "case_name": labels,
        "DLC": [f"'{dlc}'" for dlc, _ in cases],
        "[ElastoDyn, NacYaw]": [0] * len(cases),
        "[InflowWind, HWindSpeed]": [wind for _, wind in cases],
    }
    rows = {key: ", ".join(map("{}: {}".format, labels, values)) for key, values in columns.items()}
    Path("weis/case_matrix_combined.yaml").write_text(
        "".join(f"{key}: {{{row}}}\n" for key, row in rows.items())
    )
    return {"files": "weis", "wind": {"mean": 10.0}}


def above(speed):
    return math.exp(-math.pi / 4 * (speed / 10) ** 2)


def test_a_case_matrix_keeps_production_idling_and_events_apart():
    loads = load_set(weis_folder() | {"events_per_year": {3.1: 2000}})
    assert [each.kind for each in loads.bins] == ["production", "production", "idling", "idling", "event"]
    assert sorted(run.bin for run in loads.runs) == [0, 0, 1, 2, 3, 4, 4]
    shares = [each.probability for each in loads.bins]
    assert shares[:2] == pytest.approx([above(3) - above(13), above(13) - above(25)])
    assert shares[2] / shares[3] == pytest.approx((1 - above(3)) / above(25))
    assert shares[4] == pytest.approx(2000 * 10 / YEAR)
    assert sum(shares) == pytest.approx(1.0, abs=1e-12)
    assert loads.warnings == ("Left out of the fatigue loads: DLC 1.1 (1 run), DLC 6.1 (1 run).",)


def test_what_a_case_matrix_leaves_open():
    section = weis_folder()
    assert "give its `events_per_year`" in load_set(section).warnings[0]
    assert {run["dlc"] for run in inspect_loads("weis")["runs"]} == {dlc for dlc, _ in CASES}
    assert ultimate_cases(request(section | {"ultimate": {}}))[:, 0].max() == 2e3 * RUN["RotThrust"][1].max()
    with pytest.raises(InputError, match="of a year of 8766 h"):
        load_set(section | {"events_per_year": {"DLC3.1": 1e6}})
    with pytest.raises(InputError, match=r"names 4\.1, which is no event"):
        load_set(section | {"events_per_year": {4.1: 10}})
    with pytest.raises(InputError, match="holds no power production"):
        load_set(section | {"files": "weis/*/DLC6*"})
    Path("weis/openfast_runs/DLC1.2_0.outb").rename("weis/openfast_runs/stray.outb")
    with pytest.raises(InputError, match=r"stray\.outb is not in"):
        load_set(section)
    assert "such as DLC1.2_0" in load_set(section | {"files": "weis/*/DLC*"}).warnings[0]


def test_idling_inside_the_operating_range_gets_no_hours():
    loads = load_set(weis_folder([("1.1", 8), ("1.1", 18), ("6.4", 10)]))
    assert (loads.bins[2].kind, loads.bins[2].probability) == ("idling", 0.0)
    assert not loads.warnings


@pytest.mark.parametrize(
    "text",
    [
        "[IEC, DLC]: [1.2, 6.4]\n[InflowWind, HWindSpeed]: ['8.0',\n  '30']\nCase_Name: [a, b]\n",
        "? - IEC\n  - DLC\n: - 1.2\n  - 6.4\n? !!python/tuple [InflowWind, HWindSpeed]\n"
        ": [8, 30]\nCase_Name:\n- a\n- b\n",
    ],
)
def test_older_case_matrices(text):
    Path("case_matrix.yaml").write_text(text)
    assert [*read_matrix(Path("case_matrix.yaml")).cases.values()] == [
        MatrixCase("a", "1.2", 8.0),
        MatrixCase("b", "6.4", 30.0),
    ]


def test_a_cut_off_case_matrix_never_turns_idling_into_production():
    section = weis_folder([("1.2", 8), ("6.4", 30)])
    path = Path("weis/case_matrix_combined.yaml")
    whole = path.read_text()
    for length in range(len(whole)):
        path.write_text(whole[:length])
        try:
            assert [each.kind for each in load_set(section).bins] == ["production", "idling"], length
        except InputError as error:
            assert "case_matrix_combined.yaml" in str(error)
