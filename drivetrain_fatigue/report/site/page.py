"""The report of `site`, from the result alone."""

from collections.abc import Iterator
from functools import partial

from drivetrain_fatigue.report.inputs import inputs_section
from drivetrain_fatigue.report.page import (
    Content,
    Facts,
    Figure,
    Page,
    PageSection,
    Part,
    Text,
    Verdict,
    number_at,
    warnings,
)
from drivetrain_fatigue.report.site import plots, tables
from drivetrain_fatigue.report.site.plots import LIFE_NAMES
from drivetrain_fatigue.report.wording import describe_model
from drivetrain_fatigue.results.site import SiteResult, TurbineResult

_ONLY_FATIGUE = (
    "Rating life covers rolling contact fatigue only. "
    "Main bearings in the field often fail sooner from other causes."
)
_LUBRICATION = {
    "temperature": "Temperature, °C",
    "viscosity": "Viscosity, mm²/s",
    "kappa": "Viscosity ratio",
    "a_iso": "Life factor a_ISO",
}


def site_page(result: SiteResult) -> Page:
    """`result` is what `site` returns, or its JSON file read back."""
    has_site = bool(result["turbines"])
    sections = [
        PageSection("Result", [*([_headline_figures(result)] if has_site else []), *warnings(result)]),
        PageSection("Turbines", list(_turbines(result)) if has_site else []),
        PageSection("Records", list(_records(result)) if has_site else []),
        PageSection("Fleet", list(_fleet(result)) if has_site else []),
        PageSection("Life by site", list(_site_maps(result))),
        PageSection("Life by wind speed", list(_point_maps(result))),
        PageSection("Lubrication", list(_lubrication(result))),
        inputs_section(result),
    ]
    subject = f"Lives at {result['site']['file']}" if has_site else "Life map"
    return Page(result["name"], f"{subject}: {describe_model(result)}", sections, _verdict(result))


def _kinds(result: SiteResult) -> list[str]:
    return [kind for kind in LIFE_NAMES if kind in result["life_map"]["sites"]["bearings"]["mb1"]]


def _worst(result: SiteResult) -> tuple[int, TurbineResult]:
    return min(enumerate(result["turbines"]), key=lambda pair: pair[1]["rank"])


def _verdict(result: SiteResult) -> Verdict:
    count, short = len(result["turbines"]), sum(each["life_margin"] < 1 for each in result["turbines"])
    if not count:
        return Verdict("Life map", "plain", _ONLY_FATIGUE)
    is_doubtful = any((each["extrapolated"]["turbulence"] or 0) > 0.5 for each in result["turbines"])
    headline = f"The required life is reached at {count - short} of {count} turbine{'s' * (count > 1)}"
    return Verdict(headline, "bad" if short else "warn" if is_doubtful else "good", _ONLY_FATIGUE)


def _headline_figures(result: SiteResult) -> Facts:
    index, worst = _worst(result)
    facts: dict[str, Content] = {"Worst turbine": worst["name"]}
    for kind in _kinds(result):
        for name in worst["bearings"]:
            life = number_at(result, f"turbines.{index}.bearings.{name}.{kind}", "years", ".3g")
            facts[f"Its {name.upper()} {LIFE_NAMES[kind]}"] = life
    facts["Design life"] = number_at(result, "inputs.values.design_life.value", "years")
    return Facts(facts)


def _turbines(result: SiteResult) -> Iterator[Part]:
    placed = [each for each in result["turbines"] if each["position"]]
    for kind in _kinds(result):
        caption = (
            f"Each turbine's {LIFE_NAMES[kind]} in its fitted wind, ranked by the case's life constraints."
        )
        yield Figure(f"ranking_{kind[:-6]}", caption, partial(plots.draw_ranking, result=result, kind=kind))
    for kind in _kinds(result) if placed else ():
        caption = f"The layout, by the shortest {LIFE_NAMES[kind]} of each turbine's bearings."
        if missing := len(result["turbines"]) - len(placed):
            caption += f" Turbines with no position: {missing}."
        yield Figure(f"layout_{kind[:-6]}", caption, partial(plots.draw_layout, turbines=placed, kind=kind))
    yield tables.turbine_table(result)
    yield Text(
        "The extrapolated share of the running time lies beyond the runs. The nearest run stands in for it."
    )


