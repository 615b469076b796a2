"""The built-in examples, which share one set of load files."""

from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from drivetrain_fatigue.errors import InputError, suggestion
from drivetrain_fatigue.files.sources import PACKAGE

Source = TypeVar("Source")

LOADS = PACKAGE / "example" / "loads"
# Master files by name. Stored results point at them, so they stay where they are.
EXAMPLES = {"curves": LOADS.parent / "case.yaml", "rollers": LOADS.parent / "rollers" / "case.yaml"}


def example_file(name: str | None) -> Path:
    """The master file of an example, which is `curves` if none is named."""
    key = "curves" if name is None else str(name).strip().lower()
    if key not in EXAMPLES:
        raise InputError(f"There is no example called '{name}'. {suggestion(key, EXAMPLES)}")
    return EXAMPLES[key]


def case_files(given: Sequence[Source], example: str | None) -> Sequence[Source | Path]:
    """What to read: the files that were given, or the example that was named."""
    if example is None:
        return given
    if given:
        raise InputError(
            f"Give a case or the example '{example}', not both. `init` writes an example to edit."
        )
    return [example_file(example)]
