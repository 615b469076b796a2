"""ISO 281's load factors, and the contact angle that a maker's factors imply."""

from dataclasses import dataclass

from drivetrain_fatigue.physics.bearings.datasheet import Datasheet, given
from drivetrain_fatigue.physics.bearings.types import Rows

DEFAULT_E = 0.35
_E_OVER_TAN_ALPHA = 1.5

# X2, then Y1 and Y2 over cot(alpha). A ball bearing's Y does not follow from an angle.
_DOUBLE_ROW = (0.67, 0.45, 0.67)
_SINGLE_ROW = (0.4, 0.0, 0.4)
_BALL = (0.56, 0.0, 0.0)


@dataclass(frozen=True)
class LoadFactors:
    """P = X1 Fr + Y1 Fa while Fa <= e Fr, and X2 Fr + Y2 Fa beyond."""

    e: float
    X1: float
    Y1: float
    X2: float
    Y2: float


def implied_tan_alpha(rows: Rows, sheet: Datasheet) -> float:
    """Of the contact angle: from a maker's Y, which has more digits than e, or else from e."""
    _, y1, y2 = _SINGLE_ROW if rows is Rows.TAPERED else _DOUBLE_ROW
    if sheet.Y2:
        return y2 / sheet.Y2
    if sheet.Y1 and y1:
        return y1 / sheet.Y1
    return given(sheet.e, DEFAULT_E) / _E_OVER_TAN_ALPHA


def load_factors(rows: Rows, sheet: Datasheet, tan_alpha: float) -> LoadFactors:
    """For a bearing as a whole. With ISO 281's own factors the switch at e is continuous."""
    x2, y1, y2 = {Rows.BALL: _BALL, Rows.TAPERED: _SINGLE_ROW}.get(rows, _DOUBLE_ROW)
    return LoadFactors(
        e=given(sheet.e, _E_OVER_TAN_ALPHA * tan_alpha),
        X1=given(sheet.X1, 1.0),
        Y1=given(sheet.Y1, y1 / tan_alpha),
        X2=given(sheet.X2, x2),
        Y2=given(sheet.Y2, y2 / tan_alpha),
    )


def single_row_factors(e: float, tan_alpha: float) -> LoadFactors:
    """For each row of a TRB2, taken as a single-row bearing."""
    x2, y1, y2 = _SINGLE_ROW
    return LoadFactors(e, 1.0, y1, x2, y2 / tan_alpha)
