"""The Group that rates a main-shaft assembly."""

import openmdao.api as om

from drivetrain_fatigue.checks import CHECKS
from drivetrain_fatigue.components.assembly_mass import AssemblyMass
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.beam import MomentReactingBeam
from drivetrain_fatigue.components.bearing_fit import BearingFit
from drivetrain_fatigue.components.bearing_life import BearingLife
from drivetrain_fatigue.components.bearing_room import BearingRoom
from drivetrain_fatigue.components.check import CheckMeasure
from drivetrain_fatigue.components.equivalent_load import DamageEquivalentLoad
from drivetrain_fatigue.components.fatigue_limit import FatigueLimit
from drivetrain_fatigue.components.modified_load import ModifiedEquivalentLoad
from drivetrain_fatigue.components.row_loads import RowLoads
from drivetrain_fatigue.components.shaft_geometry import ShaftGeometry
from drivetrain_fatigue.components.shaft_stress import ShaftStress
from drivetrain_fatigue.components.static_safety import StaticSafety
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating
from drivetrain_fatigue.physics.samples import LoadSet


class MainShaftAssembly(om.Group):
    """Mass, bearing lives and shaft checks from the geometry. Every variable is promoted.

    The case sets the arrangement and the inputs' starting values; it adds no design variable or constraint.

    Parameters
    ----------
    case : Case
        From `read_case` or `prepare`.
    loads : LoadSet
        The samples, in fixed shaft axes at the rotor apex.
    solver : {'beam', 'frame3dd'}
        The source of the stress values. Partials always come from the beam equations.
    constants : tuple of str
        Inputs by which no derivative will be asked, which saves time.

    Notes
    -----
    The main inputs are `L_h1`, `L_12`, `lss_diameter` (2,) and `lss_wall_thickness` (2,), in m. The main outputs are
    `msa_mass` in kg, `mb1_L10` and `mb2_L10` in years, and one `constr_...` for each check.
    """

    def initialize(self) -> None:
        self.options.declare("case", types=Case, recordable=False)
        self.options.declare("loads", types=LoadSet, recordable=False)
        self.options.declare(
            "solver", "beam", values=("frame3dd", "beam"), desc="Source of the stress values"
        )
        self.options.declare(
            "constants", (), desc="Inputs by which no derivative will be asked, to save time"
        )

    def setup(self) -> None:
        case, loads = self.options["case"], self.options["loads"]
        arrangement, features = case.arrangement, loads.features
        parts = {
            "geometry": ShaftGeometry(arrangement=arrangement),
            **{bearing.name: BearingFit(bearing=bearing) for bearing in arrangement.bearings},
            "room": BearingRoom(arrangement=arrangement),
            "mass": AssemblyMass(arrangement=arrangement),
            "beam": MomentReactingBeam(arrangement=arrangement, features=features),
            "rows": RowLoads(arrangement=arrangement, features=features),
            **_life_parts(case, loads),
            **_ultimate_parts(case, self.options["solver"]),
            **{
                f"{check.key}_check": CheckMeasure(check=check, setting=case.setting)
                for check in CHECKS
                if check.measure and check.is_rated(case.setting)
            },
        }
        for name, part in parts.items():
            if isinstance(part, PureComponent):
                part.start_values, part.constants = case.values, frozenset(self.options["constants"])
            self.add_subsystem(name, part, promotes=["*"])


def _life_parts(case: Case, loads: LoadSet) -> dict[str, om.ExplicitComponent]:
    arrangement, rated_rpm = case.arrangement, case.life_rpm

    def life(modified: bool) -> BearingLife:
        return BearingLife(
            arrangement=arrangement,
            revolutions_per_year=loads.revolutions_per_year(rated_rpm),
            modified=modified,
            a1={each.name: each.a1 for each in case.requirements if each.modified == modified},
        )

    parts = {"fatigue": DamageEquivalentLoad(arrangement=arrangement, loads=loads, rated_rpm=rated_rpm)}
    parts["life"] = life(modified=False)
    if case.operations:
        parts |= {f"{bearing.name}_limit": FatigueLimit(bearing=bearing) for bearing in arrangement.bearings}
        parts["modified_fatigue"] = ModifiedEquivalentLoad(
            arrangement=arrangement, loads=loads, operations=case.operations, rated_rpm=rated_rpm
        )
        parts["modified_life"] = life(modified=True)
    return parts


def _ultimate_parts(case: Case, solver: str) -> dict[str, om.ExplicitComponent]:
    arrangement, cases = case.arrangement, case.ultimate_case_count
    parts: dict[str, om.ExplicitComponent] = {}
    if cases:
        parts["stress"] = ShaftStress(arrangement=arrangement, n_dlcs=cases, gamma=case.gamma, solver=solver)
    if cases and any(map(has_static_rating, arrangement.bearings)):
        parts["static"] = StaticSafety(arrangement=arrangement, n_dlcs=cases)
    return parts
