"""drivetrain-fatigue init"""

import argparse
from pathlib import Path
from typing import Any

from drivetrain_fatigue.cli.case_arguments import add_example_argument
from drivetrain_fatigue.cli.common import EXIT_DONE, add_command, show
from drivetrain_fatigue.errors import InputError


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(commands, "init", "write the 15 MW example, to edit")
    parser.add_argument(
        "folder", nargs="?", type=Path, metavar="DIR", help="where to write it; the same as --out"
    )
    add_example_argument(parser)
    return parser


def run(args: argparse.Namespace) -> int:
    from drivetrain_fatigue.studies.example import init
    from drivetrain_fatigue.studies.versions import FORMAT

    if args.folder is None and args.out is None:
        raise InputError("Name the folder to write the example to: drivetrain-fatigue init DIR")
    folder = args.folder or args.out
    files = init(folder, args.example)
    document = {"format": FORMAT, "case": str(folder / "case.yaml"), "files": list(map(str, files))}
    show(
        args,
        document,
        f"Wrote the example. Edit it, then run: drivetrain-fatigue optimize {document['case']}",
    )
    return EXIT_DONE
