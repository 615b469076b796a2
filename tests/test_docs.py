import re
import runpy

import pytest

import drivetrain_fatigue
from drivetrain_fatigue import components
from tests.snippets import snippets_of
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(path):
    return path.read_text(encoding="utf-8")


def anchors(path):
    headings = re.findall(r"^#+ (.*)", text_of(path), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_and_example_paths_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"
    for example in re.findall(r"(?<![\w/'])examples/[\w/.]*\w", text_of(page)):
        assert (ROOT / example).exists() or "outputs" in example, example


def test_the_readme_lists_every_page():
    assert {page.name for page in PAGES[1:]} <= set(re.findall(r"docs/(\w+\.md)", text_of(PAGES[0])))


@pytest.mark.parametrize("name", ["keys", "result_keys"])
def test_the_lists_of_keys_are_current(name):
    assert runpy.run_path(str(ROOT / f"docs/make_{name}.py"))["page"]() == text_of(ROOT / f"docs/{name}.md")


@pytest.mark.parametrize("name", ["shaft", "rollers", "intervals"])
def test_a_pages_snippets_work_together_on_the_example(name):
    result = drivetrain_fatigue.optimize(changes=snippets_of(name))
    assert result["status"] == "optimal" and len(result["inputs"]["changes"]) > 1


def test_the_api_page_lists_every_public_name_and_its_code_runs(capsys):
    page = text_of(ROOT / "docs/api.md")
    for module in (drivetrain_fatigue, components):
        for name in module.__all__:
            assert callable(getattr(module, name))
            assert re.search(rf"`{name}\b", page), name
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code, {})
    assert capsys.readouterr().out.startswith("optimal")
