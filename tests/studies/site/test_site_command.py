import json
from pathlib import Path

import numpy as np
import pytest

from drivetrain_fatigue.api.site import site
from drivetrain_fatigue.cli.main import main
from tests.browser import open_reports
from tests.studies.site.farms import class_bins, drawn, lives_of, write_records, write_turbines

YEAR = 52596  # records


def command(capsys, *arguments):
    status = main(["site", *map(str, arguments), "--out", "out", "--json", "--no-report"])
    printed = capsys.readouterr()
    return json.loads(printed.out) if status == 0 else (status, printed.err.splitlines()[-1])


def test_known_wind_comes_back_and_life_used_follows_the_records(case):
    farm = {"steady": drawn(8.0, 0.15, YEAR, 1, scatter=0), "real": drawn(9.5, 0.13, YEAR, 2)}
    real, steady = site(case, scada=write_records(farm))["turbines"]
    for turbine, mean, reference in ((steady, 8.0, 0.15), (real, 9.5, 0.13)):
        assert (turbine["V_ave"], turbine["weibull_shape"]) == pytest.approx((mean, 2.0), rel=0.01)
        assert turbine["I_ref"] == pytest.approx(reference, rel=0.03)
    # With no scatter about the model, a year of records uses one year of the fitted life.
    for bearing in steady["bearings"].values():
        assert bearing["life_used"] * bearing["L10_years"] == pytest.approx(1.0, rel=0.01)
        assert bearing["modified_life_used"] * bearing["L10m_years"] == pytest.approx(1.0, rel=0.01)
    assert real["bearings"]["mb1"]["life_used"] * real["bearings"]["mb1"]["L10_years"] < 0.99


def test_gaps_use_no_life(case):
    wind, std = drawn(8.0, 0.14, 2000)
    gap = np.full(1000, -999.0)
    result = site(
        case,
        scada=write_records({"a": (wind, std), "b": (np.insert(wind, 500, gap), np.insert(std, 500, gap))}),
    )
    whole, holed = result["turbines"]
    assert whole["bearings"] == holed["bearings"]
    assert holed["records"]["elapsed_years"] == pytest.approx(1.5 * holed["records"]["years"])
    assert result["site"]["dropped"]["b"] == {"impossible value, such as -999": 1000}
    assert any("too short" in text for text in result["warnings"])


def test_the_fleet_counts_every_bearing(case):
    result = site(case, scada=write_turbines((f"T{n}", 8.5, 0.16) for n in range(27)), failures=9, age=10)
    lives = lives_of(result["turbines"][0]["bearings"])
    assert lives == pytest.approx(lives_of(result["life_map"]["classes"][3]["bearings"]))
    for kind, l10 in zip(("basic", "modified"), lives.T, strict=True):
        fleet = result["fleet"][kind]
        failed = 1 - 0.9 ** (((25 / l10 - 0.05) / 0.95) ** 1.5)
        assert fleet["at_design_life"]["expected"] == pytest.approx(27 * failed.sum())
        assert np.trapezoid(fleet["curves"]["rate"], fleet["curves"]["years"]) == pytest.approx(
            failed.mean(), rel=2e-3
        )
        assert fleet["observed"]["verdict"] == "more than predicted"


def test_one_bearing_of_one_turbine_gives_strict_json(capsys):
    single = ["--set=arrangement=single_bearing", "--set=bearings.mb2=null", "--set=bearings.mb1.type=TRB2"]
    result = command(capsys, *single, "--scada", write_turbines([("T", 8, 0.14)]))
    assert result["fleet"]["basic"]["first_failure"]["one_expected"] is None


@pytest.mark.parametrize("file", ["Homer_July2023.parquet", "Marge_20200227_20200229.parquet"])
@pytest.mark.parametrize("name", ["paper_15mw", "spar_5mw", "standard_15mw", "example"])
def test_real_records_run_with_no_options(shared, case, capsys, file, name):
    master = case.documents.master if name == "example" else shared / "cases" / name / "case.yaml"
    result = command(capsys, master, "--scada", shared / "data/scada" / file)
    assert result["format"] == 1 and len(result["turbines"]) == (2 if "Homer" in file else 9)
    for each in result["turbines"]:
        assert 6 < each["V_ave"] < 11 and 0.08 < each["I_ref"] < 0.15
        assert 0.5 < each["bearings"]["mb2"]["L10_years"] / result["bearings"]["mb2"]["L10_years"] < 2
    said = " ".join(result["warnings"])
    assert "other turbines than the load set's" in said and ("no effect" in said) == (name != "example")


