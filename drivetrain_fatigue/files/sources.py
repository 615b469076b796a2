"""Where this package's own files lie, and digests of them by which caches notice that the code has changed."""

from pathlib import Path

import xxhash

import drivetrain_fatigue

PACKAGE = Path(drivetrain_fatigue.__file__).resolve().parent


def source_digest(*parts: str) -> str:
    """Of the named modules, and of every module at any depth in the named folders, given from the package."""
    digest = xxhash.xxh3_64()
    for part in parts:
        root = PACKAGE / part
        for path in sorted(root.rglob("*.py"), key=Path.as_posix) if root.is_dir() else [root]:
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
