"""How to read a run: the part of `fatigue_loads` that is the same for every file."""

from dataclasses import dataclass, field
from typing import Any

from drivetrain_fatigue.errors import InputError


@dataclass(frozen=True)
class ChannelChoice:
    name: str | int
    unit: str | None = None
    sign: int = 1

    @classmethod
    def of(cls, entry: str | int | dict[str, Any]) -> "ChannelChoice":
        return cls(**entry) if isinstance(entry, dict) else cls(entry)


@dataclass(frozen=True)
class ReadOptions:
    """Picklable. With a file's content it settles the file's samples, so its repr can key a cache."""

    skip_seconds: float = 0.0
    gauge_distance: float | None = None
    azimuth_offset: float = 0.0  # deg
    rotating: bool = False
    channels: dict[str, ChannelChoice] = field(default_factory=dict)
    bearing_forces: dict[str, ChannelChoice] = field(default_factory=dict)  # by feature, such as mb1_Fy
    platform_motion: bool = False
    extra_channels: tuple[str, ...] = ()
    table_years: float | None = None

    @classmethod
    def from_section(cls, section: dict[str, Any], origin: str) -> "ReadOptions":
        bearing_forces = {
            f"{bearing}_{load}": ChannelChoice.of(entry)
            for bearing, loads in section.get("bearing_forces", {}).items()
            for load, entry in loads.items()
        }
        if "bearing_forces" in section and not {"mb1_Fx", "mb2_Fx"} & set(bearing_forces):
            raise InputError(
                f"{origin}.bearing_forces maps no axial force. Add Fx for the bearing that carries thrust."
            )
        return cls(
            skip_seconds=section.get("skip_seconds", 0.0),
            gauge_distance=section.get("gauge_distance"),
            azimuth_offset=section.get("azimuth_offset", 0.0),
            rotating=section.get("frame") == "rotating",
            channels={role: ChannelChoice.of(entry) for role, entry in section.get("channels", {}).items()},
            bearing_forces=bearing_forces,
            table_years=section.get("table_years"),
        )
