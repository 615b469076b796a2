"""The quantities that a run supplies, and the channel names that are known to hold them."""

from dataclasses import dataclass

from drivetrain_fatigue.loads.raw import name_key

HUB_LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
MOTIONS = ("platform_pitch", "ax", "ay", "az", "alpha_y", "alpha_z")
SIDEWAYS_MOTIONS = ("ay", "alpha_z")  # WEIS's default channels lack them


@dataclass(frozen=True)
class Alias:
    name: str
    rotating: bool | None = False  # None: as the `frame` key says
    at_gauge: bool | None = False  # None: if `gauge_distance` is given


@dataclass(frozen=True)
class Quantity:
    meaning: str
    si: str
    aliases: tuple[Alias, ...]  # the best first

    @property
    def names(self) -> list[str]:
        return [alias.name for alias in self.aliases]

    def alias(self, name: str) -> Alias:
        """What a channel's name tells of its frame and place."""
        known = (alias for alias in self.aliases if name_key(name) in map(name_key, spellings(alias.name)))
        return next(known, Alias(name, None, None))


def spellings(name: str) -> tuple[str, ...]:
    """A known name, and then the same with the signs that make OpenFAST write its negative.

    The third such sign, an underscore, is lost in `name_key`, so `sign_of` looks for it.
    """
    return (name, f"-{name}", f"m{name}") if _is_of_openfast(name) else (name,)


def sign_of(written: str, name: str) -> int:
    """Of a channel that was found under a known name."""
    is_plain = name_key(written) == name_key(name) and not written.startswith("_")
    return 1 if is_plain or not _is_of_openfast(name) else -1


def _is_of_openfast(name: str) -> bool:
    return (
        name.startswith(("Rot", "LSS", "Azimuth", "Wind1", "WindV", "HorWind", "RtV", "Ptfm", "NcIMU"))
        and name.isalnum()
    )


def _scalar(meaning: str, si: str, names: str) -> Quantity:
    return Quantity(meaning, si, tuple(Alias(name) for name in names.split(", ")))


def _shear(axis: str) -> Quantity:
    fixed = (f"LSShftF{axis}s", f"LSSGagF{axis}s", f"Stationary hub F{axis}")
    rotating = (f"LSShftF{axis}a", f"LSSGagF{axis}a", f"Rotating hub F{axis}")
    aliases = (*map(Alias, fixed), *(Alias(name, True) for name in rotating), Alias(f"F{axis}", None))
    return Quantity(f"shear force F{axis}", "N", aliases)


def _bending(axis: str) -> Quantity:
    aliases = (
        Alias(f"LSSTipM{axis}s"),
        Alias(f"Stationary hub M{axis}"),
        Alias(f"LSSTipM{axis}a", rotating=True),
        Alias(f"Rotating hub M{axis}", rotating=True),
        Alias(f"LSSGagM{axis}s", at_gauge=True),
        Alias(f"LSSGagM{axis}a", rotating=True, at_gauge=True),
        Alias(f"M{axis}", None, None),
    )
    return Quantity(f"bending moment M{axis}", "N m", aliases)


# RtAero* and RtFld* are left out on purpose: they lack the rotor's weight and inertia.
QUANTITIES = {
    "time": _scalar("time", "s", "Time, t"),
    "Fx": _scalar(
        "thrust Fx",
        "N",
        "RotThrust, LSShftFxa, LSShftFxs, LSSGagFxa, LSSGagFxs, Stationary hub Fx, Rotating hub Fx, Fx",
    ),
    "Fy": _shear("y"),
    "Fz": _shear("z"),
    "Mx": _scalar(
        "torque Mx",
        "N m",
        "RotTorq, LSShftTq, LSShftMxa, LSShftMxs, LSSGagMxa, LSSGagMxs, "
        "Stationary hub Mx, Rotating hub Mx, Mx",
    ),
    "My": _bending("y"),
    "Mz": _bending("z"),
    "rpm": _scalar(
        "rotor speed",
        "rad/s",
        "RotSpeed, LSSTipV, LSSTipVxa, LSSTipVxs, Rotor speed, rpm, Omega, Shaft speed, Rotational speed, "
        "Mean rotor speed",
    ),
    "azimuth": _scalar("azimuth", "rad", "Azimuth, LSSTipP, LSSTipPxa, LSSTipPxs, Rotor azimuth angle"),
    "wind": _scalar(
        "wind speed",
        "m/s",
        "Wind1VelX, WindVxi, HorWindV, RtVAvgxh, Hub wind speed magnitude, Wind speed, Wind",
    ),
    "duration": _scalar(
        "time at each load level",
        "s",
        "Duration, Hours, Time at level, Operating time, Operating hours, Hours per year, Dwell time, Dauer",
    ),
    "share": _scalar("share of the year", "-", "share, probability, Time share, Time fraction, fraction"),
    "revolutions": _scalar(
        "revolutions at each load level",
        "rev",
        "Revolutions, Revs, Number of revolutions, No. of revolutions, Rotor revolutions, Revolutions at level, "
        "rotations, Cycles, Umdrehungen",
    ),
    "platform_pitch": _scalar("platform pitch", "rad", "PtfmPitch, PtfmRDyi, platform_pitch"),
    **{f"a{k}": _scalar(f"nacelle acceleration a{k}", "m/s2", f"NcIMUTA{k}s, a{k}") for k in "xyz"},
    **{
        f"alpha_{k}": _scalar(f"nacelle angular acceleration alpha_{k}", "rad/s2", f"NcIMURA{k}s, alpha_{k}")
        for k in "yz"
    },
}

WIND_ACROSS = {"Wind1VelX": "Wind1VelY", "WindVxi": "WindVyi"}  # the other horizontal component

_ROLES = {
    name_key(spelling): role
    for role, quantity in QUANTITIES.items()
    for name in quantity.names
    for spelling in spellings(name)
}


def is_known_name(name: str, role: str | None = None) -> bool:
    known = _ROLES.get(name_key(name))
    return known is not None and role in (None, known)
