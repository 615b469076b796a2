"""A load file as its solver wrote it: named channels, each with its unit."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError, suggestion

MAX_BYTES = 2_000_000_000  # of one load file
MAX_HEADER_BYTES = 50_000_000


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Names match whatever their letter case and spacing."""
    return re.sub(r"[\s_]+", "", name).casefold()


@dataclass(frozen=True, eq=False)
class RawFile:
    path: Path
    format: str
    names: tuple[str, ...]
    units: tuple[str, ...]  # empty text where the file gives none
    column: Callable[[int], np.ndarray]  # decodes one channel, to double precision in the file's unit
    checksum: str
    descriptions: tuple[str, ...] = ()  # HAWC2 tells its sensors apart only by these
    prefetch: Callable[[Sequence[int]], None] | None = None  # reads several channels in one pass
    notes: tuple[str, ...] = ()  # the reader's warnings
    is_estimated: bool = False  # by this package, and not simulated
    text: Callable[[int], list[str]] | None = None  # a table's cells, such as the names of load cases

    @cached_property
    def _indices(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {}
        for index, name in enumerate(self.names):
            indices.setdefault(name_key(name), []).append(index)
        return indices

    def named(self, name: str) -> list[int]:
        return self._indices.get(name_key(name), [])

    def index(self, name: str | int) -> int:
        """The one channel with this name, this number (from 1) or these words in its description."""
        if isinstance(name, int):
            if not 1 <= name <= len(self.names):
                raise InputError(f"{self.path} has no channel number {name}: it holds {len(self.names)}.")
            return name - 1
        found = self.named(name) or self._described(name)
        if not found:
            hint = suggestion(name, self.names)
            hint = hint if len(hint) < 300 else "`drivetrain-fatigue loads --channels FILE` lists them."
            raise InputError(f"{self.path} has no channel '{name}'. {hint}")
        return self.only(found)

    def only(self, indices: list[int]) -> int:
        """OpenFAST repeats a channel that is asked for twice. Namesakes that differ are refused."""
        first = indices[0]
        if any(not np.array_equal(self.column(first), self.column(i), equal_nan=True) for i in indices[1:]):
            listed = "; ".join(f"{index + 1}: {self.label(index)}" for index in indices[:8])
            raise InputError(
                f"{self.path}: several different channels answer to one name ({listed}). "
                "Give the number of the right one under `channels`."
            )
        return first

    def label(self, index: int) -> str:
        return f"{self.names[index]} ({self.descriptions[index]})" if self.descriptions else self.names[index]

    def _described(self, text: str) -> list[int]:
        words = set(text.casefold().split())
        return [
            index
            for index, description in enumerate(self.descriptions)
            if words and words <= set(f"{self.names[index]} {description}".casefold().split())
        ]
