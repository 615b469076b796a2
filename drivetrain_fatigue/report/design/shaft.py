"""The report's section on the shaft's fatigue, buckling and seats."""

from collections.abc import Iterator

import numpy as np

from drivetrain_fatigue.report.design import plots
from drivetrain_fatigue.report.page import Content, Figure, Inline, Part, Table, Text, number_at
from drivetrain_fatigue.report.style import PART_COLOURS
from drivetrain_fatigue.results.design import DesignResult


def shaft_parts(result: DesignResult) -> Iterator[Part]:
    """A result of format 1 has none of these."""
    if "shaft" not in result:
        return
    if buckling := result["shaft"].get("buckling"):
        chart = plots.along_shaft(
            result, buckling["position"], buckling["load_ratios"], "Load over buckling load", 1.0
        )
        yield Figure(
            "buckling",
            "Buckling of the wall, in the worst ultimate case at each point. The limit is 1.",
            chart,
        )
    if fatigue := result["shaft"].get("fatigue"):
        position, utilisation = np.array(
            [(own["position"], own["utilisation"]) for own in fatigue["stations"]]
        ).T
        caption = (
            "Fatigue utilisation at the worst angle. The flange and the seats are notched. The limit is 1."
        )
        chart = plots.along_shaft(
            result, position.tolist(), utilisation, "Fatigue utilisation", 1.0, dots=5.0
        )
        yield Figure("shaft_fatigue", caption, chart)
        chart = plots.by_bin_chart(
            result["bins"], {"Shaft damage": (fatigue["by_bin"], PART_COLOURS["shaft"])}
        )
        yield Figure(
            "shaft_damage_by_bin", "Each bin's share of the shaft's fatigue damage, and of the year.", chart
        )
        yield Text(_fatigue_in_words(result))
        yield _station_table(result)
    yield _seat_table(result)
    yield Text(
        "Ovalisation has no limit. It is for a shaft whose ends the hub and the gearbox coupling hold round: "
        "with a free end it is many times larger."
    )


def _fatigue_in_words(result: DesignResult) -> list[Inline]:
    fatigue = result["shaft"]["fatigue"]
    words: list[Inline] = [
        f"As {fatigue['material'].replace('_', ' ')}, the worst station is '{fatigue['station']}'. Its utilisation is ",
        number_at(result, "shaft.fatigue.utilisation", spec=".3f"),
    ]
    if "utilisation_interval" in fatigue:
        low, high = (
            number_at(result, f"shaft.fatigue.utilisation_interval.{end}", spec=".3f") for end in (0, 1)
        )
        words += [" (", low, " to ", high, " on other seeds)"]
    return [
        *words,
        ", and its damage in the design life ",
        number_at(result, "shaft.fatigue.damage", spec=".2g"),
        " of what is allowed.",
    ]


def _station_table(result: DesignResult) -> Table:
    columns = (
        ("position", "m", ".2f"),
        ("utilisation", "", ".3f"),
        ("damage_normal", "", ".2g"),
        ("damage_shear", "", ".2g"),
    )
    rows: list[list[Content]] = [
        [
            own["name"],
            *(
                number_at(result, f"shaft.fatigue.stations.{index}.{key}", unit, spec)
                for key, unit, spec in columns
            ),
        ]
        for index, own in enumerate(result["shaft"]["fatigue"]["stations"])
    ]
    return Table(
        "Fatigue by station",
        ["", "From the flange", "Utilisation", "Normal damage", "Shear damage"],
        rows,
        folded=True,
    )


def _seat_table(result: DesignResult) -> Table:
    seats = result["shaft"]["seats"]
    rows: list[list[Content]] = [
        [title, *(number_at(result, f"shaft.seats.{name}.{key}", unit, spec) for name in seats)]
        for title, key, unit, spec in (
            ("Hoop stress over the allowed", "hoop_ratio", "", ".3f"),
            ("Equivalent radial load", "load", "kN", ".0f"),
            ("Ovalisation under it", "ovalisation", "mm", ".2f"),
        )
        if key in seats["mb1"]
    ]
    return Table("Bearing seats", ["", *map(str.upper, seats)], rows, narrow=True)
