"""A bearing whose size and rating follow curves in its bore."""

from dataclasses import dataclass

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.datasheet import Datasheet, given
from drivetrain_fatigue.physics.bearings.factors import implied_tan_alpha
from drivetrain_fatigue.physics.bearings.model import BearingSize
from drivetrain_fatigue.physics.bearings.types import BearingType, Curves, Rows


@dataclass(frozen=True)
class CurveModel:
    """A `BearingModel` from catalogue fits. Without curves, the datasheet must give width, mass and C."""

    type: BearingType
    curves: Curves | None
    datasheet: Datasheet
    housing_factor: float

    @property
    def tan_alpha(self) -> float:
        return implied_tan_alpha(self.type.rows, self.datasheet)

    @property
    def static_basis(self) -> str | None:
        return None if self.datasheet.C0 is None and self.datasheet.C0_over_C is None else "C"

    def static_rating(self, basis: Array) -> Array:
        return self.datasheet.C0 or self.datasheet.C0_over_C * basis

    def size(self, seat: Array) -> BearingSize:
        sheet, curves = self.datasheet, self.curves
        bore = given(sheet.bore, seat)
        width, bare_mass, rating = sheet.width, sheet.bare_mass, sheet.C
        if curves is not None:
            width = given(width, curves.width[0] * bore + curves.width[1])
            bare_mass = given(bare_mass, curves.mass[0] * bore ** curves.mass[1])
            rating = given(rating, curves.C[0] * bore ** curves.C[1])
        if width is None or rating is None or (bare_mass is None and sheet.mass is None):
            raise ValueError(f"{self.type.name} has no curves, so a bearing needs a width, a mass and C")
        mass = given(sheet.mass, self.housing_factor * given(bare_mass, 0.0))
        outer_diameter = given(sheet.outer_diameter, bore + width)
        pitch_diameter = given(sheet.pitch_diameter, 0.5 * (bore + outer_diameter))
        row_position = 0.25 * width if self.type.rows is Rows.TWO_TAPERED else 0.0
        load_centre = row_position + 0.5 * pitch_diameter * self.tan_alpha
        return BearingSize(width, mass, rating, outer_diameter, pitch_diameter, load_centre)
