"""Chooses the channel for each quantity, and says what to add when there is none."""

from dataclasses import dataclass, replace

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.formats import format_of
from drivetrain_fatigue.loads.options import ChannelChoice, ReadOptions
from drivetrain_fatigue.loads.quantities import (
    HUB_LOADS,
    MOTIONS,
    QUANTITIES,
    Alias,
    is_known_name,
    sign_of,
    spellings,
)
from drivetrain_fatigue.loads.raw import RawFile, name_key
from drivetrain_fatigue.loads.units import EXAMPLES, Unit, parse_unit

LARGEST_VALUE = 1e30  # leaves room for the change of frame in single precision
_UNIT_IN_NAME = {"rpm": "rpm", "hours": "h", "operatinghours": "h", "hoursperyear": "h"}


@dataclass(frozen=True)
class Pick:
    """A channel of the file, and how to read it."""

    index: int
    name: str
    unit_text: str
    unit: Unit
    sign: int = 1
    rotating: bool = False
    at_gauge: bool = False


def pick_channel(raw: RawFile, choice: ChannelChoice, si: str | None = None, role: str = "") -> Pick:
    """The channel that a user names. With `si`, its unit must be one of that quantity."""
    index = raw.index(choice.name)
    name = raw.names[index]
    if _is_invalid(raw, index):
        raise InputError(f"{raw.path}: {_invalid_note([name])} Correct the OutList and run it again.")
    text = choice.unit or raw.units[index] or _UNIT_IN_NAME.get(name_key(name), "")
    if si in ("rev", "-") and text.strip() in ("", "-", "1"):  # a count needs no unit
        return Pick(index, name, text, Unit(si, 1.0), choice.sign)
    unit = parse_unit(text)
    if unit is None or si not in (None, unit.si):
        problem = f"the unit '{text}', which is not known" if text else "no unit"
        problem = f"the unit '{text}', which does not fit" if unit else problem
        wanted = f" It needs {EXAMPLES.get(si, si)}." if si else ""
        key = name if len(raw.named(name)) == 1 else index + 1
        mapping = f", or in the mapping as `{role}: {{name: {key}, unit: ...}}`" if role else ""
        raise InputError(f"{raw.path}: channel {name} has {problem}.{wanted} Give it in the file{mapping}.")
    return Pick(index, name, text, unit, choice.sign)


def values_of(raw: RawFile, pick: Pick, time: np.ndarray | None, start: int = 0) -> np.ndarray:
    """In SI, from sample `start`. A table that is no series has no `time`."""
    values = pick.unit.to_si(raw.column(pick.index)[start:])
    if time is not None and len(values) != len(time):
        raise InputError(f"{raw.path}: channel {pick.name} is not as long as the time. Save the file again.")
    sound = np.abs(values) < LARGEST_VALUE
    if not sound.all():
        at = sound.argmin()
        what = (
            "NaN (empty, or not a number)" if np.isnan(values[at]) else f"{values[at] / pick.unit.factor:g}"
        )
        if time is None:
            raise InputError(
                f"{raw.path}: column {pick.name} is {what} in row {at + 1} of the data. Each row needs all its "
                "simultaneous loads."
            )
        raise InputError(
            f"{raw.path}: channel {pick.name} is {what} at time {time[at]:.10g} s. "
            "The run diverged or the file is damaged: run it again, or leave it out."
        )
    return values if pick.sign == 1 else -values


def _is_invalid(raw: RawFile, index: int) -> bool:
    """OpenFAST writes zeros under this unit. Binary files cut a letter off each end of it."""
    return "NVALI" in raw.units[index].upper()


def _invalid_note(names: list[str]) -> str:
    return f"The unit of {', '.join(names)} is INVALID: the solver did not compute it."


