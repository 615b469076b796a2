"""The charts of one result."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from numpy.typing import ArrayLike

from drivetrain_fatigue.report.chart import SOLID, Axis, Chart, Line, Mark, Note, Rule, area, bars
from drivetrain_fatigue.report.style import COLOURS, FAINT, INK, PART_COLOURS, label
from drivetrain_fatigue.report.wording import check_name
from drivetrain_fatigue.results.common import WindBin
from drivetrain_fatigue.results.design import CheckOutcome, DesignResult

_MOST_TICKS = 12
_HIGHEST_USE = 2.0  # of a limit; a wild early step would flatten the rest of the chart
_ITERATION = Axis("Iteration", whole=True)


def stress_chart(result: DesignResult) -> Chart:
    profile = result["ultimate"]["profile"]
    return along_shaft(result, profile["position"], profile["utilisation"], "Stress over allowed stress", 1.0)


def bending_moment_chart(result: DesignResult) -> Chart:
    profile = result["ultimate"]["profile"]
    moment = np.divide(profile["bending_moment"], 1e6)
    return along_shaft(result, profile["position"], moment, "Bending moment, MN m")


def along_shaft(
    result: DesignResult,
    position: Sequence[float],
    values: ArrayLike,
    name: str,
    limit: float = 0.0,
    dots: float = 0.0,
) -> Chart:
    """A quantity against the distance from the flange, with the bearings marked."""
    marks: list[Mark] = [
        area(position, 0.0, values, PART_COLOURS["shaft"], opacity=0.15),
        Line(position, values, dots=dots),
    ]
    marks += [
        Rule(x=bearing["position"], colour=PART_COLOURS[key], label=key.upper(), width=1.2, dash=SOLID)
        for key, bearing in result["bearings"].items()
    ]
    marks += [Rule(y=limit)] if limit else []
    highest = 1.1 * max(float(np.max(values)), limit) or 1.0
    return Chart(Axis("From the hub flange, m"), Axis(name, (0.0, highest)), marks)


def mass_history_chart(result: DesignResult) -> Chart:
    tonnes = [step["mass"] / 1e3 for step in result["history"]]
    return Chart(_ITERATION, Axis("Mass, t"), [Line(range(len(tonnes)), tonnes, dots=5.0)])


def ratio_checks(result: DesignResult) -> list[CheckOutcome]:
    """The constraints in the history that have a limit to measure them by. Of too many, those nearest to it."""
    recorded = result["history"][0]["constraints"]
    checks = [check for check in result["checks"] if check["name"] in recorded and check["limit"] > 0]
    nearest = sorted(checks, key=lambda check: (check["passes"], abs(check["value"] / check["limit"] - 1)))
    return [check for check in checks if check in nearest[: len(COLOURS)]]


def constraint_history_chart(result: DesignResult) -> Chart:
    highest, marks = 1.0, list[Mark]()
    spare_colours = cycle(COLOURS[2:] + COLOURS[:2])
    for check in ratio_checks(result):
        name = check["name"]
        colour = PART_COLOURS.get(name.removesuffix("_life")) or next(spare_colours)
        use = np.array([step["constraints"].get(name, np.nan) for step in result["history"]]) / check["limit"]
        if check["sense"] == "at least":
            use = 1.0 / np.maximum(use, 1e-9)
        marks.append(Line(range(len(use)), use, colour, label(check_name(name), 24), width=1.2, dots=3.0))
        highest = max(highest, min(np.nanmax(use), _HIGHEST_USE * max(1.0, use[-1])))
    return Chart(_ITERATION, Axis("Use of the limit", (0.0, 1.08 * highest)), [*marks, Rule(y=1.0)])


def bin_names(bins: list[WindBin]) -> list[str]:
    """Wind speeds, or numbers where a bin has none."""
    return [
        (f"#{number}" if wind_bin["wind_speed"] is None else f"{wind_bin['wind_speed']:.3g}")
        + ("" if wind_bin["kind"] == "production" else f" {wind_bin['kind']}")
        for number, wind_bin in enumerate(bins, 1)
    ]


def damage_by_bin_chart(result: DesignResult) -> Chart:
    damages = {
        f"{name.upper()} damage": (own["by_bin"], PART_COLOURS[name])
        for name, own in result["damage"].items()
    }
    return by_bin_chart(result["bins"], damages)


def by_bin_chart(bins: list[WindBin], damages: dict[str, tuple[list[float], str]]) -> Chart:
    """`damages` holds each series' shares and colour, by its name."""
    places, width = np.arange(len(bins)), 0.8 / len(damages)
    marks = [bars(places, [100 * wind_bin["probability"] for wind_bin in bins], 1.0, FAINT, "Time", 0.5)]
    for index, (name, (by_bin, colour)) in enumerate(damages.items()):
        centres, shares = places - 0.4 + width * (index + 0.5), np.multiply(by_bin, 100)
        marks.append(bars(centres, shares, width, colour, name))
    ticks = list(enumerate(bin_names(bins)))[:: -(-len(bins) // _MOST_TICKS)]
    has_speeds = any(wind_bin["wind_speed"] is not None for wind_bin in bins)
    across = Axis("Wind bin, m/s" if has_speeds else "Bin", ticks=ticks, grid=False)
    return Chart(across, Axis("Share, %", (0.0, None)), marks)


def damage_by_load_chart(result: DesignResult) -> Chart:
    marks: list[Mark] = []
    for row, damage in enumerate(result["damage"].values()):
        thrust = 100 * damage["thrust_share"]
        # Thrust that relieves a bearing has a negative share, which is drawn to the left of zero.
        for share, left, colour, name in (
            (100 - thrust, 0.0, COLOURS[5], "Radial load"),
            (thrust, 0.0 if thrust < 0 else 100 - thrust, COLOURS[4], "Thrust"),
        ):
            marks.append(area([left, left + share], row - 0.25, row + 0.25, colour, name * (row == 0)))
            if abs(share) >= 8:
                marks.append(Note(left + 0.5 * share, row, f"{share:.0f} %", INK, size=9.5))
    names = [f"{name.upper()} {result['bearings'][name]['type']}" for name in result["damage"]]
    is_relieved = any(damage["thrust_share"] < 0 for damage in result["damage"].values())
    rows = Axis(limits=(len(names) - 0.3, -0.7), ticks=list(enumerate(names)), grid=False)
    return Chart(Axis("Share of the damage, %", (None if is_relieved else 0.0, None)), rows, marks)
