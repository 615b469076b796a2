import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure as Canvas

from drivetrain_fatigue.report.chart import Axis, Band, Chart, Line, Note, Rule, area, bars
from drivetrain_fatigue.report.chart_scale import scales_of
from drivetrain_fatigue.report.chart_svg import chart_svg

HOSTILE = '</text><script>"&'


def parsed(chart):
    return ElementTree.fromstring(chart_svg(chart, "name", 5.0, 3.2))


def points(svg, colour):
    path = next(path for path in svg.iterfind(".//{*}g/{*}path") if colour in path.attrib.values())
    return np.array(re.findall(r"[ML](\S+) ([-\d.]+)", path.get("d")), float)


def tick_places(svg, anchor, coordinate):
    texts = [text for text in svg.iterfind("{*}text") if text.get("text-anchor") == anchor]
    return np.array(
        [(text.text.replace("\N{MINUS SIGN}", "-"), text.get(coordinate)) for text in texts], float
    ).T


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_line_can_be_read_back_from_the_ticks(seed, log):
    random = np.random.default_rng(seed)
    x = np.sort(random.normal(size=9)) * 10.0 ** random.integers(-2, 4)
    y = np.exp(random.normal(size=9) * random.uniform(0.1, 4))
    svg = parsed(Chart(Axis(), Axis(log=log), [Line(x, y, "#123456")]))
    across, up = points(svg, "#123456").T
    values, places = tick_places(svg, "middle", "x")
    assert np.polyval(np.polyfit(places, values, 1), across) == pytest.approx(x, abs=2e-3 * np.ptp(x))
    warp = np.log if log else np.asarray
    values, baselines = tick_places(svg, "end", "y")
    read = np.polyval(np.polyfit(baselines - 0.35 * 9.5, warp(values), 1), up)
    assert read == pytest.approx(warp(y), abs=3e-3 * np.ptp(warp(y)))


def test_a_square_is_square_in_a_chart_to_scale():
    chart = Chart(Axis(limits=(-1, 9)), Axis(limits=(-2, 2)), [area([0, 1], 0, 1, "#123456")], to_scale=True)
    width, height = np.ptp(points(parsed(chart), "#123456"), axis=0)
    assert width == pytest.approx(height, abs=0.02) and width > 20


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("y", [[], [0, 0], [3, 3], [np.nan, 1], [np.inf, 1], [-1, 1e-300], [1e30, 1]])
def test_odd_values_give_a_sound_drawing(y, log):
    text = chart_svg(Chart(Axis(whole=True), Axis(log=log), [Line(range(len(y)), y, dots=3)]), "name", 5, 3)
    assert ElementTree.fromstring(text) and not re.search("nan|inf", text)


def test_both_writers_show_the_same_chart_and_keep_text_as_text():
    marks = [
        Band(0, 1, "#eeeeee", HOSTILE),
        bars([1, 2], [3, 4], 0.5, "#123456"),
        Rule(y=7),
        Note(1, 1, HOSTILE),
    ]
    chart = Chart(Axis(HOSTILE, ticks=[(1, HOSTILE)]), Axis(HOSTILE, (0, None)), marks, HOSTILE)
    assert [text.text for text in parsed(chart).iterfind("{*}text")].count(HOSTILE) == 6
    axes = Canvas().add_subplot()
    chart(axes)
    across, up = scales_of(chart)
    assert axes.axis() == (across.start, across.end, 0, up.end) and up.end > 7
    assert [text.get_text() for text in axes.get_yticklabels()] == [text for _, text in up.ticks]


def test_the_design_report_needs_no_matplotlib():
    code = "import sys, drivetrain_fatigue.report.design, drivetrain_fatigue.report.render as r; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "jinja2" in modules.split() and "matplotlib" not in modules.split()
