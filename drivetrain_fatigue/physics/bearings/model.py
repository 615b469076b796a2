"""What a model of a bearing must answer."""

from dataclasses import dataclass
from typing import Protocol

from drivetrain_fatigue.numerics.dual import Array


@dataclass(frozen=True)
class BearingSize:
    """A bearing on its seat.

    Attributes
    ----------
    width, outer_diameter, pitch_diameter : Array
        In m.
    mass : Array
        With the housing, in kg.
    C : Array
        Basic dynamic load rating, in N.
    load_centre : Array
        From the bearing's middle to where a tapered row's contact lines meet the axis, in m.
    """

    width: Array
    mass: Array
    C: Array
    outer_diameter: Array
    pitch_diameter: Array
    load_centre: Array


class BearingModel(Protocol):
    """Gives one bearing's size and ratings. Whatever its datasheet states comes first.

    Arguments may be floats, complex steps or dual numbers, and results follow them.
    """

    @property
    def tan_alpha(self) -> float:
        """Tangent of the contact angle, which sets the load factors of ISO 281 and ISO 76."""

    @property
    def static_basis(self) -> str | None:
        """The rating that `static_rating` takes, "C" or "C0". None if the static rating is unknown."""

    def size(self, seat: Array) -> BearingSize:
        """Size the bearing for its seat.

        Parameters
        ----------
        seat : Array
            The shaft's diameter under the bearing, in m. A bearing with a bore of its own ignores it.
        """

    def static_rating(self, basis: Array) -> Array:
        """C0 in N, from the rating in N that `static_basis` names."""
