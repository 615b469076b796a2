"""What a comparison holds fixed, and the map from a run's samples to the loads on the bearings."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from drivetrain_fatigue.checks.life import LIVES
from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.values import SECTION_KEYS
from drivetrain_fatigue.loads.convert import features_of
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.exact import rate_samples
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.springs import X
from drivetrain_fatigue.studies.compare.load_maps import LinearMap, LoadMap, SolvedMap
from drivetrain_fatigue.studies.rating.rated import RatedDesign

# The inertia acts only with platform motion, so a case without it may well leave it out.
_NOT_DESIGN = ("design_life", "rated_rpm", "generator_rotor_inertia")
_BY_BEARING = ("roller_diameter", "roller_length", "contact_angle")
_KEYS = {
    variable.name: ".".join(variable.home.split(".")[-2:]) for variable in DESIGN_VARIABLES
} | SECTION_KEYS
_BASIC_LIVES = {f"{check.key}.modified": None for check in LIVES}
_MOST_NAMED = 5


def load_map(case: Case, loads: LoadSet) -> LoadMap:
    """With a band of play, a pass over the loads first finds the end at which each bearing's life is shorter."""
    arrangement, rated = case.arrangement, _rated(case)
    if not arrangement.roller_bearings:
        on_bearings = -rated["influence"][: len(arrangement.bearings), :3]
        return LinearMap(arrangement, rated.rows, on_bearings, rated["row_influence"])
    system = rated.roller_system
    ends = rate_samples(system, loads).years().argmin(0)  # it also names a load that has no equilibrium
    return SolvedMap(arrangement, system.rows, RollerSystem(arrangement, system.values), tuple(ends.tolist()))


@lru_cache(maxsize=64)
def _rated(case: Case) -> RatedDesign:
    """On one sample at rest, as nothing that is read from it depends on the loads."""
    features = features_of(case.load_request.options)
    at_rest = LoadSet.from_arrays(
        [dict.fromkeys((*features, "rpm"), np.zeros(1)) | {"dt": np.ones(1)}], [1.0], features
    )
    return RatedDesign.of(
        case.with_changes({"lubrication": None, "shaft_fatigue.flag": None} | _BASIC_LIVES), at_rest
    )


def design_of(case: Case) -> dict[str, Any]:
    """The hardware, by input key where it has one. Stiffness and play are left out, as conditions."""
    arrangement = case.arrangement
    design: dict[str, Any] = {
        "arrangement": str(arrangement.layout),
        "drive": "direct" if arrangement.direct_drive else "geared",
        "rotor": "upwind" if arrangement.upwind else "downwind",
        **{f"{bearing.name}.type": bearing.type.name for bearing in arrangement.bearings},
    }
    if arrangement.layout is Layout.TAPERED_PAIR:
        design["bearings.mounting"] = "back_to_back" if arrangement.back_to_back else "face_to_face"
        design["bearings.preload"] = arrangement.preload
    for name in case.sourced:
        if name not in _NOT_DESIGN + _BY_BEARING:
            design[_KEYS.get(name, name)] = np.asarray(case.values[name]).tolist()
    for bearing in arrangement.bearings:
        own = {key: _rated(case).number(f"{bearing.name}_{key}") for key in ("C", "width", "pitch_diameter")}
        own |= vars(bearing.factors) if bearing.type.carries_thrust else {"X1": bearing.factors.X1}
        design[f"{bearing.name}.carries_thrust"] = bool(bearing.springs.holds[X])
        design |= {f"{bearing.name}.{key}": float(value) for key, value in own.items()}
        if bearing.rollers:
            design |= {
                f"{bearing.name}.rollers.{key}": value for key, value in _rollers_of(case, bearing).items()
            }
    return design


def _rollers_of(case: Case, bearing: Bearing) -> dict[str, float]:
    model, rated = bearing.roller_model, _rated(case)
    rollers, family = model.rollers, family_of(bearing.type)
    found = {key: getattr(rollers, key) for key in ("diameter", "length", "contact_angle")}
    found["count"] = rated.number(f"{bearing.name}_count")
    found["row_spacing"] = model.row_spacing(rated.number(f"{bearing.name}_width"))
    if family.spherical:
        found["osculation"] = rollers.osculation
    else:
        found["crown"] = family.crown if rollers.crown is None else rollers.crown
    return {key: float(value) for key, value in found.items()}


def refuse_other_designs(names: Sequence[str], designs: Sequence[Mapping[str, Any]]) -> None:
    first = designs[0]
    for name, design in zip(names, designs, strict=True):
        changed = [
            f"{key} is {_shown(design.get(key))} against {_shown(first.get(key))}"
            for key in {**first, **design}
            if not _same(first.get(key), design.get(key))
        ]
        if changed:
            more = f"; and {len(changed) - _MOST_NAMED} more" if len(changed) > _MOST_NAMED else ""
            raise InputError(
                f"{name} is not the design of {names[0]}: {'; '.join(changed[:_MOST_NAMED])}{more}. "
                "`compare` rates one design under different conditions. Give every case the same geometry file "
                "and bearings, or rate each design with `evaluate`."
            )


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, float | list) and isinstance(other, float | list):
        return bool(np.allclose(one, other, rtol=1e-9, atol=0.0))
    return bool(one == other)


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    return "not set" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
