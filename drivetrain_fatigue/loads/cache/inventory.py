"""What the cache folder holds. Only names that this package gives are listed, so only those are deleted."""

import contextlib
import os
import re
import time
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.cache_folder import cache_folder

LOADS, COMPILED, ESTIMATES = "loads", "compiled", "estimates"
PACK, DRAFT, LOCK = ".loadpack", ".loadpack-draft", "converting.loadpack-lock"

_DIGEST = r"[0-9a-f]{16}"
_LOAD_FILE = rf"[0-9a-f]{{32}}({re.escape(PACK)}|{re.escape(DRAFT)})|{re.escape(LOCK)}"
# For each part, the name at each level: folders, and last the files.
_LAYOUT = {
    LOADS: (_DIGEST, _LOAD_FILE),
    ESTIMATES: (_DIGEST, r"rotor\.npz|manifest\.json|extremes\.csv|estimate_u\d+p\d+_s\d+\.outb"),
    COMPILED: (_DIGEST, r"[a-z_]+_[0-9a-f]{40}", r".+\.py\d+\w*(\.nbi|\.\d+\.nbc)(\.tmp\.\w+)?"),
}
PARTS = tuple(_LAYOUT)


@dataclass(frozen=True)
class Usage:
    files: int
    bytes: int


def new_pack_path(folder: Path) -> Path:
    return folder / f"{uuid.uuid4().hex}{PACK}"


def load_files() -> list[Path]:
    """Packs, drafts and locks, whichever options they were read with."""
    return [path for path in _own(cache_folder() / LOADS, _LAYOUT[LOADS]) if not path.is_dir()]


def expire_estimates(seconds: float) -> None:
    """Delete those that were last used longer ago."""
    for path in _own(cache_folder() / ESTIMATES, _LAYOUT[ESTIMATES]):
        with contextlib.suppress(OSError):
            if path.is_dir():
                path.rmdir()  # only if it is empty
            elif time.time() - path.stat().st_mtime > seconds:
                path.unlink()


def usage(part: str) -> Usage:
    sizes = []
    for path in _own(cache_folder() / part, _LAYOUT[part]):
        with contextlib.suppress(FileNotFoundError):  # another run has just removed it
            sizes += [] if path.is_dir() else [path.stat().st_size]
    return Usage(len(sizes), sum(sizes))


def clear(part: str) -> Usage:
    """Delete a part's files, and its folders where that empties them. Returns what there was."""
    before = usage(part)
    for path in _own(cache_folder() / part, _LAYOUT[part]):
        if path.is_dir():
            with contextlib.suppress(OSError):  # it holds something that is not ours
                path.rmdir()
            continue
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{path} cannot be deleted: {error.strerror}. Check its permissions, and that no run is using it."
            ) from None
    return before


def _own(folder: Path, names: tuple[str, ...]) -> Iterator[Path]:
    """Files, and each folder after its content. Links are never ours."""
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError:
        return
    for entry in entries:
        if not re.fullmatch(names[0], entry.name):
            continue
        if len(names) > 1 and entry.is_dir(follow_symlinks=False):
            yield from _own(Path(entry.path), names[1:])
            yield Path(entry.path)
        elif len(names) == 1 and entry.is_file(follow_symlinks=False):
            yield Path(entry.path)
