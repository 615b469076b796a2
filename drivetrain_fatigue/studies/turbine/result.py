"""What the whole turbine adds to a result."""

from collections.abc import Iterator

import numpy as np

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.schema import look_up
from drivetrain_fatigue.inputs.values import SECTION_KEYS, Origin, is_given
from drivetrain_fatigue.results.common import InputValue
from drivetrain_fatigue.results.design import (
    CheckOutcome,
)
from drivetrain_fatigue.studies.rating.cautions import describe_check
from drivetrain_fatigue.studies.rating.result import Outcome
from drivetrain_fatigue.wisdem_adapter.outputs import beyond_windio, wisdem_files
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

_SAME_VALUE = 0.01


def with_turbine(outcome: Outcome, turbine: Turbine, with_files: bool = True) -> Outcome:
    """The turbine has last run at the outcome's design."""
    case, result = outcome.case, outcome.result
    ours = {check["name"]: check for check in result["checks"]}  # of the nacelle, where our search held them
    checks = [
        check
        for check in turbine.checks()
        if check["name"] not in ours or (ours[check["name"]]["passes"] and not check["passes"])
    ]
    result["checks"] = [
        check for check in result["checks"] if check["name"] not in {own["name"] for own in checks}
    ]
    broken = [check["name"] for check in checks if check["enabled"] and not check["passes"]]
    result["checks"] += checks
    result["constraints"] |= {check["name"]: check["value"] for check in checks}
    result["broken"] += broken
    if broken and result["status"] in ("optimal", "feasible"):
        result["status"] = "infeasible"
    result["turbine"] = turbine.figures() | result.get("turbine", {})
    result["ultimate"]["from_wisdem"] = list(
        range(turbine.case.ultimate_case_count, case.ultimate_case_count)
    )
    result["inputs"]["values"] |= _wind(case)
    result["warnings"] += [*_unenforced(case, checks), *_second_values(case, turbine), *turbine.warnings()]
    if lost := list(beyond_windio(case)):
        result["warnings"].append(
            Caution("beyond_windio", f"The windIO file cannot hold everything: {'; '.join(lost)}.")
        )
    result["assumptions"] += turbine.assumptions()
    return Outcome(case, result, (wisdem_files(turbine) if with_files else {}) | outcome.files, outcome.rated)


def _unenforced(case: Case, checks: list[CheckOutcome]) -> Iterator[Caution]:
    for check in checks:
        if check["enabled"] or check["passes"]:
            continue
        if check["name"] == "length":
            fault = "long" if case.arrangement.direct_drive else "short"
            yield Caution(
                "drivetrain_length",
                f"The drivetrain is {-check['value']:.3g} m too {fault} for the overhang. "
                "Change the overhang, or turn on constraints.drivetrain.length.",
            )
        else:
            yield Caution(
                "off_fails", f"A constraint of WISDEM's that is turned off fails: {describe_check(check)}."
            )


def _second_values(case: Case, turbine: Turbine) -> Iterator[Caution]:
    for name, known in turbine.known().items():
        own = case.sourced.get(name)
        if own and is_given(own) and not np.isclose(own.value, known.value, rtol=_SAME_VALUE):
            yield Caution(
                "second_value",
                f"{SECTION_KEYS[name]} is given as {own.value:g} and loads the shaft, but the rest of the turbine "
                f"has WISDEM's {known.value:g}. Remove the key to have one value.",
            )


def _wind(case: Case) -> dict[str, InputValue]:
    """The mean wind, where it is the turbine's."""
    request, documents = case.load_request, case.documents
    if "bins" in request.section or "wind" in request.section:
        return {}
    if look_up(documents.modeling.content, "Environment.V_mean"):
        source = "modeling file: Environment.V_mean"
    else:
        is_stated = look_up(documents.geometry.content, "assembly.turbine_class")
        source = "geometry file: assembly.turbine_class" if is_stated else Origin.DEFAULT.value
    return {"mean_wind_speed": {"value": request.default_wind_mean, "unit": "m/s", "source": source}}
