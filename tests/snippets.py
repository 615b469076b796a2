"""The manual's YAML, as changes to a case."""

import re

import yaml

from tests.support import ROOT


def snippets_of(page):
    """Each block's keys, down to a bearing, a design variable or a constraint."""

    def flattened(node, path):
        if isinstance(node, dict) and len(path) < (2 if path[-1:] == ["fatigue_loads"] else 3):
            return {
                key: value
                for step, item in node.items()
                for key, value in flattened(item, [*path, step]).items()
            }
        return {".".join(path): node}

    blocks = re.findall(
        r"```yaml\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(encoding="utf-8"), re.DOTALL
    )
    return {key: value for block in blocks for key, value in flattened(yaml.safe_load(block), []).items()}
