"""The files that a study leaves in its output folder."""

from pathlib import Path

import numpy as np

from drivetrain_fatigue.files.atomic import to_json
from drivetrain_fatigue.files.csv_out import to_csv
from drivetrain_fatigue.files.yaml_io import dump_yaml
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import ROLES, locate
from drivetrain_fatigue.inputs.relocation import relocated, seen_from
from drivetrain_fatigue.results.design import HistoryStep
from drivetrain_fatigue.studies.rating.result import Outcome

Files = dict[Path, str | bytes]


def output_stem(case: Case, folder: Path | None, suffix: str = "") -> Path:
    """The start of each output's path. It gets a number where an earlier run's output is now an input."""
    stem = (folder or case.analysis.output_folder) / f"{case.analysis.output_name}{suffix}"
    inputs, name, number = {path.resolve() for path in case.input_paths}, stem.name, 1
    while any(named(stem, f"_{role}.yaml").resolve() in inputs for role in ("case", *ROLES)):
        number += 1
        stem = stem.with_name(f"{name}_{number}")
    return stem


def named(stem: Path, ending: str) -> Path:
    return stem.with_name(stem.name + ending)


def result_files(outcome: Outcome, stem: Path) -> Files:
    """The result; for an optimisation also its history, and a master file that reads the optimum back."""
    files: dict[str, str | bytes] = {".json": to_json(outcome.result), **outcome.files}
    if "history" in outcome.result:
        files["_history.csv"] = _history_table(outcome.result["history"])
        files = _input_files(outcome.case, stem) | files
    return {named(stem, ending): content for ending, content in files.items()}


def _input_files(case: Case, stem: Path) -> dict[str, str | bytes]:
    """The geometry, and each other file that was changed. The rest are named where they are."""
    changed = {"geometry", *(locate(key)[0] for key, _ in case.documents.changes)}
    changed |= set(ROLES) if case.documents.are_made else set()
    files: dict[str, str | bytes] = {}
    master = {}
    for role in ROLES:
        document = getattr(case.documents, role)
        if role in changed:
            content = document.content if role == "geometry" else relocated(document, stem.parent)
            files[f"_{role}.yaml"] = dump_yaml(content)
        master[f"{role}_file"] = (
            f"{stem.name}_{role}.yaml" if role in changed else seen_from(stem.parent, document.path)
        )
    return files | {"_case.yaml": dump_yaml(master)}


def _history_table(history: list[HistoryStep]) -> str:
    def columns(step: HistoryStep) -> dict[str, float]:
        design = {
            key if np.ndim(value) == 0 else f"{key}[{index}]": each
            for key, value in step["design"].items()
            for index, each in enumerate(np.ravel(value).tolist())
        }
        return {"mass": step["mass"], **design, **step["constraints"]}

    rows = [columns(step) for step in history]
    return to_csv(["iteration", *rows[0]], ([index, *row.values()] for index, row in enumerate(rows)))
