"""The wind that loads are estimated in."""

from dataclasses import dataclass

from drivetrain_fatigue.physics.climate.wind import TurbulenceModel

# IEC 61400-1, in m/s where there is a unit.
REFERENCE_WIND = {"I": 50.0, "II": 42.5, "III": 37.5, "IV": 30.0}
REFERENCE_TURBULENCE = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}
_ETM_SPEED = 2.0


@dataclass(frozen=True)
class EstimateConditions:
    """With a rotor, these settle every estimated sample.

    Attributes
    ----------
    wind_speeds : tuple of float
        The runs' means at hub height, increasing, m/s.
    seeds : tuple of int
        One run for each, at each wind speed.
    I_ref : float
        The reference turbulence intensity.
    shear_exponent : float
    reference_wind : float
        The class's ten-minute mean with a return period of 50 years, m/s.
    cut_in, cut_out : float
        m/s.
    rotor_mass : float, optional
        kg, in place of the rotor's own.
    ultimate_factor : float
        Multiplies the ultimate cases. With 0 there are none.
    """

    wind_speeds: tuple[float, ...]
    seeds: tuple[int, ...]
    I_ref: float
    shear_exponent: float
    reference_wind: float = REFERENCE_WIND["I"]
    cut_in: float = 3.0
    cut_out: float = 25.0
    rotor_mass: float | None = None
    ultimate_factor: float = 1.0

    def normal_sigma(self, wind: float) -> float:
        """The standard deviation of the normal turbulence model, m/s."""
        return float(TurbulenceModel(self.I_ref).sigma(wind))

    def extreme_sigma(self, wind: float) -> float:
        """That of the extreme turbulence model, m/s."""
        annual_mean = 0.2 * self.reference_wind
        spread = 0.072 * (annual_mean / _ETM_SPEED + 3.0) * (wind / _ETM_SPEED - 4.0)
        return _ETM_SPEED * self.I_ref * (spread + 10.0)
