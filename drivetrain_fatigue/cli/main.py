"""The drivetrain-fatigue command."""

import argparse
import gc
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence

from drivetrain_fatigue import __version__
from drivetrain_fatigue.cli import commands
from drivetrain_fatigue.cli.common import EXIT_BAD_INPUT, tell
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.cache_folder import cache_folder

EXIT_INTERRUPTED = 130


def build_parser() -> argparse.ArgumentParser:
    """Every module in `commands` is one command, with `add_parser(commands)` and `run(args)`."""
    parser = argparse.ArgumentParser(
        prog="drivetrain-fatigue",
        description="Size a wind turbine's main shaft and main bearings for ultimate loads and bearing life.",
        epilog="Exit status: 0 done, 2 bad input, 3 no feasible design or no convergence.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{module.name}")
        command.add_parser(choices).set_defaults(run=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    args = build_parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a turbine's name may not fit the console's code page
    # Imports and plots make many objects that live on, and collecting them finds little.
    gc.set_threshold(50_000)
    # The matrices are small, and idle BLAS threads would take the processors from our own.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # OpenMDAO imports matplotlib, which would otherwise make folders in the user's home.
    os.environ.setdefault("MPLCONFIGDIR", str(cache_folder().absolute() / "matplotlib"))
    try:
        return args.run(args)
    except InputError as error:
        tell(f"error: {error}")
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        tell("interrupted")
        return EXIT_INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush fails too
        return EXIT_INTERRUPTED
