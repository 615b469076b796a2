"""The report's section on bearings with rollers."""

from collections.abc import Iterator

from drivetrain_fatigue.report.design import roller_plots
from drivetrain_fatigue.report.design.roller_section import section_chart
from drivetrain_fatigue.report.page import Content, Figure, Part, Table, Text, number_at
from drivetrain_fatigue.report.required_ratings import allowed_pressure
from drivetrain_fatigue.results.design import DesignResult
from drivetrain_fatigue.results.roller_profiles import RollerProfiles

_FREEDOMS = ("x", "y", "z", "about y", "about z")


def roller_parts(result: DesignResult) -> Iterator[Part]:
    profiles = result.get("roller_profiles", {})
    if not profiles:
        return
    yield Text(
        "Shaft and bearings are solved together at each load, with rigid rings. A real ring, housing and bedplate "
        "give way, which changes how the rollers share the load. Every check holds at both ends of the play."
    )
    yield from _sections(result)
    for name, own in profiles.items():
        caption = f"{name.upper()}: the load on a roller at each place round the ring. {_loads_in_words(own)}"
        yield Figure(f"{name}_roller_loads", caption, roller_plots.ring_chart(name, own))
    for name, own in profiles.items():
        caption = (
            f"{name.upper()}: pressure on the inner raceway along the worst roller, under the same loads."
        )
        chart = roller_plots.pressure_chart(name, own, allowed_pressure(result, name))
        yield Figure(f"{name}_pressure", caption, chart)
    for name in profiles:
        caption = f"{name.upper()}: life against play. The line is from clustered loads, and the dots from all samples."
        yield Figure(f"{name}_play", caption, roller_plots.play_chart(result, name))
    for name in profiles:
        yield _stiffness_table(result, name)


def _sections(result: DesignResult) -> Iterator[Figure]:
    bearings = {name: result["bearings"][name] for name in result["roller_profiles"]}
    reach = (
        max(bearing["width"] for bearing in bearings.values()),
        max(0.5 * (bearing["outer_diameter"] - bearing["bore"]) for bearing in bearings.values()),
    )
    for name, bearing in bearings.items():
        caption = (
            f"{name.upper()} above the axis, with the rotor on the left. The load runs along the chain line."
        )
        caption += " The rollers are inferred from C and C0." if bearing["rollers"]["inferred"] else ""
        chart = section_chart(name, bearing, result["roller_profiles"][name]["rows"], reach)
        yield Figure(f"{name}_rollers", caption, chart)


def _loads_in_words(profiles: RollerProfiles) -> str:
    mean = f"The year's mean load is at a play of {1e3 * profiles['mean']['play']:z.3g} mm"
    if ultimate := profiles.get("ultimate"):
        return f"{mean}, and ultimate case {ultimate['case'] + 1}, unfactored, at {1e3 * ultimate['play']:z.3g} mm."
    return f"{mean}."


def _stiffness_table(result: DesignResult, name: str) -> Table:
    rows: list[list[Content]] = [
        [
            title,
            *(
                number_at(result, f"bearings.{name}.stiffness.{row}.{column}", "", ".2e")
                for column in range(5)
            ),
        ]
        for row, title in enumerate(_FREEDOMS)
    ]
    caption = f"{name.upper()}'s stiffness under the mean load, in N, m and rad"
    return Table(caption, ["", *_FREEDOMS], rows, folded=True)
