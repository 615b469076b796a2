"""drivetrain-fatigue site"""

import argparse
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from drivetrain_fatigue.cli.case_arguments import add_case_arguments, case_and_folder
from drivetrain_fatigue.cli.common import EXIT_DONE, add_command, show, table, tell
from drivetrain_fatigue.cli.report_arguments import add_report_arguments
from drivetrain_fatigue.cli.scada_argument import add_scada_argument, scada_sources
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.results.site import FLEET_KINDS, Fleet, FleetFailures, SiteResult

_COLUMNS = {
    "L10_years": ("L10", ".4g"),
    "L10r_years": ("L10r", ".4g"),
    "L10m_years": ("L10m", ".4g"),
    "life_used": ("used", ".2%"),
}


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(
        commands, "site", "predict lives and failures at a wind farm, or map life against wind"
    )
    add_case_arguments(parser)
    add_scada_argument(parser, "ten-minute records, or a table of each turbine's wind")
    parser.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="ROLE=COLUMN",
        help="a column that is not found by name, as in --map wind=V10 --map wind_std=V10s",
    )
    order = parser.add_mutually_exclusive_group()
    for flag, value, example in (("--day-first", True, "1 February"), ("--month-first", False, "2 January")):
        order.add_argument(
            flag, dest="day_first", action="store_const", const=value, help=f"01/02/2024 is {example}"
        )
    parser.add_argument("--sheet", metavar="NAME", help="the workbook's sheet to read")
    parser.add_argument("--failures", type=int, metavar="N", help="main bearings that have failed so far")
    parser.add_argument("--age", type=float, metavar="YEARS", help="the fleet's age, with --failures")
    add_report_arguments(parser)
    return parser


def run(args: argparse.Namespace) -> int:
    columns = dict(map(_role_and_column, args.map))
    sources = scada_sources(args)
    case, folder = case_and_folder(args)

    from drivetrain_fatigue.api.site import site

    result = site(
        case,
        scada=sources or None,
        columns=columns,
        day_first=args.day_first,
        sheet=args.sheet,
        failures=args.failures,
        age=args.age,
        out=folder,
        progress=tell,
        scheduler=args.scheduler,
        report=args.report,
        plots=args.plots,
    )
    show(args, result, "\n\n".join(_paragraphs(result)))
    return EXIT_DONE


def _role_and_column(text: str) -> tuple[str, str]:
    role, equals, column = text.partition("=")
    if not equals:
        raise InputError(f"--map {text} names no column. Write ROLE=COLUMN, as in --map wind=V10.")
    return role.strip(), column.strip()


def _paragraphs(result: SiteResult) -> Iterator[str]:
    yield f"{result['name']}: lives in years"
    if not result["turbines"]:
        yield _lives("IEC class", result["life_map"]["classes"])
        return
    yield _lives("Turbine, worst first", sorted(result["turbines"], key=lambda each: each["rank"]))
    fleet = result["fleet"]
    for kind in FLEET_KINDS:
        if kind in fleet:
            yield "\n".join(_failures(kind, fleet[kind], fleet))
    yield "Rating life covers rolling contact fatigue only. Main bearings often fail sooner from other causes."


def _lives(title: str, sites: Sequence[Mapping[str, Any]]) -> str:
    keys = [(name, key) for name, own in sites[0]["bearings"].items() for key in _COLUMNS if key in own]
    header = [title, "V_ave", "I_ref", *(f"{name.upper()} {_COLUMNS[key][0]}" for name, key in keys)]
    rows = [
        [
            "".join(filter(str.isprintable, each["name"])),
            f"{each['V_ave']:.2f}",
            f"{each['I_ref']:.3f}",
            *(format(each["bearings"][name][key], _COLUMNS[key][1]) for name, key in keys),
            f"{max(share or 0 for share in each['extrapolated'].values()):.0%}",
        ]
        for each in sites
    ]
    return table([[*header, "extrapolated"], *rows])


def _failures(kind: str, failures: FleetFailures, fleet: Fleet) -> Iterator[str]:
    first, end = failures["first_failure"], failures["at_design_life"]
    yield f"By {kind} life, with {fleet['confidence']:.0%} intervals:"
    yield f"  First failure after {first['median']:.3g} years ({first['low']:.3g} to {first['high']:.3g})"
    yield (
        f"  {end['expected']:.3g} of {fleet['bearing_count']} bearings fail in {end['years']:g} years "
        f"({end['low']} to {end['high']})"
    )
    if seen := failures.get("observed"):
        yield (
            f"  {seen['observed']} observed in {seen['age']:g} years, against {seen['expected']:.3g} "
            f"({seen['low']} to {seen['high']}): {seen['verdict']}"
        )
