"""The keys that WEIS adds to WISDEM's modeling and analysis files. They are passed over."""

from collections.abc import Iterator
from typing import Any

_KEYS = {
    "modeling": (
        *(
            "RAFT",
            "OpenFAST",
            "OpenFAST_Linear",
            "Level1",
            "Level2",
            "Level3",
            "DLC_driver",
            "ROSCO",
            "OL2CL",
        ),
        *("General.openfast_configuration", "General.goodman_correction", "General.test_mode"),
    ),
    "analysis": (
        *("design_variables.TMDs", "design_variables.control.flaps", "design_variables.control.servo"),
        *("design_variables.control.ps_percent", "constraints.control", "constraints.damage"),
        *("constraints.openfast_failed", "constraints.floating.Max_Offset"),
    ),
}


def without_weis(role: str, content: dict[str, Any]) -> dict[str, Any]:
    for key in _KEYS.get(role, ()):
        content = _without(content, key.split("."))
    return content


def _without(node: Any, steps: list[str]) -> Any:
    if not isinstance(node, dict) or steps[0] not in node:
        return node
    if len(steps) == 1:
        return {key: value for key, value in node.items() if key != steps[0]}
    return node | {steps[0]: _without(node[steps[0]], steps[1:])}


def requests_of_weis(analysis: dict[str, Any]) -> Iterator[str]:
    """Its variables and constraints that are turned on, which nothing here serves."""
    for key in _KEYS["analysis"]:
        node: Any = analysis
        for step in key.split("."):
            node = node.get(step) if isinstance(node, dict) else None
        if _is_on(node):
            yield key


def _is_on(node: Any) -> bool:
    return isinstance(node, dict) and (node.get("flag") is True or any(map(_is_on, node.values())))
