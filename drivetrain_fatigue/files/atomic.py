"""Writes that never leave half a file and never replace an input."""

import json
import os
import shutil
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import InputError


def write_files(contents: Mapping[Path, str | bytes], inputs: Iterable[Path] = ()) -> None:
    """Write all the files or none, so that old and new results are never left mixed.

    Each is written beside its target first, so a full disk changes nothing. If a target then cannot be replaced,
    as on Windows while another program has it open, those already replaced are put back.
    """
    drafts: dict[Path, Path] = {}
    earlier: dict[Path, Path] = {}
    target = next(iter(contents), None)
    try:
        _refuse_inputs(contents, inputs)
        for target, content in contents.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            drafts[target] = _beside(target, "tmp")
            with drafts[target].open("xb") as draft:
                draft.write(content.encode(errors="replace") if isinstance(content, str) else content)
                draft.flush()
                os.fsync(draft.fileno())
            if len(contents) > 1 and os.path.lexists(target):
                earlier[target] = _beside(target, "old")
                shutil.copy2(target, earlier[target], follow_symlinks=False)
        try:
            for target, path in drafts.items():
                path.replace(target)
        except BaseException:
            if len(contents) > 1:
                _put_back([path for path, draft in drafts.items() if not draft.exists()], earlier)
            raise
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and target is not None and os.path.lexists(target)
        cure = "Close any program that has it open, or choose" if is_locked else "Choose"
        raise InputError(
            f"{target} cannot be written: {error.strerror or error}. {cure} another folder."
        ) from None
    finally:
        for path in (*drafts.values(), *earlier.values()):
            with suppress(OSError):
                path.unlink()


def _beside(target: Path, ending: str) -> Path:
    return target.with_name(f".{target.name}.{uuid.uuid4().hex[:8]}.{ending}")


def _put_back(replaced: list[Path], earlier: dict[Path, Path]) -> None:
    """Takes each copy that it uses out of `earlier`, so that one which cannot be put back is kept."""
    stuck = []
    for target in replaced:
        copy = earlier.pop(target, None)
        try:
            if copy:
                copy.replace(target)
            else:
                target.unlink()
        except OSError:
            stuck.append(f"{target} (the earlier one is kept as {copy.name})" if copy else str(target))
    if stuck:
        raise InputError(
            f"Writing failed part way and could not be undone. Only these files are new: {', '.join(stuck)}. "
            "Close any program that has the results open, and run again."
        ) from None


def _refuse_inputs(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    existing = {_identity(target): target for target in targets if target.exists()}
    for path in inputs if existing else ():
        if target := existing.get(_identity(path)):
            raise InputError(
                f"{target} is an input of this run and will not be overwritten. Choose another folder with --out."
            )


def _identity(path: Path) -> tuple[int, int] | None:
    """The same for every name of one file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino


def to_json(document: Any) -> str:
    """Strict JSON: NaN and infinity are errors, as other programs cannot read them."""
    return json.dumps(document, indent=2, allow_nan=False) + "\n"
