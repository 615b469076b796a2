"""Imports point only one way, and each class name has one meaning."""

import ast
from collections import Counter

import pytest

from drivetrain_fatigue.files.sources import PACKAGE
from tests.support import ROOT

LAYERS = [
    ("errors", "progress", "results"),
    ("files",),
    ("parallel", "numerics"),
    ("physics",),
    ("loads",),
    ("scada",),
    ("checks", "design_variables"),
    ("inputs",),
    ("components",),
    ("wisdem_adapter",),
    ("studies",),
    ("report",),
    ("api",),
    ("cli",),
    ("__init__", "__main__"),
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names}
RELEASED_ALIASES = {"loads/scada.py"}
ONLY_FROM = {"openmdao": "components", "matplotlib": "report", "wisdem": "wisdem_adapter"}
TREES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for path in PACKAGE.rglob("*.py")
}


def layer_of(module):
    return module.split("/")[0].removesuffix(".py")


def imports_of(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def breaches(module, tree):
    own = layer_of(module)
    for first, *rest in imports_of(tree):
        if first == "drivetrain_fatigue" and rest and rest[0] != "__version__":
            if RANK.get(rest[0], RANK["api"]) > RANK[own]:
                yield f"{module} imports {rest[0]}"
        elif first in ONLY_FROM and (
            own != ONLY_FROM[first] if first == "wisdem" else RANK[own] < RANK[ONLY_FROM[first]]
        ):
            yield f"{module} imports {first}"


def test_no_module_imports_from_a_later_layer():
    assert not [
        text for module in TREES.keys() - RELEASED_ALIASES for text in breaches(module, TREES[module])
    ]


@pytest.mark.parametrize(
    "line", ["from drivetrain_fatigue.studies import prepare", "import openmdao.api", "import wisdem"]
)
def test_a_breach_is_noticed(line):
    assert list(breaches("physics/new.py", ast.parse(line)))


def test_each_public_class_name_is_defined_once():
    names = Counter(
        node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert not [name for name, count in names.items() if count > 1 and not name.startswith("_")]


def test_the_tests_mirror_the_package():
    folders = {path.parent.relative_to(ROOT / "tests") for path in (ROOT / "tests").rglob("test_*.py")}
    assert not [
        folder for folder in folders if not (PACKAGE / folder).is_dir() and not (ROOT / folder).is_dir()
    ]
