"""From files of records, or of turbines, to a fitted site."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.physics.climate.wind import FITTED_BINS, MIN_BIN_RECORDS, fit_turbulence, fit_weibull
from drivetrain_fatigue.scada.cleaning import CONFLICT, RECORD_SECONDS, clean
from drivetrain_fatigue.scada.discovery import FoundTables, Sources, find_tables
from drivetrain_fatigue.scada.exports import Collected, collect
from drivetrain_fatigue.scada.gather import UNNAMED, RawRecords
from drivetrain_fatigue.scada.site import Records, Site, SiteTurbine
from drivetrain_fatigue.scada.summary import MEAN_WIND_RANGE, TURBULENCE_RANGE, read_summary
from drivetrain_fatigue.scada.times import DAY
from drivetrain_fatigue.scada.values import listed, natural_order

MIN_DAYS = 300  # of clean records, to stand for a year
MIN_MONTH_SHARE = 0.55  # of the fullest calendar month; a year and a half gives 0.5
_CHECKED_RECORDS, _FEWEST_BURSTS = 100_000, 10
_TOO_FEW = (
    f"no wind bin from {FITTED_BINS[0]} to {FITTED_BINS[-1]} m/s has the {MIN_BIN_RECORDS} clean records "
    "that a turbulence fit needs"
)


def read_site(
    path: Sources,
    columns: Mapping[str, str] | None = None,
    *,
    day_first: bool | None = None,
    sheet: str | None = None,
) -> Site:
    """Read, clean and fit ten-minute records, or take a table of each turbine's wind and turbulence.

    Parameters
    ----------
    path : str, Path, or a sequence of them
        Text, Excel or Parquet tables, folders of them, or globs.
    columns : mapping, optional
        The header for each role (see `columns.ROLES`) that is not found by name. In a wide table,
        "{turbine}" stands for the turbine's part of a header. For the role `turbine` it stands for that part
        of a file's name. "" stands for no column.
    day_first : bool, optional
        Settles dates such as 01/02/2024, where no date in the files does.
    sheet : str, optional
        The workbook's sheet to read.

    Returns
    -------
    Site
        Each turbine's wind and turbulence in m/s, its clean records, and what was dropped.

    Raises
    ------
    InputError
        If a file cannot be read, or no turbine has enough records to fit.
    """
    return read_tables(find_tables(path), columns or {}, day_first, sheet)


def read_tables(
    tables: FoundTables, columns: Mapping[str, str], day_first: bool | None, sheet: str | None
) -> Site:
    """As `read_site`, for files that have been found."""
    found = collect(tables, columns, day_first, sheet)
    if not found.summaries:
        return _fit_records(tables.root, found)
    turbines: dict[str, SiteTurbine] = {}
    for table, own in found.summaries:
        for turbine in read_summary(table, own.shared):
            if turbines.setdefault(turbine.name, turbine) is not turbine:
                raise InputError(f"{table.path}: '{turbine.name}' stands in another file too. Keep one row.")
    in_order = tuple(turbines[name] for name in sorted(turbines, key=natural_order))
    return Site(tables.root, in_order, found.headers, {}, tuple(found.warnings), tuple(found.files))


def _joined(parts: list[RawRecords]) -> Sequence[np.ndarray]:
    series = [part.joined() for part in parts]
    return series[0] if len(series) == 1 else [np.concatenate(values) for values in zip(*series, strict=True)]


def _fit_records(root: Path, found: Collected) -> Site:
    raw, warnings = found.turbines, found.warnings
    turbines, dropped = [], {}
    concerns: dict[Caution, list[str]] = defaultdict(list)
    if nameless := raw.pop(UNNAMED, None):
        count = sum(piece[0].size for part in nameless for piece in part.pieces)
        warnings.append(Caution("records_unnamed", f"Dropped {count:,} records that name no turbine."))
    for name in sorted(raw, key=natural_order):
        position = next((part.position for part in raw[name] if part.position), None)
        records, dropped[name] = clean(*_joined(raw.pop(name)))  # frees its memory as the clean copy is made
        _check_one_turbine(root, name, records, dropped[name])
        fits = fit_turbulence(records.wind, records.std)
        if fits is None:
            concerns[Caution("turbine_left_out", f"left out, as {_TOO_FEW}.")].append(name)
            continue
        turbines.append(
            SiteTurbine(name, fit_weibull(records.wind), fits.sigma_fixed_b, position, fits, records)
        )
        for concern in (*_doubts(turbines[-1]), *_coverage(records)):
            concerns[concern].append(name)
    reasons = ", ".join(
        f"{count:,} ({why})" for why, count in sum(map(Counter, dropped.values()), Counter[str]()).items()
    )
    if not turbines:
        lost = f" Dropped: {reasons}." if reasons else ""
        raise InputError(f"{root}: {_TOO_FEW}.{lost} Check the columns, or export a longer period.")
    warnings += [Caution("records_dropped", f"Dropped records: {reasons}.")] if reasons else []
    warnings += [
        Caution(concern.code, f"{_listed(names, len(dropped))}: {concern}")
        for concern, names in concerns.items()
    ]
    return Site(root, tuple(turbines), found.headers, dropped, tuple(warnings), tuple(found.files))


def _check_one_turbine(root: Path, name: str, records: Records, dropped: Mapping[str, int]) -> None:
    if dropped.get(CONFLICT, 0) > len(records):
        problem = f"most time stamps of '{name}' stand several times with different values"
    elif _comes_in_bursts(records):
        problem = f"'{name}' has several records in each ten minutes, close together"
    else:
        return
    raise InputError(
        f"{root}: {problem}. If the rows come from several turbines, map 'turbine' to the column of their names, "
        "or to a pattern for the files' names such as '{turbine}_*'. "
        "If date and time of day stand apart, map 'date' and 'time'."
    )


def _comes_in_bursts(records: Records) -> bool:
    """As the records of turbines do whose clocks differ by seconds."""
    time, wind = records.time[:_CHECKED_RECORDS].view(np.int64), records.wind[:_CHECKED_RECORDS]
    steps = np.diff(time)
    is_close = (steps < 0.4 * RECORD_SECONDS) & (wind[1:] != wind[:-1])
    ends = np.count_nonzero(is_close[:-1] & (steps[1:] > 0.6 * RECORD_SECONDS))
    return bool(ends > _FEWEST_BURSTS and ends > 0.25 * np.unique(time // RECORD_SECONDS).size)


def _listed(names: list[str], total: int) -> str:
    return f"All {total} turbines" if len(names) == total > 1 else listed(names)


def _doubts(turbine: SiteTurbine) -> Iterator[Caution]:
    if not MEAN_WIND_RANGE[0] <= turbine.wind.mean <= 0.7 * MEAN_WIND_RANGE[1]:
        yield Caution(
            "wind_implausible", "the mean wind is implausible in m/s. Check the column and its unit."
        )
    if not TURBULENCE_RANGE[0] <= turbine.turbulence.reference <= TURBULENCE_RANGE[1]:
        yield Caution(
            "turbulence_implausible", "the turbulence is implausible. Check the column and its unit."
        )


def _coverage(records: Records) -> Iterator[Caution]:
    if records.seconds != RECORD_SECONDS:
        yield Caution(
            "record_interval",
            f"the records are {records.seconds / 60:g} minutes apart, and each counts for that long. "
            "The turbulence model is defined for ten minutes, so it may be biased."
            + " If they come from several turbines, map 'turbine' to the column of their names."
            * (records.seconds < RECORD_SECONDS),
        )
    if len(records) * records.seconds < MIN_DAYS * DAY:
        yield Caution(
            "records_short", f"under {MIN_DAYS} days of clean records, too short to stand for a year."
        )
        return
    months = np.arange(records.time[0].astype("datetime64[M]"), records.time[-1].astype("datetime64[M]") + 2)
    edges = months.astype("datetime64[s]")
    filled = np.diff(np.searchsorted(records.time, edges)) / np.diff(edges).astype(float)
    by_calendar_month = np.bincount(months[:-1].astype(np.int64) % 12, filled, minlength=12)
    if by_calendar_month.min() < MIN_MONTH_SHARE * by_calendar_month.max():
        yield Caution(
            "seasons_uneven",
            "the records cover the seasons unevenly, so the mean wind may differ from a year's.",
        )
