"""The tabulated rotor of a WISDEM model, from CCBlade's airfoil splines and momentum balance."""

from collections.abc import Callable
from typing import Any

import numpy as np
import openmdao.api as om
import xxhash
from scipy.interpolate import interp1d
from wisdem.ccblade import _bem
from wisdem.ccblade.ccblade import CCAirfoil

from drivetrain_fatigue.physics.rotor.blade import PITCH_STEP, Blades
from drivetrain_fatigue.physics.rotor.response import Rotor
from drivetrain_fatigue.physics.rotor.schedule import Regulation

STATIONS = 12  # at Gauss's points
_PITCHES, _INFLOWS, _ANGLES = 51, 201, 361
_FLOW_ANGLES = 0.5 * np.pi * np.linspace(0.02, 0.9995, 140) ** 2  # at the blade; the tip works at small ones
_CURVE = "rotorse.rp.powercurve."
_SWITCHES = ("usecd", "tiploss", "hubloss", "wakerotation")
# Our name for each of WISDEM's variables, and the unit to read it in.
_SHAPE = {
    **{name: (f"rotorse.{name}", None) for name in ("r", "chord", "Rhub", "Rtip", "hub_height", "nBlades")},
    **{name: (f"rotorse.{name}", None) for name in ("precurve", "rho_air", "mu_air", *_SWITCHES)},
    **{name: (f"rotorse.airfoils_{name}", None) for name in ("Re", "cl", "cd")},
    **{name: (f"rotorse.{name}", "rad") for name in ("theta", "precone", "tilt", "pitch")},
    "aoa": ("rotorse.airfoils_aoa", "deg"),
    "upwind": ("configuration.upwind", None),
    "tsr": ("rotorse.tsr", None),
    "least_speed": ("control.minOmega", "rad/s"),
    "most_speed": ("control.maxOmega", "rad/s"),
    "tip_speed": ("control.max_allowable_blade_tip_speed", "m/s"),
    "shaving": (f"{_CURVE}peak_thrust_shaving", None),
    "power": ("configuration.rated_power", "W"),
}
_MASS = {
    "rhoA": ("rotorse.rhoA", "kg/m"),
    "blades_mass": ("rotorse.mass_all_blades", "kg"),
    "blades_inertia": ("rotorse.I_all_blades", "kg*m**2"),
    "hub_mass": ("drivese.hub_system_mass", "kg"),
    "hub_cm": ("drivese.hub_system_cm", "m"),
    "gearbox_efficiency": ("drivetrain.gearbox_efficiency", None),
    "generator_efficiency": ("drivese.generator_efficiency", None),
}
_Values = dict[str, Any]


def _read(problem: om.Problem, names: dict[str, tuple[str, str | None]]) -> _Values:
    values = {
        key: np.array(problem.get_val(name, units), dtype=float) for key, (name, units) in names.items()
    }
    return {key: value.item() if value.size == 1 else value for key, value in values.items()}


def rotor_fingerprint(problem: om.Problem) -> str:
    """It changes when `rotor_of` would, but not for the last digits of WISDEM's loop on the efficiency."""
    values = _read(problem, _SHAPE | _MASS)
    values["generator_efficiency"] = round(values["generator_efficiency"][-1], 4)
    values["hub_mass"], values["hub_cm"] = round(values["hub_mass"]), round(values["hub_cm"], 4)
    return xxhash.xxh3_64_hexdigest(b"".join(np.asarray(value).tobytes() for value in values.values()))


def rotor_of(problem: om.Problem, blades: Blades | None = None) -> Rotor:
    """Of a WindPark whose rotor, hub and generator have run. `blades` saves tabulating them again."""
    values = _read(problem, _SHAPE | _MASS)
    blades = blades or blades_of(problem)
    efficiency = values["gearbox_efficiency"] * values["generator_efficiency"][-1]
    _, offset, _ = _axis(values)
    blades_centre = np.trapezoid(values["rhoA"] * offset, values["r"]) / np.trapezoid(
        values["rhoA"], values["r"]
    )
    hub_centre = (values["Rhub"] - values["hub_cm"]) * _inward(values)
    mass = values["blades_mass"] + values["hub_mass"]
    centre = (values["blades_mass"] * blades_centre + values["hub_mass"] * hub_centre) / mass
    return Rotor(
        blades, regulation_of(problem, efficiency), mass, float(centre), float(values["blades_inertia"][0])
    )


def regulation_of(problem: om.Problem, efficiency: float) -> Regulation:
    values = _read(problem, _SHAPE)
    least = values["least_speed"]
    return Regulation(
        values["power"] / efficiency, values["tsr"], least, _most_speed(values), values["shaving"]
    )


def _most_speed(values: _Values) -> float:
    limits = values["most_speed"], values["tip_speed"] / (values["Rtip"] * np.cos(values["precone"]))
    return float(min((limit for limit in limits if limit > 0.0), default=np.inf))


