"""drivetrain-fatigue cache"""

import argparse
from typing import Any

from drivetrain_fatigue.cli.common import EXIT_DONE, add_command, show, table
from drivetrain_fatigue.files.atomic import to_json, write_files

_LABELS = {"loads": "converted loads", "estimates": "estimated loads", "compiled": "compiled code"}


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(commands, "cache", "show or clear the cache of converted loads and compiled code")
    parser.add_argument("--clear", action="store_true", help="delete them; they are made again when needed")
    return parser


def run(args: argparse.Namespace) -> int:
    from drivetrain_fatigue.files.cache_folder import cache_folder
    from drivetrain_fatigue.loads.cache import inventory
    from drivetrain_fatigue.studies.versions import FORMAT

    parts = {part: (inventory.clear if args.clear else inventory.usage)(part) for part in inventory.PARTS}
    folder = cache_folder().absolute()
    document = {"format": FORMAT, "folder": str(folder), "cleared": args.clear}
    document |= {part: vars(usage) for part, usage in parts.items()}
    rows = [(_LABELS[part], f"{each.files:,}", f"{each.bytes / 1e6:,.1f}") for part, each in parts.items()]
    if args.out:
        write_files({args.out / "cache.json": to_json(document)})
    title = f"Deleted from {folder}" if args.clear else f"In {folder}"
    show(args, document, f"{title}\n{table([('', 'files', 'MB'), *rows])}")
    return EXIT_DONE
