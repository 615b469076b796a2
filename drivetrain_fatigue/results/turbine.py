"""What WISDEM's whole turbine adds to a result."""

from typing import Any, TypedDict


class TurbineFigures(TypedDict, total=False):
    """Masses are in kg and costs in USD. Costs need WISDEM's cost model."""

    nacelle_mass: float
    nacelle_cm: list[float]  # m from the tower's top
    bedplate_mass: float
    generator_mass: float
    rotor_mass: float
    rna_mass: float
    nacelle_cost: float
    turbine_cost: float
    lcoe: float  # USD/MWh
    merit_figures: dict[str, float]  # of a joint optimisation
    design_variables: dict[str, Any]
