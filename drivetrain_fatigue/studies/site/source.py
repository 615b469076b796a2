"""The files that describe a site, and how to read them."""

import hashlib
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.cache.stamps import Stamp
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.common import InputFile
from drivetrain_fatigue.scada import Site
from drivetrain_fatigue.scada.discovery import FoundTables, Sources, find_tables
from drivetrain_fatigue.scada.reader import read_tables


@dataclass(frozen=True)
class SiteFiles:
    sources: Sources  # files, folders or globs
    columns: Mapping[str, str] = field(default_factory=dict)
    day_first: bool | None = None
    sheet: str | None = None

    @classmethod
    def of(cls, case: Case) -> "SiteFiles | None":
        keys = case.section.get("site")
        if keys is None:
            return None
        return cls(keys["file"], keys.get("columns", {}), keys.get("day_first"), keys.get("sheet"))

    def read(self, progress: Progress = None) -> tuple[Site, list[InputFile]]:
        """The fitted site, and its files' entries for a result's list of inputs."""
        return self._read(find_tables(self.sources), progress)

    def _read(self, tables: FoundTables, progress: Progress) -> tuple[Site, list[InputFile]]:
        if progress:
            count = f"{len(tables.paths):,} files in " * (len(tables.paths) > 1)
            progress(f"Reading {count}{tables.root.name}")
        with ThreadPoolExecutor(1) as meanwhile:
            checksums = meanwhile.submit(lambda: {path: _checksum(path) for path in tables.paths})
            site = read_tables(tables, self.columns, self.day_first, self.sheet)
        return site, [
            {"role": "site", "path": str(path.absolute()), "sha256": checksums.result()[path]}
            for path in site.files
        ]

    def fitted(self, progress: Progress = None) -> tuple[Site, list[InputFile]]:
        """The same without the records. A sweep asks for each of its runs, so the last answer is kept."""
        tables = find_tables(self.sources)
        stamps = [Stamp.of(path) for path in tables.paths]
        for asked, records, answer in _last_read:
            if asked == (self, tables) and all(map(Stamp.matches, stamps, records)):
                return answer
        records, (site, files) = [stamp.record() for stamp in stamps], self._read(tables, progress)
        site = replace(site, turbines=tuple(replace(turbine, records=None) for turbine in site.turbines))
        _last_read[:] = [((self, tables), records, (site, files))]
        return site, files


_last_read: list[tuple[tuple[SiteFiles, FoundTables], list[str], tuple[Site, list[InputFile]]]] = []


def _checksum(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def site_entry(site: Site, files: list[InputFile]) -> InputFile:
    """One entry for all. Several files have the checksum of their names and checksums, which may name turbines."""
    if len(files) == 1:
        return files[0]
    listing = "".join(f"{file['sha256']}  {Path(file['path']).name}\n" for file in files)
    checksum = hashlib.sha256(listing.encode(errors="backslashreplace")).hexdigest()
    return {"role": "site", "path": str(site.path), "sha256": checksum}
