"""The workbook to send to a bearing maker: envelope, required ratings, ultimate loads and load-revolution tables."""

import io
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from drivetrain_fatigue.physics.life.histogram import Histogram
from drivetrain_fatigue.report.required_ratings import RequiredRatings, required_ratings
from drivetrain_fatigue.report.wording import check_name, describe_model
from drivetrain_fatigue.results.design import DesignResult

SHEET_CLASSES = 10  # of each load; a maker's program takes some hundreds of load cases
Cell = str | float | int | None
_LONGEST_TEXT = 32_000  # characters that a cell can hold
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_AXES = (
    "Loads are those of the shaft on the bearing, at the bearing's middle. Axes are fixed to the nacelle: x is along "
    "the shaft and downwind, z is up."
)


@dataclass(frozen=True)
class Tab:
    """Notes over one table. A row that is one text alone heads the rows under it."""

    name: str
    notes: Sequence[str]
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    widths: Sequence[float] = field(default=())  # of the first columns, in characters


def maker_sheet(result: DesignResult, histograms: Mapping[str, Histogram]) -> bytes:
    """An `.xlsx` file. `histograms` has each bearing's year, by its name."""
    tabs = [_bearing_tab(result, histograms), *_ultimate_tab(result)]
    tabs += [_duty_tab(result, name, histograms[name]) for name in result["bearings"]]
    return _workbook([*tabs, _note_tab(result)])


def _design_life(result: DesignResult) -> float:
    return float(result["inputs"]["values"]["design_life"]["value"])


def _bearing_tab(result: DesignResult, histograms: Mapping[str, Histogram]) -> Tab:
    bearings: Mapping[str, Any] = result["bearings"]
    notes = [result["name"], f"Main bearings: {describe_model(result)}.", _status(result)]
    rows: list[list[Cell]] = []

    def add(title: str, unit: str, scale: float, value: Callable[[str], Cell]) -> None:
        cells = [value(name) for name in bearings]
        if any(cell is not None for cell in cells):
            rows.append(
                [title, unit, *(cell if isinstance(cell, str | None) else cell * scale for cell in cells)]
            )

    def stated(*steps: str | int) -> Callable[[str], Cell]:
        def value(name: str) -> Cell:
            node = bearings[name]
            for step in steps:
                if isinstance(step, str) and step not in node:
                    return None
                node = node[step]
            return node

        return value

    rows.append(["Envelope"])
    add("Type", "", 1, stated("type"))
    add("Designation", "", 1, stated("designation"))
    add("Ring that turns", "", 1, lambda _: "outer" if result["model"]["drive"] == "direct" else "inner")
    add("Carries thrust", "", 1, lambda name: "yes" if bearings[name]["carries_thrust"] else "no")
    add("Middle, from the hub flange", "mm", 1e3, stated("position"))
    for key in ("bore", "outer_diameter", "width"):
        add(key.replace("_", " ").capitalize(), "mm", 1e3, stated(key))
    add("Least play in operation; negative is preload", "mm", 1e3, stated("play", 0))
    add("Most play in operation", "mm", 1e3, stated("play", -1))
    add("Kind of play", "", 1, lambda name: _kind_of_play(result, name))

    years, required = _design_life(result), {name: required_ratings(result, name) for name in bearings}
    rows.append(["Duty"])
    add("Design life", "years", 1, lambda _: years)
    add("Hours that the load tables cover", "h", years / 3600.0, lambda name: histograms[name].seconds.sum())
    add("Revolutions", "million", 1e-6 * years, lambda name: histograms[name].revolutions.sum())

    rows.append(["Required ratings"])
    add("Life that must reach the design life", "", 1, lambda name: required[name].life)
    for title, unit, scale, key in _REQUIRED:
        add(title, unit, scale, lambda name, key=key: getattr(required[name], key))  # type: ignore[misc]

    rows.append(["The bearing that the design assumes"])
    for title, unit, scale, *steps in _ASSUMED:
        add(title, unit, scale, stated(*steps))
    add("Mass with its housing", "kg", 1, lambda name: dict[str, Any](result["mass"])[name])
    return Tab("Bearings", notes, ["", "Unit", *map(str.upper, bearings)], rows, (52, 9, 24, 24))


