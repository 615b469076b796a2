"""The Group that rates a main-shaft assembly."""

from openmdao.core.group import Group

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.chain import Chain
from drivetrain_fatigue.components.parts import assembly_parts
from drivetrain_fatigue.components.shaft_fatigue import ShaftFatigue
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet


class MainShaftAssembly(Group):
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
    `msa_mass` in kg, `mb1_L10` and `mb2_L10` in years, and one `constr_...` for each check. With rollers there are
    also `roller_diameter`, `roller_length` and `contact_angle`, and the lives are those of `ReferenceLife`.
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
        case = self.options["case"]
        for name, part in assembly_parts(case, self.options["loads"], solver=self.options["solver"]).items():
            if isinstance(part, PureComponent):
                part.start_values, part.constants = case.values, frozenset(self.options["constants"])
            if isinstance(part, ShaftFatigue):
                part.freeze_at(Chain(assembly_parts(case, self.options["loads"]), case.values))
            self.add_subsystem(name, part, promotes=["*"])
