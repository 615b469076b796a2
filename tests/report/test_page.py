import matplotlib as mpl
import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.report.page import (
    Badge,
    Facts,
    Figure,
    Notes,
    Number,
    Page,
    PageSection,
    Table,
    Text,
    Verdict,
    number_at,
)
from drivetrain_fatigue.report.plots import label, legend_above
from drivetrain_fatigue.report.render import page_files, to_html
from tests.browser import open_report

NAMES = ["<script>alert(1)</script>", "=1+1", r"$\nope{$ 5", "_--></svg><img src=x>", "{{ 7 * 7 }}", "風車"]
DOCUMENT = {"runs": [{"mass": 210730.0, "life": None}]}


def draw_names(axes):
    for index, name in enumerate(NAMES):
        axes.semilogy([0, 1], [1, 10**index], label=label(name))
    legend_above(axes, 2)


def page_of(*parts):
    return Page(NAMES[0], NAMES[1], [PageSection(NAMES[0], parts)], Verdict(NAMES[0], "bad", NAMES[3]))


def test_users_text_stays_text_in_every_part(tmp_path):
    page = page_of(
        Text([NAMES[0], Badge(NAMES[3]), Number(1.0, NAMES[0])]),
        Facts(
            {
                NAMES[0]: number_at(DOCUMENT, "runs.0.mass", "t", ".1f"),
                "Life": number_at(DOCUMENT, "runs.0.life"),
            }
        ),
        Notes(NAMES[0], NAMES),
        Table('"' + NAMES[0], NAMES, [NAMES], folded=True),
        Figure("names", '"' + NAMES[0], draw_names),
    )
    (tmp_path / "page.html").write_text(to_html(page), encoding="utf-8")
    seen = open_report(tmp_path / "page.html")
    assert seen.title == NAMES[0]
    assert seen.tables['"' + NAMES[0]] == [NAMES, NAMES]
    assert {*NAMES, "1000"} <= {text.strip() for text in seen.figures["names"]}
    assert seen.assert_numbers_match(DOCUMENT) == {"runs.0.mass", "runs.0.life"}
    with pytest.raises(AssertionError, match=r"runs\.0\.mass"):
        seen.assert_numbers_match({"runs": [{"mass": 210790.0, "life": None}]})


def test_the_browser_check_notices_what_is_wrong(tmp_path):
    html = to_html(page_of(Figure("empty", "Nothing.", lambda axes: None)))
    extra = '<img src="missing.png"><div style="width: 900px">wide</div></main>'
    (tmp_path / "page.html").write_text(html.replace("</main>", extra), encoding="utf-8")
    with pytest.raises(AssertionError, match=r"missing\.png.*wider than.*blank figure: empty.*embedded"):
        open_report(tmp_path / "page.html")


@pytest.mark.parametrize(("kind", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")])
def test_plots_are_saved_the_same_every_time_whatever_the_users_style(kind, start):
    page = page_of(Figure("names", "Names.", draw_names))
    files = page_files(page, report=False, plots=kind)
    assert list(files) == [f"_names.{kind}"] and files[f"_names.{kind}"].startswith(start)
    with mpl.rc_context({"text.usetex": True, "lines.linewidth": 9}):
        assert page_files(page, report=False, plots=kind) == files
        assert mpl.rcParams["lines.linewidth"] == 9


def test_unknown_formats_and_unsafe_names_are_refused():
    with pytest.raises(InputError, match="pdf, svg, png"):
        page_files(page_of(), plots="gif")
    with pytest.raises(ValueError, match="safe in a file name"):
        page_files(page_of(Figure("../up", "", draw_names)))


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (Number(210730.0, "t", ".1f"), "210.7 t"),
        (Number(2866.0, "t/year", "+.3g"), "+2.87 t/year"),
        (Number(-2.6e-11, "m", ".3f"), "0.000 m"),
        (Number(48051.0, "years", ".3g"), "48100 years"),
        (Number(3e10, "N m/rad"), "3e+10 N m/rad"),
        (Number(0.836, "%", ".0f"), "84 %"),
    ],
)
def test_numbers_are_shown_in_their_unit(number, text):
    assert str(number) == text
