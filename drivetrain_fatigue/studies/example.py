"""Writes a built-in example for a user to edit."""

from collections.abc import Mapping
from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import write_files
from drivetrain_fatigue.inputs.examples import LOADS, example_file


def init(folder: str | Path, example: str | None = None) -> list[Path]:
    """Copy a 15 MW example, with its load files, into a folder.

    Parameters
    ----------
    folder : str or Path
        It is made if need be. No file in it that differs is replaced.
    example : {"curves", "rollers"}, optional
        Bearings from curves in their bore, which is the default, or a tapered pair sized by its rollers.

    Returns
    -------
    list of Path
        The files that were written.
    """
    files = {
        Path(folder, source.name): source.read_bytes().replace(b"../loads/", b"loads/")
        for source in example_file(example).parent.glob("*.yaml")
    }
    files |= {Path(folder, LOADS.name, source.name): source.read_bytes() for source in LOADS.iterdir()}
    return write_new(dict(sorted(files.items())))


def write_new(files: Mapping[Path, bytes]) -> list[Path]:
    """Write them all, or none if one would replace a file that differs."""
    for target, content in files.items():
        if target.exists() and (not target.is_file() or target.read_bytes() != content):
            raise InputError(f"{target} already exists and would be lost. Choose an empty folder.")
    write_files(files)
    return list(files)
