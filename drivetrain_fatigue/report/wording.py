"""The result's keys in an engineer's words. A key that is not known here is shown as it is."""

import re
from collections.abc import Mapping
from typing import Any

from drivetrain_fatigue.checks import label_of
from drivetrain_fatigue.design_variables import variable_with_key
from drivetrain_fatigue.report.page import Badge, Tone

STATUS_TONES: dict[str, Tone] = {
    "optimal": "good",
    "feasible": "good",
    "not_converged": "warn",
    "infeasible": "bad",
}
_ARRANGEMENTS = {
    "two_bearing": "two bearings",
    "tapered_pair": "tapered pair",
    "single_bearing": "single bearing",
    "three_point": "three-point suspension",
}


def in_words(key: str) -> str:
    text = re.sub(r"\b(mb\d|lcoe|aep|rna)\b", lambda found: found[0].upper(), key.replace("_", " "))
    return text[:1].upper() + text[1:]


def check_name(key: str) -> str:
    return label_of(key) or in_words(key)


def price_name(price: Mapping[str, Any]) -> str:
    """Such as "MB1 life" or "Upper bound on span"."""
    bound, _, side = price["name"].rpartition(".")  # as in lss_diameter[1].upper_bound
    key, _, index = bound.rstrip("]").partition("[")
    if variable := variable_with_key(key):
        name = variable.labels[int(index or 0)]
        return f"{in_words(side)} on {name[0].lower()}{name[1:]}"
    return in_words(price["quantity"])


def status_badge(status: str) -> Badge:
    return Badge(status.replace("_", " "), STATUS_TONES.get(status, "bad"))


def describe_model(result: Mapping[str, Any]) -> str:
    model = result["model"]
    types = " + ".join(bearing["type"] for bearing in result["bearings"].values())
    drive = "direct drive" if model["drive"] == "direct" else "geared"
    arrangement = _ARRANGEMENTS.get(model["arrangement"], model["arrangement"])
    return f"{types}, {arrangement}, {drive}, {model['rotor']} rotor, {model['formulation']} formulation"


def required_life(result: Mapping[str, Any], name: str) -> str:
    """The life that the constraint of mb1, mb2 or system holds, such as "modified reference at 95 %"."""
    wanted = result["life_requirements"][name]
    has_rollers = "system_L10r_years" in result if name == "system" else "rollers" in result["bearings"][name]
    kinds = ["modified"] * wanted["modified"] + ["reference"] * has_rollers
    return f"{' '.join(kinds) or 'basic'} at {wanted['reliability']:g} %"
