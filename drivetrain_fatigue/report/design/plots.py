"""The plots of one result."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from drivetrain_fatigue.report.plots import COLOURS, FAINT, INK, LIMIT_LINE, PART_COLOURS, label, legend_above
from drivetrain_fatigue.report.wording import check_name

Result = Mapping[str, Any]
_MOST_TICKS = 12
_HIGHEST_USE = 2.0  # of a limit; a wild early step would flatten the rest of the plot


def draw_stress(axes: Axes, result: Result) -> None:
    utilisation = result["ultimate"]["profile"]["utilisation"]
    _along_shaft(axes, result, utilisation, "Stress over allowed stress", 1.0)
    axes.axhline(1.0, **LIMIT_LINE)


def draw_bending_moment(axes: Axes, result: Result) -> None:
    moment = np.array(result["ultimate"]["profile"]["bending_moment"]) / 1e6
    _along_shaft(axes, result, moment, "Bending moment, MN m")


def _along_shaft(axes: Axes, result: Result, values: Any, name: str, limit: float = 0.0) -> None:
    position = result["ultimate"]["profile"]["position"]
    axes.plot(position, values, color=INK)
    axes.fill_between(position, values, color=PART_COLOURS["shaft"], alpha=0.15, linewidth=0)
    for key, bearing in result["bearings"].items():
        axes.axvline(bearing["position"], color=PART_COLOURS[key], linewidth=1.2, label=key.upper())
    axes.set(xlabel="From the hub flange, m", ylabel=name, ylim=(0, 1.1 * max(*values, limit) or 1.0))
    legend_above(axes)


def draw_mass_history(axes: Axes, result: Result) -> None:
    axes.plot([step["mass"] / 1e3 for step in result["history"]], "o-", color=INK)
    axes.set(xlabel="Iteration", ylabel="Mass, t")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def ratio_checks(result: Result) -> list[Result]:
    """The constraints in the history that have a limit to measure them by. Of too many, those nearest to it."""
    recorded = result["history"][0]["constraints"]
    checks = [each for each in result["checks"] if each["name"] in recorded and each["limit"] > 0]
    nearest = sorted(checks, key=lambda each: (each["passes"], abs(each["value"] / each["limit"] - 1)))
    return [each for each in checks if each in nearest[: len(COLOURS)]]


def draw_constraint_history(axes: Axes, result: Result) -> None:
    highest = 1.0
    spare_colours = iter(COLOURS[2:] + COLOURS[:2])
    for check in ratio_checks(result):
        colour = PART_COLOURS.get(check["name"].removesuffix("_life")) or next(spare_colours)
        use = np.array([step["constraints"][check["name"]] for step in result["history"]]) / check["limit"]
        if check["sense"] == "at least":
            use = 1.0 / np.maximum(use, 1e-9)
        axes.plot(use, ".-", color=colour, linewidth=1.2, label=label(check_name(check["name"]), 20))
        highest = max(highest, min(use.max(), _HIGHEST_USE * max(use[-1], 1.0)))
    axes.axhline(1.0, **LIMIT_LINE)
    axes.set(xlabel="Iteration", ylabel="Use of the limit", ylim=(0, 1.08 * highest))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    legend_above(axes)


def bin_names(bins: list[Result]) -> list[str]:
    """Wind speeds, or numbers where a bin has none."""
    return [
        (f"#{number}" if each["wind_speed"] is None else f"{each['wind_speed']:.3g}")
        + ("" if each["kind"] == "production" else f" {each['kind']}")
        for number, each in enumerate(bins, 1)
    ]


def draw_damage_by_bin(axes: Axes, result: Result) -> None:
    bins, damage = result["bins"], result["damage"]
    places, width = np.arange(len(bins)), 0.8 / len(damage)
    time = [100 * each["probability"] for each in bins]
    edges = np.arange(len(bins) + 1) - 0.5
    axes.stairs(time, edges, fill=True, color=FAINT, alpha=0.5, label="Time")
    for index, (name, each) in enumerate(damage.items()):
        # One outline for all of a bearing's bars, which stays quick with hundreds of bins.
        sides = (places[:, None] - 0.4 + width * np.array([index, index + 1])).ravel()
        heights = np.outer(each["by_bin"], [100, 0]).ravel()[:-1]
        axes.stairs(heights, sides, fill=True, color=PART_COLOURS[name], label=f"{name.upper()} damage")
    every = -(-len(bins) // _MOST_TICKS)
    names = bin_names(bins)[::every]
    axes.set_xticks(places[::every], names, rotation=90 if max(map(len, names)) > 4 else 0)
    has_speeds = any(each["wind_speed"] is not None for each in bins)
    axes.set(xlabel="Wind bin, m/s" if has_speeds else "Bin", ylabel="Share, %")
    axes.grid(False, axis="x")
    legend_above(axes)


def draw_damage_by_load(axes: Axes, result: Result) -> None:
    names = [f"{name.upper()}\n{result['bearings'][name]['type']}" for name in result["damage"]]
    thrust = np.array([100 * each["thrust_share"] for each in result["damage"].values()])
    # Thrust that relieves a bearing has a negative share, which is drawn to the left of zero.
    starts = np.where(thrust < 0, 0.0, 100 - thrust)
    for shares, left, colour, name in (
        (100 - thrust, 0, COLOURS[5], "Radial load"),
        (thrust, starts, COLOURS[4], "Thrust"),
    ):
        bars = axes.barh(names, shares, 0.5, left=left, color=colour, label=name)
        axes.bar_label(
            bars, [f"{each:.0f} %" if abs(each) >= 8 else "" for each in shares], label_type="center"
        )
    axes.set(xlabel="Share of the damage, %", ylim=(len(names) - 0.3, -0.7))
    axes.grid(False, axis="y")
    legend_above(axes)
