"""Each bearing's C0 over its P0 under the ultimate loads."""

from collections.abc import Iterator
from dataclasses import replace

from drivetrain_fatigue.checks.base import Check, Constraint, Price, Setting
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating

MISSING_STATIC_RATING = "is missing, and the fits have no static rating. Give C0 (N), or C0_over_C"


def _refuse_unrated(setting: Setting) -> None:
    for bearing in setting.arrangement.bearings if STATIC_SAFETY.is_on(setting) else ():
        if not has_static_rating(bearing):
            at = setting.section_place / "bearings" / bearing.name / "C0"
            at.refuse(f"{MISSING_STATIC_RATING}, for the static_safety constraint.")


def _for_each_bearing(whole: Constraint, _: Values, setting: Setting) -> Iterator[Constraint]:
    """The output is the required safety over the bearing's, so its limit is 1."""
    for bearing in filter(has_static_rating, setting.arrangement.bearings):
        name = f"{bearing.name}_static"
        price = Price(f"{bearing.name.upper()} static safety", "unit", -1.0 / whole.limit)
        yield replace(whole, name=name, output=f"constr_{name}", limit=1.0, price=price, bearing=bearing.name)


STATIC_SAFETY = Check(
    "static_safety",
    "Static safety",
    limit="lower_bound",
    inputs=lambda rule: {"static_safety_required": rule.get("lower_bound", 1.0)},
    split=_for_each_bearing,
    labels={"mb1_static": "MB1 static load", "mb2_static": "MB2 static load"},
    refuse=_refuse_unrated,
    needs_ultimate_loads=True,
)
