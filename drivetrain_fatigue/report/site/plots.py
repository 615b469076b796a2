"""The figures of the site report, from the result alone."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm

from drivetrain_fatigue.physics.climate.life_map import IEC_TURBULENCE
from drivetrain_fatigue.physics.climate.wind import TurbulenceModel
from drivetrain_fatigue.report.plots import (
    COLOURS,
    FAILING,
    INK,
    LIMIT_LINE,
    PART_COLOURS,
    label,
    legend_above,
)
from drivetrain_fatigue.results.site import FLEET_KINDS, Fleet, MapPoint, SiteResult, TurbineResult

LIFE_NAMES = {"L10_years": "L10", "L10r_years": "reference L10", "L10m_years": "modified L10"}
FLEET_COLOURS = {"basic": COLOURS[2], "reference": COLOURS[0], "modified": COLOURS[3]}
_WIND, _MEAN_WIND, _TURBULENCE = "Wind speed, m/s", "Annual mean wind, m/s", "Reference turbulence I_ref"
_MOST_NAMES = 30
_PLATE: dict[str, Any] = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}


def _of_bearing(entries: Sequence[Mapping[str, Any]], name: str, key: str) -> list[float]:
    return [entry["bearings"][name][key] for entry in entries]


def _column(entries: Sequence[Mapping[str, Any]], key: str) -> list[Any]:
    return [entry[key] for entry in entries]


def _bands(values: Any) -> np.ndarray:
    """Round limits of colour bands that hold equal parts of the values, so that a few long lives take no more."""
    limits = np.quantile(values, np.linspace(0, 1, 10))
    limits[[0, -1]] *= [0.994, 1.006]  # past any rounding
    return np.unique([float(f"{each:.3g}") for each in limits])


def _colours(values: Any) -> dict[str, Any]:
    bands = _bands(values)
    return {
        "cmap": mpl.colormaps["viridis"].resampled(len(bands) - 1),
        "norm": BoundaryNorm(bands, len(bands) - 1),
    }


def _colour_bar(axes: Axes, drawn: Any, title: str) -> None:
    axes.figure.colorbar(drawn, ax=axes, label=title, format="{x:g}").minorticks_off()


def _title(name: str, kind: str) -> str:
    return f"{name.upper()} {LIFE_NAMES[kind]}, years"


def _edges(centres: Sequence[float], lone_width: float) -> np.ndarray:
    steps = np.diff(centres) if len(centres) > 1 else np.array([lone_width])
    return np.append(
        np.subtract(centres, np.append(steps[0], steps)[: len(centres)] / 2), centres[-1] + steps[-1] / 2
    )


def draw_point_map(axes: Axes, points: Sequence[MapPoint], name: str, kind: str) -> None:
    columns = {speed: list(own) for speed, own in groupby(points, lambda each: each["wind_speed"])}
    across, cells = _edges(list(columns), 2.0), []
    for left, right, own in zip(across, across[1:], columns.values(), strict=False):
        up = _edges(_column(own, "I_ref"), 0.02)
        cells += [[(left, a), (right, a), (right, b), (left, b)] for a, b in pairwise(up)]
    lives = np.array(_of_bearing(points, name, kind))
    drawn = PolyCollection(cells, array=lives, edgecolors="white", linewidths=0.4, **_colours(lives))
    axes.add_collection(drawn)
    axes.plot(*(_column(points, key) for key in ("wind_speed", "I_ref")), ".", color=INK, mec="w", mew=0.4)
    for level, turbulence in IEC_TURBULENCE.items():
        axes.axhline(turbulence, **LIMIT_LINE)
        axes.text(0.005, turbulence, level, transform=axes.get_yaxis_transform(), va="center", bbox=_PLATE)
    axes.set(xlabel=_WIND, ylabel=_TURBULENCE)
    axes.grid(False)
    _colour_bar(axes, drawn, _title(name, kind))


def draw_against_wind(axes: Axes, points: Sequence[MapPoint], key: str, title: str) -> None:
    """A line through each wind speed's mean, and a dot for each turbulence level."""
    speeds = np.array([each["wind_speed"] for each in points])
    distinct, index = np.unique(speeds, return_inverse=True)
    for name in points[0]["bearings"]:
        values, colour = _of_bearing(points, name, key), PART_COLOURS[name]
        axes.plot(distinct, np.bincount(index, values) / np.bincount(index), color=colour, label=name.upper())
        axes.plot(speeds, values, "o", color=colour, markersize=3)
    axes.set(xlabel=_WIND, ylabel=title, yscale="log" if key in (*LIFE_NAMES, "a_iso") else "linear")
    legend_above(axes)


def draw_site_map(axes: Axes, result: SiteResult, name: str, kind: str) -> None:
    sites = result["life_map"]["sites"]
    grid, lives = (sites["V_ave"], sites["I_ref"]), sites["bearings"][name][kind]
    colours = _colours(lives)
    drawn = axes.contourf(*grid, lives, levels=colours["norm"].boundaries, **colours)
    beyond = np.array(sites["extrapolated"]["turbulence"])
    if beyond.max() > 0.5:
        axes.contourf(*grid, beyond, levels=[0.5, 2], colors="white", alpha=0.55)
    for each in result["life_map"]["classes"]:
        place = each["V_ave"], each["I_ref"]
        axes.plot(*place, "s", color=INK, mec="white", mew=0.6)
        axes.annotate(
            each["name"], place, (0, 5), textcoords="offset points", ha="center", size=7.5, bbox=_PLATE
        )
    if turbines := result["turbines"]:
        places = (_column(turbines, key) for key in ("V_ave", "I_ref"))
        axes.plot(*places, "o", color=FAILING, mec="white", mew=0.6)
    axes.set(xlabel=_MEAN_WIND, ylabel=_TURBULENCE)
    axes.grid(False)
    _colour_bar(axes, drawn, _title(name, kind))


