"""drivetrain-fatigue sweep"""

import argparse
from typing import Any

from drivetrain_fatigue.cli.case_arguments import add_case_arguments, case_and_folder
from drivetrain_fatigue.cli.common import EXIT_DONE, EXIT_NO_DESIGN, add_command, show, table, tell
from drivetrain_fatigue.cli.report_arguments import add_report_arguments
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.results.sweep import SweepResult, SweepRun


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(commands, "sweep", "optimise and rank every combination of bearing types and values")
    add_case_arguments(parser)
    for name, example in (("mb1", "CRB,CARB"), ("mb2", "TRB2,SRB")):
        parser.add_argument(
            f"--{name}",
            action="append",
            metavar="TYPES",
            help=f"types to try for {name.upper()}, as in {example}",
        )
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="KEY=V1,V2",
        help="values to try for an input key, as in --vary design_life=20,30; repeat it for more keys",
    )
    parser.add_argument(
        "--starts", type=int, default=1, metavar="N", help="start from the given design and N - 1 seeded ones"
    )
    parser.add_argument("--workers", type=int, metavar="N", help="cores to use; all of them if left out")
    parser.add_argument(
        "--rank-by",
        metavar="FIGURE",
        help="mass, or in turbine scope nacelle_mass, nacelle_cost, turbine_cost or lcoe; the merit figure if left out",
    )
    add_report_arguments(parser)
    return parser


def run(args: argparse.Namespace) -> int:
    vary = _values_to_vary(args.vary)
    case, folder = case_and_folder(args)

    from drivetrain_fatigue.api.sweep import sweep

    result = sweep(
        case,
        mb1=args.mb1 and ",".join(args.mb1),
        mb2=args.mb2 and ",".join(args.mb2),
        vary=vary,
        starts=args.starts,
        out=folder,
        report=args.report,
        plots=args.plots,
        progress=tell,
        scheduler=args.scheduler,
        workers=args.workers,
        rank_by=args.rank_by,
    )
    show(args, result, _text(result))
    if result["runs"][0]["status"] == "optimal":
        return EXIT_DONE
    tell("error: no run found an optimum. Each is listed with its reason, or the constraints that it breaks.")
    return EXIT_NO_DESIGN


def _values_to_vary(settings: list[str]) -> dict[str, list[Any]]:
    """The values are a YAML list without its brackets, so one may itself be a list."""
    from drivetrain_fatigue.files.yaml_io import parse_yaml

    vary: dict[str, list[Any]] = {}
    for setting in settings:
        key, equals, values = setting.partition("=")
        if not equals:
            raise InputError(f"--vary {setting} has no values. Write KEY=V1,V2.")
        listed = parse_yaml(f"[{values}]", f"--vary {key}")
        if not isinstance(listed, list):
            raise InputError(f"--vary {setting} is not a list of values. Write KEY=V1,V2.")
        vary.setdefault(key.strip(), []).extend(listed)
    return vary


def _text(result: SweepResult) -> str:
    from drivetrain_fatigue.studies.sweep.table import fault_of, label_of

    runs = result["runs"]
    ranked = [run for run in runs if run["rank"]]
    reused = f", {result['reused']:,} reused" if result["reused"] else ""
    parts = [f"{result['name']}: {len(ranked):,} of {len(runs):,} runs optimal{reused}"]
    parts += [_ranked_table(result, ranked)] if ranked else []
    faults = (
        f"{label_of(run, result['starts'] > 1 and run['status'] != 'impossible')}: "
        f"{run['status'].replace('_', ' ')}. {fault_of(run)}"
        for run in runs[len(ranked) :]
    )
    parts += ["\n".join(dict.fromkeys(faults)), "\n".join(result["dropped"])]
    return "\n\n".join(filter(None, parts))


def _ranked_table(result: SweepResult, runs: list[SweepRun]) -> str:
    from drivetrain_fatigue.studies.sweep.merits import shown_merits
    from drivetrain_fatigue.studies.sweep.table import active_limits, value_text

    keys = [*(axis["key"] for axis in result["varied"]), *["Start"] * (result["starts"] > 1)]
    merits = shown_merits(result)
    life = (
        "L10r" if any("rollers" in bearing for run in runs for bearing in run["bearings"].values()) else "L10"
    )
    figures = [f"{merit.label}, {merit.unit}" for merit in merits]
    rows = [["Rank", "Bearings", *keys, *figures, "shaft", "MB1", "MB2", f"{life}, years"]]
    for run in runs:
        combination, mass = run["combination"], run["mass"]
        choices = [*combination["values"].values(), combination["start"]][: len(keys)]
        masses = ["" if (value := merit.of(run)) is None else merit.digits(value) for merit in merits]
        masses += [f"{kg / 1e3:.2f}" for kg in (mass["shaft"], mass["mb1"], mass["mb2"])]
        lives = ", ".join(
            f"{bearing.get('L10r_years', bearing['L10_years']):.4g}"
            + " (L10)" * (f"{life}_years" not in bearing)
            for bearing in run["bearings"].values()
        )
        rows.append([str(run["rank"]), combination["bearings"], *map(value_text, choices), *masses, lives])
    limits = ["Active limits", *(", ".join(active_limits(run)) for run in runs)]
    lines = table(rows, left=2 + len(keys)).split("\n")
    return "\n".join(f"{line}  {active}".rstrip() for line, active in zip(lines, limits, strict=False))
