"""The shaft's fatigue, buckling and seats as a result reports them, with their warnings."""

from collections.abc import Iterator

import numpy as np

from drivetrain_fatigue.checks.shaft_buckling import buckling_along_shaft, buckling_inputs
from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.schema import look_up
from drivetrain_fatigue.inputs.shaft_fatigue import fatigue_material, material_by_density
from drivetrain_fatigue.physics.bearings.rows import at_samples
from drivetrain_fatigue.physics.life.rating import LONGEST_LIFE
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.fatigue.count import why_uncountable
from drivetrain_fatigue.physics.shaft.seat import seat_inputs, seat_loads, seats
from drivetrain_fatigue.physics.shaft.stress import stations
from drivetrain_fatigue.results.shaft import RatedBuckling, RatedFatigue, RatedSeat, RatedShaft
from drivetrain_fatigue.studies.rating.intervals import spread_of
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.shaft_count import shaft_count, share_in_passing

_SLOWEST_RATE = 10.0  # Hz
_SEAT_SAMPLES = 20_000  # of the runs' own, evenly spaced: ovalisation has no limit to be exact against
_FLANGE_OVER_HUB = 0.6  # WISDEM's default


def rated_shaft(rated: RatedDesign) -> RatedShaft:
    shaft: RatedShaft = {"seats": _seats(rated)}
    if why_uncountable(rated.loads) is None:
        shaft["fatigue"] = _fatigue(rated)
    if rated.case.ultimate_case_count:
        shaft["buckling"] = _buckling(rated)
    geometry = rated.case.documents.geometry.checked
    if hub := look_up(geometry, "components.hub.diameter"):
        ratio = look_up(geometry, "components.hub.flange_OD2hub_D")
        shaft["hub_flange_diameter"] = hub * (ratio if isinstance(ratio, int | float) else _FLANGE_OVER_HUB)
    if isinstance(overhang := look_up(geometry, "components.drivetrain.outer_shape.overhang"), int | float):
        shaft["tower_axis"] = float(
            abs(overhang) / np.cos(np.radians(rated.number("tilt"))) - rated.number("hub_offset")
        )
    return shaft


def _fatigue(rated: RatedDesign) -> RatedFatigue:
    count, model, years = rated.once(shaft_count), rated.case.fatigue_model, rated.number("design_life")
    utilisation, damage = count.utilisation(years), years * count.yearly.max(-1)
    worst, positions = int(utilisation.argmax()), model.positions(rated.beam_values)
    slope = float(model.slopes[worst, 1])
    found: RatedFatigue = {
        "material": fatigue_material(rated.case.documents),
        "station": model.stations[worst].name,
        "utilisation": float(utilisation[worst]),
        "damage": float(utilisation[worst] ** slope),
        "life_years": _life(years, utilisation[worst] ** slope),
        "by_bin": count.shares_by_bin(worst).tolist(),
        "stations": [
            {
                "name": station.name,
                "position": at,
                "utilisation": own,
                "damage_normal": normal,
                "damage_shear": shear,
            }
            for station, at, own, (normal, shear) in zip(
                model.stations, positions.tolist(), utilisation.tolist(), damage.tolist(), strict=True
            )
        ],
        "runs_counted": len(count.share.runs),
        "curves": {place: vars(curve).copy() for place, curve in model.curves.items()},
    }
    near = utilisation > 0.8 * utilisation[worst]  # only those could govern on other seeds

    def of_years(yearly: np.ndarray) -> np.ndarray:
        return ((years * yearly + 1e-300) ** (2.0 / model.slopes[near, 1, None, None])).sum(1).max(0) ** 0.5

    if spread := spread_of(count.share.loads, count.by_block[:, :, near], of_years):
        ends = found["utilisation"] / spread.value * np.array(spread.interval())
        found["utilisation_interval"], found["damage_interval"] = ends.tolist(), (ends**slope).tolist()
        found["life_interval_years"] = [_life(years, end**slope) for end in ends[::-1]]
    return found


def _life(years: float, damage: float) -> float:
    return float(1.0 / (damage / years + 1.0 / LONGEST_LIFE))


def _buckling(rated: RatedDesign) -> RatedBuckling:
    setting, fractions = rated.case.setting, stations(rated.case.arrangement)
    values = {
        name: rated[name] if rated[name].ndim > 1 else rated[name].squeeze()[()]
        for name in buckling_inputs(setting)
    }
    shaft, ratios = setting.arrangement.shaft(values), rated["constr_shaft_buckling"]
    shown = np.repeat(shaft.segment_lengths > 0, len(fractions))
    return {
        "load_ratio": float(ratios.max()),
        "interaction": float(buckling_along_shaft(values, setting).total.max()),
        "position": shaft.positions(fractions).ravel()[shown].tolist(),
        "load_ratios": ratios.max(1)[shown].tolist(),
    }


