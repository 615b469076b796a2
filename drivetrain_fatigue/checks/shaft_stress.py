"""Factored von Mises stress under the yield strength, all along the shaft."""

from drivetrain_fatigue.checks.base import Check, Price

STRESS = Check(
    "lss",
    "Shaft stress",
    output="constr_lss_vonmises",
    price=lambda values, _: Price("yield strength", "MPa", 1e6 / values["lss_Xy"]),
    needs_ultimate_loads=True,
    by_frame3dd=True,
)
