"""Other ways to read a header, for when its brackets do not hold a unit or its turbine stands in the middle."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from drivetrain_fatigue.files.tables.reader import Column, DataTable

_BRACKETS = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_SPEED = (
    r"m ?/? ?s(?:ec)?(?: ?\^?[-\u207b][1¹])?|mps|km ?/? ?h|kph|mph|kn|kts?|knots|ft ?/? ?s|"
    r"met(?:er|re)s?/sec(?:ond)?"
)
_UNIT = re.compile(rf"(?i){_SPEED}|%")
_STATISTIC = re.compile(
    r"(?i)mean|avg|average|ave|sd|std|stdv|stdev|stddev|standard deviation|sigma|m(ax|in)(imum)?"
)
_PERIOD = r"(?:10|ten)[- ]?min(?:utes?|s)?\.?"
# What says where or how a signal was measured, and nothing of its meaning.
_QUALIFIER = re.compile(
    rf"(?i){_PERIOD}|nacelle|hub(?: height)?|ambient|anemometer|measured|scada|calc(?:ulated)?\.?|"
    r"(?:at )?\d+(?:[.,]\d+)? ?m|(?:utc|gmt)(?: ?[-+][\d:]+)?|local(?: time)?|-|"
)
_NUMBER = re.compile(r"(?i)(?:#|ch(?:annel)?|col(?:umn)?|id|no\.?)? ?\d+")
_NUMBERED_WORD = re.compile(r"(?<=[\s_.:|-])[A-Za-z]{0,8}-?\d+[A-Za-z]?(?=[\s_.:|-])")


def spellings(table: DataTable) -> Iterator[tuple[Column, ...]]:
    """The table's columns under ever freer readings of their headers. The first is the plainest."""
    for columns in table.readings():
        yield columns
        unnumbered = _respelled(columns, keep_numbers=False)
        yield unnumbered
        yield tuple(map(_turbine_first, unnumbered))
        yield _respelled(columns, keep_numbers=True)  # as in "Wind speed (2)" of turbine 2


def _respelled(columns: Sequence[Column], keep_numbers: bool) -> tuple[Column, ...]:
    # Among many, a word in brackets may name a turbine. Alone, it is more likely a unit that we do not know.
    words = {_unknown_word(column) for column in columns if re.search("(?i)wind|ws", column.name)}
    are_names = len(words - {None}) > 1
    return tuple(_without_brackets(column, keep_numbers, are_names) for column in columns)


def _parts(column: Column) -> tuple[str, list[str]]:
    """The header outside all brackets, and what is in them or in the row of units."""
    name = re.sub(r" #\d+$", "", column.name)[:200]
    inner = [*_BRACKETS.findall(name), *([column.unit] if column.unit else [])]
    parts = [
        re.sub(rf"(?i){_PERIOD}", "", part).strip(" .") for text in inner for part in re.split("[,;]", text)
    ]
    return re.sub(rf"(?i){_PERIOD}", " ", _BRACKETS.sub(" ", name)), parts


def _is_known(part: str) -> bool:
    return any(pattern.fullmatch(part) for pattern in (_UNIT, _STATISTIC, _QUALIFIER, _NUMBER))


def _unknown_word(column: Column) -> str | None:
    return next((part for part in _parts(column)[1] if not _is_known(part) and "/" not in part), None)


def _without_brackets(column: Column, keep_numbers: bool, are_names: bool) -> Column:
    name, parts = _parts(column)
    unit = next(filter(_UNIT.fullmatch, parts), None)
    before, after = [], [part for part in parts if _STATISTIC.fullmatch(part)]
    for part in parts:
        if _NUMBER.fullmatch(part):
            before += [part] * keep_numbers
        elif not _is_known(part):
            if are_names and "/" not in part and (unit or re.search(r"\d", part) or len(part) > 3):
                before.append(part)
            else:
                unit = unit or part
    return replace(column, name=" ".join(" ".join([*before, name, *after]).split()) or column.name, unit=unit)


def _turbine_first(column: Column) -> Column:
    """From WindSpeed_T01_Avg to T01 WindSpeed Avg."""
    found = list(_NUMBERED_WORD.finditer(column.name))
    if len(found) != 1:
        return column
    rest = column.name[: found[0].start()] + column.name[found[0].end() :]
    return replace(column, name=f"{found[0][0]} {rest}")
