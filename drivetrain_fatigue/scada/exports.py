"""Reads all of a site's tables, and sorts their records by turbine."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.files.tables.layout import NoTableError
from drivetrain_fatigue.files.tables.reader import Column, DataTable, read_table
from drivetrain_fatigue.scada.columns import (
    TURBINE_MARK,
    Columns,
    MissingColumnError,
    check_roles,
    find_columns,
)
from drivetrain_fatigue.scada.discovery import FoundTables
from drivetrain_fatigue.scada.gather import UNNAMED, Gathered, RawRecords, gather
from drivetrain_fatigue.scada.naming import Export, name_exports, named_by_pattern, stated_name
from drivetrain_fatigue.scada.spellings import spellings
from drivetrain_fatigue.scada.times import Clock
from drivetrain_fatigue.scada.turbine_column import Likelihood
from drivetrain_fatigue.scada.values import MAX_TURBINES, listed, name_key

_MOST_SHARED = 0.01  # of the times, between two spellings of one turbine's name


@dataclass
class Collected:
    """What a site's tables hold: records, or else tables with a row for each turbine."""

    turbines: dict[str, list[RawRecords]] = field(default_factory=lambda: defaultdict(list))
    summaries: list[tuple[DataTable, Columns]] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)  # that were read
    headers: dict[str, str] = field(default_factory=dict)  # by role, of the first file
    warnings: list[str] = field(default_factory=list)


class _Opener:
    """Opens tables and finds their columns. Exports of one portal share a header, which is worked out once."""

    def __init__(self, tables: FoundTables, mapping: Mapping[str, str], sheet: str | None) -> None:
        self.tables, self.mapping, self.sheet = tables, mapping, sheet
        self.passed_over: dict[Path, InputError] = {}
        self._found: dict[tuple[Column, ...], Columns | None] = {}

    def __iter__(self) -> Iterator[tuple[DataTable, Columns]]:
        table = None
        for path in self.tables.paths:
            try:
                table = read_table(path, sheet=self.sheet, once=True, like=table)
                found = self._columns(table)
            except (NoTableError, MissingColumnError) as error:
                self.pass_over(path, error)
            else:
                yield table, found

    def pass_over(self, path: Path, error: InputError) -> None:
        if path in self.tables.named:
            raise error
        self.passed_over[path] = error

    def _columns(self, table: DataTable) -> Columns:
        errors: list[InputError] = []
        for columns in spellings(table):
            if columns not in self._found or (self._found[columns] is None and not errors):
                try:
                    self._found[columns] = find_columns(table, columns, self.mapping)
                except InputError as error:
                    self._found[columns] = None
                    errors.append(error)
            if found := self._found[columns]:
                return found
        # A header that names the wind twice, or in a strange unit, is nearer to being read than one without it.
        raise min(errors, key=lambda error: error.rank if isinstance(error, MissingColumnError) else -1)


def collect(
    tables: FoundTables, mapping: Mapping[str, str], day_first: bool | None, sheet: str | None
) -> Collected:
    """Of a folder or a glob, files without the columns of a site are passed over and named."""
    check_roles(mapping)
    opener, site = _Opener(tables, mapping, sheet), Collected()
    clock = Clock(
        day_first, lambda: ((table, found.shared) for table, found in opener if found.holds_records)
    )
    unnamed: dict[Export, RawRecords] = {}
    for table, found in opener:
        if not found.holds_records:
            site.summaries.append((table, found))
            continue
        gathered = gather(table, found, clock, "turbine" in mapping)
        site.files.append(table.path)
        site.warnings += [*table.warnings, *found.warnings, *gathered.warnings]
        site.headers = site.headers or found.headers(gathered.column)
        for name, records in gathered.turbines.items():
            if name is None:
                unnamed[_export(table, found, gathered, len(tables.paths) == 1)] = records
            else:
                site.turbines[name].append(records)
    _name(site, unnamed, tables.root, mapping.get("turbine"))
    _join_spellings(site)
    if len(site.turbines) > MAX_TURBINES:
        raise InputError(f"{tables.root} is over the limit of {MAX_TURBINES:,} turbines. Name fewer files.")
    _settle_other_files(site, opener)
    return site


def _export(table: DataTable, found: Columns, gathered: Gathered, is_alone: bool) -> Export:
    stated = None
    if gathered.label:
        candidate, label = gathered.label
        is_named = candidate.column is found.shared.get("turbine")
        stated = label if (is_named if is_alone else candidate.likelihood >= Likelihood.LIKELY) else None
    time = np.empty(0) if is_alone else gathered.turbines[None].times()
    span = (int(time.min()), int(time.max())) if time.size else (0, 0)
    return Export(table.path, stated or stated_name(table), *span)


def _name(site: Collected, unnamed: Mapping[Export, RawRecords], root: Path, mapped: str | None) -> None:
    if not unnamed:
        return
    if mapped and TURBINE_MARK in mapped:
        turbines = named_by_pattern(list(unnamed), mapped)
    elif mapped == "":
        turbines = {root.stem: list(unnamed)}
    else:
        turbines, warnings = name_exports(list(unnamed), root)
        site.warnings += warnings
    for name, exports in turbines.items():
        site.turbines[name] += [unnamed[export] for export in exports]


def _join_spellings(site: Collected) -> None:
    """T01, t01 and T1 are one turbine, unless they have other records at the same times."""
    by_key = defaultdict(list)
    for name in site.turbines.keys() - {UNNAMED}:
        by_key[name_key(name)].append(name)
    for names in (sorted(names) for names in by_key.values() if len(names) > 1):
        times = [np.unique(np.concatenate([own.times() for own in site.turbines[name]])) for name in names]
        pooled = np.sort(np.concatenate(times))
        if np.count_nonzero(np.diff(pooled) < 60) <= _MOST_SHARED * pooled.size:
            usual = names[int(np.argmax([time.size for time in times]))]
            site.turbines[usual] = [own for name in names for own in site.turbines.pop(name)]
            note = f"These spellings were taken for the one turbine {usual}: {listed(names)}."
            site.warnings.append(Caution("turbine_spellings_joined", note))


def _settle_other_files(site: Collected, opener: _Opener) -> None:
    """Records go before tables of turbines, such as the one that an earlier run left in the folder."""
    if site.files:
        for table, _ in site.summaries:
            problem = "has no column of times, unlike the site's other files. Leave it out, or map 'time'."
            opener.pass_over(table.path, InputError(f"{table.path} {problem}"))
        site.summaries = []
    elif site.summaries:
        site.files = [table.path for table, _ in site.summaries]
        site.headers = site.summaries[0][1].headers(site.summaries[0][1].shared.get("turbine"))
        site.warnings += [warning for table, _ in site.summaries for warning in table.warnings]
    else:
        errors = opener.passed_over.values()
        raise min(errors, key=lambda error: error.rank if isinstance(error, MissingColumnError) else np.inf)
    if opener.passed_over:
        names = listed([path.name for path in opener.passed_over])
        note = f"Passed over, as no records of wind and turbulence could be read from them: {names}."
        site.warnings.append(Caution("site_files_passed_over", note))
    site.warnings = list(dict.fromkeys(site.warnings))
