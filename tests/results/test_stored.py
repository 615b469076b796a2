"""Stored results open again: format 1 as its first release wrote it, and today's after a move."""

import json
import shutil
from pathlib import Path

import pytest

import drivetrain_fatigue as df
from drivetrain_fatigue.report.design.page import design_page
from drivetrain_fatigue.report.render import to_html
from tests.support import ROOT

# From `optimize --set mb2.e=0.4 --set mb2_life.reliability=92` at 52d1db5, with its folder replaced by <ROOT>.
FORMAT_1 = Path(__file__).with_name("format_1")


@pytest.fixture
def stored(tmp_path):
    for path in FORMAT_1.iterdir():
        (tmp_path / path.name).write_text(path.read_text().replace("<ROOT>", ROOT.as_posix()))
    return json.loads((tmp_path / "main_shaft.json").read_text())


def keys_of(node, place=""):
    items = (
        node.items()
        if isinstance(node, dict)
        else [("0", node[0])]
        if node and isinstance(node, list)
        else []
    )
    return {place}.union(*(keys_of(item, f"{place}.{key}") for key, item in items))


def test_a_format_1_case_is_rated_as_it_was(stored):
    result = df.evaluate("main_shaft_case.yaml")
    assert result["status"] == "feasible" and result["mass"] == pytest.approx(stored["mass"], rel=1e-9)
    for name, value in stored["constraints"].items():
        assert result["constraints"][name] == pytest.approx(value, rel=1e-5, abs=1e-9), name


def test_every_key_of_a_format_1_result_is_still_given(stored):
    result = df.optimize("main_shaft_case.yaml", changes={"lss.diameter": [3.5, 3.5]})
    assert {
        key for key in keys_of(stored) - keys_of(result) if not key.startswith(".inputs.changes")
    } == set()
    assert result["mass"]["total"] == pytest.approx(stored["mass"]["total"], rel=1e-4)


def test_a_format_1_result_still_makes_a_report(stored):
    assert f"{stored['mass']['total'] / 1e3:.1f}" in to_html(design_page(stored))


def test_a_result_moves_with_its_inputs(tmp_path):
    df.init("before/case")
    result = df.optimize("before/case", changes={"mb2.e": 0.4}, out="before/out", report=False)
    (tmp_path / "far").mkdir()
    shutil.move("before", "far/after")
    for path in Path("far/after/out").glob("*.yaml"):
        assert str(tmp_path) not in path.read_text()
    assert df.evaluate("far/after/out/main_shaft_case.yaml")["constraints"] == pytest.approx(
        result["constraints"], abs=1e-6
    )
