"""Finds the column that tells turbines apart, by what it holds as well as by its name.

A turbine has one record for each time. So a column names turbines if the pooled records crowd one another, and it
parts them into steady series. Where the records do not crowd, only its name or the look of its cells can tell.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.files.tables.reader import Column, DataTable
from drivetrain_fatigue.scada.cleaning import RECORD_SECONDS, clocks_may_go_back, is_valid_time
from drivetrain_fatigue.scada.columns import names_turbines

TURBINE_WORD = "t|wt|wtg|wec|wea|turbine|turb|anlage"
_MOST_CANDIDATES = 4  # in the first pass
_MOST_SEARCHED = 40
_FEWEST_CROWDED = 6  # records, and a hundredth of all
_SHORTEST_SERIES = 20  # records
_MOST_PERIODS = 50
_LOOKS_LIKE_TURBINE = re.compile(rf"(?i)(?:.*[\W_])?(?:{TURBINE_WORD})[\W_]?\d+[a-z]?")
_DECIMAL = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*([eE][-+]?\d+)?")
_MACHINE = re.compile(
    "turb|wtg|wec|wea(?!th)|anlage|aerogen|eolienne|plant|asset|station|device|ma(?:s)?chine|serial|seriennummer|"
    "equipment|^unit|(?:tower|mill|generator)(?:id|no|nr|num|name)"
)
_LABEL = re.compile("(?:id|no|nr|num|number|name|tag|label|key|ref)$")
_OTHER_LABEL = re.compile(
    "stat(?:us|e)|mode(?!l)|alarm|error|fault|event|flag|quality|valid|avail|count|sample|sector|curtail|categ|"
    "year|month|week|day|hour|minute|second|quarter|season|date|time|zone|offset|dst|record|row|index|batch|file|"
    "power|energy|speed|temp|angle|pitch|yaw|dir|rpm|volt|current|freq|setpoint|type|model|version|comment"
)


class Likelihood(IntEnum):
    """That a column names turbines, before its rows are seen."""

    NONE = 0  # by its name, it holds something else
    UNKNOWN = 1
    LABEL = 2  # it names something, as `id` does
    LIKELY = 3  # it names a machine, or its cells look like T01
    CERTAIN = 4


@dataclass(frozen=True)
class Candidate:
    column: Column
    likelihood: Likelihood


@dataclass(frozen=True)
class TurbineChoice:
    column: Column | None
    warnings: tuple[str, ...] = ()


def candidates(table: DataTable, roles: Mapping[str, Column], *, every: bool = False) -> list[Candidate]:
    """Columns of words or whole numbers, the likeliest first. Without `every`, those worth reading in any case."""
    named, taken = roles.get("turbine"), {column.index for column in roles.values()}
    found = []
    for column in table.columns:
        if named and column.index == named.index:
            column = named
        elif column.index in taken or (column.unit and not _LABEL.search(column.unit.lower())):
            continue
        cells = set(table.first_cells(column)) - {""}
        if column is not named and (not cells or any(map(_DECIMAL.fullmatch, cells))):
            continue
        likelihood = _likelihood(column, cells, column is named)
        is_constant = likelihood is Likelihood.UNKNOWN and len(cells) == 1 and not named
        if every or is_constant or likelihood >= Likelihood.LABEL:
            found.append(Candidate(column, likelihood))
    found.sort(key=lambda candidate: (-candidate.likelihood, candidate.column is not named))
    return found[: _MOST_SEARCHED if every else _MOST_CANDIDATES]


def _likelihood(column: Column, cells: set[str], is_named: bool) -> Likelihood:
    name = re.sub(r"[\W_]", "", column.name.lower())
    if is_named and names_turbines(column):
        return Likelihood.CERTAIN
    if cells and all(map(_LOOKS_LIKE_TURBINE.fullmatch, cells)):
        return Likelihood.LIKELY
    if _OTHER_LABEL.search(name):
        return Likelihood.NONE
    if _MACHINE.search(name) or (is_named and not all(map(str.isdigit, cells))):
        return Likelihood.LIKELY
    return Likelihood.LABEL if _LABEL.search(name) else Likelihood.UNKNOWN


@dataclass(frozen=True, eq=False)
class Evidence:
    """Whole days of a table's records, in order of time and without copies, with each candidate's codes."""

    time: np.ndarray
    codes: Sequence[np.ndarray]

    @classmethod
    def of(cls, time: np.ndarray, wind: np.ndarray, codes: Sequence[np.ndarray]) -> "Evidence":
        kept = np.flatnonzero(is_valid_time(time) & ~np.isnan(wind))
        if not (np.diff(time[kept]) > 0).all():
            kept = kept[~clocks_may_go_back(time[kept])]
            kept = kept[np.lexsort((wind[kept], time[kept]))]
            is_copy = (np.diff(time[kept], prepend=0) == 0) & (np.diff(wind[kept], prepend=np.nan) == 0)
            kept = kept[~is_copy]
        return cls(time[kept], [code[kept] for code in codes])

    def steps(self, index: int | None = None) -> np.ndarray:
        """Seconds from each record to the next with the same code of a candidate, or to the next of all."""
        if index is None:
            return np.diff(self.time)
        order = np.argsort(self.codes[index], kind="stable")
        return np.diff(self.time[order])[np.diff(self.codes[index][order]) == 0]

    def crowded_intervals(self) -> list[float]:
        """Of ten minutes and the records' own interval, those within which several records stand."""
        steps = self.steps()
        own = float(np.median(steps[steps > 0])) if steps.any() else RECORD_SECONDS
        least = max(_FEWEST_CROWDED, 0.01 * steps.size)
        return [span for span in {RECORD_SECONDS, own} if np.count_nonzero(steps < 0.9 * span) >= least]

    def is_parted_by(self, index: int, interval: float) -> bool:
        steps, crowded = self.steps(index), np.count_nonzero(self.steps() < 0.9 * interval)
        steady = np.count_nonzero(np.abs(steps - interval) <= 0.1 * interval)
        return bool(
            np.count_nonzero(steps < 0.9 * interval) <= 0.05 * crowded and steady >= 0.3 * self.time.size
        )

    def label_count(self, index: int) -> int:
        return int(np.count_nonzero(np.bincount(self.codes[index])))

    def holds_periods(self, index: int) -> bool:
        """Whether each label stands for one long stretch of time."""
        count, changes = self.label_count(index), np.count_nonzero(np.diff(self.codes[index]))
        return bool(count == changes + 1 and count * _SHORTEST_SERIES <= self.time.size)

    def only_marks_records(self, index: int) -> bool:
        """Whether the labels come and go within one series, as a status does."""
        return not self.holds_periods(index) and bool(
            np.median(self.steps(index)) < 1.5 * np.median(self.steps())
        )


