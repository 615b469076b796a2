"""The plots of a comparison. A case has the same colour and marker in all of them."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from drivetrain_fatigue.report.compare.bins import BinRow
from drivetrain_fatigue.report.plots import COLOURS, INK, LIMIT_LINE, label, legend_above
from drivetrain_fatigue.results.compare import Comparison

Point = tuple[float | None, float | None, float | None]  # a value, and the ends of its bar
_MARKERS = "osD^v<>"
_DASHES = ("-", "--", "-.", ":")
_MOST_TICKS = 12
_SPECTRUM_DECADES = 8


def by_bin(
    axes: Axes,
    result: Comparison,
    rows: Sequence[BinRow],
    point: Callable[[BinRow, int], Point],
    quantity: str,
    scale: float = 1.0,
) -> None:
    """Bins stand in a row whatever their speeds, with the cases side by side so that their bars stay apart."""
    count = len(result["cases"])
    places = np.arange(len(rows))
    for case, own in enumerate(result["cases"]):
        value, low, high = np.array([point(row, case) for row in rows], dtype=float).T / scale
        at, colour = places + 0.5 * (case - (count - 1) / 2) / count, COLOURS[case % len(COLOURS)]
        axes.vlines(at, low, high, colour, linewidth=1.2)
        axes.plot(at, value, _MARKERS[case % len(_MARKERS)], color=colour, label=label(own["name"], 24))
    every = -(-len(rows) // _MOST_TICKS)
    axes.set_xticks(places[::every], [_tick(row) for row in rows[::every]])
    axes.set(xlabel="Wind speed, m/s", ylabel=quantity, xlim=(-0.6, len(rows) - 0.4))
    _legend(axes, result)


def ratios_by_bin(
    axes: Axes, result: Comparison, rows: Sequence[BinRow], path: Sequence[str], key: str, quantity: str
) -> None:
    def point(row: BinRow, case: int) -> Point:
        seeds = row.entry(result, case, *path, "seeds") or {}
        return row.entry(result, case, *path, key), seeds.get("min"), seeds.get("max")

    axes.axhline(1.0, **LIMIT_LINE)
    by_bin(axes, result, rows, point, quantity)
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, 0.99), max(high, 1.01))  # or rounding would fill the plot


def loads_by_bin(axes: Axes, result: Comparison, rows: Sequence[BinRow], bearing: str, load: str) -> None:
    def point(row: BinRow, case: int) -> Point:
        own = row.entry(result, case, "bearings", bearing, load)
        return (
            (own["mean"], own["mean"] - own["std"], own["mean"] + own["std"]) if own else (None, None, None)
        )

    by_bin(axes, result, rows, point, f"{load.capitalize()} load, MN", 1e6)


def shares_by_bin(axes: Axes, result: Comparison, rows: Sequence[BinRow], bearing: str) -> None:
    def point(row: BinRow, case: int) -> Point:
        return row.entry(result, case, "bearings", bearing, "mean_load_share"), None, None

    by_bin(axes, result, rows, point, "Damage from mean loads, %", 0.01)
    axes.set_ylim(0.0, max(105.0, axes.get_ylim()[1]))


def spectra(axes: Axes, result: Comparison, row: BinRow, bearing: str, load: str) -> None:
    edges = np.array(result["frequency_edges"])
    centres, peak = 0.5 * (edges[1:] + edges[:-1]), 0.0
    for case in row.members:
        density = np.array(row.entry(result, case, "bearings", bearing, load, "spectrum")) / 1e12
        axes.plot(centres, np.where(density > 0, density, np.nan), **_line(result, case))
        peak = max(peak, density.max())
    axes.set(xscale="log", yscale="log", xlabel="Frequency, Hz", ylabel=f"{load.capitalize()} load, MN²/Hz")
    axes.set_ylim(max(axes.get_ylim()[0], peak / 10**_SPECTRUM_DECADES), 5.0 * peak)
    for harmonic in ("1P", "3P"):
        turning = {case: hertz for case in row.members if (hertz := row.entry(result, case, harmonic))}
        for case, hertz in turning.items():
            axes.axvline(hertz, color=COLOURS[case % len(COLOURS)], linestyle=":", linewidth=0.9)
        if turning:
            middle = float(np.mean(list(turning.values())))
            axes.text(middle, 1.01, harmonic, transform=axes.get_xaxis_transform(), ha="center", color=INK)
    _legend(axes, result)


def against_azimuth(axes: Axes, result: Comparison, row: BinRow, bearing: str, load: str) -> None:
    for case in row.members:
        if means := row.entry(result, case, "bearings", bearing, load, "by_azimuth"):
            axes.plot(result["azimuth"], np.array(means, dtype=float) / 1e6, ".", **_line(result, case))
    axes.set(
        xlabel="Azimuth, deg", ylabel=f"{load.capitalize()} load, MN", xlim=(0, 360), xticks=range(0, 361, 60)
    )
    _legend(axes, result)


def _line(result: Comparison, case: int) -> dict[str, Any]:
    return {
        "color": COLOURS[case % len(COLOURS)],
        "linestyle": _DASHES[case % len(_DASHES)],
        "linewidth": 1.2,
        "label": label(result["cases"][case]["name"], 24),
    }


def _legend(axes: Axes, result: Comparison) -> None:
    legend_above(axes, 3 if max(len(case["name"]) for case in result["cases"]) < 15 else 2)


def _tick(row: BinRow) -> str:
    speed = "none" if row.bin.wind_speed is None else f"{round(row.bin.wind_speed, 1):g}"
    return speed if row.bin.kind == "production" else f"{speed}\n{row.bin.kind}"
