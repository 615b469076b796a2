"""Each bearing, and all of them together, last the design life."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from drivetrain_fatigue.checks.base import Check, Price, Priority, Setting
from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.life.bootstrap import LEVEL
from drivetrain_fatigue.physics.reliability import a1

_CONFIDENCE_RANGE = (50.0, 99.0)  # percent; further out, too few draws lie in the tail


@dataclass(frozen=True)
class LifeRequirement:
    name: str  # mb1, mb2 or system
    enabled: bool
    modified: bool
    reliability: float  # percent
    confidence: float | None = None  # percent: the interval whose low end is held, in place of the estimate

    @property
    def a1(self) -> float:
        return a1(self.reliability / 100.0)


def life_requirements(setting: Setting) -> tuple[LifeRequirement, ...]:
    """One for each bearing, and one for the system where the analysis file asks for it."""
    requirements = []
    for name in _names(setting):
        rule, at = setting.rules[f"{name}_life"], setting.rules_place / f"{name}_life"
        if rule["modified"] and "lubrication" not in setting.section:
            (at / "modified").refuse(
                f"is true, but the modeling file has no {setting.section_place.key}.lubrication. Add it."
            )
        percent = rule["reliability"] * (100.0 if rule["reliability"] < 1.0 else 1.0)
        if percent < 50.0:
            (at / "reliability").refuse(f"is {percent:g} %. Give the share that survives, such as 90 or 99.")
        requirements.append(
            LifeRequirement(name, rule["flag"], rule["modified"], percent, _confidence(rule, at))
        )
    return tuple(requirements)


def _confidence(rule: Mapping[str, Any], at: Place) -> float | None:
    given = rule.get("confidence", False)
    if isinstance(given, bool):
        return LEVEL if given else None
    percent = round(given * (100.0 if given < 1.0 else 1.0), 9)
    if not _CONFIDENCE_RANGE[0] <= percent <= _CONFIDENCE_RANGE[1]:
        (at / "confidence").refuse(
            f"is {given:g}, outside {_CONFIDENCE_RANGE[0]:g} to {_CONFIDENCE_RANGE[1]:g} %. "
            "Give the interval whose low end must reach the design life, such as 90."
        )
    return percent


def _names(setting: Setting) -> list[str]:
    bearings = [bearing.name for bearing in setting.arrangement.bearings]
    return [*bearings, "system"] if setting.rules["system_life"]["flag"] else bearings


def _life(name: str, label: str, quantity: str, bearing: str | None) -> Check:
    def price(values: Values, setting: Setting) -> Price:
        exponent = setting.arrangement.life_exponents[name]
        return Price(quantity, "year", 1.0 / (exponent * values["design_life"]))

    return Check(
        f"{name}_life",
        label,
        priority=Priority.LASTING,
        at_most=False,
        applies=lambda setting: name in _names(setting),
        price=price,
        split=lambda whole, *_: [replace(whole, bearing=bearing)],
    )


LIVES = (
    _life("mb1", "MB1 life", "MB1 life", "mb1"),
    _life("mb2", "MB2 life", "MB2 life", "mb2"),
    _life("system", "System life", "system life", None),
)
