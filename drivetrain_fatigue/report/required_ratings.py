"""The least load ratings with which a bearing would pass a design's checks, from the result alone."""

from dataclasses import dataclass
from typing import ClassVar

from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES
from drivetrain_fatigue.report.wording import required_life
from drivetrain_fatigue.results.design import DesignResult

_LAMINA_EXPONENT = 4.0  # at given roller loads, ISO/TS 16281's life goes with this power of C


@dataclass(frozen=True)
class RequiredRatings:
    """In N and Pa. None where the case sets no such limit."""

    life: str  # the one that the life constraint holds, in words
    C: float
    C_for_basic_life: float | None
    P0: float | None
    pressure: float | None
    C0: float | None

    METHOD: ClassVar[tuple[str, ...]] = (
        "The least C scales the assumed bearing's until its life just meets the requirement, under the same loads. A "
        "reference life holds only for like rollers, profile and play: please rate your bearing on the load tables.",
        "The least C0 is P0 times the static safety that is asked for. For a limit on contact pressure, it is the "
        "assumed C0 times the square of the pressure over its limit. With both, it is the larger.",
    )


def allowed_pressure(result: DesignResult, name: str) -> float | None:
    """In Pa, whether its check is on or off."""
    share, pressure = result["constraints"].get(f"{name}_pressure"), result["bearings"][name].get("pressure")
    return pressure / share if share and pressure else None


def required_ratings(result: DesignResult, name: str) -> RequiredRatings:
    bearing, values = result["bearings"][name], result["constraints"]
    enforced = {check["name"] for check in result["checks"] if check["enabled"]}
    exponent, has_rollers = BEARING_TYPES[bearing["type"]].exponent, "rollers" in bearing
    wanted, design_life = (
        result["life_requirements"][name],
        result["inputs"]["values"]["design_life"]["value"],
    )
    # A life constraint's value is the ratio of the lives, to the power of one over the exponent.
    least = bearing["C"] * values[f"{name}_life"] ** -(exponent / _LAMINA_EXPONENT if has_rollers else 1.0)
    basic = bearing["C"] * (design_life / bearing["L10_years"]) ** (1.0 / exponent)
    powers = {f"{name}_static": 1, f"{name}_pressure": 2}
    shares = [values[check] ** power for check, power in powers.items() if check in enforced]
    rating, safety = bearing.get("C0"), bearing.get("static_safety")
    return RequiredRatings(
        life=required_life(result, name),
        C=least,
        C_for_basic_life=basic if has_rollers or wanted["modified"] else None,
        P0=rating / safety if rating and safety else None,
        pressure=allowed_pressure(result, name) if f"{name}_pressure" in enforced else None,
        C0=rating * max(shares) if rating and shares else None,
    )
