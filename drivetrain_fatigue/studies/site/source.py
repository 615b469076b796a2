"""The file that describes a site, and how to read it."""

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
from drivetrain_fatigue.scada import Site, read_site


@dataclass(frozen=True)
class SiteFile:
    path: Path
    columns: Mapping[str, str] = field(default_factory=dict)
    day_first: bool | None = None
    sheet: str | None = None

    @classmethod
    def of(cls, case: Case) -> "SiteFile | None":
        keys = case.section.get("site")
        if keys is None:
            return None
        return cls(Path(keys["file"]), keys.get("columns", {}), keys.get("day_first"), keys.get("sheet"))

    def read(self, progress: Progress = None) -> tuple[Site, InputFile]:
        """The fitted site, and the file's entry for a result's list of inputs."""
        if (
            self.path.exists() and not self.path.is_file()
        ):  # the checksum of a pipe or a device would never end
            raise InputError(f"{self.path} is not a file. Check the path.")
        if progress:
            progress(f"Reading {self.path.name}")
        with ThreadPoolExecutor(1) as meanwhile:
            checksum = meanwhile.submit(self._checksum)
            site = read_site(self.path, self.columns, day_first=self.day_first, sheet=self.sheet)
        return site, {"role": "site", "path": str(self.path.absolute()), "sha256": checksum.result()}

    def _checksum(self) -> str:
        try:
            with self.path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"{self.path} cannot be read: {error.strerror}. Check the path.") from None

    def fitted(self, progress: Progress = None) -> tuple[Site, InputFile]:
        """The same without the records. A sweep asks for each of its runs, so the last answer is kept."""
        stamp = Stamp.of(self.path)
        if self not in (each for each, record, _ in _last_read if stamp.matches(record)):
            record, (site, file) = stamp.record(), self.read(progress)
            turbines = tuple(replace(each, records=None) for each in site.turbines)
            _last_read[:] = [(self, record, (replace(site, turbines=turbines), file))]
        return _last_read[0][2]


_last_read: list[tuple[SiteFile, str, tuple[Site, InputFile]]] = []
