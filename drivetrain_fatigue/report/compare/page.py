"""The report of a comparison."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import PurePath

from drivetrain_fatigue.report.compare import plots
from drivetrain_fatigue.report.compare.bins import (
    BinRow,
    bearing_labels,
    bin_rows,
    common_bins_differ,
    has_seeds,
    value_text,
)
from drivetrain_fatigue.report.page import (
    Content,
    Figure,
    Inline,
    Notes,
    Number,
    Page,
    PageSection,
    Part,
    Table,
    Text,
    as_table,
    number_at,
    warnings,
)
from drivetrain_fatigue.report.plots import label
from drivetrain_fatigue.results.compare import Comparison

_FILES_PER_CASE = 20
_STILL = 1e-3  # N; a standard deviation under this is rounding
_SHOWN_UNITS = {"N": "kN", "N m": "kN m", "W": "MW", "Pa": "MPa"}
_ON_CURVES = (
    "Damage is ISO 281's basic damage, summed over every sample. The load rating cancels in each ratio."
)
_WITH_ROLLERS = (
    "With rollers, damage is that of ISO/TS 16281's reference life, with shaft and bearings solved together at every "
    "sample. Each bearing's figures are for the end of the play at which its life is shorter: {plays}."
)
_METHOD = (
    "A ratio in a bin compares equal times. A yearly ratio also weighs each case's own hours in each bin.",
    "Damage from mean loads replaces each run's forces by their means, and keeps its speed and load factors.",
    "Loads are those of the shaft on the bearing. Standard deviations are taken within the runs.",
)


def comparison_page(result: Comparison, wind_speed: float | None = None) -> Page:
    rows, names = bin_rows(result), _names(result)
    shown = _row_for_curves(result, rows, wind_speed)
    sections = [
        PageSection("Result", [_yearly_table(result), *warnings(result)]),
        PageSection("What differs", [_differences(result)]),
        PageSection("Damage by wind bin", list(_damage_parts(result, rows))),
        PageSection("Loads", list(_load_parts(result, rows))),
        PageSection("Spectra", list(_spectrum_figures(result, shown))),
        PageSection("Load against azimuth", list(_azimuth_figures(result, shown))),
        PageSection("Rainflow loads", list(_channel_parts(result, rows))),
        PageSection("Inputs and method", list(_input_parts(result))),
    ]
    return Page(result["name"], f"One design in {len(names)} cases, relative to {names[0]}", sections)


def _names(result: Comparison) -> list[str]:
    return [case["name"] for case in result["cases"]]


def _across(result: Comparison, path: str, unit: str = "", spec: str = ".3f") -> list[Content]:
    return [number_at(result, f"cases.{case}.{path}", unit, spec) for case in range(len(result["cases"]))]


def _row_for_curves(result: Comparison, rows: Sequence[BinRow], wind_speed: float | None) -> BinRow:
    """The nearest to `wind_speed`, or of those that most cases share, where the first takes most damage."""
    if wind_speed is not None and (known := [row for row in rows if row.bin.wind_speed is not None]):
        return min(known, key=lambda row: abs((row.bin.wind_speed or 0.0) - wind_speed))

    def rank(row: BinRow) -> tuple[int, float]:
        bearings = row.entry(result, 0, "bearings") or {}
        return len(row.members), sum(each["share_of_damage"] or 0.0 for each in bearings.values())

    return max(rows, key=rank)


def _yearly_table(result: Comparison) -> Table:
    figures = [("relative damage", "relative_damage", "", ".3f")]
    if common_bins_differ(result):
        figures.append(("on the common bins", "relative_damage_common_bins", "", ".3f"))
    figures.append(("damage from mean loads", "mean_load_share", "%", ".1f"))
    rows = [
        [f"{title} {words}", *_across(result, f"bearings.{name}.{key}", unit, spec)]
        for words, key, unit, spec in figures
        for name, title in bearing_labels(result).items()
    ]
    return Table("Damage in a year", ["Figure", *_names(result)], rows)


def _differences(result: Comparison) -> Part:
    if not result["differences"]:
        return Text("Nothing: the cases have the same inputs and the same runs.")
    rows = [[each["name"], *map(value_text, each["values"])] for each in result["differences"]]
    return Table("Inputs and runs", ["Item", *_names(result)], rows)


def _ratio_table(
    result: Comparison, rows: Sequence[BinRow], caption: str, path: Sequence[str], key: str
) -> Table:
    def cell(row: BinRow, case: int) -> Content:
        if case not in row.members:
            return Number(None)
        own, stem = row.entry(result, case, *path), f"cases.{case}.bins.{row.members[case]}.{'.'.join(path)}"
        parts: list[Inline] = [Number(own[key], "", ".3f", f"{stem}.{key}")]
        if own["seeds"]:
            low, high = (
                Number(own["seeds"][end], "", ".3f", f"{stem}.seeds.{end}") for end in ("min", "max")
            )
            parts += [" (", low, " to ", high, ")"]
        return parts

    cells = [[row.label, *(cell(row, case) for case in range(len(result["cases"])))] for row in rows]
    return Table(caption, ["Bin", *_names(result)], cells, folded=True)


def _seeds_sentence(result: Comparison) -> str:
    if has_seeds(result):
        return "Bars and brackets run from the lowest seed to the highest."
    return "Each bin holds one run, so the spread over seeds is unknown."


def _damage_parts(result: Comparison, rows: Sequence[BinRow]) -> Iterator[Part]:
    first, labels = _names(result)[0], bearing_labels(result)
    yield Text(f"Damage per hour over that of {first} in the same bin. {_seeds_sentence(result)}")
    for name, title in labels.items():
        draw = partial(plots.ratios_by_bin, result=result, rows=rows, path=("bearings", name))
        caption = f"{title}: damage relative to {first}."
        yield Figure(
            f"{name}_damage", caption, partial(draw, key="relative_damage", quantity="Relative damage")
        )
    for name, title in labels.items():
        draw = partial(plots.shares_by_bin, result=result, rows=rows, bearing=name)
        yield Figure(f"{name}_mean_share", f"{title}: the share of its damage that the mean loads do.", draw)
    for name, title in labels.items():
        yield _ratio_table(result, rows, f"{title}: relative damage", ("bearings", name), "relative_damage")


def _carried_loads(result: Comparison) -> list[tuple[str, str, str]]:
    """Each bearing's name and title with each load that it carries: a floating bearing has no axial load."""
    return [
        (name, title, load)
        for load in ("radial", "axial")
        for name, title in bearing_labels(result).items()
        if any(
            abs(own["mean"]) + own["std"] > _STILL
            for case in result["cases"]
            for own in (as_table(wind_bin["bearings"][name])[load] for wind_bin in case["bins"])
        )
    ]


