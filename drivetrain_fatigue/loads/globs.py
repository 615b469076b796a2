"""Globs that share their folder listings, so that thousands of bins cost one listing a folder."""

import fnmatch
import glob
import os
import re
from bisect import bisect_left
from pathlib import Path

_LAST_CHARACTER = chr(0x10FFFF)


class Listings:
    """The folders as they were when a glob first looked. Keep one only while a set of patterns is resolved."""

    def __init__(self) -> None:
        self._sorted: dict[tuple[str, bool], list[str]] = {}

    def glob(self, pattern: str) -> list[Path]:
        """As `glob.glob` with `recursive`, sorted."""
        folder, name = os.path.split(pattern)
        if "**" in pattern or not glob.has_magic(name) or os.path.normcase("A") != "A":
            return [Path(match) for match in sorted(glob.glob(pattern, recursive=True))]
        folders = [str(match) for match in self.glob(folder)] if glob.has_magic(folder) else [folder]
        return [Path(parent, found) for parent in folders for found in self._matches(parent, name)]

    def _matches(self, folder: str, pattern: str) -> list[str]:
        literals = re.split(r"[*?\[\]]", pattern)
        by_start = self._starting(folder, literals[0], backwards=False)
        by_end = self._starting(folder, literals[-1][::-1], backwards=True)
        names = by_start if len(by_start) <= len(by_end) else sorted(name[::-1] for name in by_end)
        return [name for name in fnmatch.filter(names, pattern) if name[0] != "." or pattern[0] == "."]

    def _starting(self, folder: str, start: str, backwards: bool) -> list[str]:
        if (folder, backwards) not in self._sorted:
            try:
                listed = os.listdir(folder or os.curdir)  # noqa: PTH208
            except OSError:
                listed = []
            self._sorted[folder, False] = sorted(listed)
            self._sorted[folder, True] = sorted(name[::-1] for name in listed)
        names = self._sorted[folder, backwards]
        return names[bisect_left(names, start) : bisect_left(names, start + _LAST_CHARACTER)]
