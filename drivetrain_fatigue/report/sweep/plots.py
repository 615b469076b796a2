"""A sweep's figures. The first four follow Figures 16 to 19 of Gupta & Nejad (2026)."""

import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from statistics import fmean
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from drivetrain_fatigue.design_variables import DESIGN_VARIABLES, DesignVariable
from drivetrain_fatigue.design_variables.rollers import RollerDimension
from drivetrain_fatigue.report.page import as_table
from drivetrain_fatigue.report.plots import (
    COLOURS,
    FAILING,
    INK,
    LIMIT_LINE,
    PART_COLOURS,
    label,
    legend_above,
)
from drivetrain_fatigue.report.style import FAINT
from drivetrain_fatigue.report.wording import check_name
from drivetrain_fatigue.results.design import CheckOutcome
from drivetrain_fatigue.results.sweep import SweepRun, VariedKey
from drivetrain_fatigue.studies.sweep.merits import Merit
from drivetrain_fatigue.studies.sweep.table import value_text

Styles = Mapping[str, dict[str, Any]]  # colour and marker, by bearing types


def styles_of(runs: Sequence[SweepRun]) -> Styles:
    names = dict.fromkeys(run["combination"]["bearings"] for run in runs)
    looks = zip(names, cycle(COLOURS), cycle("osD^v"))
    return {name: {"color": colour, "marker": marker} for name, colour, marker in looks}


def utilisation(check: CheckOutcome) -> float | None:
    """1 at the limit and more past it. A gap, whose limit is zero, has none."""
    if check["limit"] <= 0 or check["value"] < 0:
        return None
    is_ceiling = check["sense"] == "at most"
    return check["value"] / check["limit"] if is_ceiling else check["limit"] / max(check["value"], 1e-9)


def utilisations(run: SweepRun) -> list[float]:
    found = (utilisation(check) for check in run["checks"] if check["enabled"])
    return [each for each in found if each is not None]


def _name_rows(axes: Axes, runs: Sequence[SweepRun]) -> None:
    names = []
    for run in runs:
        values = ", ".join(map(value_text, run["combination"]["values"].values()))
        names.append(run["combination"]["bearings"] + (f"\n{label(values, 18)}" if values else ""))
    axes.set_yticks(range(len(runs)), names, fontsize=8.5, linespacing=1.0)
    axes.set_ylim(len(runs) - 0.5, -0.5)
    axes.grid(False, axis="y")


def mass_by_part(runs: Sequence[SweepRun], axes: Axes) -> None:
    left = np.zeros(len(runs))
    for part, colour in PART_COLOURS.items():
        tonnes = np.array([as_table(run["mass"])[part] / 1e3 for run in runs])
        if tonnes.any():
            name = "Shaft" if part == "shaft" else part.upper()
            axes.barh(range(len(runs)), tonnes, 0.65, left, color=colour, label=name)
        left += tonnes
    rest = np.array([run.get("turbine", {}).get("nacelle_mass", 0.0) / 1e3 for run in runs]) - left
    if (rest > 0).all():
        axes.barh(range(len(runs)), rest, 0.65, left, color=FAINT, label="Rest of the nacelle")
        left += rest
    for row, total in enumerate(left):
        axes.annotate(f"{total:.1f}", (total, row), (3, 0), textcoords="offset points", va="center")
    _name_rows(axes, runs)
    axes.set(xlabel="Mass (t)", xlim=(0, 1.17 * left.max()))
    legend_above(axes)


def constraint_activity(runs: Sequence[SweepRun], axes: Axes) -> None:
    names = list(
        dict.fromkeys(
            check["name"]
            for run in runs
            for check in run["checks"]
            if check["enabled"] and (check["limit"] > 0 or check["active"] or not check["passes"])
        )
    )
    shares = np.full((len(runs), max(len(names), 1)), np.nan)
    for row, run in enumerate(runs):
        for check in (each for each in run["checks"] if each["enabled"] and each["name"] in names):
            column, share = names.index(check["name"]), utilisation(check)
            text = "" if share is None else f"{share:.2f}" if share < 10 else ">10"
            shares[row, column] = share if share is not None else 1.0 if check["active"] else np.nan
            if check["passes"]:
                text, colour = text + "\N{BULLET}" * check["active"], INK
            else:
                text, colour = text or "fails", "white"
                axes.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, fc=FAILING, ec="white", zorder=2))
            axes.text(column, row, text, ha="center", va="center", color=colour, fontsize=8.5)
    edges = [np.arange(count + 1) - 0.5 for count in shares.shape[::-1]]
    # The colours stop short of the map's dark end, so that the numbers stay legible.
    axes.pcolormesh(*edges, np.minimum(shares, 1), cmap="Oranges", vmin=0, vmax=2.1, edgecolors="white")
    _name_rows(axes, runs)
    axes.set_xticks(
        range(len(names)), map(check_name, names), rotation=35, ha="right", rotation_mode="anchor"
    )
    axes.grid(False)


