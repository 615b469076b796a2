"""Time a sweep of 100 optimisations against one `optimize` command, and compare its memory with a sweep of 20."""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

TYPES = ["--mb1", "CRB,CARB", "--mb2", "TRB2,SRB"]


def lives(count: int) -> list[str]:
    """From 13 to 25 years, which all four configurations can reach."""
    return ["--vary", "design_life=" + ",".join(f"{13 + 12 * step / (count - 1):g}" for step in range(count))]


def memory_of(process: psutil.Process) -> int:
    with contextlib.suppress(psutil.Error):
        return sum(each.memory_info().rss for each in (process, *process.children()))
    return 0


def run(*arguments: str) -> tuple[float, float, int]:
    """A whole command with its report: seconds, peak megabytes of all its processes, and optima found."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "drivetrain_fatigue", *arguments, "--out", folder]
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.returncode is None:
            peak = max(peak, memory_of(process))
            with contextlib.suppress(psutil.TimeoutExpired):
                process.wait(0.5)  # looking more often would take time from the workers
        seconds = time.perf_counter() - started
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        result = json.loads(next(Path(folder).glob("*.json")).read_text())
    return seconds, peak / 1e6, sum(each["status"] == "optimal" for each in result.get("runs", [result]))


def measure() -> dict[str, float]:
    optimize_s = min(run("optimize")[0] for _ in range(3))
    _, small_mb, _ = run("sweep", *TYPES, *lives(5))
    sweep_s, large_mb, optima = run("sweep", *TYPES, *lives(25))
    return {
        "optimize_s": optimize_s,
        "sweep_100_s": sweep_s,
        "sweep_100_optima": optima,
        "sweep_over_optimize": sweep_s / optimize_s,
        "memory_20_mb": small_mb,
        "memory_100_mb": large_mb,
        "memory_100_over_20": large_mb / small_mb,
    }


if __name__ == "__main__":
    for name, value in measure().items():
        print(f"{name:20} {value:8.2f}")
