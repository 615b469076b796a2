"""Ultimate hub loads from WISDEM's rotor."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.constants import GRAVITY

_ROTOR = {
    "hub_diameter": ("m", "Hub's diameter; the apex is at its middle"),
    "hub_system_mass": ("kg", "Mass of the hub, pitch system and spinner"),
    "hub_system_cm": ("m", "Their centre of mass from the flange, away from the tower"),
    "blades_mass": ("kg", "Mass of all blades"),
    "blades_cm": ("m", "Their centre of mass from the apex, away from the tower"),
}


class RotorLoads(PureComponent):
    """The listed cases, then WISDEM's aerodynamic ones with the rotor's weight added.

    WISDEM's are at the apex with x downwind and z up, like ours, whichever side of the tower the rotor is on.
    """

    def initialize(self) -> None:
        self.options.declare("listed", types=np.ndarray, desc="Cases by loads; they hold the weight already")
        self.options.declare("n_dlcs", types=int)
        self.options.declare("upwind", types=bool)

    def setup(self) -> None:
        own, listed = self.options["n_dlcs"], len(self.options["listed"])
        self.takes("tilt")
        for name, (units, desc) in _ROTOR.items():
            self.takes_array(name, np.array(0.0), units, desc)
        for kind, units in (("F", "N"), ("M", "N*m")):
            self.takes_array(f"{kind}_aero_hub", np.zeros((3, own)), units, "Aerodynamic loads at the apex")
            wrt = [f"{kind}_aero_hub", "tilt", *_ROTOR]
            self.gives_array(f"{kind}_hub", (3, listed + own), units, "Ultimate loads at the apex", wrt)
        self.gives_array("hub_radius", (), "m", "From the apex to the flange", ["hub_diameter"])

    def evaluate(self, values: Values) -> dict[str, Array]:
        listed, inward = self.options["listed"].T, 1.0 if self.options["upwind"] else -1.0
        tilt, radius = values["tilt"] * (np.pi / 180.0), 0.5 * values["hub_diameter"]
        along, down = GRAVITY * dual.sin(tilt), GRAVITY * dual.cos(tilt)
        mass = values["hub_system_mass"] + values["blades_mass"]
        beyond_apex = (
            values["hub_system_mass"] * (values["hub_system_cm"] - radius)
            + values["blades_mass"] * values["blades_cm"]
        )
        force = dual.stack([inward * mass * along, 0.0, -mass * down])
        moment = dual.stack([0.0, -inward * beyond_apex * down, 0.0])
        return {
            "F_hub": dual.concatenate([listed[:3], values["F_aero_hub"] + force[:, None]], 1),
            "M_hub": dual.concatenate([listed[3:], values["M_aero_hub"] + moment[:, None]], 1),
            "hub_radius": radius,
        }
