"""What a result was made from: versions, checksums, and the source of each value."""

from typing import TypedDict

import numpy as np

from drivetrain_fatigue.components.variables import VARIABLES
from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import ROLES
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.results.common import InputFile, Inputs, InputValue, ModelChoices
from drivetrain_fatigue.results.design import CatalogueFit
from drivetrain_fatigue.studies.versions import versions

_OTHER_UNITS = {"rated_rpm": "rpm", "design_life": "years"} | {
    variable.name: variable.unit for variable in DESIGN_VARIABLES
}


class Provenance(TypedDict):
    model: ModelChoices
    inputs: Inputs
    versions: dict[str, str]


def provenance(case: Case, loads: LoadSet) -> Provenance:
    documents = [getattr(case.documents, role) for role in ROLES]
    files: list[InputFile] = [
        {"role": each.role, "path": str(each.path), "sha256": each.checksum} for each in documents
    ]
    if case.catalogue:
        files.append(
            {"role": "catalogue", "path": str(case.catalogue.path), "sha256": case.catalogue.checksum}
        )
    files += [{"role": "loads", "path": run.name, "sha256": run.checksum} for run in loads.runs]
    values: dict[str, InputValue] = {
        name: {
            "value": np.asarray(each.value).tolist(),
            "unit": _OTHER_UNITS.get(name) or (VARIABLES[name].units if name in VARIABLES else None) or "",
            "source": each.source,
        }
        for name, each in {**case.sourced, **case.safety_factors}.items()
    }
    arrangement = case.arrangement
    found: Provenance = {
        "model": {
            "scope": case.scope,
            "formulation": case.section["formulation"],
            "beam": case.section["beam"],
            "arrangement": str(arrangement.layout),
            "drive": "direct" if arrangement.direct_drive else "geared",
            "rotor": "upwind" if arrangement.upwind else "downwind",
            "platform_motion": case.section["platform_motion"],
        },
        "inputs": {
            "values": values,
            "changes": dict(case.documents.changes),
            "runs": len(loads.runs),
            "samples": loads.sample_count,
            "files": files,
        },
        "versions": versions(),
    }
    if arrangement.roller_bearings and arrangement.layout is Layout.TAPERED_PAIR:
        found["model"]["mounting"] = "back_to_back" if arrangement.back_to_back else "face_to_face"
    return found


def catalogue_fits(case: Case) -> dict[str, CatalogueFit]:
    """The user's own curves for the types in use, with their relative errors over the catalogue's rows."""
    fits: dict[str, CatalogueFit] = {}
    for kind in {bearing.type.name: bearing.type for bearing in case.arrangement.bearings}.values():
        if case.catalogue and (fit := case.catalogue.fit(kind)):
            fits[kind.name] = {
                "rows": len(fit.errors["C"]),
                "curves": {name: list(pair) for name, pair in vars(fit.curves).items()},
                "rms_error": {name: float(np.sqrt(np.mean(each**2))) for name, each in fit.errors.items()},
                "max_error": {name: float(np.abs(each).max()) for name, each in fit.errors.items()},
            }
    return fits
