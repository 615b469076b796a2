"""One run as hub loads: SI, in the fixed shaft frame, at the rotor apex, whichever solver wrote it."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads import frames
from drivetrain_fatigue.loads.extreme_table import is_extreme_table
from drivetrain_fatigue.loads.formats import open_raw
from drivetrain_fatigue.loads.levels import amount_columns, level_seconds
from drivetrain_fatigue.loads.options import ChannelChoice, ReadOptions
from drivetrain_fatigue.loads.quantities import HUB_LOADS, MOTIONS, QUANTITIES, SIDEWAYS_MOTIONS, WIND_ACROSS
from drivetrain_fatigue.loads.raw import RawFile
from drivetrain_fatigue.loads.selection import Pick, Selector, pick_channel, values_of
from drivetrain_fatigue.loads.times import read_times, sample_widths
from drivetrain_fatigue.loads.units import RPM, parse_unit


@dataclass(frozen=True, eq=False)
class HubRecord:
    """`series` holds Fx, Fy, Fz, Mx, My, Mz and rpm; azimuth (rad) and wind where the file has them;
    and the motions if they were asked for. Bearing forces come in place of hub loads.
    """

    time: np.ndarray  # in a table of load levels, the row's number
    dt: np.ndarray  # the seconds that each sample stands for
    series: dict[str, np.ndarray]
    picks: dict[str, Pick]  # where each series came from
    raw: RawFile
    start: int  # samples dropped as start-up
    doubts: dict[str, str] = field(default_factory=dict)  # evidence, by the code of its warning

    @property
    def is_time_series(self) -> bool:
        return "time" in self.picks

    def channel(self, name: str | int) -> tuple[np.ndarray, str]:
        """Any channel of the file at these times, with its unit: SI if the unit is known, else as written."""
        index = self.raw.index(name)
        written = self.raw.units[index]
        known = parse_unit(written)
        pick = pick_channel(self.raw, ChannelChoice(index + 1, written if known else "-"))
        return self.values(pick), known.si if known else written

    def si_channel(self, name: str) -> np.ndarray:
        """As `channel`, but an unknown unit is refused."""
        return self.values(pick_channel(self.raw, ChannelChoice(name)))

    def values(self, pick: Pick) -> np.ndarray:
        return values_of(self.raw, pick, self.time if self.is_time_series else None, self.start)


def read_record(path: Path, options: ReadOptions) -> HubRecord:
    with np.errstate(all="ignore"):
        return record_of(open_raw(path), options)


def record_of(raw: RawFile, options: ReadOptions) -> HubRecord:
    with np.errstate(all="ignore"):  # damaged numbers are refused below, by channel and time
        selector = Selector(raw, options)
        picks = _choose(selector, options)
        if raw.prefetch:
            raw.prefetch([pick.index for pick in picks.values()])
        time, start = read_times(raw, picks["time"], options.skip_seconds) if "time" in picks else (None, 0)
        series = {role: values_of(raw, pick, time, start) for role, pick in picks.items() if role != "time"}
        if time is None:
            dt = level_seconds(raw, series, options.table_years)
            record = HubRecord(np.arange(1.0, len(dt) + 1), dt, series, picks, raw, 0)
        else:
            record = HubRecord(time, sample_widths(time), series, picks, raw, start)
        _add_azimuth_and_wind(record, selector)
        series["rpm"] = series["rpm"] / RPM
        if "Fy" in series:
            _settle_hub_loads(record, selector)
    return record


def _choose(selector: Selector, options: ReadOptions) -> dict[str, Pick]:
    if is_extreme_table(selector):
        raise InputError(
            f"{selector.raw.path} is a table of extremes, with no time, duration or revolutions, so it gives no "
            "fatigue loads. Name it under `fatigue_loads.ultimate.files`."
        )
    amounts = amount_columns(selector)
    speed = () if "revolutions" in amounts else ("rpm",)
    picks = {
        feature: pick_channel(selector.raw, choice, "N" if "_F" in feature else "N m", feature[4:])
        for feature, choice in options.bearing_forces.items()
    }
    if not picks:
        picks = selector.hub_loads(*(() if amounts else ("Mx",)), *speed)
        if options.platform_motion:
            picks |= selector.required(*(role for role in MOTIONS if role not in SIDEWAYS_MOTIONS))
            picks |= selector.present(*SIDEWAYS_MOTIONS)
    picks |= (amounts or selector.required("time")) | selector.required(*speed) | selector.present("rpm")
    roles: dict[int, str] = {}
    for role, pick in picks.items():
        if roles.setdefault(pick.index, role) != role and role in HUB_LOADS:
            raise InputError(
                f"{selector.raw.path}: channel {pick.name} is taken as both {roles[pick.index]} and {role}. "
                "Map each to its own under `channels`."
            )
    return picks


def _add_azimuth_and_wind(record: HubRecord, selector: Selector) -> None:
    series, picks, options = record.series, record.picks, selector.options
    for role in ("azimuth", "wind"):
        try:
            if role not in picks:
                pick = selector.required(role)[role]
                series[role], picks[role] = record.values(pick), pick
            if role == "wind" and role not in options.channels:
                _turn_wind(record, selector)
        except InputError:
            if role in options.channels:  # one that we merely came across need not be sound
                raise
    if "azimuth" in series:
        series["azimuth"] = series["azimuth"] - np.radians(options.azimuth_offset)


def _turn_wind(record: HubRecord, selector: Selector) -> None:
    """OpenFAST's wind channels are in the ground's axes, whichever way the wind blows."""
    other = WIND_ACROSS.get(QUANTITIES["wind"].alias(record.picks["wind"].name).name)
    if other is None:
        return
    if across := selector.named(other, "m/s"):
        record.series["wind"] = frames.along_mean_wind(record.series["wind"], record.values(across))
    elif at_rotor := selector.named("RtVAvgxh", "m/s"):
        own, seen = record.series["wind"].mean(), record.values(at_rotor).mean()
        if seen > 1.1 * own + 0.2:
            record.doubts["wind_off_axis"] = f"{own:.3g} m/s along x, and {seen:.3g} m/s at the rotor"


def _settle_hub_loads(record: HubRecord, selector: Selector) -> None:
    series, picks, options = record.series, record.picks, selector.options
    if record.is_time_series and _is_anticlockwise(record, selector):
        if options.channels.keys() & {"Fy", "Fz", "azimuth"}:  # a wrong sign in the mapping looks the same
            record.doubts["azimuth_sign"] = ""
        else:
            series["azimuth"] = -series["azimuth"]
            picks["azimuth"] = replace(picks["azimuth"], sign=-picks["azimuth"].sign)
            record.doubts["anticlockwise"] = ""
    frames.to_fixed_frame_at_apex(series, picks, options)
    if frames.may_be_off_the_apex(record.raw, picks["My"], options):
        record.doubts["sensor_place"] = ""
    if missing := [role for role in SIDEWAYS_MOTIONS if options.platform_motion and role not in picks]:
        record.doubts["sideways_motion"] = " and ".join(QUANTITIES[role].names[0] for role in missing)
    for role in ("Mx", *missing):
        series.setdefault(role, np.zeros(len(record.time)))


def _is_anticlockwise(record: HubRecord, selector: Selector) -> bool:
    series, picks = record.series, record.picks
    if picks["Fy"].rotating:
        return frames.turns_backwards(series["Fy"], series["Fz"], series["azimuth"])
    if not picks["My"].rotating:
        return False
    try:
        side, up = selector.named("LSShftFya", "N"), selector.named("LSShftFza", "N")
        return bool(
            side and up and frames.turns_backwards(record.values(side), record.values(up), series["azimuth"])
        )
    except InputError:
        return False
