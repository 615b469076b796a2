"""The arguments that name a case, shared by the commands that take one."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from drivetrain_fatigue.cli.scada_argument import add_scada_argument, scada_key
from drivetrain_fatigue.errors import InputError

if TYPE_CHECKING:
    from drivetrain_fatigue.inputs.case import Case


def add_case_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "case",
        nargs="*",
        metavar="CASE",
        help="a master file, or the geometry, modeling and analysis files; the built-in 15 MW example if left out",
    )
    add_example_argument(parser)
    add_set_argument(parser)
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler whose workers share the work"
    )


def add_example_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--example",
        metavar="NAME",
        help="a built-in example: rollers, a tapered pair sized by its rollers, or curves, which is the default",
    )


def add_set_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change an input key for this run, as in --set bearings.mb2.type=SRB",
    )


def add_site_arguments(parser: argparse.ArgumentParser) -> None:
    add_scada_argument(parser, "weigh the runs for this site: sets site.file")
    parser.add_argument(
        "--turbine", metavar="NAME", help="one turbine of the site, or worst: sets site.turbine"
    )


def site_changes(args: argparse.Namespace) -> dict[str, Any]:
    """A new file replaces the whole section, whose turbine and columns were those of the old one."""
    changes: dict[str, Any] = {"DrivetrainFatigue.site": {"file": scada_key(args)}} if args.scada else {}
    return changes | ({"site.turbine": args.turbine} if args.turbine else {})


def changes_of(args: argparse.Namespace) -> dict[str, Any]:
    from drivetrain_fatigue.files.yaml_io import parse_yaml

    changes = {}
    for setting in args.set:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set {setting} has no value. Write KEY=VALUE.")
        changes[key] = parse_yaml(value, f"--set {key}")
    return changes


def case_and_folder(args: argparse.Namespace, first: dict[str, Any] | None = None) -> "tuple[Case, Path]":
    """A built-in example or a lone turbine writes to the working folder, never into a package."""
    from drivetrain_fatigue.inputs.case import read_case
    from drivetrain_fatigue.inputs.examples import case_files

    case = read_case(*case_files(args.case, args.example), changes=(first or {}) | changes_of(args))
    folder = case.analysis.output_folder
    return case, args.out or (folder if args.case and not case.documents.are_made else Path(folder.name))
