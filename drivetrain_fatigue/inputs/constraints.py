"""Every check on a design: which output it limits, and whether the analysis file turns it on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from drivetrain_fatigue.inputs.documents import SECTION, Documents
from drivetrain_fatigue.inputs.lubrication import MISSING_STATIC_RATING, LifeRequirement
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating

SEAT_TOLERANCE = 5e-4  # m; how closely a seat must match a given bore


@dataclass(frozen=True)
class Price:
    """The engineer's quantity behind a limit: one `unit` more of it moves the limit by `limit_per_unit`."""

    quantity: str
    unit: str
    limit_per_unit: float


@dataclass(frozen=True)
class Constraint:
    name: str
    output: str  # promoted name in the model
    limit: float
    at_most: bool  # else at least
    enabled: bool = True
    unit: str = ""  # none for a ratio
    indices: tuple[int, ...] | None = None  # into the flattened output
    geometric: bool = False  # a design that breaks it cannot be built at all
    price: Price | None = None

    @property
    def sign(self) -> float:
        """Times (value - limit), it is positive where the constraint is broken."""
        return 1.0 if self.at_most else -1.0


def read_constraints(
    documents: Documents,
    arrangement: Arrangement,
    requirements: tuple[LifeRequirement, ...],
    values: Mapping[str, Any],
    ultimate_cases: int,
) -> tuple[Constraint, ...]:
    flags = documents.analysis.checked["constraints"]["drivetrain"]
    place = documents.analysis.place / "constraints.drivetrain"
    for name, limit in (("misalignment", "upper_bound"), ("static_safety", "lower_bound")):
        if flags[name]["flag"] and limit not in flags[name]:
            (place / name / limit).refuse(
                "is missing. There is no default: take it from the maker or your standard."
            )
    for bearing in arrangement.bearings if flags["static_safety"]["flag"] else ():
        if not has_static_rating(bearing):
            at = documents.modeling.place / SECTION / "bearings" / bearing.name / "C0"
            at.refuse(f"{MISSING_STATIC_RATING}, for the static_safety constraint.")
    return (
        *(_shaft_checks(flags, values) if ultimate_cases else ()),
        *_life_checks(requirements, arrangement, values),
        *_room_checks(flags, arrangement),
        *_bore_checks(flags, arrangement),
        *(_misalignment_checks(flags["misalignment"], arrangement, ultimate_cases) if ultimate_cases else ()),
        *(_static_checks(flags["static_safety"], arrangement) if ultimate_cases else ()),
    )


def _shaft_checks(flags: dict[str, Any], values: Mapping[str, Any]) -> Iterator[Constraint]:
    for name, output, price in (
        ("lss", "lss_vonmises", Price("yield strength", "MPa", 1e6 / values["lss_Xy"])),
        (
            "shaft_deflection",
            "shaft_deflection",
            Price("allowed deflection", "mm", 1e-3 / values["shaft_deflection_allowable"]),
        ),
        ("shaft_angle", "shaft_angle", Price("allowed angle", "deg", 1.0 / values["shaft_angle_allowable"])),
    ):
        yield Constraint(name, f"constr_{output}", 1.0, True, flags[name]["flag"], price=price)


def _life_checks(
    requirements: tuple[LifeRequirement, ...], arrangement: Arrangement, values: Mapping[str, Any]
) -> Iterator[Constraint]:
    for each in requirements:
        label = "system life" if each.name == "system" else f"{each.name.upper()} life"
        price = Price(label, "year", 1.0 / (arrangement.life_exponents[each.name] * values["design_life"]))
        yield Constraint(
            f"{each.name}_life", f"constr_{each.name}_life", 1.0, False, each.enabled, price=price
        )


def _static_checks(section: dict[str, Any], arrangement: Arrangement) -> Iterator[Constraint]:
    for bearing in filter(has_static_rating, arrangement.bearings) if "lower_bound" in section else ():
        name = f"{bearing.name}_static"
        price = Price(f"{bearing.name.upper()} static safety", "unit", -1.0 / section["lower_bound"])
        yield Constraint(name, f"constr_{name}", 1.0, True, section["flag"], price=price)


def _room_checks(flags: dict[str, Any], arrangement: Arrangement) -> Iterator[Constraint]:
    def gap(name: str, output: str, enabled: bool, quantity: str) -> Constraint:
        return Constraint(
            name, output, 0.0, False, enabled, "m", geometric=True, price=Price(quantity, "m", 1.0)
        )

    yield gap(
        "bearing_spacing", "constr_bearing_spacing", flags["bearing_spacing"]["flag"], "gap beside a bearing"
    )
    yield gap("inner_radius", "constr_wall", True, "least inner radius")
    if arrangement.direct_drive:
        yield gap("bearing_clearance", "constr_bearing_clearance", True, "gap around a bearing")


def _bore_checks(flags: dict[str, Any], arrangement: Arrangement) -> Iterator[Constraint]:
    for bearing in arrangement.bearings:
        bore = bearing.datasheet.bore
        if bore is not None:
            limits = (bore - SEAT_TOLERANCE, bore + SEAT_TOLERANCE)
        elif bearing.curves is not None and flags["bore_range"]["flag"]:
            limits = bearing.curves.bore_range
        else:
            continue
        for side, limit, words in zip(("min", "max"), limits, ("smallest", "largest"), strict=True):
            if limit > 0:
                price = Price(f"{words} {bearing.name.upper()} bore", "m", 1.0)
                name = f"{bearing.name}_{side}_bore"
                yield Constraint(name, f"{bearing.name}_bore", limit, side == "max", unit="m", price=price)


def _misalignment_checks(
    section: dict[str, Any], arrangement: Arrangement, cases: int
) -> Iterator[Constraint]:
    for index, bearing in enumerate(arrangement.bearings):
        if bearing.type.self_aligning and "upper_bound" in section:
            yield Constraint(
                f"{bearing.name}_misalignment",
                "misalignment",
                section["upper_bound"],
                True,
                section["flag"],
                "deg",
                indices=tuple(range(index * cases, (index + 1) * cases)),
                price=Price(f"allowed {bearing.name.upper()} misalignment", "deg", 1.0),
            )
