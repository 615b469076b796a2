"""WISDEM's usual output files, and what they cannot hold."""

import copy
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from wisdem.commonse import fileIO
from wisdem.inputs.validation import simple_types, write_geometry_yaml

from drivetrain_fatigue.files.yaml_io import dump_yaml
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.wisdem_adapter.inputs import wisdem_analysis, wisdem_modeling
from drivetrain_fatigue.wisdem_adapter.layout import STOCK_GEARBOX_OFFSET
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

_STEM = "result"
_NO_MASS = 1e-3  # kg, for a bearing that there is not: WISDEM takes 0 as not set


def final_geometry(turbine: Turbine, varied: Iterable[str]) -> dict[str, Any]:
    """The turbine as it stands in the model, to be read back by this package: its bearing masses stay free.

    WISDEM puts blades and tower on new grids, so the user's file is kept where only the drivetrain was varied.
    """
    given = turbine.case.documents.geometry
    geometry = simple_types(_updated_ontology(turbine).wt_init)
    geometry["components"].pop("RNA", None)  # a summary that WISDEM adds, and that windIO's schema lacks
    drivetrain = geometry["components"]["drivetrain"]
    others = given.checked["components"]["drivetrain"]["other_components"]
    drivetrain["other_components"] |= {key: others[key] for key in others if key.startswith(("mb1", "mb2"))}
    shaft = drivetrain["lss"]  # rounding may have left the wall past the radius
    shaft["wall_thickness"] = np.minimum(shaft["wall_thickness"], 0.5 * np.array(shaft["diameter"])).tolist()
    if all(name.startswith(("drivetrain.", "generator.", "drivese.")) for name in varied):
        return given.content | {"components": given.content["components"] | {"drivetrain": drivetrain}}
    return geometry


def _updated_ontology(turbine: Turbine) -> Any:
    ontology = copy.deepcopy(turbine.ontology)
    with turbine.attempting("describe the final turbine"):
        ontology.update_ontology(turbine.problem)
    return ontology


def wisdem_files(turbine: Turbine) -> dict[str, str | bytes]:
    """By the end of their names. The windIO file states our masses, or WISDEM alone would use its own fits."""
    ontology = _updated_ontology(turbine)
    drivetrain = ontology.wt_init["components"]["drivetrain"]
    drivetrain["lss"]["mass_user"] = float(turbine.value("lss_mass")[0])
    for name in ("mb1", "mb2"):
        drivetrain["other_components"][f"{name}_mass_user"] = max(turbine.bearing_mass(name), _NO_MASS)

    stem = turbine.folder / _STEM
    with turbine.attempting("write its outputs"):
        turbine.problem.cleanup()
        write_geometry_yaml(ontology.wt_init, str(stem))
        fileIO.save_data(str(stem), turbine.problem)
    files: dict[str, str | bytes] = {
        path.name.removeprefix(_STEM): path.read_bytes() for path in sorted(turbine.folder.glob(f"{_STEM}*"))
    }
    # What a recorder or an optimiser has left.
    others = (path for path in turbine.folder.rglob("*") if path.is_file() and path != turbine.printout.path)
    files |= {f"_{path.name}": path.read_bytes() for path in others if not path.name.startswith((_STEM, "."))}
    # WISDEM would write its options with its working keys in them, which it then refuses to read.
    analysis = wisdem_analysis(turbine.case) | {
        "general": {"folder_output": "outputs", "fname_output": "wisdem"}
    }
    options = {
        "-modeling.yaml": dump_yaml(wisdem_modeling(turbine.case)),
        "-analysis.yaml": dump_yaml(analysis),
    }
    return files | options | {".log": turbine.printout.text}


def beyond_windio(case: Case) -> Iterator[str]:
    """What WISDEM alone will see differently in the windIO file."""
    for bearing in case.arrangement.bearings:
        if bearing.type.wisdem_type != bearing.type.name:
            label = bearing.name.upper()
            yield f"{label} is a {bearing.type.name}, written as a {bearing.type.wisdem_type} of the same mass"
    if len(case.arrangement.bearings) == 1:
        yield "there is one main bearing, so MB2 is written with no mass"
    if case.arrangement.roller_bearings:
        yield "the rollers are only in the modeling file"
    offset = case.values.get("gearbox_offset", STOCK_GEARBOX_OFFSET)
    if offset != STOCK_GEARBOX_OFFSET:
        yield f"gearbox_offset is {offset:g} m, where WISDEM has {STOCK_GEARBOX_OFFSET} m"
