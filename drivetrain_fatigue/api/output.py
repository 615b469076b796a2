"""What the public functions share in handing a result over."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.files.atomic import write_files
from drivetrain_fatigue.progress import Progress

Document = TypeVar("Document")


def check_plots(plots: str | None, out: str | Path | None) -> None:
    """Refuse a format that cannot be drawn, or plots without a folder, before the study takes any time."""
    if plots is None:
        return
    from drivetrain_fatigue.report.render import check_plot_format

    check_plot_format(plots)
    if out is None:
        raise InputError("Plots are written as files. Name a folder for them with `out`.")


def write_outputs(files: Mapping[Path, str | bytes], inputs: Iterable[Path], progress: Progress) -> None:
    """Write all the files, which share a folder, or none."""
    write_files(files, inputs)
    if progress:
        progress(f"Wrote {', '.join(path.name for path in files)} to {next(iter(files)).parent}")


def finished(result: Document) -> Document:
    """The result with plain strings for its warnings, so that any program can store it."""
    return _plain(result)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, Caution) else value
