"""What a comparison holds fixed, and the linear map from a run's samples to the loads on the bearings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from drivetrain_fatigue.checks.life import LIVES
from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.values import SECTION_KEYS
from drivetrain_fatigue.loads.convert import features_of
from drivetrain_fatigue.physics.arrangement import Arrangement, Layout
from drivetrain_fatigue.physics.bearings.rows import RollingRow
from drivetrain_fatigue.physics.life.rating import weibull_slope
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.springs import X
from drivetrain_fatigue.studies.rating.rated import RatedDesign

# The inertia acts only with platform motion, so a case without it may well leave it out.
_NOT_DESIGN = ("design_life", "rated_rpm", "generator_rotor_inertia")
_KEYS = {
    variable.name: ".".join(variable.home.split(".")[-2:]) for variable in DESIGN_VARIABLES
} | SECTION_KEYS
_BASIC_LIVES = {f"{check.key}.modified": None for check in LIVES}
_MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class LoadMap:
    """It holds no load rating: the cases share theirs, so it cancels in every ratio."""

    arrangement: Arrangement
    features: tuple[str, ...]
    rows: tuple[RollingRow, ...]
    on_bearings: np.ndarray  # the shaft's force: bearings by (x, y, z) by features and a constant
    on_rows: np.ndarray

    @classmethod
    def of(cls, case: Case) -> "LoadMap":
        rated = _rated(case)
        on_bearings = -rated["influence"][: len(case.arrangement.bearings), :3]
        return cls(case.arrangement, rated.loads.features, rated.rows, on_bearings, rated["row_influence"])

    def rows_of(self, bearing: int) -> list[int]:
        return [index for index, row in enumerate(self.rows) if row.bearing == bearing]

    def damage(self, by_row: np.ndarray, bearing: int) -> np.ndarray:
        """A bearing's damage from that of the rows, which are the last axis. Its rows fail as one."""
        slope = weibull_slope(self.arrangement.bearings[bearing].type.exponent)
        return (by_row[..., self.rows_of(bearing)] ** slope).sum(-1) ** (1.0 / slope)


@lru_cache(maxsize=64)
def _rated(case: Case) -> RatedDesign:
    """On one sample at rest, as nothing that is read from it depends on the loads."""
    features = features_of(case.load_request.options)
    at_rest = LoadSet.from_arrays(
        [dict.fromkeys((*features, "rpm"), np.zeros(1)) | {"dt": np.ones(1)}], [1.0], features
    )
    return RatedDesign.of(case.with_changes({"lubrication": None} | _BASIC_LIVES), at_rest)


def design_of(case: Case) -> dict[str, Any]:
    """The hardware, by input key where it has one. Stiffness is left out, so that rigid can meet flexible."""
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
        if name not in _NOT_DESIGN:
            design[_KEYS.get(name, name)] = np.asarray(case.values[name]).tolist()
    for bearing in arrangement.bearings:
        own = {key: _rated(case).number(f"{bearing.name}_{key}") for key in ("C", "width", "pitch_diameter")}
        own |= vars(bearing.factors) if bearing.type.carries_thrust else {"X1": bearing.factors.X1}
        design[f"{bearing.name}.carries_thrust"] = bool(bearing.springs.holds[X])
        design |= {f"{bearing.name}.{key}": float(value) for key, value in own.items()}
    return design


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
