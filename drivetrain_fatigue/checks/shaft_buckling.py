"""The shaft's wall does not buckle under any ultimate case."""

from drivetrain_fatigue.checks.base import Check, Price, Setting
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.shaft.buckling import Interaction, section_interaction
from drivetrain_fatigue.physics.shaft.stress import stations

_LOADS = ("lss_axial_force", "lss_shear_force", "lss_torque", "lss_bending_moment")


def buckling_inputs(setting: Setting) -> tuple[str, ...]:
    return (*setting.arrangement.shaft_inputs, "lss_E", "lss_Xy", *_LOADS)


def buckling_along_shaft(values: Values, setting: Setting) -> Interaction:
    """Stations by load cases, with gamma_f and gamma_n on the loads. The code's own factor stands for gamma_m."""
    shaft = setting.arrangement.shaft(values)
    factor = setting.safety_factors["gamma_f"] * setting.safety_factors["gamma_n"]
    section = shaft.section_at(shaft.positions(stations(setting.arrangement)).reshape(-1, 1))
    axial, shear, torque, moment = (factor * values[name] for name in _LOADS)
    return section_interaction(
        section, shaft.length, (axial, shear, torque, moment), values["lss_E"], values["lss_Xy"]
    )


def _load_ratio(values: Values, setting: Setting) -> Array:
    return buckling_along_shaft(values, setting).load_ratio


SHAFT_BUCKLING = Check(
    "shaft_buckling",
    "Shaft buckling",
    reads=buckling_inputs,
    measure=_load_ratio,
    price=lambda *_: Price("buckling resistance", "%", 0.01),
    needs_ultimate_loads=True,
    if_broken="The shaft's wall could buckle.",
)
