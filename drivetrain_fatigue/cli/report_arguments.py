"""The flags of every command that writes a report."""

import argparse


def add_report_arguments(parser: argparse.ArgumentParser) -> None:
    """They give `args.report` and `args.plots`, which the API and `report.render` take under the same names."""
    parser.add_argument("--no-report", dest="report", action="store_false", help="write no HTML report")
    parser.add_argument(
        "--plots", choices=("pdf", "svg", "png"), type=str.lower, help="also save each plot in this format"
    )


def add_histogram_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--histogram", action="store_true", help="also save each bearing's load-revolution histogram as CSV"
    )


def add_sheet_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sheet",
        action=argparse.BooleanOptionalAction,
        help="save a workbook to send to a bearing maker; a design with rollers gets one unless you say no",
    )