class Selector:
    def __init__(self, raw: RawFile, options: ReadOptions) -> None:
        self.raw, self.options = raw, options
        self._found: dict[str, list[Alias]] = {}

    def required(self, *roles: str) -> dict[str, Pick]:
        self._refuse_missing(roles)
        return {role: self._pick(role, self._candidates(role)[0]) for role in roles}

    def has(self, role: str) -> bool:
        return bool(self._candidates(role))

    def present(self, *roles: str) -> dict[str, Pick]:
        return self.required(*filter(self.has, roles))

    def named(self, name: str, si: str) -> Pick | None:
        """A channel that is no quantity of ours, under its own name or OpenFAST's negated one."""
        return self._by_name(name, si, "") if self._valid(name) else None

    def hub_loads(self, *also_needed: str) -> dict[str, Pick]:
        """Torque is left out if the file lacks it, unless it is among those that are also needed."""
        self._refuse_missing(
            (
                *(role for role in HUB_LOADS if role != "Mx" or role in also_needed),
                *(role for role in also_needed if role != "Mx"),
            )
        )
        picks = self.present("Fx", "Mx") | self._pair("Fy", "Fz") | self._pair("My", "Mz")
        return picks | (self.required("azimuth") if any(pick.rotating for pick in picks.values()) else {})

    def _candidates(self, role: str) -> list[Alias]:
        if role not in self._found:
            self._found[role] = self._search(role)
        return self._found[role]

    def _search(self, role: str) -> list[Alias]:
        """The names that the file could supply this quantity under, with frame and place settled."""
        quantity = QUANTITIES[role]
        if role in self.options.channels:
            found = [quantity.alias(self.raw.names[self.raw.index(self.options.channels[role].name)])]
        else:
            found = [alias for alias in quantity.aliases if self._valid(alias.name)]
        has_gauge = role in ("My", "Mz") and self.options.gauge_distance is not None
        turns = role in ("Fy", "Fz", "My", "Mz") and self.options.rotating
        return [
            Alias(
                alias.name,
                turns if alias.rotating is None else alias.rotating,
                has_gauge if alias.at_gauge is None else alias.at_gauge,
            )
            for alias in found
        ]

    def _valid(self, name: str) -> list[int]:
        """The channels of this name. Only where there are none, those of its negative."""
        found = [
            at
            for written in spellings(name)
            for at in self.raw.named(written)
            if not _is_invalid(self.raw, at)
        ]
        return [index for index in found if sign_of(self.raw.names[index], name) > 0] or found

    def _by_name(self, name: str, si: str, role: str) -> Pick:
        index = self.raw.only(self._valid(name))
        return pick_channel(
            self.raw, ChannelChoice(index + 1, sign=sign_of(self.raw.names[index], name)), si, role
        )

    def _pick(self, role: str, alias: Alias) -> Pick:
        choice, si = self.options.channels.get(role), QUANTITIES[role].si
        pick = pick_channel(self.raw, choice, si, role) if choice else self._by_name(alias.name, si, role)
        return replace(pick, rotating=bool(alias.rotating), at_gauge=bool(alias.at_gauge))

    def _pair(self, y_role: str, z_role: str) -> dict[str, Pick]:
        """The y and z components must share their frame and their place on the shaft."""
        ys, zs = self._candidates(y_role), self._candidates(z_role)
        pairs = [(y, z) for y in ys for z in zs if (y.rotating, y.at_gauge) == (z.rotating, z.at_gauge)]
        if not pairs:
            raise InputError(
                f"{self.raw.path}: {ys[0].name} and {zs[0].name} are not in the same frame or at the same "
                f"place. Add {QUANTITIES[y_role].aliases[0].name} and {QUANTITIES[z_role].aliases[0].name} "
                "to the output, or map both under `channels`."
            )
        y, z = min(pairs, key=lambda pair: len(self._obstacles(*pair)))
        if obstacles := self._obstacles(y, z):
            raise InputError(f"{self.raw.path}: {' '.join(obstacles)}")
        return {y_role: self._pick(y_role, y), z_role: self._pick(z_role, z)}

    def _obstacles(self, y: Alias, z: Alias) -> list[str]:
        obstacles = []
        if y.rotating and not self._candidates("azimuth"):
            obstacles.append(
                f"{y.name} and {z.name} turn with the rotor, but there is no azimuth. "
                "Add the channel Azimuth to the output, or map `channels.azimuth`."
            )
        if y.at_gauge and self.options.gauge_distance is None:
            obstacles.append(
                f"{y.name} and {z.name} are moments at the shaft gauge, whose place the file does not hold. "
                "Set `gauge_distance` (--gauge-distance for `loads`) to ElastoDyn's ShftGagL."
            )
        return obstacles

    def _refuse_missing(self, roles: tuple[str, ...]) -> None:
        missing = [role for role in roles if not self._candidates(role)]
        if not missing:
            return
        kind = format_of(self.raw.path)
        if kind.advice:
            raise InputError(f"{self.raw.path}: {kind.advice(self.raw, missing)}")
        if not self.options.channels and not any(map(is_known_name, self.raw.names)):
            raise InputError(
                f"{self.raw.path} does not look like a load file: it has no column of a known name (its "
                f"first is '{self.raw.names[0][:40]}'). If it is one, map its columns under `channels`."
                + " If HAWC2 wrote it, copy its .sel header too."
                * (self.raw.path.suffix.lower() == ".dat")
            )
        wanted = ", ".join(
            f"{QUANTITIES[role].meaning} ({kind.usual_name(role, QUANTITIES[role].names)})"
            for role in missing
        )
        invalid = [a.name for role in missing for a in QUANTITIES[role].aliases if self.raw.named(a.name)]
        notes = [_invalid_note(invalid)] if invalid else []
        if missing[0] in MOTIONS:
            notes.append("Platform motion is switched on and needs it.")
        elif missing[0][0] in "FM" and any(name.startswith(("RtAero", "RtFld")) for name in self.raw.names):
            notes.append("RtAero and RtFld channels lack the rotor's weight and are no substitute.")
        notes.append("Add what is missing to the output, or map it under `channels`.")
        raise InputError(f"{self.raw.path} has no channel for {wanted}. {' '.join(notes)}")
