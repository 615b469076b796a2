"""Writes result_keys.md from the results' types and their comments: python docs/make_result_keys.py"""

import ast
import re
from pathlib import Path

import drivetrain_fatigue.results

MODULES = (
    "design",
    "shaft",
    "sampling",
    "roller_profiles",
    "turbine",
    "common",
    "sweep",
    "compare",
    "site",
    "loads",
)
INTRODUCTION = """# Result keys

Every key of every result, from the types in `drivetrain_fatigue.results`. A key in bold is always there. Start at
[DesignResult](#designresult), [SweepResult](#sweepresult), [Comparison](#comparison) or [SiteResult](#siteresult).
"""


def linked(text: str, names: set[str]) -> str:
    escaped = re.sub(r"([\[\]|])", r"\\\1", text)
    return re.sub(
        r"\w+", lambda word: f"[{word[0]}](#{word[0].lower()})" if word[0] in names else word[0], escaped
    )


def described(kind: ast.ClassDef, lines: list[str], names: set[str]) -> str:
    bases = [linked(name, names) for name in map(ast.unparse, kind.bases) if name in names]
    is_total, rows = not any(keyword.arg == "total" for keyword in kind.keywords), []
    for key in (node for node in kind.body if isinstance(node, ast.AnnAssign)):
        written, name = ast.unparse(key.annotation), ast.unparse(key.target)
        bare = re.sub(r"^NotRequired\[(.*)\]$", r"\1", written)
        comments = [line.partition("  # ")[2] for line in lines[key.lineno - 1 : key.end_lineno]]
        label = f"**`{name}`**" if is_total and bare == written else f"`{name}`"
        rows.append(f"| {label} | {linked(bare, names)} | {linked(''.join(comments), set())} |\n")
    more = f" It also has the keys of {' and '.join(bases)}." if bases else ""
    table = f"\n| Key | Type | Meaning |\n|---|---|---|\n{''.join(rows)}" if rows else ""
    return f"### {kind.name}\n\n{ast.get_docstring(kind) or ''}{more}\n{table}"


def page() -> str:
    folder = Path(drivetrain_fatigue.results.__file__).parent
    assert {path.stem for path in folder.glob("[a-z]*.py")} == set(MODULES)
    sources = {name: (folder / f"{name}.py").read_text(encoding="utf-8") for name in MODULES}
    trees = {name: ast.parse(source) for name, source in sources.items()}
    kinds = {
        name: [node for node in tree.body if isinstance(node, ast.ClassDef)] for name, tree in trees.items()
    }
    names, parts = {kind.name for own in kinds.values() for kind in own}, [INTRODUCTION]
    for name in MODULES:
        parts.append(f"## `results.{name}`\n\n{ast.get_docstring(trees[name])}\n")
        parts += [described(kind, sources[name].splitlines(), names) for kind in kinds[name]]
    return "\n".join(parts)


if __name__ == "__main__":
    Path(__file__).with_name("result_keys.md").write_text(page(), encoding="utf-8")
