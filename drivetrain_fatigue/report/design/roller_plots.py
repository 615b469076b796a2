"""How a bearing's rollers share a load, and what play does to its life."""

from collections.abc import Iterator

import numpy as np

from drivetrain_fatigue.report.chart import DASHED, DOTTED, SOLID, Axis, Band, Chart, Line, Mark, Rule
from drivetrain_fatigue.report.style import COLOURS, FAINT, INK, PART_COLOURS
from drivetrain_fatigue.results.design import DesignResult
from drivetrain_fatigue.results.roller_profiles import RollerLoading, RollerProfiles

_PLACES = ((0, "+y"), (90, "top"), (180, "\N{MINUS SIGN}y"), (270, "bottom"), (360, "+y"))
_SHORTEST_DRAWN = 0.01  # of the longest life; past the cliff, the rest of the curve would be flattened


def _loadings(name: str, profiles: RollerProfiles) -> Iterator[tuple[str, str, RollerLoading]]:
    """Each with its name and its colour."""
    if "ultimate" in profiles:
        yield "Ultimate", PART_COLOURS[name], profiles["ultimate"]
    yield "Mean", COLOURS[2], profiles["mean"]


def ring_chart(name: str, profiles: RollerProfiles) -> Chart:
    angles, marks = [*profiles["angles"], 360.0], list[Mark]()
    rows = (
        [(", upwind row", SOLID), (", downwind row", DASHED)] if len(profiles["rows"]) > 1 else [("", SOLID)]
    )
    for kind, colour, loading in _loadings(name, profiles):
        for (row, dash), loads in zip(rows, loading["roller_loads"], strict=True):
            marks.append(Line(angles, np.divide([*loads, loads[0]], 1e3), colour, kind + row, dash=dash))
    return Chart(
        Axis("Place on the ring", (0.0, 360.0), ticks=_PLACES), Axis("Roller load, kN", (0.0, None)), marks
    )


def pressure_chart(name: str, profiles: RollerProfiles, limit: float | None) -> Chart:
    """`limit` is in Pa."""
    positions = np.multiply(profiles["positions"], 1e3)
    marks: list[Mark] = [
        Line(positions, np.divide(loading["pressures"], 1e6), colour, kind, dots=2.5)
        for kind, colour, loading in _loadings(name, profiles)
    ]
    marks += [Rule(y=limit / 1e6, label="Allowed")] if limit else []
    return Chart(Axis("Along the roller, downwind, mm"), Axis("Contact pressure, MPa", (0.0, None)), marks)


def play_chart(result: DesignResult, name: str) -> Chart:
    bearing, lives = result["bearings"][name], result["roller_profiles"][name]["life_against_play"]
    plays = np.multiply(lives["play"], 1e3)
    band, exact = np.transpose([(1e3 * end["play"], end["L10r_years"]) for end in bearing["by_play"]])
    design_life = result["inputs"]["values"]["design_life"]["value"]
    curves = [("Reference life", lives["L10r_years"], SOLID), ("Modified", lives.get("L10mr_years"), DOTTED)]
    lines = [
        Line(plays, np.array(years, dtype=float), PART_COLOURS[name], kind, dash=dash)
        for kind, years, dash in curves
        if years
    ]
    marks: list[Mark] = [Band(band[0], band[-1], FAINT, "Band")] if band[-1] > band[0] else []
    marks += [*lines, Line(band, exact, INK, "All samples", width=0.0, dots=6.0)]
    marks.append(Rule(y=design_life, label="Design life"))
    least = 0.5 * min(design_life, *exact)
    drawn = np.concatenate([np.asarray(line.y) for line in lines])
    drawn = np.append(drawn[np.isfinite(drawn)], least)
    lowest = min(least, max(drawn.min(), _SHORTEST_DRAWN * drawn.max()))
    kind = "Axial" if bearing["type"].startswith("TRB") else "Diametral"
    return Chart(
        Axis(f"{kind} play, mm; negative is preload"), Axis("Life, years", (lowest, None), log=True), marks
    )
