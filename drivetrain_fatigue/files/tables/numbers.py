"""Numbers as people write them in tables."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

EMPTY_MARKS = ("", "-", "--", "\u2013", "\u2014", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "null", "none")
_SPACES = " \u00a0\u202f\u2009'\u2019"  # marks that can only group thousands


def _pattern(decimal: str, group: str) -> str:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group}{_SPACES}]\d{{3}})+)"
    return "^[-+\u2212]?" + rf"({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eEdD][-+]?\d+)?$"


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_WITH_POINT, _WITH_COMMA = (re.compile(_PATTERNS[mark], re.ASCII).match for mark in ".,")


class BadCell(Exception):
    """A cell that cannot be taken as a number. The caller knows its file and line."""

    def __init__(self, row: int, problem: str) -> None:
        self.row, self.problem = row, problem


def is_number(cell: str) -> bool:
    return bool(_WITH_POINT(cell) or _WITH_COMMA(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that most of the telling cells use. 1.5 and 1,234.5 tell; 1.234 does not."""
    lead = sum(bool(_WITH_POINT(cell)) - bool(_WITH_COMMA(cell)) for cell in cells)
    return "." if lead > 0 else "," if lead < 0 else None


def parse_numbers(cells: Any, decimal: str | None, otherwise: str | None) -> np.ndarray:
    """Floats from an Arrow text array. With no `decimal` the cells decide, and then `otherwise`."""
    import pyarrow as pa
    import pyarrow.compute as pc

    likely = decimal or otherwise
    if likely == "." or (likely == "," and not pc.any(pc.match_substring(cells, ".")).as_py()):
        try:
            plain = pc.ascii_trim_whitespace(
                cells if likely == "." else pc.replace_substring(cells, ",", ".")
            )
            return pc.cast(plain, pa.float64()).to_numpy(zero_copy_only=False, writable=True)
        except pa.ArrowInvalid:
            pass
    # Tidying is slow, so each distinct spelling is tidied once.
    coded = pc.dictionary_encode(cells.fill_null(""))
    codes = coded.indices.to_numpy()
    try:
        return _parse_untidy(pc.utf8_trim_whitespace(coded.dictionary), decimal, otherwise)[codes]
    except BadCell as bad:
        raise BadCell(int(np.argmax(codes == bad.row)), bad.problem) from None


def _parse_untidy(cells: Any, decimal: str | None, otherwise: str | None) -> np.ndarray:
    import pyarrow as pa
    import pyarrow.compute as pc

    empty = np.asarray(pc.is_in(pc.utf8_lower(cells), pa.array(EMPTY_MARKS)))
    infinite = np.asarray(pc.match_substring_regex(cells, r"(?i)^[-+]?inf(inity)?$"))
    fits = {mark: np.asarray(pc.match_substring_regex(cells, form)) for mark, form in _PATTERNS.items()}
    lead = int(fits["."].sum()) - int(fits[","].sum())
    decimal = decimal or ("." if lead > 0 else "," if lead < 0 else otherwise)
    bad = ~(fits[decimal or "."] | empty | infinite)
    if bad.any():
        row = int(np.argmax(bad))
        if fits["."][row] or fits[","][row]:
            raise BadCell(row, "has another decimal mark than the rest. Use one mark throughout")
        raise BadCell(row, "is not a number. Correct it, or leave the cell empty")
    if decimal is None and (marked := np.asarray(pc.match_substring_regex(cells, r"\d[.,]\d"))).any():
        raise BadCell(
            int(np.argmax(marked)),
            "is ambiguous: its mark may be a decimal mark or may group thousands. "
            "Write thousands with no separator, or decimals with one digit more",
        )
    group = "." if decimal == "," else ","
    plain = pc.replace_substring_regex(pc.if_else(empty, "nan", cells), f"[{group}{_SPACES}]", "")
    for written, meant in ((",", "."), ("\u2212", "-"), ("D", "e"), ("d", "e")):
        plain = pc.replace_substring(plain, written, meant)
    return pc.cast(plain, pa.float64()).to_numpy()
