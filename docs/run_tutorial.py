"""Runs the tutorial's commands, and puts their output and figures into it: python docs/run_tutorial.py"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = Path(__file__).resolve().with_name("tutorial.md")
COMMANDS_AND_OUTPUT = re.compile(r"```sh\n(.*?)```(\n\n```text\n.*?```)?", re.DOTALL)
ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def output_of(command: str, folder: Path) -> str:
    """Its standard output and its warnings, without the progress lines. After a pipe, the output alone."""
    print(command, flush=True)
    run = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], cwd=folder, env=ENVIRONMENT, capture_output=True, text=True
    )
    if run.returncode:
        sys.exit(run.stdout + run.stderr)
    warnings = [line for line in run.stderr.splitlines(keepends=True) if line.startswith("warning: ")]
    return "".join([run.stdout, *([] if " | " in command else warnings)]).replace(f"{folder}{os.sep}", "")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()

        def with_output(block: re.Match[str]) -> str:
            outputs = [output_of(command, folder) for command in block[1].splitlines()]
            return f"```sh\n{block[1]}```" + (f"\n\n```text\n{outputs[-1]}```" if block[2] else "")

        page = COMMANDS_AND_OUTPUT.sub(with_output, PAGE.read_text(encoding="utf-8"))
        for named in re.findall(r"`(\w+/[\w/]+\.\w+)`", page):
            if not (folder / named).is_file():
                sys.exit(f"The tutorial names {named}, which its commands did not write.")
        for figure in map(Path, re.findall(r"images/tutorial/[\w.]+", page)):
            (PAGE.parent / figure.parent).mkdir(exist_ok=True)
            shutil.copy(folder / "first/outputs" / figure.name, PAGE.parent / figure)
    PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