def _seats(rated: RatedDesign) -> dict[str, RatedSeat]:
    arrangement = rated.case.arrangement
    values = {name: rated[name].squeeze()[()] for name in seat_inputs(arrangement)}
    block, turns = _typical_samples(
        rated.clusters if arrangement.roller_bearings else share_in_passing(rated.loads).loads
    )
    if arrangement.roller_bearings:
        system = rated.roller_system
        ends = [
            np.array(system.bearing_loads(block, *system.solve_block(block, end)))
            for end in range(system.ends)
        ]
    else:
        ends = [at_samples(rated["influence"], block)]
    radial = np.array([seat_loads(arrangement, reactions, values) for reactions in ends])
    found: dict[str, RatedSeat] = {}
    for index, (bearing, seat) in enumerate(
        zip(arrangement.bearings, seats(arrangement, values), strict=True)
    ):
        exponent = bearing.type.exponent
        load = float(
            ((radial[:, index] ** exponent * turns).sum(-1).max() / (turns.sum() or 1.0)) ** (1.0 / exponent)
        )
        found[bearing.name] = {"load": load, "ovalisation": load * seat.ovalisation(rated.number("lss_E"))}
        if rated.case.ultimate_case_count:
            found[bearing.name]["hoop_ratio"] = float(rated["constr_seat_stress"][index].max())
    return found


def _typical_samples(loads: LoadSet) -> tuple[np.ndarray, np.ndarray]:
    """One block, and the revolutions that each of its samples stands for."""
    every = max(loads.sample_count // _SEAT_SAMPLES, 1) if loads.is_time_series else 1
    blocks = [block[:, ::every] for block in loads.blocks()]
    repeats = np.repeat(loads.repeats_per_year(), [block.shape[1] for block in blocks])
    block = np.hstack(blocks)
    return block, repeats * loads.revolutions_of(block)


def shaft_warnings(rated: RatedDesign, shaft: RatedShaft, length: float) -> Iterator[Caution]:
    case, loads = rated.case, rated.loads
    if reason := why_uncountable(loads):
        yield Caution("shaft_fatigue_unrated", f"The shaft's fatigue was not rated: {reason}.")
    else:
        yield from _fatigue_warnings(case, loads, shaft["fatigue"])
    if case.arrangement.direct_drive:  # its shaft turns round the nose, and is bolted to the hub's whole face
        return
    flange, diameter = shaft.get("hub_flange_diameter", np.inf), rated.number("lss_diameter")
    if diameter > 1.001 * flange:
        yield Caution(
            "past_hub_flange",
            f"The shaft is {diameter:.2f} m wide at the hub, whose flange is {flange:.2f} m.",
        )
    if (behind := length - shaft.get("tower_axis", np.inf)) > 1e-3:
        yield Caution(
            "past_tower_axis",
            f"The shaft ends {behind:.2f} m behind the tower's axis, before any gearbox. `shaft_length` can limit it.",
        )


def _fatigue_warnings(case: Case, loads: LoadSet, fatigue: RatedFatigue) -> Iterator[Caution]:
    rates = np.concatenate([shard.lengths for shard in loads.shards]) / [run.seconds for run in loads.runs]
    if rates.min() < 0.999 * _SLOWEST_RATE:
        yield Caution(
            "slow_sampling",
            f"Runs are sampled at as little as {rates.min():.3g} Hz. Under {_SLOWEST_RATE:g} Hz the count misses "
            "peaks, and the shaft's fatigue utilisation is low: by about 1.5 % at 5 Hz, and 8 % at 1 Hz.",
        )
    if fatigue["material"] != material_by_density(case.documents):
        yield Caution(
            "fatigue_material",
            f"The shaft's S-N curve is that of {fatigue['material'].replace('_', ' ')}, but its density of "
            f"{case.values['lss_rho']:g} kg/m3 is not. Stiffness and yield strength come from the geometry file.",
        )


def shaft_assumptions(rated: RatedDesign, shaft: RatedShaft) -> Iterator[str]:
    if fatigue := shaft.get("fatigue"):
        yield (
            f"The shaft's fatigue is rated as {fatigue['material'].replace('_', ' ')}, on standards taken second-hand. "
            "Cycles between runs, such as from start to stop, fretting and the flange's bolts are not counted."
        )
        if fatigue["runs_counted"] < len(rated.loads.runs):
            yield (
                f"The shaft's fatigue is from {fatigue['runs_counted']:,} of the {len(rated.loads.runs):,} runs, "
                "spread over the bins. Turn `shaft_fatigue` on to count them all."
            )
    yield (
        "Each seat is a plain cylinder whose ends the hub and the gearbox coupling hold round, with no help from the "
        "bearing's ring. With a free end it ovalises many times more. Ring creep is not modelled."
    )
