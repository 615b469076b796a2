"""Room along the shaft for the bearings' widths."""

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Layout, Values


def gap_inputs(arrangement: Arrangement) -> list[dict[str, float]]:
    """Each gap as a weighted sum of values: before MB1, then between the supports."""
    half_widths = {f"{bearing.name}_width": -0.5 for bearing in arrangement.bearings}
    terms = [{"L_h1": 1.0, "mb1_width": -0.5}]
    if arrangement.has_span:
        terms.append({"L_12": 1.0, **half_widths})
    if arrangement.layout is Layout.TAPERED_PAIR and not arrangement.back_to_back:
        # Face to face, the load centres move inwards. Where they met, the pair would be a hinge.
        terms.append({"L_12": 1.0, "mb1_load_centre": -1.0, "mb2_load_centre": -1.0, **half_widths})
    return terms


def gaps(arrangement: Arrangement, values: Values) -> Array:
    return dual.stack(
        [sum(weight * values[name] for name, weight in gap.items()) for gap in gap_inputs(arrangement)]
    )
