"""The components that rate a main-shaft assembly, in the order in which they run."""

from drivetrain_fatigue.checks import CHECKS
from drivetrain_fatigue.checks.shaft_fatigue import SHAFT_FATIGUE
from drivetrain_fatigue.components.assembly_mass import AssemblyMass
from drivetrain_fatigue.components.beam import MomentReactingBeam
from drivetrain_fatigue.components.bearing_fit import BearingFit
from drivetrain_fatigue.components.bearing_life import BearingLife
from drivetrain_fatigue.components.bearing_room import BearingRoom
from drivetrain_fatigue.components.chained import ChainedComponent
from drivetrain_fatigue.components.check import CheckMeasure
from drivetrain_fatigue.components.condensed_shaft import CondensedShaft
from drivetrain_fatigue.components.equivalent_load import DamageEquivalentLoad
from drivetrain_fatigue.components.fatigue_limit import FatigueLimit
from drivetrain_fatigue.components.modified_load import ModifiedEquivalentLoad
from drivetrain_fatigue.components.reference_life import ReferenceLife
from drivetrain_fatigue.components.roller_damage import RollerDamage
from drivetrain_fatigue.components.roller_fit import RollerFit
from drivetrain_fatigue.components.roller_ultimate import RollerUltimate
from drivetrain_fatigue.components.row_loads import RowLoads
from drivetrain_fatigue.components.shaft_fatigue import ShaftFatigue
from drivetrain_fatigue.components.shaft_geometry import ShaftGeometry
from drivetrain_fatigue.components.shaft_stress import ShaftStress
from drivetrain_fatigue.components.static_safety import StaticSafety
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.fatigue.count import why_uncountable

Parts = dict[str, ChainedComponent]


def assembly_parts(
    case: Case,
    loads: LoadSet,
    stand_in: LoadSet | None = None,
    solver: str = "beam",
    fuses_passes: bool = False,
) -> Parts:
    """The Group and the chain both hold these.

    Parameters
    ----------
    case : Case
    loads : LoadSet
    stand_in : LoadSet, optional
        Fewer samples, on which a search rates the bearings' lives.
    solver : {'beam', 'frame3dd'}
    fuses_passes : bool
        With `lubrication`, take basic and modified life from one pass over the samples.
    """
    arrangement = case.arrangement
    return {
        "geometry": ShaftGeometry(arrangement=arrangement),
        **{bearing.name: _fit(arrangement, bearing) for bearing in arrangement.bearings},
        "room": BearingRoom(arrangement=arrangement),
        "mass": AssemblyMass(arrangement=arrangement),
        **(
            _roller_life_parts(case, stand_in or loads)
            if arrangement.roller_bearings
            else _life_parts(case, stand_in or loads, stand_in is not None, fuses_passes)
        ),
        **_ultimate_parts(case, solver),
        **_shaft_fatigue_parts(case, loads),
        **{
            f"{check.key}_check": CheckMeasure(check=check, setting=case.setting)
            for check in CHECKS
            if check.measure and check.is_rated(case.setting)
        },
    }


def _shaft_fatigue_parts(case: Case, loads: LoadSet) -> Parts:
    """Counting is too dear to do for a check that is off."""
    if not SHAFT_FATIGUE.is_on(case.setting):
        return {}
    if reason := why_uncountable(loads):
        (case.setting.rules_place / SHAFT_FATIGUE.key).refuse(f"is on, but {reason}, or turn it off.")
    return {SHAFT_FATIGUE.key: ShaftFatigue(model=case.fatigue_model, loads=loads)}


def _fit(arrangement: Arrangement, bearing: Bearing) -> ChainedComponent:
    return (
        RollerFit(bearing=bearing, arrangement=arrangement)
        if bearing.rollers
        else BearingFit(bearing=bearing)
    )


def _reliability_factors(case: Case, modified: bool) -> dict[str, float]:
    return {life.name: life.a1 for life in case.requirements if life.modified == modified}


def _roller_life_parts(case: Case, loads: LoadSet) -> Parts:
    arrangement = case.arrangement
    on_curves = [bearing for bearing in arrangement.bearings if case.operations and not bearing.rollers]
    lives = {"life": False, **({"modified_life": True} if case.operations else {})}
    return {
        "condensed": CondensedShaft(
            arrangement=arrangement, features=loads.features, n_dlcs=case.ultimate_case_count
        ),
        **{f"{bearing.name}_limit": FatigueLimit(bearing=bearing) for bearing in on_curves},
        "roller_fatigue": RollerDamage(arrangement=arrangement, loads=loads, operations=case.operations),
        **{
            label: ReferenceLife(
                arrangement=arrangement, modified=modified, a1=_reliability_factors(case, modified)
            )
            for label, modified in lives.items()
        },
    }


def _life_parts(case: Case, loads: LoadSet, is_search: bool, fuses_passes: bool) -> Parts:
    arrangement, rated_rpm = case.arrangement, case.life_rpm

    def life(modified: bool) -> BearingLife:
        return BearingLife(
            arrangement=arrangement,
            revolutions_per_year=loads.revolutions_per_year(rated_rpm),
            modified=modified,
            a1=_reliability_factors(case, modified),
        )

    parts: Parts = {
        "beam": MomentReactingBeam(arrangement=arrangement, features=loads.features),
        "rows": RowLoads(arrangement=arrangement, features=loads.features),
        "fatigue": DamageEquivalentLoad(
            arrangement=arrangement, loads=loads, rated_rpm=rated_rpm, single=is_search
        ),
        "life": life(modified=False),
    }
    if case.operations:
        if fuses_passes:
            del parts["fatigue"], parts["life"]
        parts |= {f"{bearing.name}_limit": FatigueLimit(bearing=bearing) for bearing in arrangement.bearings}
        parts["modified_fatigue"] = ModifiedEquivalentLoad(
            arrangement=arrangement,
            loads=loads,
            operations=case.operations,
            rated_rpm=rated_rpm,
            with_basic=fuses_passes,
        )
        parts.setdefault("life", life(modified=False))
        parts["modified_life"] = life(modified=True)
    return parts


def _ultimate_parts(case: Case, solver: str) -> Parts:
    arrangement, cases = case.arrangement, case.ultimate_case_count
    parts: Parts = {}
    if cases and arrangement.roller_bearings:
        parts["roller_ultimate"] = RollerUltimate(arrangement=arrangement, n_dlcs=cases)
    if cases:
        parts["stress"] = ShaftStress(arrangement=arrangement, n_dlcs=cases, gamma=case.gamma, solver=solver)
    if cases and any(map(has_static_rating, arrangement.bearings)):
        parts["static"] = StaticSafety(arrangement=arrangement, n_dlcs=cases)
    return parts
