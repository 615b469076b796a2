"""Writes the built-in example for a user to edit."""

from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import write_files
from drivetrain_fatigue.inputs.documents import EXAMPLE


def init(folder: str | Path) -> list[Path]:
    """Copy the 15 MW example, with its load files, into a folder.

    Parameters
    ----------
    folder : str or Path
        It is made if need be. No file in it that differs is replaced.

    Returns
    -------
    list of Path
        The files that were written.
    """
    sources = sorted([*EXAMPLE.parent.glob("*.yaml"), *EXAMPLE.parent.glob("loads/*")])
    files = {Path(folder) / source.relative_to(EXAMPLE.parent): source.read_bytes() for source in sources}
    for target, content in files.items():
        if target.exists() and (not target.is_file() or target.read_bytes() != content):
            raise InputError(f"{target} already exists and would be lost. Choose an empty folder.")
    write_files(files)
    return list(files)