_REQUIRED = (
    ("Least dynamic load rating C", "kN", 1e-3, "C"),
    ("C for ISO 281's basic life alone to reach the design life", "kN", 1e-3, "C_for_basic_life"),
    ("Equivalent static load P0, worst ultimate case", "kN", 1e-3, "P0"),
    ("Highest contact pressure allowed", "MPa", 1e-6, "pressure"),
    ("Least static load rating C0", "kN", 1e-3, "C0"),
)
_ASSUMED: tuple[tuple[Any, ...], ...] = (
    ("Dynamic load rating C", "kN", 1e-3, "C"),
    ("Static load rating C0", "kN", 1e-3, "C0"),
    ("Fatigue load limit Cu", "kN", 1e-3, "Cu"),
    ("Pitch diameter", "mm", 1e3, "pitch_diameter"),
    ("Roller diameter", "mm", 1e3, "rollers", "diameter"),
    ("Effective roller length", "mm", 1e3, "rollers", "length"),
    ("Contact angle", "deg", 1, "rollers", "contact_angle"),
    ("Rollers in a row", "", 1, "rollers", "count"),
    ("Basic life L10, ISO 281", "years", 1, "L10_years"),
    ("Modified life L10m", "years", 1, "modified", "L10m_years"),
    ("Reference life L10r, ISO/TS 16281", "years", 1, "L10r_years"),
    ("Modified reference life L10mr", "years", 1, "L10mr_years"),
    ("Highest contact pressure", "MPa", 1e-6, "pressure"),
    ("Mass without its housing", "kg", 1, "bare_mass"),
)


def _status(result: DesignResult) -> str:
    broken = ", ".join(map(check_name, result["broken"]))
    state = f"THIS DESIGN FAILS ON: {broken}" if broken else "The design meets its constraints"
    return f"{state}. Its warnings and assumptions are on the last tab."


def _kind_of_play(result: DesignResult, name: str) -> str | None:
    bearing = result["bearings"][name]
    if "play" not in bearing:
        return None
    if result["model"]["arrangement"] == "tapered_pair":
        return "axial, of the pair"
    return "axial" if bearing["type"].startswith("TRB") else "diametral"


def _ultimate_tab(result: DesignResult) -> Iterator[Tab]:
    if "ultimate" not in result:
        return
    ultimate, rows = result["ultimate"], list[list[Cell]]()
    has_play = "reactions_by_play" in ultimate
    for name, bearing in result["bearings"].items():
        for end, reactions in enumerate(ultimate.get("reactions_by_play", [ultimate["reactions"]])):
            play = 1e3 * bearing["by_play"][end]["play"] if "by_play" in bearing else None
            for case, load in enumerate(-1e-3 * np.transpose(list(reactions[name].values())), 1):
                _, fy, fz, my, mz = load
                rows.append(
                    [name.upper(), case, *[play] * has_play, *load, math.hypot(fy, fz), math.hypot(my, mz)]
                )
    header = [
        "Bearing",
        "Case",
        *["Play, mm"] * has_play,
        "Fx, kN",
        "Fy, kN",
        "Fz, kN",
        "My, kN m",
        "Mz, kN m",
    ]
    notes = [
        "Ultimate loads, with no safety factor. They are the bearings' reactions with the sign reversed.",
        _AXES,
    ]
    if result["model"]["arrangement"] == "tapered_pair" and not has_play:
        notes.append("Fx leaves out the preload, and the thrust that each bearing induces in the other.")
    yield Tab("Ultimate loads", notes, [*header, "Radial force, kN", "Tilting moment, kN m"], rows)


