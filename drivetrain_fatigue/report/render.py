"""A page as files: one HTML file that needs no network and runs no script, and its plots for a paper."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path

import jinja2
from markupsafe import Markup

from drivetrain_fatigue import __version__
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.report.chart import Chart
from drivetrain_fatigue.report.chart_svg import chart_svg
from drivetrain_fatigue.report.page import Figure, Page, Part, Table

PLOT_FORMATS = ("pdf", "svg", "png")


def check_plot_format(plots: str | None) -> None:
    """Call it before a long study, so that a slip does not cost the result."""
    if plots is not None and plots not in PLOT_FORMATS:
        raise InputError(f"Plots cannot be saved as {plots!r}. Choose from {', '.join(PLOT_FORMATS)}.")


def page_files(page: Page, report: bool = True, plots: str | None = None) -> dict[str, str | bytes]:
    """Contents by the end of the file's name: `.html`, and `_NAME.pdf` for each figure if `plots` is "pdf"."""
    check_plot_format(plots)
    names = [figure.name for figure in page.figures]
    if len(set(names)) < len(names) or not all(name.replace("-", "_").isidentifier() for name in names):
        raise ValueError(f"Figures need distinct names that are safe in a file name, not {names}.")
    files: dict[str, str | bytes] = {".html": to_html(page)} if report else {}
    if plots:
        from drivetrain_fatigue.report.plots import plot_file

        files |= {f"_{figure.name}.{plots}": plot_file(figure, plots) for figure in page.figures}
    return files


def report_files(
    page: Page, stem: Path, report: bool = True, plots: str | None = None
) -> dict[Path, str | bytes]:
    """The same by path, to pass to `write_files` together with a study's other outputs."""
    files = page_files(page, report, plots)
    return {stem.with_name(stem.name + ending): content for ending, content in files.items()}


def to_html(page: Page) -> str:
    return _template().render(page=page, version=__version__)


def _svg(figure: Figure) -> Markup:
    """Both writers escape their text."""
    if isinstance(figure.draw, Chart):
        return Markup(chart_svg(figure.draw, figure.name, figure.width, figure.height))
    from drivetrain_fatigue.report.plots import inline_svg

    return Markup(inline_svg(figure))


def _shares_a_row(part: Part) -> bool:
    return isinstance(part, Figure) or (isinstance(part, Table) and part.narrow)


def _in_rows(parts: Sequence[Part]) -> Iterator[Part | list[Part]]:
    """Neighbouring figures and narrow tables come as one list."""
    for share, run in groupby(parts, _shares_a_row):
        neighbours = list(run)
        yield from [neighbours] if share else neighbours


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("drivetrain_fatigue.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda part: type(part).__name__
    environment.filters["in_rows"] = _in_rows
    environment.filters["svg"] = _svg
    return environment.get_template("page.html")
