"""What WISDEM's whole turbine adds to a report."""

from collections.abc import Iterator, Mapping
from typing import Any

from drivetrain_fatigue.report.page import Content, Inline, Number, Part, Table, number_at

Result = Mapping[str, Any]
# Label, key, unit and format. Costs are there only if WISDEM was asked for them.
_FIGURES = (
    ("Nacelle mass", "nacelle_mass", "t", ".1f"),
    ("Nacelle's centre of mass, x", "nacelle_cm.0", "m", ".2f"),
    ("Nacelle's centre of mass, z", "nacelle_cm.2", "m", ".2f"),
    ("Bedplate mass", "bedplate_mass", "t", ".1f"),
    ("Generator mass", "generator_mass", "t", ".1f"),
    ("Rotor mass", "rotor_mass", "t", ".1f"),
    ("Rotor and nacelle mass", "rna_mass", "t", ".1f"),
    ("Nacelle cost", "nacelle_cost", "USD", ".0f"),
    ("Turbine cost", "turbine_cost", "USD", ".0f"),
    ("Levelised cost of energy", "lcoe", "USD/MWh", ".2f"),
)


def turbine_parts(result: Result, titles: Mapping[str, str]) -> Iterator[Part]:
    """`titles` names each column by the start of its keys."""
    if "turbine" not in result:
        return
    header = ["", *titles.values()]
    rows: list[list[Content]] = [
        [name, *(number_at(result, f"{start}turbine.{key}", unit, spec) for start in titles)]
        for name, key, unit, spec in _FIGURES
        if key.partition(".")[0] in result["turbine"]
    ]
    yield Table("WISDEM's figures", header, rows, narrow=True)
    turbines = [(result["start"] if start else result)["turbine"] for start in titles]
    for key, caption in (("merit_figures", "Merit figures"), ("design_variables", "Design variables")):
        if names := result["turbine"].get(key):
            rows = [[name, *(_listed(each[key][name]) for each in turbines)] for name in names]
            yield Table(f"{caption}, in WISDEM's units", header, rows, narrow=True)


def _listed(value: Any) -> list[Inline]:
    if not isinstance(value, list):
        return [Number(value, spec=".5g")]
    return [part for each in value for part in (", ", *_listed(each))][1:]
