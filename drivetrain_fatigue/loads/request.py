"""What the loads layer needs to know about a case."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from drivetrain_fatigue.loads.options import ReadOptions


@dataclass(frozen=True)
class LoadRequest:
    section: dict[str, Any]  # `fatigue_loads`, validated and with its defaults
    origin: str  # names the section in messages
    cut_in: float
    cut_out: float
    rated_power: float | None
    rated_rpm: float | None
    upwind: bool = True  # only checks the gauge's side: x points downwind for either kind of rotor
    platform_motion: bool = False
    default_wind_mean: float | None = None  # for `files` without `wind`
    default_wind_shape: float = 2.0
    extra_channels: tuple[str, ...] = ()
    gamma_f: float = 1.35  # which the checks apply, and a table of extremes must not get twice

    @cached_property
    def options(self) -> ReadOptions:
        options = ReadOptions.from_section(self.section, self.origin)
        return replace(options, platform_motion=self.platform_motion, extra_channels=self.extra_channels)
