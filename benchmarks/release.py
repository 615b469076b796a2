"""Today's code against the first release, each in its own processes, taking turns. It needs the git history."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from speed import medians, peak_megabytes

ROOT, RELEASE = Path(__file__).resolve().parents[1], "52d1db5"
SHAFT_CHECKS = [
    f"--set={name}.flag=true" for name in ("shaft_fatigue", "shaft_buckling", "seat_stress", "mountable")
]
DRIVER = """from speed import *
case = read_case()
loads = six_copies(case)
print(statistics.median([optimize_design(case, loads).result["timing"]["optimize_s"] for _ in range(8)][1:]))"""
READING = "from outb_reading import *; print(min(seconds_a_file(convert) for _ in range(20)))"


def measure(folder: Path) -> dict[str, float]:
    subprocess.run(
        ["tar", "-x", "-C", folder],
        input=subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT),
        check=True,
    )

    def python(code: Path, *arguments: str) -> Callable[[], bytes]:
        benchmarks = code / ("examples/benchmarks" if code == folder else "benchmarks")
        paths = {"PYTHONPATH": f"{code}{os.pathsep}{benchmarks}"}
        cache = {"DRIVETRAIN_FATIGUE_CACHE": str(folder / "cache")} if code == folder else {}
        bytecode = {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has it
        return lambda: subprocess.check_output(
            [sys.executable, *arguments],
            cwd=code,
            env=os.environ | paths | cache | bytecode,
            stderr=subprocess.DEVNULL,
        )

    optimize, rollers = (
        ("-m", "drivetrain_fatigue", "optimize", "--out", str(folder / "out")),
        ("--example", "rollers"),
    )
    jobs = {
        "default command": python(ROOT, *optimize),
        "with the shaft checks": python(ROOT, *optimize, *SHAFT_CHECKS),
        "--example rollers": python(ROOT, *optimize, *rollers),
    }
    released, *times = medians(5, python(folder, *optimize), *jobs.values())
    figures = {"the release's default command, s": released}
    figures |= {f"{name}, over that": own / released for name, own in zip(jobs, times, strict=True)}
    figures["--example rollers, MB"] = peak_megabytes(*optimize, *rollers)
    helping = medians(9, *(python(code, "-m", "drivetrain_fatigue", "--help") for code in (ROOT, folder)))
    figures["--help, over the release's"] = helping[0] / helping[1]
    for name, script in (("driver", DRIVER), ("reading an .outb", READING)):
        ratios = [
            float(python(ROOT, "-c", script)()) / float(python(folder, "-c", script)()) for _ in range(3)
        ]
        figures[f"{name}, over the release's"] = statistics.median(ratios)
    return figures


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for label, figure in measure(Path(name)).items():
            print(f"{label:<44}{figure:8.2f}")
