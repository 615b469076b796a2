"""Finished runs on disk, each under a hash of all that it was made from."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, cast

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.files.atomic import to_json, write_files
from drivetrain_fatigue.files.sources import PACKAGE
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import ROLES
from drivetrain_fatigue.inputs.schema import SCHEMA_FOLDER
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.results.design import DesignResult
from drivetrain_fatigue.studies.sweep.weights import Weights
from drivetrain_fatigue.studies.versions import versions

_PRESENTATION = ("cli", "report")  # no result depends on these


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()


@cache
def code_digest() -> str:
    """The sources as well as the versions, as a checkout changes without a new number."""
    sources = [
        path for path in PACKAGE.rglob("*.py") if path.relative_to(PACKAGE).parts[0] not in _PRESENTATION
    ]
    paths = [*sorted(sources), *sorted(SCHEMA_FOLDER.glob("*.yaml"))]
    return digest(versions(), hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest())


def samples_digest(loads: LoadSet) -> str:
    """By each file's checksum. How the files were read is in the case."""
    return digest(loads.rows, [(run.name, run.checksum, run.seconds, run.revolutions) for run in loads.runs])


def run_key(case: Case, samples: str, weights: Weights) -> str:
    documents = [getattr(case.documents, role) for role in ROLES]
    return digest(
        code_digest(),
        [(str(each.path), each.checksum) for each in documents],
        case.documents.changes,
        case.section,  # with its paths resolved
        case.catalogue and case.catalogue.checksum,
        (case.known, case.added_ultimate_loads.tolist(), case.reading_warnings),
        (samples, weights),
    )[:24]


class ResultStore:
    """With no folder, it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder

    def name_of(self, key: str) -> str | None:
        """From the output folder."""
        return f"{self.folder.name}/{key}.json" if self.folder else None

    def check_writable(self) -> None:
        """So that a bad folder is refused before the first run, and not after it."""
        if self.folder:
            write_files({self.folder / ".gitignore": "*\n"})

    def save(self, key: str, result: Mapping[str, Any]) -> None:
        if self.folder:
            stored = {**result, "warning_codes": [getattr(text, "code", "") for text in result["warnings"]]}
            write_files({self.folder / f"{key}.json": to_json(stored | {"seal": _seal(key, stored)})})

    def load(self, key: str) -> DesignResult | None:
        """None too for a file that has been damaged, edited or renamed."""
        try:
            stored = json.loads((self.folder / f"{key}.json").read_bytes()) if self.folder else None
        except (OSError, ValueError, RecursionError):
            return None
        if not isinstance(stored, dict) or stored.pop("seal", "") != _seal(key, stored):
            return None
        stored["warnings"] = list(map(Caution, stored.pop("warning_codes"), stored["warnings"]))
        return cast(DesignResult, stored)


def _seal(key: str, stored: dict[str, Any]) -> str:
    return digest(key, json.dumps(stored))[:24]
