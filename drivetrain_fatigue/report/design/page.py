"""The report of `optimize` and `evaluate`, from the result alone."""

from collections.abc import Iterator

from drivetrain_fatigue.report.design import plots, tables
from drivetrain_fatigue.report.design.drawing import drawings
from drivetrain_fatigue.report.design.rollers import roller_parts
from drivetrain_fatigue.report.design.sampling import sampling_parts
from drivetrain_fatigue.report.design.shaft import shaft_parts
from drivetrain_fatigue.report.design.turbine import turbine_parts
from drivetrain_fatigue.report.inputs import inputs_section
from drivetrain_fatigue.report.page import (
    Content,
    Facts,
    Figure,
    Inline,
    Page,
    PageSection,
    Part,
    Text,
    Verdict,
    number_at,
    warnings,
)
from drivetrain_fatigue.report.wording import STATUS_TONES, check_name, describe_model
from drivetrain_fatigue.results.design import CheckOutcome, DesignResult


def design_page(result: DesignResult) -> Page:
    """`result` is what `optimize` or `evaluate` returns, or its JSON file read back."""
    sections = [
        PageSection("Result", [_headline_figures(result), *warnings(result)]),
        PageSection("Design", list(_design(result))),
        PageSection("Checks", list(_checks(result))),
        PageSection("Rollers", list(roller_parts(result))),
        PageSection("Shaft", [*_shaft(result), *shaft_parts(result)]),
        PageSection("How sure", list(sampling_parts(result))),
        PageSection("Convergence", list(_convergence(result))),
        PageSection("Bearing damage", list(_damage(result))),
        PageSection("Prices", list(_prices(result))),
        PageSection("Catalogue", list(_catalogue(result))),
        PageSection("Gearbox", list(_gearbox(result))),
        PageSection("Whole turbine", list(turbine_parts(result, _titles(result)))),
        inputs_section(result),
    ]
    return Page(result["name"], describe_model(result), sections, _verdict(result))


def _listed(checks: list[CheckOutcome]) -> str:
    names = (check_name(each["name"]) for each in checks)
    return ", ".join(name if name.startswith("MB") else name[0].lower() + name[1:] for name in names)


def _verdict(result: DesignResult) -> Verdict:
    """A design that fails a check which was turned off never gets a green verdict."""
    status, checks = result["status"], result["checks"]
    broken = _listed([each for each in checks if each["name"] in result["broken"]])
    waived = _listed([each for each in checks if not each["enabled"] and not each["passes"]])
    active = _listed([each for each in checks if each["active"]])
    merits = ", ".join(result.get("turbine", {}).get("merit_figures", ()))
    best, aim = ("best", f" for {merits}") if merits else ("lightest", "")
    if status == "optimal":
        headline, detail = "Optimal", f"This is the {best} design found{aim} that meets the constraints."
        detail += f" At their limits: {active}." if active else ""
    elif status == "feasible":
        headline, detail = "Feasible", "The design as given meets the constraints."
    elif status == "not_converged":
        headline = "Not converged"
        detail = (
            f"The best design found fails on: {broken}."
            if broken
            else f"The best design found passes, but may not be the {best}{aim}."
        )
    elif "start" in result:
        headline = "No feasible design"
        detail = f"The best design found fails on: {broken}. Widen the bounds or ease a limit."
    else:
        headline, detail = "Infeasible", f"The design as given fails on: {broken}."
    detail += f" It fails checks that are turned off: {waived}." if waived else ""
    detail += "" if "ultimate" in result else " The shaft's stress was not checked."
    is_partial = waived or "ultimate" not in result
    return Verdict(headline, "bad" if broken else "warn" if is_partial else STATUS_TONES[status], detail)


def _headline_figures(result: DesignResult) -> Facts:
    facts: dict[str, Content] = {"Mass": number_at(result, "mass.total", "t", ".1f")}
    for name, bearing in result["bearings"].items():
        key, title, mark = (
            f"bearings.{name}",
            f"{name.upper()} ({bearing['type']})",
            "r" * ("rollers" in bearing),
        )
        facts[f"{title} L10{mark}"] = number_at(result, f"{key}.L10{mark}_years", "years")
        if f"L10{mark}_interval_years" in bearing:
            low, high = (f"{key}.L10{mark}_interval_years.{end}" for end in (0, 1))
            facts[f"{name.upper()} on other seeds"] = [
                number_at(result, low, spec=".3g"),
                " to ",
                number_at(result, high, "years", ".3g"),
            ]
        if "modified" in bearing:
            facts[f"{title} L10m{mark}"] = number_at(result, f"{key}.modified.L10m_years", "years")
    if len(result["bearings"]) > 1:
        mark = "r" * ("system_L10r_years" in result)
        facts[f"L10{mark} of the pair"] = number_at(result, f"system_L10{mark}_years", "years")
        if "system_L10m_years" in result:
            facts[f"L10m{mark} of the pair"] = number_at(result, "system_L10m_years", "years")
    facts["Design life"] = number_at(result, "inputs.values.design_life.value", "years")
    if site := result.get("site"):
        facts[f"Site, from {site['file']}"] = site["turbine"] or "All turbines"
    return Facts(facts)


