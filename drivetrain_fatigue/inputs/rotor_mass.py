"""What a windIO turbine says of its rotor's mass, for a study that does not run WISDEM."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from drivetrain_fatigue.inputs.schema import look_up

# The hub with its pitch system, over the blades. WISDEM's reference turbines have 0.3 to 1.1.
_HUB_SHARES = (0.25, 1.2)


def rotor_mass_range(geometry: Mapping[str, Any]) -> tuple[float, float] | None:
    """In kg. None if the blade has no mass along its span."""
    try:
        section = look_up(geometry, "components.blade.structure.elastic_properties.inertia_matrix")
        length = look_up(geometry, "components.blade.reference_axis.z.values")[-1]
        blade = float(length * np.trapezoid(section["mass"], section["grid"]))
        blades = blade * float(geometry["assembly"].get("number_of_blades", 3))
        hub = float(look_up(geometry, "components.hub.elastic_properties.mass") or 0.0)
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):  # these keys pass unchecked
        return None
    if not 0.0 < blades < np.inf:
        return None
    return (
        (blades + hub, blades + hub)
        if hub
        else (blades * (1 + _HUB_SHARES[0]), blades * (1 + _HUB_SHARES[1]))
    )
