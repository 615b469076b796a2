"""The released home of `read_site`, which programs import from here. It lives in `drivetrain_fatigue.scada`."""

from drivetrain_fatigue.scada import Position, Records, Site, read_site
from drivetrain_fatigue.scada import SiteTurbine as Turbine

__all__ = ["Position", "Records", "Site", "Turbine", "read_site"]