def _inward(values: _Values) -> float:
    return 1.0 if values["upwind"] else -1.0


def _axis(values: _Values) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Radius, offset and cone at WISDEM's stations. The hub's cone leans the blades away from the tower."""
    cone = _inward(values) * values["precone"]
    offset, _, radius, local_cone, _ = _bem.definecurvature(
        values["r"], values["precurve"], 0.0 * values["r"], cone
    )
    return radius, offset, local_cone


def blades_of(problem: om.Problem) -> Blades:
    """Of a WindPark whose blade shape has been computed."""
    values = _read(problem, _SHAPE)
    nodes, weights = np.polynomial.legendre.leggauss(STATIONS)
    half = 0.5 * (values["Rtip"] - values["Rhub"])
    r = values["Rhub"] + half * (nodes + 1.0)

    def at_stations(along: np.ndarray) -> np.ndarray:
        return interp1d(values["r"], along, axis=0, fill_value="extrapolate")(r)

    radius, offset, cone = map(at_stations, _axis(values))
    chord, twist = at_stations(values["chord"]), at_stations(values["theta"])
    lengths = half * weights / np.cos(cone - _inward(values) * values["precone"])
    pressure = 0.5 * values["rho_air"] * chord * lengths
    usual_speed = min(_most_speed(values), 100.0 / values["Rtip"])
    reynolds = values["rho_air"] * np.hypot(usual_speed * r, 10.0) * chord / values["mu_air"]
    polars = [
        _polar(CCAirfoil(values["aoa"], np.atleast_1d(values["Re"]), lift, drag), number)
        for lift, drag, number in zip(
            at_stations(values["cl"]), at_stations(values["cd"]), reynolds, strict=True
        )
    ]
    turning = [_turning(values, *station) for station in zip(r, chord, twist, polars, strict=True)]
    standing = [polar(np.linspace(-np.pi, np.pi, _ANGLES)) for polar in polars]
    return Blades(
        count=int(values["nBlades"]),
        tip_radius=float(values["Rtip"] * np.cos(values["precone"])),
        hub_height=values["hub_height"],
        tilt=_inward(values) * values["tilt"],
        radius=radius,
        offset=offset,
        cone=cone,
        twist=twist,
        least_pitch=values["pitch"],
        turning=np.stack(turning, axis=1) * pressure[:, None, None],
        standing=np.stack(standing, axis=1) * pressure[:, None],
    )


_Polar = Callable[[np.ndarray], np.ndarray]


def _polar(airfoil: CCAirfoil, reynolds: float) -> _Polar:
    return lambda attack: np.array(
        [airfoil.cl_spline.ev(attack, reynolds), airfoil.cd_spline.ev(attack, reynolds)]
    )


def _turning(values: _Values, r: float, chord: float, twist: float, polar: _Polar) -> np.ndarray:
    """One station's force coefficients, of shape (2, pitches, inflows), on the undisturbed relative wind.

    CCBlade searches for the flow angle that balances a given wind. Each flow angle balances just one ratio of the
    wind's components, which follows from the same residual, so a table needs no search.
    """
    pitches = values["pitch"] + PITCH_STEP * np.arange(_PITCHES)
    flow = np.broadcast_to(_FLOW_ANGLES, (_PITCHES, len(_FLOW_ANGLES)))
    lift, drag = polar(flow - twist - pitches[:, None])
    usecd, tiploss, hubloss, swirl = (int(values[name]) for name in _SWITCHES)
    hub, tip, count = values["Rhub"], values["Rtip"], int(values["nBlades"])
    balanced = [
        _bem.inductionfactors(
            r, chord, hub, tip, angle, cl, cd, count, 1.0, 1.0, usecd, hubloss, tiploss, swirl
        )
        for angle, cl, cd in zip(
            flow.ravel().tolist(), lift.ravel().tolist(), drag.ravel().tolist(), strict=True
        )
    ]
    residual, induction, _ = np.array(balanced).T.reshape(3, *flow.shape)
    through = np.sin(flow) / (1.0 - induction)  # these two over the relative wind at the blade
    against = through - residual
    forces = np.array([lift * np.cos(flow) + drag * np.sin(flow), lift * np.sin(flow) - drag * np.cos(flow)])
    forces /= through**2 + against**2
    inflow = through / (np.abs(through) + np.abs(against))
    table = np.empty((2, _PITCHES, _INFLOWS))
    for row in range(_PITCHES):
        # Where several flow angles balance one wind, the greatest is kept.
        own = np.where(against[row] > 0.0, inflow[row], 1.0)
        kept = own <= np.minimum.accumulate(own[::-1])[::-1]
        table[:, row] = [
            np.interp(np.linspace(0, 1, _INFLOWS), own[kept], force[row, kept]) for force in forces
        ]
    return table
