"""The last section of a report: what a result assumes, and what it was made from."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from drivetrain_fatigue.report.page import Content, Notes, PageSection, Part, Table, Text, number_at
from drivetrain_fatigue.results.common import InputFile

MOST_FILES = 50
_LONGEST_CHANGE = 200  # characters
_SHOWN_UNITS = {"Pa": "MPa", "kg/m**3": "kg/m³", "kg*m**2": "kg m²"}


def inputs_section(result: Mapping[str, Any]) -> PageSection:
    """For any result that has `inputs`, `assumptions`, `model` and `versions`."""
    inputs = result["inputs"]
    parts: list[Part] = [
        Text(f"Load runs: {inputs['runs']:,}. Samples in them: {inputs['samples']:,}."),
        Notes("Assumptions", result["assumptions"]),
    ]
    if inputs["changes"]:
        changes = [[key, _shortened(value)] for key, value in inputs["changes"].items()]
        parts.append(Table("Changed for this run", ["Key", "Value"], changes, left=2))
    settings = [[key, str(value)] for key, value in (result["model"] | result["versions"]).items()]
    parts += [
        _value_table(result),
        _file_table(inputs["files"]),
        Table("Model and versions", ["Name", "Value"], settings, left=2, folded=True),
    ]
    return PageSection("Inputs and assumptions", parts)


def _shortened(value: object) -> str:
    text = "removed" if value is None else str(value)
    return text if len(text) <= _LONGEST_CHANGE else text[:_LONGEST_CHANGE] + "…"


def _value_table(result: Mapping[str, Any]) -> Table:
    rows: list[list[Content]] = []
    for name, each in result["inputs"]["values"].items():
        key, unit = f"inputs.values.{name}.value", _SHOWN_UNITS.get(each["unit"], each["unit"])
        keys = (
            [f"{key}.{index}" for index in range(len(each["value"]))]
            if isinstance(each["value"], list)
            else [key]
        )
        numbers = [part for one in keys for part in (", ", number_at(result, one, unit, ".6g"))]
        rows.append([name, numbers[1:], each["source"]])
    return Table("Input values", ["Name", "Value", "Source"], rows, left=3, folded=True)


def _file_table(files: list[InputFile]) -> Table:
    """Names without their folders, as the page may be sent to others."""
    rows = [[each["role"], PurePath(each["path"]).name, each["sha256"][:12]] for each in files[:MOST_FILES]]
    if len(files) > MOST_FILES:
        rows.append(["", f"and {len(files) - MOST_FILES:,} more, which the JSON file lists", ""])
    return Table("Input files", ["Role", "File", "Start of its SHA-256"], rows, left=3, folded=True)