def mass_against_utilisation(runs: Sequence[SweepRun], styles: Styles, axes: Axes) -> None:
    for name, style in styles.items():
        own = [(run["mass"]["total"] / 1e3, utilisations(run)) for run in runs if _types(run) == name]
        if own:
            tonnes, highest, mean = zip(*((mass, max(each), fmean(each)) for mass, each in own), strict=True)
            axes.hlines(tonnes, mean, highest, color=style["color"], linewidth=0.7, alpha=0.5)
            axes.plot(highest, tonnes, linestyle="", markersize=6, label=name, **style)
            axes.plot(mean, tonnes, linestyle="", markersize=6, markerfacecolor="white", **style)
    axes.axvline(1.0, zorder=1, **LIMIT_LINE)
    if axes.get_xlim()[1] > 10:
        axes.set_xscale("log")
    axes.set(xlabel="Utilisation: mean (open) and highest (filled)", ylabel="Mass (t)")
    legend_above(axes, 2 if len(styles) == 4 else 3)


def drawn_variables(runs: Sequence[SweepRun]) -> list[DesignVariable]:
    designs = [as_table(run["design"]) for run in runs]
    return [
        variable
        for variable in DESIGN_VARIABLES
        if not isinstance(variable, RollerDimension)
        and any(np.any(design.get(variable.key, 0)) for design in designs)
    ]


def _panel_title(variable: DesignVariable) -> str:
    """The words that the labels of all its entries share, as the panel shows their mean."""
    first, *others = (text.split() for text in variable.labels)
    shared = [word for word in first if all(word in words for words in others)]
    name = " ".join(shared).removesuffix(" at the")
    return textwrap.fill(f"Mean {name.lower()}" if others else name, 8, break_long_words=False)


def geometry(runs: Sequence[SweepRun], styles: Styles, axes: Axes) -> None:
    variables = drawn_variables(runs)
    canvas: Any = axes.figure
    axes.remove()
    panels = canvas.subplots(1, len(variables), sharey=True)
    for panel, variable in zip(panels, variables, strict=True):
        sizes = [np.mean(as_table(run["design"]).get(variable.key, 0.0)) for run in runs]
        panel.barh(range(len(runs)), sizes, 0.65, color=[styles[_types(run)]["color"] for run in runs])
        panel.set(title=_panel_title(variable), xlabel=variable.unit)
        panel.xaxis.set_major_locator(MaxNLocator(2))
        panel.xaxis.set_major_formatter("{x:g}")
        panel.grid(False, axis="y")
    _name_rows(panels[0], runs)


def mass_against_key(
    runs: Sequence[SweepRun], varied: VariedKey, merit: Merit, styles: Styles, axes: Axes
) -> None:
    """A line has a gap where no optimum was found. Values that are not numbers get no line."""
    key, values = varied["key"], varied["values"]
    is_numeric = all(isinstance(each, int | float) and not isinstance(each, bool) for each in values)
    values = sorted(values) if is_numeric else values
    positions = values if is_numeric else range(len(values))
    for name, style in styles.items():
        own = {repr(run["combination"]["values"][key]): run for run in runs if _types(run) == name}
        found = np.array([merit.of(own.get(repr(each), {})) for each in values], dtype=float) / merit.per_unit
        if own:
            axes.plot(positions, found, linestyle="-" if is_numeric else "", label=name, **style)
    axes.update_datalim(
        [(each, 1.0) for each in positions], updatey=False
    )  # also where no run has an optimum
    axes.autoscale_view()
    if not is_numeric:
        axes.set_xticks(positions, [label(value_text(each), 18) for each in values])
        axes.tick_params(axis="x", labelrotation=30 if len(values) > 3 else 0)
        axes.set_xlim(-0.5, len(values) - 0.5)
    elif values[0] > 0 and values[-1] >= 50 * values[0]:
        axes.set_xscale("log")
    else:
        axes.xaxis.set_major_locator(MaxNLocator(6))
        axes.xaxis.set_major_formatter("{x:g}")
    unit = f" ({varied['unit']})" if varied["unit"] else ""
    axes.set(xlabel=label(key, 52) + unit, ylabel=f"{merit.label} ({merit.unit})")
    legend_above(axes, 2 if len(styles) == 4 else 3)


def _types(run: SweepRun) -> str:
    return run["combination"]["bearings"]
