"""One main bearing: its size at a bore, and its ISO 281 load factors."""

from dataclasses import dataclass, field

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.types import HOUSING_FACTOR, BearingType, Curves, Rows
from drivetrain_fatigue.physics.shaft.springs import Springs

DEFAULT_E = 0.35
_E_OVER_TAN_ALPHA = 1.5

# X2, then Y1 and Y2 over cot(alpha). A ball bearing's Y does not follow from an angle.
_DOUBLE_ROW = (0.67, 0.45, 0.67)
_SINGLE_ROW = (0.4, 0.0, 0.4)
_BALL_X2 = 0.56


@dataclass(frozen=True)
class LoadFactors:
    """P = X1 Fr + Y1 Fa while Fa <= e Fr, and X2 Fr + Y2 Fa beyond."""

    e: float
    X1: float
    Y1: float
    X2: float
    Y2: float


@dataclass(frozen=True)
class Datasheet:
    """The user's own values, in SI. Each one overrides a curve or a default."""

    designation: str | None = None
    bore: float | None = None
    outer_diameter: float | None = None
    pitch_diameter: float | None = None
    width: float | None = None
    mass: float | None = None  # with housing
    bare_mass: float | None = None
    C: float | None = None
    C0: float | None = None
    C0_over_C: float | None = None
    Cu: float | None = None
    e: float | None = None
    X1: float | None = None
    Y1: float | None = None
    X2: float | None = None
    Y2: float | None = None
    Y0: float | None = None


@dataclass(frozen=True)
class BearingSize:
    width: Array
    mass: Array  # with housing
    C: Array
    outer_diameter: Array
    pitch_diameter: Array
    load_centre: Array  # from the bearing's middle to where a tapered row's contact lines meet the axis


def _given(value: float | None, otherwise: Array) -> Array:
    return otherwise if value is None else value


@dataclass(frozen=True)
class Bearing:
    name: str  # mb1 or mb2
    type: BearingType
    springs: Springs
    datasheet: Datasheet = field(default_factory=Datasheet)
    own_curves: Curves | None = None
    housing_factor: float = HOUSING_FACTOR

    @property
    def curves(self) -> Curves | None:
        return self.own_curves or self.type.curves

    @property
    def _iso_factors(self) -> tuple[float, float, float]:
        return _SINGLE_ROW if self.type.rows is Rows.TAPERED else _DOUBLE_ROW

    @property
    def tan_alpha(self) -> float:
        """Of the contact angle: from a maker's Y, which has more digits than e, or else from e."""
        _, y1, y2 = self._iso_factors
        if self.datasheet.Y2:
            return y2 / self.datasheet.Y2
        if self.datasheet.Y1 and y1:
            return y1 / self.datasheet.Y1
        return _given(self.datasheet.e, DEFAULT_E) / _E_OVER_TAN_ALPHA

    @property
    def factors(self) -> LoadFactors:
        """For the bearing as a whole. With ISO 281's own factors the switch at e is continuous."""
        sheet = self.datasheet
        x2, y1, y2 = (_BALL_X2, 0.0, 0.0) if self.type.rows is Rows.BALL else self._iso_factors
        return LoadFactors(
            e=_given(sheet.e, _E_OVER_TAN_ALPHA * self.tan_alpha),
            X1=_given(sheet.X1, 1.0),
            Y1=_given(sheet.Y1, y1 / self.tan_alpha),
            X2=_given(sheet.X2, x2),
            Y2=_given(sheet.Y2, y2 / self.tan_alpha),
        )

    @property
    def row_factors(self) -> LoadFactors:
        """For each row of a TRB2, taken as a single-row bearing."""
        x2, y1, y2 = _SINGLE_ROW
        return LoadFactors(self.factors.e, 1.0, y1, x2, y2 / self.tan_alpha)

    def size(self, seat: Array) -> BearingSize:
        """On a seat of this diameter. A bearing with a bore of its own keeps its size."""
        sheet, curves = self.datasheet, self.curves
        bore = _given(sheet.bore, seat)
        width, bare_mass, rating = sheet.width, sheet.bare_mass, sheet.C
        if curves is not None:
            width = _given(width, curves.width[0] * bore + curves.width[1])
            bare_mass = _given(bare_mass, curves.mass[0] * bore ** curves.mass[1])
            rating = _given(rating, curves.C[0] * bore ** curves.C[1])
        if width is None or rating is None or (bare_mass is None and sheet.mass is None):
            raise ValueError(f"{self.type.name} has no curves, so {self.name} needs a width, a mass and C")
        mass = sheet.mass if sheet.mass is not None else self.housing_factor * _given(bare_mass, 0.0)
        outer_diameter = _given(sheet.outer_diameter, bore + width)
        pitch_diameter = _given(sheet.pitch_diameter, 0.5 * (bore + outer_diameter))
        row_position = 0.25 * width if self.type.rows is Rows.TWO_TAPERED else 0.0
        load_centre = row_position + 0.5 * pitch_diameter * self.tan_alpha
        return BearingSize(width, mass, rating, outer_diameter, pitch_diameter, load_centre)
