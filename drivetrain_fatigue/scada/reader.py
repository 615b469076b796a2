"""From a file of records, or of turbines, to a fitted site."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.files.tables.reader import DataTable, read_table
from drivetrain_fatigue.physics.climate.wind import FITTED_BINS, MIN_BIN_RECORDS, fit_turbulence, fit_weibull
from drivetrain_fatigue.scada.cleaning import CONFLICT, RECORD_SECONDS, clean
from drivetrain_fatigue.scada.columns import Columns, find_columns, missing
from drivetrain_fatigue.scada.gather import UNNAMED, gather
from drivetrain_fatigue.scada.site import Records, Site, SiteTurbine
from drivetrain_fatigue.scada.summary import MEAN_WIND_RANGE, TURBULENCE_RANGE, read_summary
from drivetrain_fatigue.scada.times import DAY
from drivetrain_fatigue.scada.values import natural_order

MIN_DAYS = 300  # of clean records, to stand for a year
MIN_MONTH_SHARE = 0.55  # of the fullest calendar month; a year and a half gives 0.5
_TOO_FEW = (
    f"no wind bin from {FITTED_BINS[0]} to {FITTED_BINS[-1]} m/s has the {MIN_BIN_RECORDS} clean records "
    "that a turbulence fit needs"
)


def read_site(
    path: Path,
    columns: Mapping[str, str] | None = None,
    *,
    day_first: bool | None = None,
    sheet: str | None = None,
) -> Site:
    """Read, clean and fit ten-minute records, or take a table of each turbine's wind and turbulence.

    Parameters
    ----------
    path : Path
        A text, Excel or Parquet table.
    columns : mapping, optional
        The header for each role (see `columns.ROLES`) that is not found by name. In a wide table,
        "{turbine}" stands for the turbine's part of a header. "" stands for no column.
    day_first : bool, optional
        Settles dates such as 01/02/2024, where no date in the file does.
    sheet : str, optional
        The workbook's sheet to read.

    Returns
    -------
    Site
        Each turbine's wind and turbulence in m/s, its clean records, and what was dropped.

    Raises
    ------
    InputError
        If the file cannot be read, or no turbine has enough records to fit.
    """
    table = read_table(path, sheet=sheet)
    found = find_columns(table, columns or {})
    roles = found.shared
    if "time" not in roles:
        if found.wide or "wind_std" in roles:
            raise missing(table, "time")
        if "turbulence" not in roles:
            raise missing(table, "turbulence")
        turbines = sorted(read_summary(table, roles), key=lambda turbine: natural_order(turbine.name))
        return Site(table.path, tuple(turbines), _headers(found), warnings=table.warnings)
    if not found.wide and "wind_std" not in roles and "turbulence" not in roles:
        raise missing(table, "wind_std")
    return _fit_records(table, found, day_first)


def _headers(found: Columns) -> dict[str, str]:
    """The first turbine's headers stand for a wide table."""
    roles = found.shared | next(iter(found.wide.values()), {})
    unused = {"turbulence", "shape"} if "wind_std" in roles else {"shape"} if "time" in roles else set()
    return {role: column.header or column.name for role, column in roles.items() if role not in unused}


def _fit_records(table: DataTable, found: Columns, day_first: bool | None) -> Site:
    raw = gather(table, found, day_first)
    turbines, dropped = [], {}
    concerns: dict[Caution, list[str]] = defaultdict(list)
    warnings = [*table.warnings, *found.warnings]
    if nameless := raw.pop(UNNAMED, None):
        count = sum(piece[0].size for piece in nameless.pieces)
        warnings.append(Caution("records_unnamed", f"Dropped {count:,} records that name no turbine."))
    for name in sorted(raw, key=natural_order):
        held = raw.pop(name)  # frees its memory as the clean copy is made
        records, dropped[name] = clean(*held.joined(table, found.wide.get(name, found.shared)))
        _check_one_turbine(table, name, records, dropped[name])
        fits = fit_turbulence(records.wind, records.std)
        if fits is None:
            concerns[Caution("turbine_left_out", f"left out, as {_TOO_FEW}.")].append(name)
            continue
        turbines.append(
            SiteTurbine(name, fit_weibull(records.wind), fits.sigma_fixed_b, held.position, fits, records)
        )
        for concern in (*_doubts(turbines[-1]), *_coverage(records)):
            concerns[concern].append(name)
    reasons = ", ".join(
        f"{count:,} ({why})" for why, count in sum(map(Counter, dropped.values()), Counter[str]()).items()
    )
    if not turbines:
        lost = f" Dropped: {reasons}." if reasons else ""
        raise InputError(f"{table.path}: {_TOO_FEW}.{lost} Check the columns, or export a longer period.")
    warnings += [Caution("records_dropped", f"Dropped records: {reasons}.")] if reasons else []
    warnings += [
        Caution(concern.code, f"{_listed(names, len(dropped))}: {concern}")
        for concern, names in concerns.items()
    ]
    return Site(table.path, tuple(turbines), _headers(found), dropped, tuple(warnings))


def _check_one_turbine(table: DataTable, name: str, records: Records, dropped: Mapping[str, int]) -> None:
    if dropped.get(CONFLICT, 0) > len(records):
        raise InputError(
            f"{table.path}: most time stamps of '{name}' stand several times with different values. "
            "If the rows come from several turbines, map 'turbine' to the column of their names. "
            "If date and time of day stand apart, map 'date' and 'time'."
        )


def _listed(names: list[str], total: int) -> str:
    if len(names) == total > 1:
        return f"All {total} turbines"
    return ", ".join(names[:10]) + (f" and {len(names) - 10} more" if len(names) > 10 else "")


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
            "The turbulence model is defined for ten minutes, so it may be biased.",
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
