"""A case's three documents as WISDEM reads them."""

import copy
import re
from typing import Any

from jsonschema import ValidationError
from wisdem import inputs as schemas
from wisdem.glue_code.gc_LoadInputs import WindTurbineOntologyPython

from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.design_variables.rollers import RollerDimension
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import ROLES, SECTION
from drivetrain_fatigue.wisdem_adapter.capture import shortened

# Of `constraints.drivetrain`: WISDEM's that our shaft takes over, and those that stay its own.
TAKEN_OVER = ("lss", "shaft_deflection", "shaft_angle")
_ITS_OWN = (
    "hss",
    "bedplate",
    "mb1",
    "mb2",
    "length",
    "height",
    "access",
    "stator_deflection",
    "stator_angle",
    "ecc",
)
_ONLY_GEARED = {
    "constraints": ("hss",),
    "design_variables": (
        *("gear_ratio", "hss_diameter", "hss_wall_thickness"),
        *("bedplate_web_thickness", "bedplate_flange_thickness", "bedplate_flange_width"),
    ),
}
_ONLY_DIRECT = {
    "constraints": ("access", "ecc"),
    "design_variables": ("nose_wall_thickness", "bedplate_wall_thickness"),
}
_SCHEMA_ERROR = re.compile(r'path `\$\.?(.*?)` with error message: "(.*)"')


def refuse_unserved_flags(case: Case) -> None:
    place, flags = case.documents.analysis.place, case.analysis.wisdem_flags
    drive, other = (
        ("direct-drive", _ONLY_GEARED) if case.arrangement.direct_drive else ("geared", _ONLY_DIRECT)
    )
    for key in (f"{section}.drivetrain.{name}.flag" for section, names in other.items() for name in names):
        if key in flags:
            (place / key).refuse(f"is on, but a {drive} turbine has no such part. Turn it off.")
    for key in ("driver.design_of_experiments.flag", "driver.step_size_study.flag"):
        if key in flags:
            (place / key).refuse("is on, but that study ends in no one design. Turn it off, or use `sweep`.")


def read_ontology(case: Case) -> WindTurbineOntologyPython:
    """Checked against WISDEM's schemas, with its defaults filled in."""
    contents = {
        "geometry": _geometry(case),
        "modeling": wisdem_modeling(case),
        "analysis": wisdem_analysis(case),
    }
    try:
        ontology = WindTurbineOntologyPython(*contents.values())
    except ValidationError:
        _refuse_by_file(case, contents)
        raise
    for part, module in (("blade", "RotorSE"), ("drivetrain", "DriveSE")):
        if not ontology.modeling_options["flags"][part]:
            (case.documents.modeling.place / "WISDEM" / module / "flag").refuse(
                f"must be true, with components.{part} in the geometry file, for `scope: turbine`."
            )
    return ontology


def _refuse_by_file(case: Case, contents: dict[str, dict[str, Any]]) -> None:
    """WISDEM's error does not say which file it is about."""
    for role in reversed(ROLES):  # the geometry takes longest
        try:
            getattr(schemas, f"load_{role}_yaml")(contents[role])
        except ValidationError as error:
            found = _SCHEMA_ERROR.findall(error.message) or [("", error.message)]
            (key, problem), more = found[0], f" There are {len(found) - 1} more errors." if found[1:] else ""
            place = getattr(case.documents, role).place
            raise InputError(
                f"{place / key if key else place} is refused by WISDEM's schema: {shortened(problem)}.{more}"
            ) from None


def _geometry(case: Case) -> dict[str, Any]:
    if "blade" not in case.documents.geometry.content["components"]:
        (case.documents.geometry.place / "components.blade").refuse(
            "is missing. `scope: turbine` needs a whole windIO turbine; `scope: assembly` does not."
        )
    geometry = copy.deepcopy(case.documents.geometry.portable)
    drivetrain = geometry["components"]["drivetrain"]
    for bearing in case.arrangement.bearings:  # which holds any mass that the file gives
        keys = {f"{bearing.name}Type": bearing.type.wisdem_type, f"{bearing.name}_mass_user": 0.0}
        drivetrain.setdefault("other_components", {}).update(keys)
    return geometry


def wisdem_modeling(case: Case) -> dict[str, Any]:
    return {key: value for key, value in case.documents.modeling.portable.items() if key != SECTION}


def wisdem_analysis(case: Case) -> dict[str, Any]:
    analysis = copy.deepcopy(case.documents.analysis.portable)
    constraints = analysis.setdefault("constraints", {})
    constraints["drivetrain"] = {
        name: rule
        for name, rule in constraints.get("drivetrain", {}).items()
        if name in (*TAKEN_OVER, *_ITS_OWN)
    }
    for variable in DESIGN_VARIABLES:
        if isinstance(variable, RollerDimension):
            analysis.get("design_variables", {}).get("drivetrain", {}).pop(variable.key, None)
    figures = analysis.get("merit_figure", [])
    figures = [figures] if isinstance(figures, str) else figures
    analysis["merit_figure"] = [name.strip() for name in figures if name.strip().lower() != MERIT_FIGURE] or [
        "none"
    ]
    analysis.setdefault("driver", {}).setdefault("optimization", {})["flag"] = False
    return analysis
