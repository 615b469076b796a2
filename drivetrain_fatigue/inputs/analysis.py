"""What the analysis file asks of the optimiser."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.design_variables.base import FreeVariable
from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.inputs.documents import Document
from drivetrain_fatigue.inputs.schema import Schema, load_schema
from drivetrain_fatigue.inputs.values import Sourced
from drivetrain_fatigue.physics.arrangement import Arrangement

MERIT_FIGURE = "msa_mass"


@dataclass(frozen=True)
class Analysis:
    variables: tuple[FreeVariable, ...]
    merit_figures: tuple[str, ...]
    solver: str
    tolerance: float
    max_iterations: int
    optimize: bool  # false only if the file says so
    wisdem_flags: tuple[str, ...]  # keys that are turned on and that only WISDEM can serve
    output_folder: Path
    output_name: str


def read_analysis(document: Document, inputs: Mapping[str, Sourced], arrangement: Arrangement) -> Analysis:
    """Design variables that are not among the model's `inputs` are left out, as are those that cannot move."""
    content, place = document.checked, document.place
    variables = []
    for variable in DESIGN_VARIABLES:
        key = variable.key
        rule = content["design_variables"]["drivetrain"][key]
        lower, upper = rule["lower_bound"], rule["upper_bound"]
        if rule["flag"] and lower > upper:
            (place / f"design_variables.drivetrain.{key}").refuse(
                f"has its bounds the wrong way round: lower_bound {lower:g} is over upper_bound {upper:g}."
            )
        held = variable.held(arrangement)
        if rule["flag"] and variable.name in inputs and len(held) < np.size(inputs[variable.name].value):
            variables.append(FreeVariable(variable, lower, upper, held))
    output_name = content["general"]["fname_output"]
    if not output_name.strip(". ") or any(character in output_name for character in "/\\\0"):
        (place / "general.fname_output").refuse("must be a plain file name. Put folders in folder_output.")
    merit, driver = content["merit_figure"], content["driver"]["optimization"]
    flags = tuple(each.key for each in _wisdem_flags(content, load_schema("analysis.yaml"), place))
    if "merit_figure_user" in flags and "merit_figure" not in document.content:
        merit = []
    return Analysis(
        variables=tuple(variables),
        merit_figures=tuple(name.strip().lower() for name in ([merit] if isinstance(merit, str) else merit)),
        solver=driver["solver"].strip().upper(),
        tolerance=driver["tol"],
        max_iterations=driver["max_iter"],
        optimize=driver.get("flag", True),
        wisdem_flags=flags,
        output_folder=Path(content["general"]["folder_output"]),
        output_name=output_name,
    )


def _wisdem_flags(node: Any, schema: Schema, place: Place) -> Iterator[Place]:
    """Whatever is switched on under a key that our schema only lets pass."""
    if isinstance(node, list) and not schema:
        for index, item in enumerate(node):
            yield from _wisdem_flags(item, schema, place / index)
    if place.key == "driver.design_of_experiments" and isinstance(node, dict) and not node.get("flag"):
        return  # WISDEM writes its run_parallel as true even then
    for key, value in node.items() if isinstance(node, dict) else ():
        rule = schema.get("properties", {}).get(key, {})
        is_switch = str(key).endswith("flag") or key in ("inverse", "debug_print", "run_parallel")
        is_list_of_requests = key in ("user", "merit_figure_user", "inverse_design")
        if not rule and (
            (is_switch and str(value).lower() in ("true", "1")) or (is_list_of_requests and value)
        ):
            yield place / str(key)
        else:
            yield from _wisdem_flags(value, rule, place / str(key))
