"""Roller load round the ring, pressure along the worst roller, and life against play."""

import numpy as np

from drivetrain_fatigue.components.roller_ultimate import NO_EQUILIBRIUM_PRESSURE
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.bearings.rollers.distribution import distribution, life_against_play
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of
from drivetrain_fatigue.physics.bearings.rollers.laminae import POSITIONS
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem, mean_features
from drivetrain_fatigue.results.roller_profiles import (
    LifeAgainstPlay,
    RollerLoading,
    RollerProfiles,
    RowPlace,
)
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.rollers import worst_end

ANGLES = np.arange(0.0, 360.0, 3.0)
_PLAYS = 17
# How far past the band and past zero the life is drawn: a roller's squeeze and gap, in its diameters.
_FURTHER_PRELOAD, _FURTHER_PLAY = 1.2e-3, 2.4e-3


def roller_profiles(rated: RatedDesign) -> dict[str, RollerProfiles]:
    """By the name of each bearing with rollers. It makes no pass over the samples."""
    system = rated.roller_system
    at_mean, against_play = mean_features(rated.clusters)[:, None], _lives_against_play(rated)
    found: dict[str, RollerProfiles] = {}
    for index, bearing in enumerate(system.arrangement.bearings):
        if (own := system.contact_of(index)) is None:
            continue
        end, (plays, lives) = worst_end(rated, index), against_play[own]
        listed = [
            [life if np.isfinite(life) else None for life in kind] for kind in lives[:, index].T.tolist()
        ]
        life: LifeAgainstPlay = {"play": plays.tolist(), "L10r_years": listed[0]}
        if rated.case.operations:
            life["L10mr_years"] = listed[1]
        found[bearing.name] = {
            "rows": _row_places(system, own),
            "angles": ANGLES.tolist(),
            "positions": (0.5 * system.supports.contacts[own].model.rollers.length * POSITIONS).tolist(),
            "mean": _loading(system, own, system.solve_block(at_mean, end)[0][:, 0], end),
            "life_against_play": life,
        }
        if ultimate := _worst_ultimate(rated, own):
            found[bearing.name]["ultimate"] = ultimate
    return found


def _row_places(system: RollerSystem, own: int) -> list[RowPlace]:
    """In the order of `Contact.sides`. A row that takes downwind thrust leans upwind."""
    contact, downwind = system.supports.contacts[own], 1 if system.arrangement.upwind else -1
    model = contact.model
    family, angle = family_of(model.type), model.rollers.contact_angle
    spacing = model.row_spacing(contact.width) if family.tapered else -0.5 * contact.width * (family.rows - 1)
    return [
        {
            "offset": float(-0.5 * side * spacing * downwind) + 0.0,
            "lean": -int(side) * downwind if angle else 0,
        }
        for side in contact.sides
    ]


def _loading(system: RollerSystem, own: int, displacement: np.ndarray, end: int) -> RollerLoading:
    shared = distribution(system.supports, own, displacement, end, ANGLES)
    return {
        "play": float(system.supports.plays[end, own]),
        "roller_loads": np.nan_to_num(shared.roller_loads).round().tolist(),
        "pressures": shared.pressures.round().tolist(),
        "worst_row": shared.worst_row,
        "worst_angle": shared.worst_angle,
    }


def _worst_ultimate(rated: RatedDesign, own: int) -> RollerLoading | None:
    """None without ultimate cases, or if one has no equilibrium."""
    system, cases = rated.roller_system, rated.case.ultimate_case_count
    if not cases:
        return None
    pressures = rated[f"{system.arrangement.roller_bearings[own].name}_pressure"].max(0)
    if pressures.max() >= NO_EQUILIBRIUM_PRESSURE:
        return None
    column = int(pressures.argmax())
    loading = _loading(system, own, rated["roller_displacement"][:, column], column // cases)
    loading["case"] = column % cases
    return loading


def _lives_against_play(rated: RatedDesign) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each bearing with rollers, its plays and `life_against_play` there.

    A pair has one play. Otherwise the other bearing follows through its own band, and stays inside it.
    """
    system = rated.roller_system
    bands, is_pair = system.supports.plays, system.arrangement.layout is Layout.TAPERED_PAIR
    found: list[tuple[np.ndarray, np.ndarray]] = []
    for own in range(bands.shape[1]):
        if is_pair and found:
            found.append(found[0])
            continue
        plays = _plays_to_draw(system, own)
        columns = [
            plays if is_pair or other == own else np.interp(plays, bands[:, own], band)
            for other, band in enumerate(bands.T)
        ]
        lives = life_against_play(system, rated.clusters, np.transpose(columns), rated.case.operations)
        found.append((plays, lives))
    return found


def _plays_to_draw(system: RollerSystem, own: int) -> np.ndarray:
    model, band = system.supports.contacts[own].model, system.supports.plays[:, own]
    rollers = model.rollers
    unit = rollers.diameter / (rollers.sin_alpha if family_of(model.type).tapered else rollers.cos_alpha)
    least, most = min(band[0], 0.0) - _FURTHER_PRELOAD * unit, max(band[-1], 0.0) + _FURTHER_PLAY * unit
    return np.union1d(np.linspace(least, most, _PLAYS), band)
