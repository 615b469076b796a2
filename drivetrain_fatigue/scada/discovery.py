"""From files, folders and globs to a site's tables."""

import glob
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from drivetrain_fatigue.errors import InputError

Sources = str | Path | Sequence[str | Path]

MAX_FILES = 100_000
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".parquet", ".pq")
# These may hold records too, so a folder's are tried, and named as passed over.
_UNREADABLE_SUFFIXES = (".zip", ".gz", ".xls")


@dataclass(frozen=True)
class FoundTables:
    """The files to read, each once."""

    paths: tuple[Path, ...]
    named: frozenset[Path]  # given one by one, so these must hold records

    @property
    def root(self) -> Path:
        """The one file, or the folder that holds them all."""
        if len(self.paths) == 1:
            return self.paths[0]
        try:
            return Path(os.path.commonpath([os.path.normpath(path.absolute()) for path in self.paths]))
        except ValueError:  # on several drives
            return self.paths[0].parent


def find_tables(sources: Sources) -> FoundTables:
    """A folder is searched with its subfolders. A name that exists is never taken for a glob."""
    found: dict[tuple[int, int] | Path, Path] = {}
    named = set()
    for source in [sources] if isinstance(sources, str | Path) else sources:
        paths = _matches(os.fspath(source))
        for path in paths:
            if path.is_file() and len(paths) == 1:
                named.add(found.setdefault(_identity(path), path))
                continue
            for file in _search(path) if path.is_dir() else [path]:
                found.setdefault(_identity(file), file)
                if len(found) > MAX_FILES:
                    raise InputError(f"{source} is over the limit of {MAX_FILES:,} files. Name fewer.")
    if not found:
        raise InputError(
            f"{', '.join(map(str, paths)) if sources else 'The site'} holds no tables ({', '.join(TABLE_SUFFIXES)}). "
            "Check the path, or give a glob for other suffixes."
        )
    return FoundTables(tuple(found.values()), frozenset(named))


def _matches(source: str) -> list[Path]:
    names = [source] if os.path.lexists(source) else sorted(glob.glob(source, recursive=True))
    paths = [Path(name) for name in names if Path(name).is_dir() or Path(name).is_file()]
    if not paths:
        shown = re.sub(r"\[([*?[])\]", r"\1", source)
        problem = "is not a file" if names else "matches no file" if "*" in shown else "does not exist"
        raise InputError(f"{shown} {problem}. Check the path.")
    return paths


def _identity(path: Path) -> tuple[int, int] | Path:
    status = path.stat()
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def _search(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        for name in sorted(names):
            is_table = name.lower().endswith(TABLE_SUFFIXES + _UNREADABLE_SUFFIXES)
            if is_table and not name.startswith((".", "~$")) and Path(parent, name).is_file():
                yield Path(parent, name)
