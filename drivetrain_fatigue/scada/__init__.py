"""A wind farm's ten-minute records, cleaned and fitted turbine by turbine."""

from drivetrain_fatigue.scada.reader import read_site
from drivetrain_fatigue.scada.site import Position, Records, Site, SiteTurbine

__all__ = ["Position", "Records", "Site", "SiteTurbine", "read_site"]
