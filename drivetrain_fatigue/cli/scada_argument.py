"""--scada, which takes as many names as a shell's glob gives."""

import argparse
import glob
from pathlib import Path


def add_scada_argument(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument(
        "--scada",
        action="extend",
        nargs="+",
        default=[],
        metavar="FILE",
        help=f"{purpose}; files, folders or globs",
    )


def scada_sources(args: argparse.Namespace) -> list[str]:
    """The site's names. A case that follows them, as in `--scada farm.csv case.yaml`, is moved to `args.case`."""
    sources = list(args.scada)
    if not args.case:
        while len(sources) > 1 and _is_case(Path(sources[-1])):
            args.case = [sources.pop(), *args.case]
    return sources


def scada_key(args: argparse.Namespace) -> str | list[str]:
    """The value of `site.file`, whose paths would start from the modeling file."""
    here = Path.cwd()
    names = [
        str(here / name if Path(name).exists() else Path(glob.escape(str(here)), name))
        for name in scada_sources(args)
    ]
    return names[0] if len(names) == 1 else names


def _is_case(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml") or (path / "case.yaml").is_file()
