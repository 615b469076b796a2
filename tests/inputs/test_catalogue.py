from pathlib import Path

import numpy as np
import openpyxl
import pytest

from drivetrain_fatigue import InputError, read_case
from drivetrain_fatigue.inputs.catalogue import read_catalogue
from drivetrain_fatigue.physics.bearings.curve_fit import fit_curves
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES
from tests.support import ROOT

EXAMPLE = ROOT / "examples/catalogue/bearings.csv"
HEADER, *ROWS = EXAMPLE.read_text().splitlines()[1:]
CLEAN = "\n".join([HEADER, *ROWS]) + "\n"


def rows_of(content, name="table.csv"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_catalogue(Path(name)).rows


def assert_same(rows):
    assert list(rows) == [pytest.approx(row) for row in read_catalogue(EXAMPLE).rows]


def test_the_example_is_read_in_si():
    row = read_catalogue(EXAMPLE).rows[2]
    assert (row["designation"], row["type"]) == ("230/800", "SRB")
    numbers = [
        row[key] for key in ("bore", "outer_diameter", "width", "C", "C0", "Cu", "e", "Y2", "bare_mass")
    ]
    assert numbers == pytest.approx([0.8, 1.15, 0.258, 10335e3, 20000e3, 1160e3, 0.2, 5.0, 895])


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        ("Main bearings,,,\n,,,\n" + CLEAN + ",,,\n").encode("utf-8-sig"),
        CLEAN.upper(),
        CLEAN.lower(),
        CLEAN.replace(" [", "_").replace("]", ""),
        CLEAN.replace("d [mm],D [mm],B [mm]", "Bore (mm),Outside diameter (mm),Width (mm)"),
        "designation,type,d,D,B,C,C0,Cu,e,Y1,Y2,Y0,mass\n,,mm,mm,mm,kN,kN,kN,,,,,kg\n" + "\n".join(ROWS),
    ],
)
def test_tables_as_spreadsheets_save_them(content):
    assert_same(rows_of(content))


def test_a_workbook():
    book = openpyxl.Workbook()
    book.active.append(HEADER.split(","))
    for row in ROWS:
        book.active.append([*row.split(",")[:2], *map(float, row.split(",")[2:])])
    book.save("table.xlsx")
    assert_same(read_catalogue(Path("table.xlsx")).rows)


def test_yaml_as_a_list_or_by_designation():
    names = [cell.split(" ")[0] for cell in HEADER.split(",")]
    units = "units: {d: mm, D: mm, B: mm, C: kN, C0: kN, Cu: kN, mass: kg}\nbearings:\n"
    cells = [[f"{name}: {cell}" for name, cell in zip(names, row.split(","), strict=True)] for row in ROWS]
    assert_same(rows_of(units + "".join(f"  - {{{', '.join(row)}}}\n" for row in cells), "list.yaml"))
    assert_same(
        rows_of(units + "".join(f"  {row[0][13:]}: {{{', '.join(row[1:])}}}\n" for row in cells), "map.yaml")
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("C [kN]", "Rating [kN]", "no column for C"),
        ("C [kN]", "C", "header row: C has no unit"),
        ("C [kN]", "C [tons]", "header row: C has the unit 'tons'"),
        ("12235", "-12235", "line 3: C is -12235, but must be over 0"),
        ("12235", "", "line 3: C is empty"),
        ("12235", "12k", "line 3, column 'C': '12k'"),
        ("240/750,SRB", "240/750,SBR", "line 3: the type cannot be 'SBR'. Did you mean 'SRB'"),
        ("240/750", "240/630", "line 3: 240/630 stands twice"),
        ("750,1090", "750,109", "line 3: the outer diameter must be over the bore"),
        ("d [mm],D [mm]", "d [m],D [m]", "line 2: bore is 630, but must be at most 20 m"),
    ],
)
def test_refusals_name_the_row_or_column(old, new, message):
    with pytest.raises(InputError, match=r"table\.csv") as refusal:
        rows_of(CLEAN.replace(old, new))
    assert message in str(refusal.value)


def test_a_fit_gives_back_the_curves_that_made_the_rows_and_shows_an_outlier():
    curves, bore = BEARING_TYPES["SRB"].curves, np.linspace(0.5, 2.0, 30)
    listed = [curves.width[0] * bore + curves.width[1], *(a * bore**b for a, b in (curves.mass, curves.C))]
    fitted = fit_curves(bore, *listed).curves
    assert [*fitted.width, *fitted.mass, *fitted.C] == pytest.approx([*curves.width, *curves.mass, *curves.C])
    listed[2][15] *= 1.25
    assert fit_curves(bore, *listed).errors["C"][15] == pytest.approx(-0.2, abs=0.01)


def test_a_designation_takes_its_row_and_own_keys_win():
    changes = {
        "catalogue.file": str(EXAMPLE),
        "bearings.mb2": {"type": "SRB", "designation": "230/800", "C": 9e6},
    }
    bearing = read_case(changes=changes).arrangement.bearings[1]
    size = bearing.size(1.0)
    assert (size.C, size.width, size.mass, size.pitch_diameter) == pytest.approx(
        (9e6, 0.258, 895 * 107 / 27, 0.975)
    )
    assert vars(bearing.factors) == {"e": 0.2, "X1": 1.0, "Y1": 3.4, "X2": 0.67, "Y2": 5.0}
    with pytest.raises(InputError, match=r"designation is not among the SRB rows.*Did you mean '230/800'"):
        read_case(changes=changes | {"mb2.designation": "230-800"})
