"""A result as text for the terminal."""

from collections.abc import Iterator, Mapping
from typing import Any

from drivetrain_fatigue.cli.common import table
from drivetrain_fatigue.results.design import (
    DesignResult,
)

_TURBINE_FIGURES = (
    ("nacelle_mass", "Nacelle, t", 1e-3),
    ("nacelle_cost", "Nacelle cost, million USD", 1e-6),
    ("lcoe", "LCOE, USD/MWh", 1.0),
)


def result_text(result: DesignResult) -> str:
    designs: dict[str, Any] = (
        {"start": result["start"], "result": result} if "start" in result else {"design": result}
    )
    if "whole_rollers" in result:
        designs["whole rollers"] = result["whole_rollers"]
    columns = [dict(_figures(each)) for each in designs.values()]
    header = [
        "",
        *("optimum" if name == "result" and result["status"] == "optimal" else name for name in designs),
    ]
    figures = table([header, *([label, *(each.get(label, "") for each in columns)] for label in columns[-1])])
    parts = [
        f"{result['name']}: {result['status'].replace('_', ' ')}",
        figures,
        table(_checks(result), left=2),
    ]
    return "\n\n".join([*parts, *_extras(result)])


def _figures(design: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    from drivetrain_fatigue.design_variables import variable_with_key  # --help must not wait for NumPy
    from drivetrain_fatigue.design_variables.rollers import RollerDimension

    yield "Mass, t", f"{design['mass']['total'] / 1e3:.2f}"
    for part in ("shaft", *design["bearings"]):
        yield f"  {part}", f"{design['mass'][part] / 1e3:.2f}"
    for key, value in design["design"].items():
        if isinstance(variable_with_key(key), RollerDimension):
            continue  # each bearing lists its own
        yield (
            f"{key}, {variable.unit if (variable := variable_with_key(key)) else 'm'}",
            ", ".join(f"{each:.3f}" for each in (value if isinstance(value, list) else [value])),
        )
    for name, bearing in design["bearings"].items():
        label = f"{name.upper()} ({bearing['type']})"
        if "designation" in bearing:
            yield label, bearing["designation"]
        yield f"{label} bore, m", f"{bearing['bore']:.3f}"
        yield from _rollers(label, bearing)
        yield f"{label} L10, years", f"{bearing['L10_years']:.4g}"
        if "modified" in bearing:
            yield (
                f"{label} modified L10{'r' * ('rollers' in bearing)}, years",
                f"{bearing['modified']['L10m_years']:.4g}",
            )
        if "static_safety" in bearing:
            yield f"{label} static safety", f"{bearing['static_safety']:.3g}"
    for key, label, scale in _TURBINE_FIGURES:
        if (value := design.get("turbine", {}).get(key)) is not None:
            yield label, f"{value * scale:.2f}"
    if len(design["bearings"]) > 1:
        life = "L10r" if "system_L10r_years" in design else "L10"
        yield f"{life} of the pair, years", f"{design[f'system_{life}_years']:.4g}"


def _rollers(label: str, bearing: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if not (rollers := bearing.get("rollers")):
        return
    size = f"{1e3 * rollers['diameter']:.1f} by {1e3 * rollers['length']:.1f}"
    yield f"{label} {'inferred ' * rollers['inferred']}rollers, mm", size
    yield f"{label} rollers in a row", f"{rollers['count']:.4g}"
    if rollers["contact_angle"]:
        yield f"{label} contact angle, deg", f"{rollers['contact_angle']:.1f}"
    yield f"{label} mass without housing, t", f"{bearing['bare_mass'] / 1e3:.2f}"
    if "pressure" in bearing:
        yield f"{label} contact pressure, MPa", f"{bearing['pressure'] / 1e6:.0f}"
    yield f"{label} reference life L10r, years", f"{bearing['L10r_years']:.4g}"


def _checks(result: DesignResult) -> Iterator[list[str]]:
    yield ["Constraint", "", "value", "limit"]
    for check in result["checks"]:
        state = "FAILS" if not check["passes"] else "active" if check["active"] else "passes"
        limit = f"{'<=' if check['sense'] == 'at most' else '>='} {check['limit']:g} {check['unit']}".strip()
        yield [
            check["name"],
            state if check["enabled"] else f"off, {state.lower()}",
            f"{check['value']:z.4f}",
            limit,
        ]


def _intervals(result: Mapping[str, Any]) -> str:
    sampling = result["sampling"]
    rows = [[f"{sampling['level']:g} % interval, for sampling alone", "low", "high"]]
    for name, bearing in result["bearings"].items():
        life = "L10r" if "rollers" in bearing else "L10"
        ends = {life: bearing[f"{life}_interval_years"]}
        ends |= {"modified life": bearing["modified"]["L10m_interval_years"]} if "modified" in bearing else {}
        rows += [
            [f"{name.upper()} {kind}, years", *(f"{end:.3g}" for end in own)] for kind, own in ends.items()
        ]
    if interval := result["shaft"].get("fatigue", {}).get("utilisation_interval"):
        rows.append(["Shaft fatigue utilisation", *(f"{end:.3f}" for end in interval)])
    lines = [table(rows)]
    if speeds := [f"{need['wind_speed']:.3g}" for need in sampling["more_seeds"] if need["wind_speed"]]:
        lines.append(f"More seeds help most at {', '.join(speeds)} m/s.")
    if cost := sampling.get("confidence_cost"):
        lines.append(f"Holding the low ends costs {cost['mass'] / 1e3:.2f} t.")
    return "\n".join(lines)


def _extras(result: DesignResult) -> Iterator[str]:
    if whole := result.get("whole_rollers"):
        verdict = f"FAILS on {', '.join(whole['broken'])}" if whole["broken"] else "passes"
        yield f"With whole rollers, rated again on all samples, the design {verdict}."
    if "sampling" in result:
        yield _intervals(result)
    if site := result.get("site"):
        yield f"Site: {site['turbine'] or 'all turbines'} of {site['file']}. The worst is {site['worst']['name']}."
    if bounds := result.get("active_bounds"):
        yield "Active bounds: " + ", ".join(
            f"{each['name']} at {each['value']:g} ({each['side']})" for each in bounds
        )
    if prices := result.get("prices"):
        rows = [
            [each["quantity"], f"{each['kg_per_unit'] / 1e3:+.4g}", f"t/{each['unit']}"] for each in prices
        ]
        yield table([["Price of more", "", ""], *rows])
    for kind, fit in result.get("catalogue_fits", {}).items():
        errors = ", ".join(f"{name} {error:.1%}" for name, error in fit["max_error"].items())
        yield f"Curves fitted to {fit['rows']} {kind} rows. Largest errors: {errors}"
    if selection := result.get("selection"):
        yield (
            f"Best of {len(selection['trials'])} choices of rows: {selection['extra_mass'] / 1e3:+.2f} t against "
            f"{selection['continuous_mass'] / 1e3:.2f} t on the curves ({selection['continuous_status']})"
        )
    if loads := result.get("gearbox_loads"):
        rows = [
            [name, *(f"{loads[each][name] / 1e3:z.0f}" for each in ("mean", "min", "max"))]
            for name in loads["mean"]
        ]
        yield table([["Into the gearbox, kN and kN m", "mean", "min", "max"], *rows])
