"""Sorts the rows of a long or wide table into compact arrays for each turbine, in one pass."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables.reader import Batch, Column, DataTable
from drivetrain_fatigue.scada.cleaning import is_valid_time
from drivetrain_fatigue.scada.columns import Columns, speed_factor
from drivetrain_fatigue.scada.site import Position
from drivetrain_fatigue.scada.times import DAY, Clock
from drivetrain_fatigue.scada.turbine_column import (
    Candidate,
    Evidence,
    Likelihood,
    candidates,
    likeliest_column,
    parting_column,
)
from drivetrain_fatigue.scada.values import MAX_TURBINES, as_fraction, position, position_columns

UNNAMED = ""
_EVIDENCE_ROWS = 200_000


@dataclass(eq=False)
class RawRecords:
    """One turbine's rows of one table."""

    spread: Column  # of the standard deviation, or of turbulence intensity
    wind_factor: float  # to m/s
    std_factor: float | None  # None for an intensity
    pieces: list[tuple[np.ndarray, ...]] = field(default_factory=list)  # time, wind, and its spread
    position: Position | None = None

    @classmethod
    def of(cls, table: DataTable, roles: Mapping[str, Column]) -> "RawRecords":
        wind, spread = signal_columns(roles)
        factor = speed_factor(table, wind)
        # A standard deviation that states no unit has the mean's.
        return cls(spread, factor, speed_factor(table, spread, factor) if "wind_std" in roles else None)

    def joined(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Time, and the wind's mean and standard deviation in m/s."""
        time, wind, spread = (np.concatenate(parts) for parts in zip(*self.pieces, strict=True))
        wind *= self.wind_factor
        if self.std_factor is None:
            with np.errstate(over="ignore", invalid="ignore"):
                return time, wind, as_fraction(spread, self.spread) * np.abs(wind)
        spread *= self.std_factor
        return time, wind, spread

    def times(self) -> np.ndarray:
        """The valid ones."""
        time = np.concatenate([piece[0] for piece in self.pieces])
        return time[is_valid_time(time)]


@dataclass(frozen=True)
class Gathered:
    """A table's records. Under None stand those of a table that does not name its turbine row by row."""

    turbines: Mapping[str | None, RawRecords]
    column: Column | None = None  # of the names
    label: tuple[Candidate, str] | None = None  # a column that never changes, which may name that turbine
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class _Rows:
    series: tuple[np.ndarray, ...]  # time, wind, and its spread
    places: list[np.ndarray]  # east and north, or none
    codes: list[np.ndarray]  # of each column of labels


class _Labels:
    """Numbers a column's labels through all of a table's batches."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.numbers: dict[str, int] = {}
        self.are_too_many = False

    def codes(self, batch: Batch) -> np.ndarray:
        import pyarrow as pa

        try:
            coded = None if self.are_too_many else batch.cells(self.column).dictionary_encode()
            if coded is None or len(coded.dictionary) > MAX_TURBINES or len(self.numbers) > MAX_TURBINES:
                self.are_too_many = True
                return np.zeros(batch.lines.size, np.int16)
            names = coded.dictionary.cast(pa.string()).to_pylist() + [None] * bool(coded.null_count)
        except (pa.ArrowException, UnicodeError):
            raise batch.error(0, self.column, "is not a name. Map 'turbine' to another column") from None
        known = self.numbers
        # NumPy sorts 16-bit integers in linear time.
        own = np.array(
            [known.setdefault(" ".join((name or UNNAMED).split()), len(known)) for name in names], np.int16
        )
        return own.take(coded.indices.cast(pa.int16()).fill_null(len(names) - 1).to_numpy())


def signal_columns(roles: Mapping[str, Column]) -> list[Column]:
    return [roles["wind"], roles.get("wind_std") or roles["turbulence"]]


def gather(table: DataTable, columns: Columns, clock: Clock, is_mapped: bool) -> Gathered:
    """`is_mapped` says that the user has chosen the turbine's column, or none."""
    if columns.wide:
        return Gathered(_gather_wide(table, columns, clock))
    roles = columns.shared
    among = [] if is_mapped else candidates(table, roles)
    if [candidate.likelihood for candidate in among] == [Likelihood.CERTAIN] or is_mapped:
        named = roles.get("turbine")
        labels = [_Labels(named)] if named else []
        return Gathered(
            _sort(table, roles, _rows(table, roles, clock, labels), labels, 0 if named else None), named
        )
    return _gather_by_content(table, roles, clock, among)


def _gather_wide(table: DataTable, columns: Columns, clock: Clock) -> dict[str | None, RawRecords]:
    turbines: dict[str | None, RawRecords] = {
        name: RawRecords.of(table, own) for name, own in columns.wide.items()
    }
    signals = [column for own in columns.wide.values() for column in signal_columns(own)]
    for batch in table.batches([*columns.shared.values(), *signals]):
        time = clock.seconds(batch, columns.shared)
        for name, own in columns.wide.items():
            turbines[name].pieces.append((time, *_signals(batch, own)))
    return turbines


def _gather_by_content(
    table: DataTable,
    roles: Mapping[str, Column],
    clock: Clock,
    among: list[Candidate],
    is_last_try: bool = False,
) -> Gathered:
    labels = [_Labels(candidate.column) for candidate in among]
    held = list(_rows(table, roles, clock, labels))
    usable = [index for index, own in enumerate(labels) if not own.are_too_many]
    weighed, evidence = [among[index] for index in usable], _evidence(held, usable)
    verdict = parting_column(weighed, evidence)
    if verdict is None and not is_last_try and evidence.crowded_intervals():
        every = candidates(table, roles, every=True)
        if len(every) > len(among):
            held.clear()
            return _gather_by_content(table, roles, clock, every, is_last_try=True)
    counts = [len(labels[index].numbers.keys() - {UNNAMED}) for index in usable]
    verdict = verdict or likeliest_column(weighed, evidence, counts)
    chosen = next((index for index in usable if among[index].column is verdict.column), None)
    constant = [
        (among[index], max(labels[index].numbers))
        for index, count in zip(usable, counts, strict=True)
        if count == 1 and among[index].likelihood >= Likelihood.LABEL
    ]
    freed = (held.pop(0) for _ in range(len(held)))
    turbines = _sort(table, roles, freed, labels, chosen)
    return Gathered(turbines, verdict.column, next(iter(constant), None), verdict.warnings)


def _evidence(held: Sequence[_Rows], usable: Sequence[int]) -> Evidence:
    """Of a large table, every so many days. A prime number of them falls on each day of the week."""
    ratio = sum(rows.series[0].size for rows in held) / _EVIDENCE_ROWS
    period = next((prime for prime in (1, 2, 3, 5, 11, 23) if prime >= ratio), 53)
    parts = []
    for rows in held:
        taken = slice(None) if period == 1 else np.flatnonzero(rows.series[0] // DAY % period == 0)
        parts.append(
            [values[taken] for values in (*rows.series[:2], *(rows.codes[index] for index in usable))]
        )
    empty = [[np.empty(0, np.int64)] * (2 + len(usable))]
    time, wind, *codes = (np.concatenate(values) for values in zip(*(parts or empty), strict=True))
    return Evidence.of(time, wind, codes)


def _rows(
    table: DataTable, roles: Mapping[str, Column], clock: Clock, labels: Sequence[_Labels]
) -> Iterator[_Rows]:
    places = position_columns(roles)
    stamps = [roles[role] for role in ("time", "date") if role in roles]
    for batch in table.batches([*stamps, *signal_columns(roles), *places, *(own.column for own in labels)]):
        if batch.lines.size:
            yield _Rows(
                (clock.seconds(batch, roles), *_signals(batch, roles)),
                [batch.numbers(column, allow_infinite=True) for column in places],
                [own.codes(batch) for own in labels],
            )


def _signals(batch: Batch, roles: Mapping[str, Column]) -> list[np.ndarray]:
    with np.errstate(over="ignore"):  # a huge value becomes infinite, and is dropped as impossible
        return [
            batch.numbers(column, allow_infinite=True).astype(np.float32) for column in signal_columns(roles)
        ]


def _sort(
    table: DataTable,
    roles: Mapping[str, Column],
    held: Iterable[_Rows],
    labels: Sequence[_Labels],
    by: int | None,
) -> dict[str | None, RawRecords]:
    turbines: dict[str | None, RawRecords] = defaultdict(lambda: RawRecords.of(table, roles))
    for rows in held:
        if by is not None and (labels[by].are_too_many or len(labels[by].numbers) > MAX_TURBINES):
            raise InputError(
                f"{table.path} is over the limit of {MAX_TURBINES:,} turbines. Map 'turbine' to the column of names."
            )
        for name, which in [(None, slice(None))] if by is None else _by_label(rows.codes[by], labels[by]):
            turbine = turbines[name]
            turbine.pieces.append(tuple(values[which] for values in rows.series))
            if rows.places and turbine.position is None:
                turbine.position = position(rows.places[0][which], rows.places[1][which], roles)
    return dict(turbines)


def _by_label(codes: np.ndarray, labels: _Labels) -> Iterator[tuple[str, np.ndarray]]:
    order = np.argsort(codes, kind="stable")
    edges = np.searchsorted(codes[order], np.arange(len(labels.numbers) + 1, dtype=np.int16))
    for name, start, end in zip(labels.numbers, edges, edges[1:], strict=False):
        if end > start:
            yield name, order[start:end]
