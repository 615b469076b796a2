"""drivetrain-fatigue estimate"""

import argparse
from pathlib import Path
from typing import Any

from drivetrain_fatigue.cli.case_arguments import add_set_argument, changes_of
from drivetrain_fatigue.cli.common import EXIT_DONE, add_command, show, table, tell
from drivetrain_fatigue.results.loads import EstimateResult


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(commands, "estimate", "estimate hub loads from a windIO rotor, and write the runs")
    parser.add_argument(
        "case",
        nargs="+",
        type=Path,
        metavar="CASE",
        help="a windIO turbine, a master file, or the three input files",
    )
    add_set_argument(parser)
    return parser


def run(args: argparse.Namespace) -> int:
    from drivetrain_fatigue.api.estimate import estimate

    folder = args.out or Path("estimated_loads")
    result = estimate(*args.case, out=folder, changes=changes_of(args), progress=tell)
    show(args, result, _text(result, folder))
    return EXIT_DONE


def _text(result: EstimateResult, folder: Path) -> str:
    runs = sum(len(own["files"]) for own in result["bins"])
    summary = (
        f"Wrote {runs} runs at {len(result['bins'])} wind speeds to {folder}.\n"
        f"I_ref {result['I_ref']:g}, shear exponent {result['shear_exponent']:g}, rotor mass "
        f"{result['rotor_mass'] / 1e3:.1f} t."
    )
    rows = [
        [case["name"], *case["extremes"], *(f"{load / 1e3:z.0f}" for load in case["force"] + case["moment"])]
        for case in result["ultimate_loads"]
    ]
    header = ["Ultimate cases, kN and kN m", "", "Fx", "Fy", "Fz", "Mx", "My", "Mz"]
    return f"{summary}\n\n{table([header, *rows], left=2)}" if rows else summary