def _records(result: SiteResult) -> Iterator[Part]:
    worst = _worst(result)[1]
    if "records" not in worst:
        return
    yield tables.used_table(result)
    yield Text(
        "Life used sums the damage of each record at its own wind speed and scatter. The fitted I_ref is the 90 % "
        "quantile of that scatter, so most records are calmer than the fit, and life used differs from the recorded "
        "years over L10. The records do not show when a turbine stood still, so stopped periods count as running. "
        "Gaps count for nothing. At 100 %, one bearing in ten is expected to have failed."
    )
    yield Figure(
        "turbulence_fits",
        f"The four turbulence fits at {worst['name']}. Lives use the fit to sigma with b fixed at 5.6 m/s.",
        partial(plots.draw_turbulence_fits, turbine=worst, names=tables.FIT_NAMES),
    )
    yield tables.fit_table(result)
    yield from tables.dropped_tables(result)


def _fleet(result: SiteResult) -> Iterator[Part]:
    fleet = result["fleet"]
    yield tables.fleet_table(result)
    yield Figure(
        "failures",
        f"Expected failures so far, with their {100 * fleet['confidence']:g} % interval.",
        partial(plots.draw_failure_count, fleet=fleet),
    )
    for key, title, caption in (
        (
            "probability",
            "Failure probability, %",
            "The chance that a bearing has failed, as a mean over the fleet.",
        ),
        ("rate", "Failure rate, % a year", "Failures in a year, for each bearing first installed."),
    ):
        yield Figure(
            f"failure_{key}", caption, partial(plots.draw_fleet_share, fleet=fleet, key=key, title=title)
        )
    yield Text("Bearings are taken to fail independently. Failures of their replacements are not counted.")


def _site_maps(result: SiteResult) -> Iterator[Part]:
    dots = " Red dots are the turbines, whose own lives use their Weibull shape." * bool(result["turbines"])
    for kind in _kinds(result):
        subject = f"{LIFE_NAMES[kind]} in a Rayleigh wind, with the IEC classes marked."
        if not result["life_map"]["spans_turbulence"]:
            draw = partial(plots.draw_against_mean_wind, result=result, kind=kind)
            yield Figure(f"by_site_{kind[:-6]}", f"The {subject} Turbulence had no effect.", draw)
            continue
        for name in result["bearings"]:
            yield Figure(
                f"by_site_{name}_{kind[:-6]}",
                f"{name.upper()}'s {subject} Pale areas are mostly extrapolated in turbulence.{dots}",
                partial(plots.draw_site_map, result=result, name=name, kind=kind),
            )
    yield tables.class_table(result)


def _point_maps(result: SiteResult) -> Iterator[Part]:
    points = result["life_map"]["points"]
    for kind in _kinds(result):
        subject = f"{LIFE_NAMES[kind]} if the whole year were spent at one wind speed"
        if not result["life_map"]["spans_turbulence"]:
            draw = partial(
                plots.draw_against_wind, points=points, key=kind, title=f"{LIFE_NAMES[kind]}, years"
            )
            yield Figure(f"by_wind_{kind[:-6]}", f"The {subject}.", draw)
            continue
        for name in result["bearings"]:
            yield Figure(
                f"by_wind_{name}_{kind[:-6]}",
                f"{name.upper()}'s {subject} and turbulence. Dots are simulated, and lines are the IEC classes.",
                partial(plots.draw_point_map, points=points, name=name, kind=kind),
            )
    yield tables.point_table(result)


def _lubrication(result: SiteResult) -> Iterator[Part]:
    points = result["life_map"]["points"]
    dots = ", with a dot for each turbulence level" * result["life_map"]["spans_turbulence"]
    for key, title in _LUBRICATION.items() if "L10m_years" in _kinds(result) else ():
        draw = partial(plots.draw_against_wind, points=points, key=key, title=title)
        yield Figure(key, f"{title.partition(',')[0]} against wind speed{dots}.", draw, height=2.6)
