"""The ways in which a public function can be given its case."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from drivetrain_fatigue.inputs.case import Case, read_case
from drivetrain_fatigue.inputs.examples import case_files

CaseSource = str | Path | Case


def as_case(
    sources: Sequence[CaseSource], changes: Mapping[str, Any] | None = None, example: str | None = None
) -> Case:
    sources = case_files(sources, example)
    if len(sources) == 1 and isinstance(sources[0], Case):
        return sources[0].with_changes(changes) if changes else sources[0]
    return read_case(*map(str, sources), changes=changes)
