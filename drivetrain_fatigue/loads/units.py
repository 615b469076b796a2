"""Units as solvers and people spell them. One that is not listed here is never guessed."""

import math
import re
import unicodedata
from dataclasses import dataclass

import numpy as np

RPM = math.pi / 30.0  # rad/s
_DEGREE = math.pi / 180.0
_POUND_FORCE = 4.4482216152605
_FOOT = 0.3048


@dataclass(frozen=True)
class Unit:
    si: str  # the SI unit of the same quantity
    factor: float
    offset: float = 0.0

    def to_si(self, values: np.ndarray) -> np.ndarray:
        return values * self.factor + self.offset if self.offset else values * self.factor


# Spellings as `_plain` leaves them. Letter case is ignored, so a leading m on N or W is mega.
_FACTORS: dict[str, dict[str, float]] = {
    "N": {"n newton": 1.0, "kn": 1e3, "mn": 1e6, "lbf": _POUND_FORCE, "kip kips": 1e3 * _POUND_FORCE},
    "N m": {
        "nm": 1.0,
        "knm": 1e3,
        "mnm": 1e6,
        "nmm": 1e-3,
        "lbfft ftlbf": _POUND_FORCE * _FOOT,
        "kipft": 1e3 * _POUND_FORCE * _FOOT,
    },
    "rad/s": {
        "rad/s": 1.0,
        "rpm 1/min min1 r/min rev/min u/min": RPM,
        "deg/s": _DEGREE,
        "rev/s": 2 * math.pi,
    },
    "rad": {"rad radians": 1.0, "deg degree degrees": _DEGREE},
    "rad/s2": {"rad/s2": 1.0, "deg/s2": _DEGREE, "rpm/s": RPM},
    "s": {
        "s second seconds": 1.0,
        "ms": 1e-3,
        "min": 60.0,
        "h hr hrs hour hours h/a h/y h/yr h/year hours/year": 3600.0,
    },
    "m": {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "ft": _FOOT},
    "m/s": {"m/s": 1.0, "km/h": 1 / 3.6, "ft/s": _FOOT, "mph": 0.44704},
    "m/s2": {"m/s2": 1.0},
    "W": {"w": 1.0, "kw": 1e3, "mw": 1e6},
    "Pa": {"pa n/m2": 1.0, "kpa": 1e3, "mpa": 1e6, "bar": 1e5},
    "N/m": {"n/m": 1.0, "kn/m": 1e3},
    "kg": {"kg": 1.0},
    "K": {"k kelvin": 1.0},
    "rev": {"rev revs revolutions cycles rev/year": 1.0},
    "-": {"1": 1.0, "%": 0.01},
}
_UNITS = {
    spelling: Unit(si, factor)
    for si, factors in _FACTORS.items()
    for spellings, factor in factors.items()
    for spelling in spellings.split()
}
_UNITS |= dict.fromkeys(("degc", "c", "celsius"), Unit("K", 1.0, 273.15))
_UNITS["degf"] = Unit("K", 5 / 9, 459.67 * 5 / 9)

EXAMPLES = {
    "N": "N, kN or MN",
    "N m": "N m, kN m or MN m",
    "rad/s": "rpm, rad/s or deg/s",
    "s": "s, min or h",
    "rad": "deg or rad",
    "rad/s2": "deg/s^2 or rad/s^2",
    "m/s2": "m/s^2",
}


def parse_unit(text: str) -> Unit | None:
    return _UNITS["1"] if text.strip("()[] ") == "-" else _UNITS.get(_plain(text))


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("\u00ba", "\u00b0")).lower().replace("\u00b0", "deg")
    if re.fullmatch(r"\W*m\W*s\W+1\W*", text):  # m s-1, which would otherwise lose its sign
        return "m/s"
    if re.match(r"\W*[^\W\da-z]", text):
        return ""  # a prefix from another alphabet, such as micro
    if re.search(r"\d", text) and not re.fullmatch(r"\W*(1|1/min|min\W*1|\D*/\D*2)\W*", text):
        return ""  # a power or a scale that stripping signs would garble
    # FAST's middle dot, in kN.m, comes back as all sorts of signs once a file has changed code page.
    return re.sub(r"sec\b|sec(?=2)", "s", re.sub(r"[^a-z0-9/%]", "", text))
