"""What a sweep's runs can be ranked by."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from drivetrain_fatigue.errors import InputError, suggestion
from drivetrain_fatigue.inputs.case import Case


@dataclass(frozen=True)
class Merit:
    """A figure of a run, of which less is better."""

    name: str
    path: str  # in a result
    label: str
    unit: str  # as shown
    per_unit: float  # of the result's units in one of those
    decimals: int
    best: str  # the word for the run that has least

    def of(self, run: Mapping[str, Any]) -> float | None:
        section, key = self.path.split(".")
        return run.get(section, {}).get(key)

    def digits(self, value: float) -> str:
        return f"{value / self.per_unit:.{self.decimals}f}"


MASS = Merit("mass", "mass.total", "Mass", "t", 1e3, 2, "lightest")
MERITS = {
    merit.name: merit
    for merit in (
        MASS,
        Merit("nacelle_mass", "turbine.nacelle_mass", "Nacelle mass", "t", 1e3, 2, "lightest"),
        Merit("nacelle_cost", "turbine.nacelle_cost", "Nacelle cost", "USD", 1.0, 0, "cheapest"),
        Merit("turbine_cost", "turbine.turbine_cost", "Turbine cost", "USD", 1.0, 0, "cheapest"),
        Merit("lcoe", "turbine.lcoe", "LCOE", "USD/MWh", 1.0, 3, "cheapest"),
    )
}
_OTHER_NAMES = {"msa_mass": "mass", "cost": "nacelle_cost"}


def choose_merit(case: Case, name: str | None) -> Merit:
    """Without a name, the case's own merit figure if runs can be ranked by it, and else the assembly's mass."""
    if name is None:
        return MERITS.get(next(iter(case.analysis.merit_figures), ""), MASS)
    key = str(name).strip().lower().replace("-", "_")
    merit = MERITS.get(_OTHER_NAMES.get(key, key))
    if merit is None:
        raise InputError(f"A sweep cannot be ranked by '{name}'. {suggestion(key, MERITS)}")
    return merit


def merit_of(result: Mapping[str, Any]) -> Merit:
    """Of a sweep's result. One that names none was ranked by mass."""
    return MERITS[result.get("ranked_by", MASS.name)]


def shown_merits(result: Mapping[str, Any]) -> list[Merit]:
    """The one that ranks the runs, then the nacelle's if they have them, and last the assembly's mass."""
    around = [MERITS[name] for name in ("nacelle_mass", "nacelle_cost") if MERITS[name].of(result["runs"][0])]
    ranking = merit_of(result)
    return [*dict.fromkeys([*[ranking] * (ranking is not MASS), *around]), MASS]
