"""One main bearing: its type, how it holds the shaft, and the model that sizes it."""

from dataclasses import dataclass, field

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.curve_model import CurveModel
from drivetrain_fatigue.physics.bearings.datasheet import Datasheet
from drivetrain_fatigue.physics.bearings.factors import (
    DEFAULT_E,
    LoadFactors,
    load_factors,
    single_row_factors,
)
from drivetrain_fatigue.physics.bearings.model import BearingModel, BearingSize
from drivetrain_fatigue.physics.bearings.rollers.geometry import RollerModel, Rollers
from drivetrain_fatigue.physics.bearings.types import HOUSING_FACTOR, BearingType, Curves
from drivetrain_fatigue.physics.shaft.springs import Springs

__all__ = ["DEFAULT_E", "Bearing", "BearingSize", "Datasheet", "LoadFactors"]


@dataclass(frozen=True)
class Bearing:
    """One main bearing.

    Parameters
    ----------
    name : str
        "mb1" for the bearing nearer the rotor, or "mb2".
    type : BearingType
        An entry of `BEARING_TYPES`.
    springs : Springs
        How it holds the shaft, in shaft axes.
    datasheet : Datasheet
        Stated values, which override the model's.
    own_curves : Curves, optional
        In place of the type's.
    housing_factor : float
        Mass with the housing over bare mass.
    rollers : Rollers, optional
        With them the bearing is sized and solved by its rollers, and has no curves.
    play : tuple of float
        Of a bearing with rollers, in m: one value, or the least and the most. Axial if it is tapered, and else
        diametral. Negative is preload.
    housing : Springs, optional
        In series with the rollers, for housing and bedplate.
    """

    name: str
    type: BearingType
    springs: Springs
    datasheet: Datasheet = field(default_factory=Datasheet)
    own_curves: Curves | None = None
    housing_factor: float = HOUSING_FACTOR
    rollers: Rollers | None = None
    play: tuple[float, ...] = (0.0,)
    housing: Springs | None = None

    @property
    def curves(self) -> Curves | None:
        return None if self.rollers else self.own_curves or self.type.curves

    @property
    def has_contact_angle(self) -> bool:
        """Whether it has an entry in the Group's `contact_angle`."""
        return self.rollers is not None and self.type.carries_thrust

    @property
    def has_fixed_rollers(self) -> bool:
        """Whether a stated rating, size or mass would stay behind if the rollers changed."""
        sheet = self.datasheet
        stated = (sheet.C, sheet.C0, sheet.Cu, sheet.width, sheet.outer_diameter, sheet.mass, sheet.bare_mass)
        return self.rollers is not None and any(value is not None for value in stated)

    @property
    def roller_model(self) -> RollerModel:
        """The `model` of a bearing that has rollers."""
        assert self.rollers is not None
        return RollerModel(self.type, self.rollers, self.datasheet, self.housing_factor)

    @property
    def model(self) -> BearingModel:
        if self.rollers:
            return self.roller_model
        return CurveModel(self.type, self.curves, self.datasheet, self.housing_factor)

    @property
    def tan_alpha(self) -> float:
        """Tangent of the contact angle."""
        return self.model.tan_alpha

    @property
    def factors(self) -> LoadFactors:
        """ISO 281's, for the bearing as a whole."""
        return load_factors(self.type.rows, self.datasheet, self.tan_alpha)

    @property
    def row_factors(self) -> LoadFactors:
        """For each row of a TRB2, taken as a single-row bearing."""
        return single_row_factors(self.factors.e, self.tan_alpha)

    def size(self, seat: Array) -> BearingSize:
        """On a seat of this diameter, in m. A bearing with a bore of its own keeps its size."""
        return self.model.size(seat)