def draw_against_mean_wind(axes: Axes, result: SiteResult, kind: str) -> None:
    """For runs of one turbulence level."""
    sites = result["life_map"]["sites"]
    for name, own in sites["bearings"].items():
        axes.plot(sites["V_ave"], own[kind][0], color=PART_COLOURS[name], label=name.upper())
    for mean, name in {each["V_ave"]: each["name"][:-1] for each in result["life_map"]["classes"]}.items():
        axes.axvline(mean, **LIMIT_LINE)
        axes.text(mean, 1.01, name, transform=axes.get_xaxis_transform(), ha="center")
    axes.set(xlabel=_MEAN_WIND, ylabel=f"{LIFE_NAMES[kind]}, years", yscale="log")
    legend_above(axes)


def draw_ranking(axes: Axes, result: SiteResult, kind: str) -> None:
    turbines = sorted(result["turbines"], key=lambda each: each["rank"])
    ranks = [each["rank"] for each in turbines]
    for name in result["bearings"]:
        lives = _of_bearing(turbines, name, kind)
        axes.plot(ranks, lives, "o", color=PART_COLOURS[name], label=name.upper())
    axes.axhline(result["inputs"]["values"]["design_life"]["value"], label="Design life", **LIMIT_LINE)
    if len(turbines) <= _MOST_NAMES:
        axes.set_xticks(ranks, [label(each["name"], 14) for each in turbines], rotation=90, size=8)
    else:
        axes.set_xlabel("Rank, worst first")
    axes.set(ylabel=f"{LIFE_NAMES[kind]}, years", yscale="log", xlim=(0.4, len(ranks) + 0.6))
    legend_above(axes)


def draw_layout(axes: Axes, turbines: Sequence[TurbineResult], kind: str) -> None:
    positions = _column(turbines, "position")
    x, y = (np.array(_column(positions, key)) for key in "xy")
    lives = np.min([_of_bearing(turbines, name, kind) for name in turbines[0]["bearings"]], axis=0)
    drawn = axes.scatter(x, y, 70 if len(x) <= _MOST_NAMES else 25, lives, edgecolors=INK, **_colours(lives))
    for each, place in zip(turbines, np.column_stack([x, y]), strict=True):
        if len(turbines) <= _MOST_NAMES or each["rank"] <= 3:
            axes.annotate(
                label(each["name"], 14), place, (0, 7), textcoords="offset points", ha="center", size=8
            )
    in_degrees = positions[0]["degrees"]
    stretch = 1 / max(np.cos(np.radians(y.mean())), 0.05) if in_degrees else 1.0
    axes.set_aspect(stretch, adjustable="datalim")
    axes.margins(0.15)
    axes.locator_params(nbins=4)
    axes.set(xlabel="Longitude" if in_degrees else "Easting", ylabel="Latitude" if in_degrees else "Northing")
    _colour_bar(axes, drawn, f"Shortest {LIFE_NAMES[kind]}, years")


def draw_turbulence_fits(axes: Axes, turbine: TurbineResult, names: Mapping[str, str]) -> None:
    fits: Mapping[str, Any] = turbine["turbulence_fits"]
    speeds = np.array(fits["bins"]["wind_speed"])
    axes.plot(speeds, fits["bins"]["sigma"], "o", color=INK, label="90 % quantile")
    for (key, name), colour in zip(names.items(), COLOURS, strict=False):
        if fit := fits[key]:
            axes.plot(speeds, TurbulenceModel(fit["I_ref"], fit["b"]).sigma(speeds), color=colour, label=name)
    axes.set(xlabel=_WIND, ylabel="Standard deviation, m/s")
    legend_above(axes)


def draw_fleet_share(axes: Axes, fleet: Fleet, key: str, title: str) -> None:
    for kind in (kind for kind in FLEET_KINDS if kind in fleet):
        curves = fleet[kind]["curves"]
        axes.plot(
            curves["years"], 100 * np.array(curves[key]), color=FLEET_COLOURS[kind], label=f"By {kind} life"
        )
    axes.set(xlabel="Age, years", ylabel=title)
    legend_above(axes)


def draw_failure_count(axes: Axes, fleet: Fleet) -> None:
    for kind in (kind for kind in FLEET_KINDS if kind in fleet):
        curves, colour = fleet[kind]["curves"], FLEET_COLOURS[kind]
        axes.fill_between(
            curves["years"], curves["low"], curves["high"], step="mid", color=colour, alpha=0.2, lw=0
        )
        axes.plot(curves["years"], curves["expected"], color=colour, label=f"By {kind} life")
    if seen := fleet["basic"].get("observed"):
        axes.plot(seen["age"], seen["observed"], "D", color=INK, markersize=6, label="Observed")
    axes.yaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    axes.set(xlabel="Age, years", ylabel="Bearings failed")
    legend_above(axes)
