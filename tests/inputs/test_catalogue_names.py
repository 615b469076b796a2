"""Catalogues with their makers' own headers."""

from pathlib import Path

import openpyxl
import pytest

from drivetrain_fatigue import InputError
from drivetrain_fatigue.inputs.catalogue import read_catalogue
from drivetrain_fatigue.inputs.catalogue_names import type_name

DATA = Path(__file__).parent / "data" / "makers"
SPHERICAL = {
    "designation": "X1",
    "type": "SRB",
    "bore": 0.8,
    "outer_diameter": 1.15,
    "width": 0.345,
    "C": 13e6,
    "bare_mass": 1200,
}
RATED = SPHERICAL | {"C0": 28e6}
TAPERED = SPHERICAL | {"outer_diameter": 1.06}
ROW = "X1,SRB,800,1150,345,13000,28000,1200"


def read(text):
    Path("table.csv").write_text(text + "\n", encoding="utf-8")
    return read_catalogue(Path("table.csv"))


@pytest.mark.parametrize(
    ("name", "row", "passed_over"),
    [
        ("long", RATED, None),
        ("cor", RATED, None),
        ("word", SPHERICAL, None),
        ("m", RATED | {"Cu": 1.6e6, "e": 0.27}, None),
        (
            "trb",
            TAPERED
            | {"type": "TRB", "width": 0.13, "C": 4.3e6, "C0": 1e7, "e": 0.4, "Y2": 1.5, "bare_mass": 300},
            "'B [mm]', 'C [mm]'",
        ),
        (
            "trb2",
            TAPERED
            | {"type": "TRB2", "width": 0.27, "C": 7.3e6, "C0": 2e7, "bare_mass": 600}
            | {"e": 0.35, "Y1": 1.9, "Y2": 2.9},
            "'C [mm]'",
        ),
    ],
)
def test_samples(name, row, passed_over):
    catalogue = read_catalogue(DATA / f"{name}.csv")
    assert list(catalogue.rows) == [pytest.approx(row)]
    named = [f"{name}.csv: these columns were passed over: {passed_over}."] if passed_over else []
    assert list(catalogue.warnings) == named


@pytest.mark.parametrize(
    "header",
    [
        "Bearing No.,Bearing type,d (mm),D (mm),B (mm),Cr (kN),C\u2080r (kN),Mass (approx.) (kg)",
        "Part Number,Type,Bore d [mm],O.D. D [mm],Width (B) [mm],"
        "Dynamic load rating [kN],Static load rating [kN],Weight [kg]",
        "Kurzzeichen,Bauart,Bohrung d mm,Au\u00dfendurchmesser D mm,Breite B mm,"
        "dyn. Tragzahl Cr kN,stat. Tragzahl C0r kN,Masse m kg",
        'Designation,Type,"d, mm","D, mm","B, mm","Basic dynamic load rating, radial C_r, kN","C_0r, kN","m, kg"',
        "Designation,Type,d [mm] Bore,D [mm] Outside diameter,B [mm] Width,C [kN] dynamic,C0 [kN] static,\u2248m [kg]",
        "Item,Type,Inner Dia. (d) [mm],Outer Dia. (D) [mm],Width [mm],Dynamic (Cr) [kN],Static (Cor) [kN],Wt. [kg]",
        "Designation,Type,Principal dimensions,,,Basic load ratings,,Mass\n"
        ",,,,,dynamic,static,\n,,d,D,B,C,C0,\n,,mm,,,kN,,kg",
        "Designation,Type,Bore,Outside diameter,Width,Dynamic rating,Static rating,Mass\n"
        ",,d,D,B,Cr,C0r,m\n,,mm,mm,mm,kN,kN,kg",
        "Designation,Type,Boundary dimensions (mm),,,Basic load ratings (kN),,Mass (kg)\n,,d,D,B,Cr,C0r,",
    ],
)
def test_other_makers_headers(header):
    catalogue = read(f"{header}\n{ROW}")
    assert list(catalogue.rows) == [pytest.approx(RATED)]
    assert catalogue.warnings == ()


def test_merged_cells_of_a_workbook():
    book = openpyxl.Workbook()
    for row in (
        ["Spherical roller bearings"],
        ["Designation", "Type", "Dimensions", None, None, "Load ratings", None, "Mass"],
        [None, None, "d", "D", "B", "dyn. Cr", "stat. C0r", "m"],
        [None, None, "mm", None, None, "kN", None, "kg"],
        ["X1", "SRB", 800, 1150, 345, 13000, 28000, 1200],
    ):
        book.active.append(row)
    book.save("table.xlsx")
    assert list(read_catalogue(Path("table.xlsx")).rows) == [pytest.approx(RATED)]


def test_lookalikes_are_passed_over_and_named():
    others = [
        "d1 [mm]",
        "Da max [mm]",
        "C90 [kN]",
        "Axial load rating C [kN]",
        "Limiting speed [r/min]",
        "Note",
    ]
    catalogue = read(
        f"designation,type,d [mm],D [mm],B [mm],C [kN],C0 [kN],m [kg],{','.join(others)}\n{ROW},9,9,9,9,9,ask"
    )
    assert list(catalogue.rows) == [pytest.approx(RATED)]
    assert all(f"'{title}'" in catalogue.warnings[0] for title in others)


def test_a_running_number_is_not_the_designation():
    catalogue = read(f"No.,Name,type,d [mm],D [mm],B [mm],C [kN],C0 [kN],m [kg]\n1,{ROW}")
    assert list(catalogue.rows) == [pytest.approx(RATED)]


def test_one_value_in_two_units_must_agree():
    header = "designation,type,d [mm],D [mm],B [mm],C [kN],C0 [kN],m [kg],d [in],D [in],C [lbf]"
    assert list(read(f"{header}\n{ROW},31.496,45.276,2920000").rows) == [pytest.approx(RATED)]
    with pytest.raises(InputError, match=r"two columns for C, 'C \[kN\]' and 'C \[lbf\]', and they differ"):
        read(f"{header}\n{ROW},31.496,45.276,1000000")


def test_a_ring_width_is_no_rating():
    with pytest.raises(InputError, match=r"no column for C\..*not understood: 'C \[mm\]'"):
        read("designation,type,d [mm],T [mm],C [mm],mass [kg]\nX1,TRB,800,130,90,300")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Spherical roller bearings, tapered bore", "SRB"),
        ("Pendelrollenlager", "SRB"),
        ("CARB toroidal roller bearing", "CARB"),
        ("Cylindrical roller bearing, double row", "CRB"),
        ("Single row tapered roller bearing", "TRB"),
        ("Taper roller", "TRB"),
        ("Double-row tapered roller bearing", "TRB2"),
        ("Kegelrollenlager, zweireihig", "TRB2"),
        ("TDO", "TRB2"),
        ("Deep groove ball bearing", "BALL"),
        ("Spherical roller thrust bearing", None),
        ("Spherical plain bearing", None),
        ("Four-row tapered roller bearing", None),
    ],
)
def test_types_spelled_out(text, name):
    assert type_name(text) == name
