"""A drivetrain arrangement, and the supports and masses that it puts on the beam."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.formulation import STANDARD, Formulation
from drivetrain_fatigue.physics.shaft.beam import Beam, LumpedMass, Support
from drivetrain_fatigue.physics.shaft.geometry import END, MB1, MB2, MID_OVERHANG, Material, Shaft
from drivetrain_fatigue.physics.shaft.springs import Springs

Values = Mapping[str, Array]  # by the variable names of components/variables.py, in its units
BEARING_NODES = {"mb1": MB1, "mb2": MB2}


class Layout(StrEnum):
    TWO_BEARING = "two_bearing"
    TAPERED_PAIR = "tapered_pair"
    SINGLE_BEARING = "single_bearing"
    THREE_POINT = "three_point"


@dataclass(frozen=True)
class Arrangement:
    """Everything about the assembly that an optimiser does not vary.

    Parameters
    ----------
    bearings : tuple of Bearing
        One or two, from the rotor on.
    layout : Layout
        How they, and perhaps the gearbox, hold the shaft.
    direct_drive : bool
        Whether a generator takes the torque between the flange and MB1, in place of a gearbox at the end.
    upwind : bool
        Where the rotor stands. Shaft axes have x downwind either way.
    formulation : Formulation
        `STANDARD` or `PUBLISHED`.
    shear : bool
        Timoshenko's beam if true, else Euler and Bernoulli's.
    back_to_back : bool
        Whether a tapered pair's load centres lie outside its bearings.
    preload : float
        Of a tapered pair, in N.
    gearbox_mount : Springs, optional
        Of a three-point suspension.
    """

    bearings: tuple[Bearing, ...]
    layout: Layout = Layout.TWO_BEARING
    direct_drive: bool = False
    upwind: bool = True
    formulation: Formulation = STANDARD
    shear: bool = True
    back_to_back: bool = True
    preload: float = 0.0
    gearbox_mount: Springs | None = None

    @property
    def has_span(self) -> bool:
        return self.layout is not Layout.SINGLE_BEARING

    @property
    def roller_bearings(self) -> tuple[Bearing, ...]:
        return tuple(bearing for bearing in self.bearings if bearing.rollers)

    @property
    def play_ends(self) -> int:
        """2 if any play is a band, else 1. All bearings stand at the same end of their bands together."""
        return max(len(bearing.play) for bearing in self.bearings)

    @property
    def _at_load_centres(self) -> tuple[Bearing, ...]:
        """A pair's bearings on curves. Rollers, and the matrix that they give, act at the bearing's middle."""
        is_pair = self.layout is Layout.TAPERED_PAIR
        return tuple(
            bearing
            for bearing in self.bearings
            if is_pair and not (bearing.rollers or bearing.springs.at_middle)
        )

    @property
    def has_carrier(self) -> bool:
        """Whether the shaft runs on past its last support, to the planet carrier."""
        return not self.direct_drive and self.layout is not Layout.THREE_POINT

    @property
    def drive_node(self) -> int:
        """Where the torque leaves the shaft, and where deflection and angle are limited."""
        return MID_OVERHANG if self.direct_drive else END

    @property
    def life_exponents(self) -> dict[str, float]:
        """Of each bearing, and the lowest for the `system` of all."""
        exponents = {bearing.name: bearing.type.exponent for bearing in self.bearings}
        return exponents | {"system": min(exponents.values())}

    @property
    def support_names(self) -> tuple[str, ...]:
        return (*(bearing.name for bearing in self.bearings), *(["gearbox"] if self.gearbox_mount else []))

    @property
    def shaft_inputs(self) -> tuple[str, ...]:
        """The values that `shaft` reads."""
        return (
            "L_h1",
            *(["L_12"] if self.has_span else []),
            *(["gearbox_offset"] if self.has_carrier else []),
            "lss_diameter",
            "lss_wall_thickness",
        )

    @property
    def beam_inputs(self) -> tuple[str, ...]:
        """The values that `beam` reads."""
        names = [*self.shaft_inputs, "hub_offset", "lss_E", "lss_G", "lss_rho"]
        names += [f"{bearing.name}_load_centre" for bearing in self._at_load_centres]
        if self.direct_drive:
            return (*names, "generator_rotor_mass", "generator_rotor_inertia", "generator_rotor_offset")
        return (*names, "carrier_mass") if self.has_carrier else (*names, "gearbox_mass", "gearbox_cm_offset")

    def shaft(self, values: Values) -> Shaft:
        return Shaft(
            values["L_h1"],
            values["L_12"] if self.has_span else 0.0,
            values["gearbox_offset"] if self.has_carrier else 0.0,
            values["lss_diameter"],
            values["lss_wall_thickness"],
        )

    def supports(self, values: Values | None = None) -> list[Support]:
        """Without values, every support acts at its node."""
        supports = [
            Support(BEARING_NODES[bearing.name], bearing.springs, loaded=bool(bearing.rollers))
            for bearing in self.bearings
        ]
        if self.gearbox_mount:
            supports.append(Support(END, self.gearbox_mount))
        outward = 1.0 if self.back_to_back else -1.0
        for index, (bearing, side) in enumerate(zip(self.bearings, (-outward, outward), strict=False)):
            if values is not None and bearing in self._at_load_centres:
                supports[index] = replace(
                    supports[index], offset=side * values[f"{bearing.name}_load_centre"]
                )
        return supports if self.upwind else [replace(s, springs=s.springs.mirrored()) for s in supports]

    def beam(self, values: Values) -> Beam:
        """The beam under fatigue loads, from the values that `beam_inputs` names."""
        if self.direct_drive:
            body = LumpedMass(
                MID_OVERHANG,
                values["generator_rotor_mass"],
                0.5 * values["L_h1"] + values["generator_rotor_offset"],
                values["generator_rotor_inertia"],
            )
        elif self.has_carrier:
            body = LumpedMass(END, values["carrier_mass"])
        else:
            body = LumpedMass(END, values["gearbox_mass"], values["gearbox_cm_offset"])
        material = Material(values["lss_E"], values["lss_G"], values["lss_rho"])
        return Beam(
            self.shaft(values), material, self.supports(values), [body], values["hub_offset"], self.shear
        )

    def stress_beam(self, values: Values) -> Beam:
        """The beam for ultimate loads."""
        return self.formulation.stress_beam(self.beam(values))
