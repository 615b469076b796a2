"""The bedplate or the nose as part of our own search, with its values from WISDEM's last analysis."""

from dataclasses import replace
from typing import Any

import numpy as np

from drivetrain_fatigue.checks.base import Constraint, Kind, Price, Priority
from drivetrain_fatigue.components.nacelle import NACELLE_VARIABLES, NacelleFrame
from drivetrain_fatigue.design_variables.base import DRIVETRAIN, DesignVariable, FreeVariable
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import Documents
from drivetrain_fatigue.inputs.surroundings import Surroundings
from drivetrain_fatigue.physics.nacelle.frame import frame_inputs
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.studies.rating.model import assembly_chain
from drivetrain_fatigue.wisdem_adapter.drivetrain import has_true_loads
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

NACELLE_MASS = "nacelle_mass"
_VARIABLES = [
    DesignVariable(key, name or key, f"{DRIVETRAIN}.{home}", labels, scale=scale)
    for key, name, home, labels, scale in (
        ("bedplate_flange_width", "", "bedplate.flange_width", ("Bedplate's flange width",), 1.0),
        ("bedplate_flange_thickness", "", "bedplate.flange_thickness", ("Bedplate's flange",), 0.1),
        ("bedplate_web_thickness", "", "bedplate.web_thickness", ("Bedplate's web",), 0.1),
        ("nose_wall_thickness", "", "nose.wall_thickness", ("Nose's wall at the root", "At the tip"), 0.1),
        ("bedplate_wall_thickness", "", "bedplate.wall_thickness", ("Bedplate's wall",) * 4, 0.1),
        ("generator_length", "L_generator", "generator.length", ("Generator's length",), 1.0),
    )
]
_ROOM = {
    "length": "length to spare at the tower",
    "height": "height for the bedplate",
    "access": "room for access",
    "ecc": "bedplate's length over its height",
}
_OTHER_STARTS = ({"L_h1": 0.0, "L_12": 0.25}, {"L_h1": 0.0, "L_12": 0.9})
_SERVED = {
    *(f"design_variables.drivetrain.{variable.key}.flag" for variable in _VARIABLES),
    *(f"constraints.drivetrain.{key}.flag" for key in ("bedplate", *_ROOM)),
}
_CHOICES = {
    "overhang": ("outer_shape.overhang", "m"),
    "drive_height": ("outer_shape.distance_tt_hub", "m"),
    **{variable.name: (variable.key, "m") for variable in _VARIABLES},
}


def is_served(case: Case) -> bool:
    """Whether our own search can do all that the analysis file asks."""
    analysis = case.analysis
    served = _SERVED if has_true_loads(case) else set()
    merits = [(MERIT_FIGURE,), *[(NACELLE_MASS,)] * has_true_loads(case)]
    return (
        served.issuperset(analysis.wisdem_flags)
        and analysis.merit_figures in merits
        and analysis.solver == "SLSQP"
    )


def is_sized(case: Case) -> bool:
    """Whether a served case asks anything of the nacelle."""
    return bool(case.analysis.wisdem_flags) or case.analysis.merit_figures != (MERIT_FIGURE,)


def _frame(case: Case) -> dict[str, NacelleFrame]:
    return {"nacelle": NacelleFrame(setting=case.setting)}


def with_nacelle(case: Case, turbine: Turbine, loads: LoadSet) -> Case:
    """`case` is resolved, at the design where the turbine has last run."""
    if not is_sized(case):
        return case
    names = [*frame_inputs(case.arrangement), "bedplate_Xy", "R_generator", "rho_fiberglass"]
    names += ["access_diameter"] * case.arrangement.direct_drive
    values: dict[str, Any] = {
        name: turbine.of_the_nacelle(name).squeeze()[()]
        for name in names
        if name in (*NACELLE_VARIABLES, "L_generator", "gearbox_mass") and name not in case.sourced
    }
    around = Surroundings(
        _frame,
        values | {"remaining_mass": 0.0},
        tuple(_constraints(case, values["bedplate_Xy"])),
        tuple(_variables(case, turbine)),
        case.analysis.merit_figures[0],
        _CHOICES,
    )
    modelled = assembly_chain(replace(case, surroundings=around), loads)[NACELLE_MASS][0]
    remaining = max(turbine.figures()["nacelle_mass"] - modelled, 0.0)
    return replace(case, surroundings=replace(around, values=values | {"remaining_mass": remaining}))


def exploring(case: Case) -> Case:
    """A geared bedplate gives more than one optimum, as MB2 may stand on either side of the tower's axis."""
    if not is_sized(case) or case.arrangement.direct_drive:
        return case
    return replace(case, surroundings=replace(case.surroundings, other_starts=_OTHER_STARTS))


def _is_on(case: Case, section: str, key: str) -> bool:
    return f"{section}.drivetrain.{key}.flag" in case.analysis.wisdem_flags


def _constraints(case: Case, yield_strength: float) -> list[Constraint]:
    price = Price("bedplate's yield strength", "MPa", 1e6 / yield_strength)
    stress = [Constraint("bedplate", "constr_bedplate", 1.0, True, price=price)]
    room = [
        Constraint(
            key,
            f"constr_{key}",
            0.0,
            False,
            kind=Kind.LENGTH,
            priority=Priority.BUILDABLE,
            price=Price(words, "m", 1.0),
        )
        for key, words in _ROOM.items()
    ]
    return [constraint for constraint in (*stress, *room) if _is_on(case, "constraints", constraint.name)]


def _variables(case: Case, turbine: Turbine) -> list[FreeVariable]:
    """Their bounds have WISDEM's defaults."""
    found = []
    for variable in _VARIABLES:
        if _is_on(case, "design_variables", variable.key):
            rule = turbine.analysis["design_variables"]["drivetrain"][variable.key]
            if not 0.0 < rule["lower_bound"] <= rule["upper_bound"]:
                (case.documents.analysis.place / "design_variables.drivetrain" / variable.key).refuse(
                    "needs a lower_bound over 0 and an upper_bound that is no less."
                )
            found.append(FreeVariable(variable, rule["lower_bound"], rule["upper_bound"]))
    return found


def with_sized_nacelle(case: Case) -> Documents:
    """The case's documents, with the nacelle's variables written into the geometry."""
    geometry = case.documents.geometry
    for free in case.surroundings.variables:
        value: Any = free.variable.written(case.values[free.name])
        if free.name == "bedplate_wall_thickness":
            value = {"grid": np.linspace(0.0, 1.0, len(value)).tolist(), "values": value}
        geometry = geometry.with_value(free.variable.home.split(".")[1:], value)
    return replace(case.documents, geometry=geometry)