def _duty_tab(result: DesignResult, name: str, histogram: Histogram) -> Tab:
    years = _design_life(result)
    loads = [("Radial force", "kN"), ("Axial force", "kN"), ("Tilting moment", "kN m")][: len(histogram.mean)]
    columns: dict[str, np.ndarray] = {
        f"{load}, {unit}": mean / 1e3 for (load, unit), mean in zip(loads, histogram.mean, strict=True)
    }
    columns |= {
        "Speed, rpm": 60.0 * histogram.revolutions / histogram.seconds,
        "Revolutions": years * histogram.revolutions,
        "Hours": years * histogram.seconds / 3600.0,
        "Share of the time, %": 100.0 * histogram.seconds / histogram.seconds.sum(),
    }
    for (load, unit), lower, upper in zip(loads, histogram.lower, histogram.upper, strict=True):
        columns |= {f"{load} from, {unit}": lower / 1e3, f"{load} to, {unit}": upper / 1e3}
    notes = [
        f"{name.upper()}'s loads over {years:g} years, with no safety factor. Each line is a class of load, with the "
        "means in it and then its edges.",
        f"{_AXES} Radial force and tilting moment are magnitudes.",
    ]
    if profiles := result.get("roller_profiles", {}).get(name):
        notes.append(
            f"The loads are solved with the rollers at a play of {1e3 * profiles['mean']['play']:z.3g} mm, where its "
            "life is shortest. They include what the preload and any opposed bearing add."
        )
    elif len(loads) == 2:
        notes[1] = "The forces are magnitudes, as ISO 281 takes them, with any preload and induced thrust."
    return Tab(
        f"{name.upper()} load table", notes, list(columns), np.transpose(list(columns.values())).tolist()
    )


def _note_tab(result: DesignResult) -> Tab:
    rows: list[list[Cell]] = [["Warning", str(text)] for text in result["warnings"]]
    rows += [["Assumption", text] for text in result["assumptions"]]
    rows += [["Ratings", text] for text in RequiredRatings.METHOD]
    rows.append(["Versions", ", ".join(f"{name} {version}" for name, version in result["versions"].items())])
    return Tab("Notes", [], ["Kind", "Note"], rows, (14, 130))


def _workbook(tabs: Sequence[Tab]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    book, stream = Workbook(), io.BytesIO()
    bold, shaded = Font(bold=True), PatternFill("solid", fgColor="E6EAEE")
    wrapped, to_the_right = (
        Alignment(wrap_text=True, vertical="top"),
        Alignment(horizontal="right", wrap_text=True),
    )
    book.remove(book.worksheets[0])
    for tab in tabs:
        sheet, top = book.create_sheet(tab.name), len(tab.notes) + 1 + bool(tab.notes)
        for number, note in enumerate(tab.notes, 1):
            _put(sheet.cell(number, 1), note)
        for number, row in enumerate([tab.header, *tab.rows], top):
            for column, value in enumerate(row, 1):
                cell = _put(sheet.cell(number, column), value)
                if isinstance(value, str):
                    cell.alignment = to_the_right if column > 2 or not tab.widths else wrapped
                if number == top or len(row) == 1:
                    cell.font = bold
                if number == top:
                    cell.fill = shaded
        for column in range(len(tab.header)):
            width = tab.widths[column] if column < len(tab.widths) else 15
            sheet.column_dimensions[get_column_letter(column + 1)].width = width
        sheet.freeze_panes = f"A{top + 1}"
    book.save(stream)
    return stream.getvalue()


def _put(cell: Any, value: Cell) -> Any:
    """Text stays text, even if it starts as a formula does."""
    if isinstance(value, str):
        cell.value = _UNPRINTABLE.sub(" ", value)[:_LONGEST_TEXT]
        cell.data_type = "s"
    elif value is not None and math.isfinite(value):
        cell.value = float(f"{value:z.7g}")
        if abs(value) >= 100.0:
            cell.number_format = "#,##0"
        elif cell.value % 1:
            cell.number_format = "0.00" if abs(value) >= 0.1 else "0.00E+00"
    return cell