def test_columns_and_day_order_can_be_given(capsys):
    wind, std = drawn(8.0, 0.14, 1000)
    clean = command(capsys, "--scada", write_records({"T": (wind, std)}))
    odd = write_records({"T": (wind, std)}, "time,turbine,a,b", "odd.csv")
    text = odd.read_text()
    for day in range(1, 10):
        text = text.replace(f"2022-01-0{day}T", f"0{day}/01/2022 ")
    odd.write_text(text)
    mapping = ["--scada", odd, "--map", "wind=a", "--map", "wind_std=b"]
    assert "--map wind=COLUMN" in command(capsys, "--scada", odd)[1]
    assert "--day-first" in command(capsys, *mapping)[1]
    assert command(capsys, *mapping, "--day-first")["turbines"] == clean["turbines"]
    keys = {"file": str(odd), "columns": {"wind": "a", "wind_std": "b"}, "day_first": True}
    assert site(changes={"DrivetrainFatigue.site": keys})["turbines"] == clean["turbines"]


def test_a_sheet_can_be_named(capsys):
    import openpyxl

    book = openpyxl.Workbook()
    for sheet, mean in ((book.active, 7), (book.create_sheet("new"), 9)):
        sheet.append(["turbine", "mean wind", "I_ref"])
        sheet.append(["T", mean, 0.14])
    book.save("farm.xlsx")
    assert command(capsys, "--scada", "farm.xlsx", "--sheet", "new")["turbines"][0]["V_ave"] == 9


def test_the_written_table_reads_back_and_is_not_overwritten(capsys):
    first = command(capsys, "--scada", write_records({"T": drawn(8.0, 0.14, 1000)}))
    table = Path("out/main_shaft_site_turbines.csv")
    again = site(scada=table)["turbines"][0]["bearings"]["mb2"]["L10_years"]
    assert again == pytest.approx(first["turbines"][0]["bearings"]["mb2"]["L10_years"])
    assert "will not be overwritten" in command(capsys, "--scada", table)[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--failures 1 --age 5", "--scada"),
        ("--sheet x", "--scada"),
        ("--scada turbines.csv --failures 1", "--age"),
        ("--scada turbines.csv --failures 1 --age nan", "--age"),
        ("--scada turbines.csv --failures -1 --age 5", "--failures"),
        ("--scada turbines.csv --failures 3 --age 5", "0 to 2"),
        ("--scada turbines.csv --map wind", "ROLE=COLUMN"),
        ("--scada turbines.csv --map wnd=x", "Did you mean 'wind'"),
        ("--scada none.csv", "none.csv"),
    ],
)
def test_bad_input_is_refused(capsys, arguments, message):
    write_turbines([("T", 8, 0.14)])
    status, error = command(capsys, *arguments.split())
    assert status == 2 and message in error


def test_text_output(case, capsys):
    assert main(["site", "--no-report"]) == 0
    assert "IIIC" in capsys.readouterr().out
    assert (
        main(["site", str(case.documents.master), "--no-report", "--out=out", "--failures=1", "--age=12"])
        == 0
    )
    text = capsys.readouterr().out
    assert text.index("D3") < text.index("A1") and "fits" in text and "contact fatigue only" in text


def test_reports_in_the_browser(case):
    name = "<b>$T_1$</b>"
    one_level = {"fatigue_loads": {"bins": class_bins("B", 10.0)[3:4]}, "lubrication": None}
    results = {
        "farm": site(case, failures=1, age=12, out="farm"),
        "records": site(
            case, changes=one_level, scada=write_records({name: drawn(8, 0.14, 900)}), out="records"
        ),
        "map": site(out="map", plots="svg"),
    }
    farm, records, alone = pages = open_reports([next(Path(each).glob("*.html")) for each in results])
    for page, result in zip(pages, results.values(), strict=True):
        page.assert_numbers_match(result)
        assert "rolling contact fatigue only" in page.text
    wanted = {"ranking_L10", "layout_L10m", "failures", "failure_rate", "by_wind_mb2_L10m", "kappa"}
    assert wanted <= farm.figures.keys() and {"IA", "IIB", "IIIC"} <= set(farm.figures["by_site_mb1_L10"])
    ranked = sorted(results["farm"]["turbines"], key=lambda each: lives_of(each["bearings"])[:, 0].min())
    assert [row[0] for row in farm.tables["Turbines, worst first"][1:]] == [each["name"] for each in ranked]
    assert name in records.figures["ranking_L10"] and "layout_L10" not in records.figures
    assert "stopped periods count" in records.text and "90 % quantile" in records.text
    assert set(alone.figures) == {"by_site_L10", "by_wind_L10"} and "had no effect" in alone.text
    assert Path("map/main_shaft_site_by_site_L10.svg").is_file()
