"""What every command shares: --out, --json, and which stream gets what."""

import argparse
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from drivetrain_fatigue.files.atomic import to_json

EXIT_DONE = 0
EXIT_BAD_INPUT = 2
EXIT_NO_DESIGN = 3


def add_command(commands: Any, name: str, summary: str) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
    parser.add_argument("--out", type=Path, metavar="DIR", help="folder for the output files")
    parser.add_argument("--json", action="store_true", help="print one JSON document and nothing else")
    return parser


def tell(message: str) -> None:
    """Progress goes to standard error, to keep standard output for the result."""
    print(message, file=sys.stderr, flush=True)


def show(args: argparse.Namespace, document: Mapping[str, Any], text: str) -> None:
    """Print the result as JSON or as text, then its warnings."""
    print(to_json(document) if args.json else text + "\n", end="", flush=True)
    for warning in document.get("warnings", ()):
        tell(f"warning: {warning}")


def table(rows: Iterable[Sequence[str]], left: int = 1) -> str:
    """Aligned columns: the first `left` to the left, the rest to the right."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if column < left else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
