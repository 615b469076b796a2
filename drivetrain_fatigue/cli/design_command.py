"""What `optimize` and `evaluate` share: their arguments, and running the API function of their name."""

import argparse
from typing import Any

import drivetrain_fatigue
from drivetrain_fatigue.cli.case_arguments import (
    add_case_arguments,
    add_site_arguments,
    case_and_folder,
    site_changes,
)
from drivetrain_fatigue.cli.common import add_command, show, tell
from drivetrain_fatigue.cli.report_arguments import (
    add_histogram_argument,
    add_report_arguments,
    add_sheet_argument,
)
from drivetrain_fatigue.cli.result_text import result_text
from drivetrain_fatigue.results.design import DesignResult


def add_design_command(commands: Any, name: str, summary: str) -> argparse.ArgumentParser:
    parser = add_command(commands, name, summary)
    add_case_arguments(parser)
    add_site_arguments(parser)
    add_report_arguments(parser)
    add_histogram_argument(parser)
    add_sheet_argument(parser)
    return parser


def run_and_show(name: str, args: argparse.Namespace) -> DesignResult:
    """The case is read before the function is imported, so that bad input is refused at once."""
    case, folder = case_and_folder(args, site_changes(args))
    options = {key: getattr(args, key) for key in ("scheduler", "report", "plots", "histogram", "sheet")}
    result = getattr(drivetrain_fatigue, name)(case, out=folder, progress=tell, **options)
    show(args, result, result_text(result))
    return result
