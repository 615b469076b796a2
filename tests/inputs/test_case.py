import re
from pathlib import Path

import numpy as np
import pytest

from drivetrain_fatigue import InputError, evaluate, init, optimize, read_case
from drivetrain_fatigue.inputs.documents import EXAMPLE
from tests.support import ARRANGEMENTS, KRATHE_MB2

GREASE = {"viscosity_40": 460.0, "viscosity_100": 40.0, "cleanliness": "normal"}
RATED = {"mb1.C0_over_C": 2.0, "mb2.C0_over_C": 2.0}


def matrix(rows, kind="SRB"):
    return {"bearings.mb2": {"type": kind, "stiffness": rows}}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"bearings.mb2": {"type": "TRB2", "tilt_stifness": 1}},
            "mb2.tilt_stifness is not a known key. Did you mean 'tilt_stiffness'",
        ),
        (
            {"components.drivetrain.lss": {"diamter": [3, 3]}},
            "lss.diamter is not a known key. Did you mean 'diameter'",
        ),
        ({"DriveSE": {"gama_f": 1.2}}, "Did you mean 'gamma_f'"),
        ({"bearings.mb2.type": "TBR2"}, "cannot be 'TBR2'. Did you mean 'TRB2'"),
        ({"bearings.mb2.e": float("nan")}, "must be a finite number"),
        ({"lss.material": "steel"}, "is 'steel', which is not in `materials`"),
        (
            {"materials": [{"name": "steel_drive", "E": 205, "rho": 7850, "Xy": 485}]},
            "E is 205, but must be at least 1e+08 Pa",
        ),
        ({"shaft.hub_offset": None}, "shaft.hub_offset is missing"),
        ({"formulation": "published", "shaft.rated_rpm": None}, "shaft.rated_rpm is missing"),
        ({"outer_shape.distance_mb_mb": 0}, "both supports in one place"),
        ({"assembly.drivetrain": "direct drive"}, "Write direct_drive"),
        ({"assembly.drivetrain": "direct_drive"}, "generator_rotor.mass is missing"),
        ({"bearings.mb2": {"type": "CARB"}}, "nothing to carry thrust"),
        ({"bearings.mb2.axial_stiffness": 0}, "nothing to carry thrust"),
        ({"locating": "mb1"}, "a CRB that cannot carry thrust"),
        ({"bearings.mb1.axial_stiffness": 1e9}, "a CRB cannot carry thrust"),
        (
            ARRANGEMENTS["single_bearing"] | {"bearings.mb1": {"type": "SRB"}},
            "mechanism: the shaft is free to tilt about y and tilt about z",
        ),
        (
            ARRANGEMENTS["single_bearing"] | {"mb1.tilt_stiffness": [1e10, 0]},
            "mechanism: the shaft is free to tilt about z.",
        ),
        (ARRANGEMENTS["three_point"] | {"gearbox.radial_stiffness": 0}, "mechanism"),
        (ARRANGEMENTS["three_point"] | {"gearbox.radial_stiffness": None}, "radial_stiffness is missing"),
        ({"arrangement": "single_bearing"}, "bearings.mb2 does not apply"),
        ({"arrangement": "tapered_pair"}, "needs two bearings of type TRB"),
        ({"preload": 1e5}, "preload does not apply"),
        (matrix([[1e8, 1e9, 0], [2e9, 8e10, 0], [0, 0, 8e10]]), "is not symmetric: [0][1]"),
        (
            matrix([[1.85e8, 4.2e9, 4.2e9], [4.2e9, 8.41e10, 0], [4.2e9, 0, 8.41e10]]),
            "not positive semi-definite",
        ),
        (matrix([[1e8, 0, 0], [0, -1e9, 0], [0, 0, 1e9]]), "not positive semi-definite"),
        (matrix(np.eye(6).tolist()), "resists turning about x"),
        (matrix(np.eye(4).tolist()), "must be 3 by 3, 5 by 5 or 6 by 6"),
        (matrix(KRATHE_MB2) | {"mb2.tilt_stiffness": 1e9}, "cannot stand beside"),
        (matrix(KRATHE_MB2) | {"formulation": "published"}, "is published, which covers only"),
        ({"bearings.mb2": {"type": "BALL", "e": 0.3, "Y2": 1.4}}, "mb2.width is missing"),
        ({"mb1.mass": 1e3, "mb1.bare_mass": 1e3}, "has both `mass`"),
        ({"mb2.tilt_stiffness": 30}, "has a stiffness of only 30"),
        (
            {"lss_diameter.upper_bound": 1.0, "lss_wall_thickness": {"flag": True, "lower_bound": 0.6}},
            "allows no wall",
        ),
        ({"mb1.C": 500}, "C is 500, but must be at least 1000 N"),
        ({"misalignment.flag": True}, "misalignment.upper_bound is missing"),
        ({"static_safety": {"flag": True, "lower_bound": 2}}, "mb1.C0 is missing"),
        ({"lubrication": GREASE}, "mb1.C0 is missing"),
        (RATED | {"lubrication": GREASE | {"cleanliness": "spotless"}}, "cleanliness cannot be 'spotless'"),
        (RATED | {"lubrication": GREASE | {"e_C": 1}}, "has both cleanliness and e_C"),
        (RATED | {"lubrication": GREASE | {"viscosity_100": 500}}, "must be under viscosity_40"),
        (RATED | {"lubrication": GREASE | {"temperature": 40, "f0": 3}}, "f0 has no effect"),
        ({"mb1_life.modified": True}, "has no DrivetrainFatigue.lubrication"),
        ({"fname_output": "../elsewhere"}, "must be a plain file name"),
        (
            {"constraints.drivetrain.bedplate": {"flag": True}},
            "bedplate.flag is on, but it needs WISDEM's whole turbine",
        ),
        ({"design_variables.tower": {"outer_diameter": {"flag": True}}}, "tower.outer_diameter.flag is on"),
        ({"merit_figure": "LCOE"}, "merit_figure must be msa_mass"),
        ({"optimization.solver": "COBYLA"}, "has only SLSQP"),
        ({"optimization.flag": False}, "flag is false"),
        ({"design_variables": {}}, "turns no variable on"),
        ({"ultimate_loads": []}, "ultimate_loads is missing, but the constraint lss is on"),
    ],
)
def test_refusals_name_the_file_and_the_key(changes, message):
    with pytest.raises(InputError, match=r"(geometry|modeling|analysis)\.yaml: .*" + re.escape(message)):
        optimize(changes=changes)


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n  ", "\n\xa0\xa0").replace(": ", ":\xa0").encode(),
        lambda text: ("# 6\xb0 tilt\n" + text).encode("cp1252"),
        lambda text: text.replace("e+6", "e6").replace("205.0e+9", "205e9").encode(),
        lambda text: (
            text.replace("TRB2", "trb2").replace("standard", "Standard").replace("true", "True").encode()
        ),
        lambda text: text.replace("3.97", "'3.97'").replace("loads/", "loads\\").encode(),
    ],
)
def test_ordinary_files_read_the_same_from_any_folder(rewrite):
    folder = Path("my [turbine] *")
    init(folder)
    for path in folder.glob("*.yaml"):
        path.write_bytes(rewrite(path.read_text()))
    result, expected = evaluate(folder / "case.yaml"), evaluate()
    assert (result["constraints"], result["mass"]) == (expected["constraints"], expected["mass"])


