"""Says which turbine a file stands for where no column does, and which files continue one another."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.files.tables.reader import DataTable
from drivetrain_fatigue.scada.columns import TURBINE_MARK
from drivetrain_fatigue.scada.times import DAY
from drivetrain_fatigue.scada.turbine_column import TURBINE_WORD
from drivetrain_fatigue.scada.values import listed, name_key, natural_order

_STATED = re.compile(
    rf"(?i)((?:wind )?(?:{TURBINE_WORD[2:]})|asset|device|station)"
    r"(?:[ _]?(?:name|id|no\.?|nr\.?|number))?\s*[:=\t]\s*(.+)"
)
_MONTH = (
    "jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|apr(?:il)?|ma[yi]|jun[ei]?|jul[yi]?|aug(?:ust)?|sep(?:t|tember)?|"
    "o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?"
)
_YEAR, _TWO = r"(?:19|20)\d\d", r"[0-3]\d"
_PERIOD = re.compile(
    rf"(?i)(?<![^\W_])(?:(?P<date>{_YEAR}-{_TWO}(?:-{_TWO})?|{_TWO}[-.]{_TWO}[-.]{_YEAR})"
    r"(?:[t _]\d\d(?:[-_.:]?\d\d){1,2})?"
    rf"|(?:year=|{_MONTH}|q[1-4])?(?P<year>{_YEAR})"
    rf"(?:(?:{_TWO}){{1,2}}|(?:_{_TWO}){{2}}|[-_ ]?(?:q[1-4]|h[12])|{_MONTH})?"
    rf"|(?:{_MONTH})(?:\d\d)?|(?:month|day)=\d+|(?:part|chunk|page|teil|week|kw)[-_ ]?\d+|copy|to|\(\d+\))(?![^\W_])"
)
_NOT_A_TURBINE = "part|file|data|page|log|set|run|exp|out|csv|day|vol|rev|v|q"
_NAMED_TURBINE = re.compile(rf"(?i)(?:{TURBINE_WORD}|unit|asset|plant|station)[-_ =]?\d+[a-z]?")
_TURBINE = re.compile(rf"(?i:{_NAMED_TURBINE.pattern[4:]}|(?!(?:{_NOT_A_TURBINE})\d)[a-z]{{1,4}}\d+[a-z]?)")
_WORD = re.compile(rf"(?:{_TURBINE.pattern})(?![^\W_])|[^\W_]+")
_SHARED_SECONDS = 3600  # that one turbine's exports may overlap by
_LONGEST_BREAK = DAY  # between files that follow on from one another


@dataclass(frozen=True, eq=False)
class Export:
    """A file of one turbine's records."""

    path: Path
    stated: str | None  # the name in its heading, or in a column that never changes
    first: int  # seconds since 1970
    last: int


def stated_name(table: DataTable) -> str | None:
    """From a line such as "# Turbine: T01" above the header, or a logger's first row."""
    for row in table.heading:
        cells = [cell for cell in row.cells if cell]
        if cells[0] == "TOA5" and len(cells) > 1:
            return cells[1]
        text = " ".join(cells) if re.search("[:=]", cells[0]) else "\t".join(cells)
        is_note = len(cells) <= 2 or ":" in cells[0]
        if is_note and (found := _STATED.fullmatch(text.lstrip("# ")[:200])):
            return " ".join(found[2].split())
    return None


def named_by_pattern(exports: Sequence[Export], pattern: str) -> dict[str, list[Export]]:
    """`pattern` is the end of each path, with `*` for any text and the mark for the turbine's part."""
    text = re.escape(pattern).replace(r"\*", "[^/]*").replace(re.escape(TURBINE_MARK), "([^/]+?)")
    turbines = defaultdict(list)
    for export in exports:
        found = re.search(rf"(?i)/{text}(?:\.\w+)?$", export.path.absolute().as_posix())
        if not found:
            raise InputError(
                f"{export.path} does not fit '{pattern}', to which 'turbine' is mapped. "
                f"Write its name as in '{TURBINE_MARK}_*.csv'."
            )
        turbines[found[1]].append(export)
    return turbines


