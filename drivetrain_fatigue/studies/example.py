"""Writes a case for a user to edit."""

import glob
from collections.abc import Mapping, Sequence
from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import write_files
from drivetrain_fatigue.inputs.examples import LOADS, example_file

_TO_EXTREMES = (
    1.5  # from the largest loads in production runs to characteristic ones; a first choice, to edit
)


def init(
    folder: str | Path,
    example: str | None = None,
    *,
    turbine: str | Path | None = None,
    loads: Sequence[str | Path] | str | Path = (),
) -> list[Path]:
    """Write a case to edit: a 15 MW example with its load files, or one that sizes your own turbine.

    Parameters
    ----------
    folder : str or Path
        It is made if need be. No file in it that differs is replaced.
    example : {"curves", "rollers"}, optional
        Bearings from curves in their bore, which is the default, or a tapered pair sized by its rollers.
    turbine : str or Path, optional
        A windIO turbine. The case is the one that `optimize` makes of it.
    loads : path or sequence of paths, optional
        With `turbine`: files, folders or globs of your own runs, in place of estimated loads.

    Returns
    -------
    list of Path
        The files that were written.
    """
    if turbine is not None:
        if example is not None:
            raise InputError("Give a turbine or an example, not both.")
        return write_new(
            _turbine_files(Path(folder), Path(turbine), [loads] if isinstance(loads, str | Path) else loads)
        )
    if loads:
        raise InputError("Your own loads belong to a turbine. Name it with --turbine.")
    files = {
        Path(folder, source.name): source.read_bytes().replace(b"../loads/", b"loads/")
        for source in example_file(example).parent.glob("*.yaml")
    }
    files |= {Path(folder, LOADS.name, source.name): source.read_bytes() for source in LOADS.iterdir()}
    return write_new(dict(sorted(files.items())))


def _turbine_files(folder: Path, turbine: Path, loads: Sequence[str | Path]) -> dict[Path, bytes]:
    from drivetrain_fatigue.files.yaml_io import dump_yaml
    from drivetrain_fatigue.inputs.case import build_case
    from drivetrain_fatigue.inputs.documents import ROLES, read_documents
    from drivetrain_fatigue.inputs.relocation import seen_from
    from drivetrain_fatigue.loads.discovery import match_runs

    documents = read_documents(turbine)
    if not documents.are_made:
        raise InputError(f"{turbine} is a master file, and not a windIO turbine. Name its geometry file.")
    if loads:
        match_runs([glob.escape(str(name)) if Path(name).exists() else str(name) for name in loads])
        files = [seen_from(folder, Path(name)) for name in loads]
        documents = documents.with_changes(
            {"fatigue_loads": {"files": files, "ultimate": {"load_factor": _TO_EXTREMES}}}
        )
    build_case(documents)  # so that a turbine which cannot be sized is refused now
    texts = {f"{role}.yaml": dump_yaml(getattr(documents, role).content) for role in ROLES}
    texts["case.yaml"] = dump_yaml({f"{role}_file": f"{role}.yaml" for role in ROLES})
    return {folder / name: text.encode() for name, text in texts.items()}


def write_new(files: Mapping[Path, bytes]) -> list[Path]:
    """Write them all, or none if one would replace a file that differs."""
    for target, content in files.items():
        if target.exists() and (not target.is_file() or target.read_bytes() != content):
            raise InputError(f"{target} already exists and would be lost. Choose an empty folder.")
    write_files(files)
    return list(files)
