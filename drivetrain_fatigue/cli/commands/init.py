"""drivetrain-fatigue init"""

import argparse
from pathlib import Path
from typing import Any

from drivetrain_fatigue.cli.case_arguments import add_example_argument
from drivetrain_fatigue.cli.common import EXIT_DONE, add_command, show
from drivetrain_fatigue.errors import InputError


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(commands, "init", "write the 15 MW example, or a case for your own turbine, to edit")
    parser.add_argument(
        "folder", nargs="?", type=Path, metavar="DIR", help="where to write it; the same as --out"
    )
    add_example_argument(parser)
    parser.add_argument(
        "--turbine", type=Path, metavar="YAML", help="write the case that sizes this windIO turbine"
    )
    parser.add_argument(
        "--loads",
        nargs="+",
        default=(),
        metavar="FILE",
        help="with --turbine: your own runs, in place of an estimate",
    )
    return parser


def run(args: argparse.Namespace) -> int:
    from drivetrain_fatigue.studies.example import init
    from drivetrain_fatigue.studies.versions import FORMAT

    if args.folder is None and args.out is None:
        raise InputError("Name the folder to write the example to: drivetrain-fatigue init DIR")
    folder = args.folder or args.out
    files = init(folder, args.example, turbine=args.turbine, loads=args.loads)
    document = {"format": FORMAT, "case": str(folder / "case.yaml"), "files": list(map(str, files))}
    show(
        args,
        document,
        f"Wrote the {'case' if args.turbine else 'example'}. Edit it, then run: drivetrain-fatigue optimize "
        f"{document['case']}",
    )
    return EXIT_DONE