def name_exports(exports: Sequence[Export], root: Path) -> tuple[dict[str, list[Export]], list[str]]:
    """Each turbine's files, and warnings. A stated name counts unless files of the same time share it."""
    if len(exports) == 1 and exports[0].path == root:
        return {exports[0].stated or root.stem: list(exports)}, []
    turbines: dict[str, list[Export]] = defaultdict(list)
    for export in exports:
        turbines[export.stated or ""].append(export)
    rest = turbines.pop("", [])
    for name, own in list(turbines.items()):
        if _overlap(own) and len(_by_words(own, root)[0]) > 1 and not _TURBINE.search(name):
            rest += turbines.pop(name)  # such as the farm's name, or a logger's default
    groups, joined = _by_words(rest, root)
    names = _shortest_names(list(groups))
    for words, own in groups.items():
        turbines[names[words] or root.name] += own
    warnings = []
    if joined:
        files = listed([export.path.name for export in exports if export in joined])
        note = (
            f"Files that name no turbine and follow one another in time were joined: {files}. If each is another "
            f"turbine, map 'turbine' to '{TURBINE_MARK}'."
        )
        warnings.append(Caution("files_joined", note))
    unsure = {names[words]: own for words, own in groups.items() if not any(map(_TURBINE.fullmatch, words))}
    if len(unsure) > 1 and not _overlap([export for own in unsure.values() for export in own]):
        note = (
            f"{listed(sorted(unsure, key=natural_order))} share no time, and were taken for different turbines by "
            "their files' names. If they are one, map 'turbine' to nothing."
        )
        warnings.append(Caution("files_kept_apart", note))
    return turbines, [*warnings]


def _by_words(
    exports: Sequence[Export], root: Path
) -> tuple[dict[tuple[str, ...], list[Export]], set[Export]]:
    """Files by the words of their paths that tell turbines apart, and those that were joined on a guess.

    Dates tell none apart. Nor does a word without which no two records would share a time, unless it looks like T01.
    """
    groups: dict[tuple[str, ...], list[Export]] = defaultdict(list)
    spelled: dict[str, str] = {}
    words_of = {export: _words(export, root) for export in exports}
    width = max(map(len, words_of.values()), default=0)
    for export, words in words_of.items():
        alike = [spelled.setdefault(name_key(word), word) for word in words]
        groups[(*alike, *[""] * (width - len(words)))].append(export)
    joined: set[Export] = set()
    for place in reversed(range(width)):
        merged = defaultdict(list)
        for key in groups:
            word = key[place] if _TURBINE.fullmatch(key[place]) else ""
            merged[(*key[:place], word, *key[place + 1 :])].append(key)
        several = {key: members for key, members in merged.items() if len(members) > 1}
        if several and all(_continue(groups, members, place) for members in several.values()):
            groups = {key: [own for old in members for own in groups[old]] for key, members in merged.items()}
            guessed = [key for key in several if not any(map(_TURBINE.fullmatch, key[:place]))]
            joined.update(export for key in guessed for export in groups[key])
    return groups, joined


def _words(export: Export, root: Path) -> list[str]:
    years = (
        np.array([export.first, export.last + DAY], "datetime64[s]").astype("datetime64[Y]").astype(int)
        + 1970
    )

    def unless_a_number(period: re.Match[str]) -> str:
        """Turbines have numbers such as 2004 or 201907 too."""
        return period[0] if period["year"] and not years[0] <= int(period["year"]) <= years[1] else "/"

    path = Path(*export.path.absolute().with_suffix("").parts[len(root.absolute().parts) :]).as_posix()
    return _WORD.findall(_PERIOD.sub(unless_a_number, path or export.path.stem))


def _continue(groups: dict[tuple[str, ...], list[Export]], keys: list[tuple[str, ...]], place: int) -> bool:
    """Whether these groups, which differ in one word, can be one turbine's."""
    spans = sorted(
        (min(own.first for own in groups[key]), max(own.last for own in groups[key])) for key in keys
    )
    breaks = [later[0] - earlier[1] for earlier, later in pairwise(spans)]
    is_counter = all(re.fullmatch(r"\D*\d+|", key[place]) for key in keys)
    is_named = any(map(_TURBINE.fullmatch, keys[0][:place]))
    return min(breaks) >= -_SHARED_SECONDS and (is_counter or is_named or max(breaks) <= _LONGEST_BREAK)


def _overlap(exports: Iterable[Export]) -> bool:
    spans = sorted((export.first, export.last) for export in exports)
    return any(later[0] < earlier[1] - _SHARED_SECONDS for earlier, later in pairwise(spans))


def _shortest_names(keys: list[tuple[str, ...]]) -> dict[tuple[str, ...], str]:
    """Such as T01 alone, where that tells all apart."""
    for pattern in (_NAMED_TURBINE, _TURBINE, re.compile(".+")):
        names = {key: "_".join(filter(pattern.fullmatch, key)) for key in keys}
        if all(names.values()) and len(set(names.values())) == len(keys):
            break
    return names