def test_a_full_windio_turbine_supplies_what_the_modeling_file_leaves_out(shared):
    files = (
        shared / "data/turbines/nrel5mw.yaml",
        *(shared / f"cases/spar_5mw/{name}.yaml" for name in ("modeling", "analysis")),
    )
    case = read_case(*files, changes={"shaft": None, "bearings": None})
    values = [case.values[name] for name in ("hub_offset", "carrier_mass", "rated_rpm", "L_h1", "lss_Xy")]
    assert values == pytest.approx([1.5, 9667, 12.1, 2.0, 485e6], rel=1e-4)
    assert [bearing.type.name for bearing in case.arrangement.bearings] == ["CARB", "SRB"]
    assert case.sourced["hub_offset"].source == "geometry file: half of components.hub.diameter"
    result = optimize(*files, out="out", report=False)
    assert result["mass"]["total"] == pytest.approx(26578, rel=0.01)
    written = read_case("out/main_shaft_case.yaml").documents.geometry.content
    assert written["airfoils"] == case.documents.geometry.content["airfoils"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (["nowhere.yaml"], "does not exist"),
        ([EXAMPLE.with_name("geometry.yaml")], "is not a master file"),
        ([EXAMPLE, EXAMPLE], "not 2 files"),
        (
            [EXAMPLE.with_name(f"{name}.yaml") for name in ("modeling", "geometry", "analysis")],
            "is not a known key",
        ),
        ([EXAMPLE.parent / "loads/dlc12_B_u05.outb"], "YAML"),
    ],
)
def test_the_wrong_files(files, message):
    with pytest.raises(InputError, match=message):
        read_case(*files)
