"""Every design variable. Whatever needs a list of them reads `DESIGN_VARIABLES`."""

from drivetrain_fatigue.design_variables import lengths, rollers, sections
from drivetrain_fatigue.design_variables.base import DesignVariable

# A sweep draws its seeded starts in this order, so a new one goes last.
DESIGN_VARIABLES: list[DesignVariable] = [
    lengths.OVERHANG,
    lengths.SPAN,
    sections.DIAMETER,
    sections.WALL,
    sections.NOSE_DIAMETER,
    rollers.DIAMETER,
    rollers.LENGTH,
    rollers.CONTACT_ANGLE,
]


def variable_named(name: str) -> DesignVariable:
    """By the Group's input name."""
    return next(variable for variable in DESIGN_VARIABLES if variable.name == name)


def variable_with_key(key: str) -> DesignVariable | None:
    """By its key in the analysis file and the result, or None for one of WISDEM's."""
    return next((variable for variable in DESIGN_VARIABLES if variable.key == key), None)