def _load_parts(result: Comparison, rows: Sequence[BinRow]) -> Iterator[Part]:
    cells = [
        [f"{title} {load}, {words}", *_across(result, f"bearings.{name}.{load}.{key}", "MN")]
        for name, title, load in _carried_loads(result)
        for key, words in (("mean", "mean"), ("std", "standard deviation"))
    ]
    yield Table("Loads over the year", ["Load", *_names(result)], cells)
    for name, title, load in _carried_loads(result):
        draw = partial(plots.loads_by_bin, result=result, rows=rows, bearing=name, load=load)
        caption = f"{title}: mean {load} load, with a bar of one standard deviation each way."
        yield Figure(f"{name}_{load}_load", caption, draw)


def _curve_figures(
    result: Comparison, row: BinRow, key: str, caption: str, draw: Callable[..., None]
) -> Iterator[Figure]:
    for name, title, load in _carried_loads(result):
        held = [row.entry(result, case, "bearings", name, load) for case in row.members]
        if any(any(each[key] or ()) and each["std"] > _STILL for each in held):
            text = f"{title} at {row.label}: {caption.format(load=load)}"
            yield Figure(
                f"{name}_{load}_{key}", text, partial(draw, result=result, row=row, bearing=name, load=load)
            )


def _spectrum_figures(result: Comparison, row: BinRow) -> Iterator[Figure]:
    caption = "spectrum of the {load} load. 1P and 3P are at each case's mean rotor speed."
    return _curve_figures(result, row, "spectrum", caption, plots.spectra)


def _azimuth_figures(result: Comparison, row: BinRow) -> Iterator[Figure]:
    caption = "mean {load} load in each 10° of rotor azimuth."
    return _curve_figures(result, row, "by_azimuth", caption, plots.against_azimuth)


def _channel_parts(result: Comparison, rows: Sequence[BinRow]) -> Iterator[Part]:
    if not result["channels"]:
        return
    cells: list[list[Content]] = []
    for name, channel in result["channels"].items():
        unit = _SHOWN_UNITS.get(channel["unit"])
        for words, key in ((f"m = {channel['wohler_exponent']:g}", "DEL"), ("relative", "relative_DEL")):
            numbers: list[Content] = []
            for index, case in enumerate(result["cases"]):
                value, path = as_table(case["channels"][name])[key], f"cases.{index}.channels.{name}.{key}"
                if key != "DEL":
                    numbers.append(Number(value, "", ".3f", path))
                else:  # any other unit stays outside the Number, which might take it for one to convert to
                    numbers.append(
                        [Number(value, unit or "", ".4g", path), "" if unit else f" {channel['unit']}"]
                    )
            cells.append([f"{name}, {words}", *numbers])
    yield Text(f"Damage-equivalent load ranges (DEL) at 1 Hz. {_seeds_sentence(result)}")
    yield Table("DEL over the year", ["Channel", *_names(result)], cells)
    for number, name in enumerate(result["channels"], 1):
        draw = partial(
            plots.ratios_by_bin, result=result, rows=rows, path=("channels", name), key="relative_DEL"
        )
        caption = f"{name}: DEL relative to {_names(result)[0]}."
        yield Figure(
            f"channel_{number}", caption, partial(draw, quantity=f"Relative DEL of {label(name, 16)}")
        )
    for name in result["channels"]:
        yield _ratio_table(result, rows, f"{name}: relative DEL", ("channels", name), "relative_DEL")


def _input_parts(result: Comparison) -> Iterator[Part]:
    plays = "; ".join(
        f"{name.upper()} at {1e3 * bearing['play']:z.3g} mm in {case['name']}"
        for case in result["cases"]
        for name, bearing in case["bearings"].items()
        if "play" in bearing
    )
    yield Notes("Method", [_WITH_ROLLERS.format(plays=plays) if plays else _ON_CURVES, *_METHOD])
    design = [[key, value_text(value)] for key, value in result["design"].items()]
    yield Table("The design, in SI with tilt in degrees", ["Name", "Value"], design, left=2, folded=True)
    files = []
    for case in result["cases"]:
        own = case["inputs"]["files"]
        # Names without their folders, as the page may be sent to others.
        files += [
            [case["name"], PurePath(each["path"]).name, each["sha256"][:12]] for each in own[:_FILES_PER_CASE]
        ]
        if len(own) > _FILES_PER_CASE:
            files.append(
                [case["name"], f"and {len(own) - _FILES_PER_CASE:,} more, which the JSON file lists", ""]
            )
    yield Table("Input files", ["Case", "File", "Start of its SHA-256"], files, left=3, folded=True)
