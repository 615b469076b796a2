"""Prints pip constraints that hold each dependency at the lower bound that pyproject.toml declares."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"]:
    bound = re.match(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)", requirement)
    if not bound:
        sys.exit(f"pyproject.toml: '{requirement}' has no lower bound. Write it as name>=version.")
    print(f"{bound[1]}=={bound[2]}")
