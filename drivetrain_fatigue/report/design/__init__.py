"""The report of `optimize` and `evaluate`."""

from drivetrain_fatigue.report.design.page import design_page

__all__ = ["design_page"]
