"""The rollers that a catalogue's two ratings imply."""

from dataclasses import replace

from drivetrain_fatigue.physics.bearings.rollers.geometry import RollerModel, Rollers

_DIAMETER_RANGE = (0.002, 0.5)  # of the bore


def infer_rollers(model: RollerModel) -> Rollers | None:
    """Find the diameter and length that give the datasheet's C and C0.

    Only the product of count and length shows in the ratings, so the length rests on the assumed fill.

    Parameters
    ----------
    model : RollerModel
        Its datasheet has a bore, C and C0. Its rollers give everything but the diameter and the length.

    Returns
    -------
    Rollers or None
        None if no roller has both ratings.
    """
    sheet = model.datasheet
    assert sheet.bore and sheet.C and sheet.C0
    unrated = replace(model, datasheet=replace(sheet, C=None, C0=None, C0_over_C=None))

    def matching_static(diameter: float) -> tuple[Rollers, float]:
        """C0 is nearly in proportion to the length."""
        length = diameter
        for _ in range(8):
            rollers = replace(model.rollers, diameter=diameter, length=length, inferred=True)
            size = replace(unrated, rollers=rollers).size(sheet.bore)
            length *= float(sheet.C0 / size.C0)
        return rollers, float(size.C / sheet.C)

    # At equal C0, C grows with the diameter.
    low, high = (share * sheet.bore for share in _DIAMETER_RANGE)
    for _ in range(32):
        middle = (low * high) ** 0.5
        rollers, rating_ratio = matching_static(middle)
        low, high = (middle, high) if rating_ratio < 1.0 else (low, middle)
    return rollers if abs(rating_ratio - 1.0) < 1e-4 else None