def _titles(result: DesignResult) -> dict[str, str]:
    """The designs that a result holds, by the start of their keys."""
    if "start" not in result:
        return {"": "As given"}
    return {"start.": "Start", "": "Optimum" if result["status"] == "optimal" else "Best found"}


def _design(result: DesignResult) -> Iterator[Part]:
    titles = _titles(result)
    yield from drawings(
        {title: (result["start"] if key else result, result) for key, title in titles.items()}
    )
    whole = {"whole_rollers.": "Whole rollers"} if "whole_rollers" in result else {}
    yield tables.design_table(result, titles | whole)
    yield tables.bearing_table(result)
    if whole:
        broken = ", ".join(map(check_name, result["whole_rollers"]["broken"]))
        yield Text(
            "The optimiser takes the number of rollers as a real number. The design with whole rollers is the one to "
            f"build. It was rated again on all samples, and {f'fails on: {broken}' if broken else 'passes'}."
        )


def _checks(result: DesignResult) -> Iterator[Part]:
    yield tables.check_table(result)
    if result.get("remedies"):
        yield tables.remedy_table(result)
    yield Text(
        "The shaft's stress, deflection and angle are shares of what is allowed. A life is rated by its ratio to "
        "the design life, to the power 0.3 for rollers and 1/3 for balls. An active constraint is at its limit."
    )


def _shaft(result: DesignResult) -> Iterator[Part]:
    if "ultimate" not in result:
        yield Text("There are no ultimate loads, so the shaft's stress and deflection were not checked.")
        return
    worst = "in the worst ultimate case at each point"
    yield Figure(
        "stress",
        f"Von Mises stress with its safety factors, {worst}. The limit is 1.",
        plots.stress_chart(result),
    )
    yield Figure(
        "bending_moment",
        f"Bending moment before safety factors, {worst}.",
        plots.bending_moment_chart(result),
    )
    yield tables.reaction_table(result)


def _convergence(result: DesignResult) -> Iterator[Part]:
    if not result.get("history"):
        return
    iterations, evaluations = (
        number_at(result, f"optimizer.{key}", spec=".0f") for key in ("iterations", "evaluations")
    )
    message = result["optimizer"]["message"].rstrip(".")
    yield Text(
        [
            "Iterations: ",
            iterations,
            ". Evaluations: ",
            evaluations,
            f". The optimiser's last message: {message}.",
        ]
    )
    caption = "Mass at each iteration" + (", with the chosen rows." if "selection" in result else ".")
    yield Figure("convergence", caption, plots.mass_history_chart(result))
    if plots.ratio_checks(result):
        caption = "The leading constraints at each iteration. Above 1 they fail: lower limits are inverted."
        yield Figure("constraints", caption, plots.constraint_history_chart(result))


def _damage(result: DesignResult) -> Iterator[Part]:
    has_rollers = "system_L10r_years" in result
    yield Figure(
        "damage_by_bin",
        f"Each bin's share of a bearing's {'' if has_rollers else 'basic '}damage, against its share of the year.",
        plots.damage_by_bin_chart(result),
    )
    yield Figure(
        "damage_by_load",
        "Thrust against the other loads, by how fast the damage grows with each."
        if has_rollers
        else "Thrust against radial load. Tilting moment and preload are counted with the radial load.",
        plots.damage_by_load_chart(result),
    )
    yield tables.row_table(result)
    yield tables.bin_table(result)


def _prices(result: DesignResult) -> Iterator[Part]:
    if result.get("prices"):
        yield tables.price_table(result)
        yield Text(
            "Each price is the slope of the optimal mass, from the Lagrange multipliers. A negative one saves "
            "mass. It holds for small changes, while the same constraints and bounds stay active."
        )


def _catalogue(result: DesignResult) -> Iterator[Part]:
    if selection := result.get("selection"):
        sentence: list[Inline] = [
            "The chosen rows change the mass by ",
            number_at(result, "selection.extra_mass", "t", "+.2f"),
            " from ",
            number_at(result, "selection.continuous_mass", "t", ".2f"),
            f" on the fitted curves ({selection['continuous_status'].replace('_', ' ')}).",
        ]
        yield Text(sentence)
        yield tables.trial_table(result)
    if "catalogue_fits" in result:
        yield tables.fit_table(result)


def _gearbox(result: DesignResult) -> Iterator[Part]:
    if "gearbox_loads" in result:
        yield tables.gearbox_table(result)
        yield Text("In shaft axes at the mounts, without the gearbox's own weight and before safety factors.")