def parting_column(among: Sequence[Candidate], evidence: Evidence) -> TurbineChoice | None:
    """The candidate that parts crowded records. The likeliest wins, and then the one with the fewest labels."""
    intervals = evidence.crowded_intervals()
    parting = [
        (-candidate.likelihood, evidence.label_count(index), index)
        for index, candidate in enumerate(among)
        if any(evidence.is_parted_by(index, interval) for interval in intervals)
    ]
    if not parting:
        return None
    chosen = among[min(parting)[2]]
    if chosen.likelihood >= Likelihood.LIKELY:
        return TurbineChoice(chosen.column)
    note = (
        f"The column '{chosen.column.name}' was taken for the turbine's name, as it parts records of the same "
        "times. Map 'turbine' to confirm it or to name another."
    )
    return TurbineChoice(chosen.column, (Caution("turbine_column_found", note),))


def likeliest_column(among: Sequence[Candidate], evidence: Evidence, counts: Sequence[int]) -> TurbineChoice:
    """For records that no column parts. `counts` are the candidates' numbers of labels in the whole table."""
    varying = [(index, candidate) for index, candidate in enumerate(among) if counts[index] > 1]
    if among and among[0].likelihood is Likelihood.CERTAIN:
        return TurbineChoice(among[0].column)
    for index, candidate in varying:
        is_series = counts[index] * _SHORTEST_SERIES <= evidence.time.size
        if candidate.likelihood is Likelihood.LIKELY and is_series and not evidence.only_marks_records(index):
            return TurbineChoice(candidate.column)
    for index, candidate in varying:
        if candidate.likelihood and counts[index] <= _MOST_PERIODS and evidence.holds_periods(index):
            note = (
                f"The column '{candidate.column.name}' has {counts[index]} values, each for a period of its own. "
                "They were taken for one turbine. If they are several, map 'turbine' to that column."
            )
            return TurbineChoice(None, (Caution("turbines_maybe_pooled", note),))
    return TurbineChoice(None)
