"""Whether a converted run still stands for its source: the state of its files, and of the reader."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

import xxhash

from drivetrain_fatigue.files.sources import source_digest
from drivetrain_fatigue.loads.formats import files_of

# A file written this lately could change again within the same tick of its file system's clock.
SETTLING_SECONDS = 3.0
HAS_CHANGE_TIME = os.name != "nt"  # on Windows, st_ctime is the time of creation


# Taken on import, so that it is of the code that runs.
READER = source_digest("loads", "files", "physics/samples.py")


@dataclass(frozen=True)
class Stamp:
    """A run's files as they are now. Unlike the time of modification, no tool can set the time of change."""

    files: tuple[Path, ...]
    status: str  # digest of the names, sizes, times and inodes; empty if a file cannot be seen
    size: int
    is_telling: bool  # whether any later change is sure to alter `status`

    @classmethod
    def of(cls, path: Path) -> "Stamp":
        try:
            files = tuple(files_of(path))
            found = [file.stat() for file in files]
        except OSError:  # the reader will say what is wrong
            return cls((), "", 0, True)
        facts = [
            (file.name, each.st_size, each.st_mtime_ns, each.st_ctime_ns, each.st_ino)
            for file, each in zip(files, found, strict=True)
        ]
        settled = all(time.time() - each.st_ctime > SETTLING_SECONDS for each in found)
        status = xxhash.xxh3_128_hexdigest(ascii(facts).encode())
        return cls(files, status, sum(each.st_size for each in found), settled and HAS_CHANGE_TIME)

    def content(self) -> str:
        digest = xxhash.xxh3_128()
        try:
            for file in filter(Path.is_file, self.files):
                with file.open("rb") as stream:
                    while chunk := stream.read(1 << 20):
                        digest.update(chunk)
        except OSError:
            return "unreadable"
        return digest.hexdigest()

    def record(self) -> str:
        """To keep with the run. Take it before reading: a file that changes meanwhile then fails to match."""
        return self.status if self.is_telling else f"{self.status} {self.content()}"

    def matches(self, record: str) -> bool:
        status, _, content = record.partition(" ")
        return bool(status) and status == self.status and (not content or content == self.content())
