"""From files, folders and globs to runs: one path for each, whatever else the solver left beside it."""

import os
import re
from collections.abc import Hashable, Iterable
from functools import partial
from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.formats import FORMATS, format_of, open_raw
from drivetrain_fatigue.loads.formats.base import LoadFormat
from drivetrain_fatigue.loads.formats.openfast import farm_turbine
from drivetrain_fatigue.loads.globs import Listings
from drivetrain_fatigue.loads.quantities import is_known_name


def find_runs(
    patterns: str | list[str], origin: str, turbine: int | None = None, listings: Listings | None = None
) -> list[Path]:
    """As `match_runs`, for one turbine: those of a farm are never pooled."""
    paths = match_runs(patterns, origin, listings)
    numbers = sorted({number for number in map(farm_turbine, paths) if number is not None})
    listed = ", ".join(map(str, numbers))
    if turbine is None and len(numbers) > 1:
        raise InputError(
            f"{origin} matches FAST.Farm turbines {listed}, whose loads must not be pooled. "
            "Choose one with the key `turbine`."
        )
    if turbine is not None and turbine not in numbers:
        held = f"only turbines {listed}" if numbers else "no FAST.Farm turbine"
        raise InputError(
            f"{origin} matches {held}, and no file named *.T{turbine}.out(b). Correct `turbine`."
        )
    return paths if turbine is None else [path for path in paths if farm_turbine(path) == turbine]


def match_runs(
    patterns: str | list[str], origin: str | None = None, listings: Listings | None = None
) -> list[Path]:
    """Every run that the globs match, each once. A folder is searched with its subfolders."""
    runs: dict[Hashable, Path] = {}
    listings = listings or Listings()
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        matches = listings.glob(pattern)
        files = [file for match in matches for file in (_search(match) if match.is_dir() else [match])]
        if not files:
            raise InputError(_nothing_found(pattern, origin, only_folders=bool(matches)))
        for path in _one_file_a_run(files):
            runs.setdefault(_named_run(path), path)
    return list(runs.values())


def _nothing_found(pattern: str, origin: str | None, only_folders: bool) -> str:
    shown = re.sub(r"\[([*?[])\]", r"\1", pattern)
    if only_folders:
        suffixes = ", ".join(suffix for known in FORMATS for suffix in known.suffixes)
        problem = (
            f"{shown} holds no load files ({suffixes}). Check the path, or give a glob for other suffixes."
        )
        return f"{origin}: {problem}" if origin else problem
    if origin is None:
        return f"{shown} does not exist, and no file matches it. Check the path."
    return f"{origin}: no file matches {shown}. Paths start from the folder of the file that holds them."


def _search(folder: Path) -> list[Path]:
    files = []
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        files += [Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$"))]
    found = [(file, known) for file in files for known in FORMATS if known.finds(file)]
    results = [file for file, known in found if not known.is_table]
    tables = [file for file, known in found if known.is_table]
    # Beside a solver's results, most tables are summaries.
    return results + [table for table in tables if not results or _holds_loads(table)]


def _holds_loads(table: Path) -> bool:
    try:
        names = open_raw(table).names
    except InputError:
        return False
    return all(any(is_known_name(name, role) for name in names) for role in ("time", "Fz"))


def _one_file_a_run(files: Iterable[Path]) -> list[Path]:
    by_run: dict[tuple[LoadFormat, Path], list[Path]] = {}
    for file in files:
        known = format_of(file)
        by_run.setdefault((known, file.with_suffix("") if known.preferred else file), []).append(file)
    runs = {min(members, key=partial(_rank, known)): known for (known, _), members in by_run.items()}
    passed_over = {
        file
        for known in set(runs.values())
        for file in known.side_outputs([run for run in runs if runs[run] is known])
    }
    return [run for run in runs if run not in passed_over] or list(runs)


def _rank(known: LoadFormat, file: Path) -> int:
    return (*known.preferred, file.suffix.lower()).index(file.suffix.lower())


def _named_run(path: Path) -> Hashable:
    """A header and its data are one run, even if named one by one."""
    return format_of(path).identity(Path(os.path.normpath(path.absolute())))
