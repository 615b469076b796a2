"""Factored hoop stress in the wall under each bearing, under the yield strength."""

from drivetrain_fatigue.checks.base import Check, Price, Setting
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.shaft.seat import seat_inputs, seat_loads, seats


def _hoop_ratio(values: Values, setting: Setting) -> Array:
    """Bearings by load cases."""
    arrangement = setting.arrangement
    loads = seat_loads(arrangement, values["ultimate_reactions"], values)
    stresses = [seat.hoop_stress * load for seat, load in zip(seats(arrangement, values), loads, strict=True)]
    return dual.stack(stresses) * (setting.gamma / values["lss_Xy"])


SEAT_STRESS = Check(
    "seat_stress",
    "Hoop stress at the seats",
    reads=lambda setting: (*seat_inputs(setting.arrangement), "lss_Xy", "ultimate_reactions"),
    measure=_hoop_ratio,
    price=lambda values, setting: Price("allowed hoop stress", "MPa", 1e6 * setting.gamma / values["lss_Xy"]),
    needs_ultimate_loads=True,
    if_broken="The wall under a bearing could yield.",
)
