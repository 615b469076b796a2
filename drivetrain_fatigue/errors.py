"""The error and the warnings that users see."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import NoReturn


class InputError(ValueError):
    """Bad input. The message names the file, the key or line, and the cure."""


class Caution(str):
    """A warning's text, with a code. Code that acts on a warning reads the code, and never the words.

    Results hold these while a study runs. `api.output.finished` makes them plain strings for the caller.
    """

    code: str

    def __new__(cls, code: str, text: str) -> "Caution":
        caution = super().__new__(cls, text)
        caution.code = code
        return caution

    def __reduce__(self) -> tuple[type["Caution"], tuple[str, str]]:
        return Caution, (self.code, str(self))


def has_code(warning: str, *codes: str) -> bool:
    """Whether a warning has one of these codes. One that was read back from a file has none."""
    return isinstance(warning, Caution) and warning.code in codes


@dataclass(frozen=True)
class Place:
    """Where a value stands, for error messages."""

    file: Path
    key: str = ""

    def __truediv__(self, part: str | int) -> "Place":
        step = f"[{part}]" if isinstance(part, int) else f".{part}" if self.key else part
        return Place(self.file, self.key + step)

    def __str__(self) -> str:
        return f"{self.file}: {self.key}" if self.key else str(self.file)

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self} {problem}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    if nearest:
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    return f"Choose from: {', '.join(by_lower_case.values())}."
