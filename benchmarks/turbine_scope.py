"""Optimising the assembly in turbine scope, against one analysis of the same turbine by WISDEM alone.

Each is a whole process, from its imports to its output files. It needs a Unix for the peak memory.
"""

import os
import subprocess
import sys
import tempfile
import time
from importlib.metadata import distribution
from pathlib import Path

from drivetrain_fatigue.files.yaml_io import dump_yaml, read_yaml

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "wisdem"
TURBINE = str(distribution("wisdem").locate_file("examples/02_reference_turbines/IEA-15-240-RWT.yaml"))
STOCK = "import sys, wisdem; wisdem.run_wisdem(*sys.argv[1:])"


def cost(folder: str, *arguments: str) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor time, and peak megabytes."""
    with tempfile.TemporaryFile("w+") as printed:
        started = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], cwd=folder, stdout=printed, stderr=printed)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            printed.seek(0)
            raise RuntimeError(f"The run failed:\n{printed.read()[-2000:]}")
    per_megabyte = 1e6 if sys.platform == "darwin" else 1e3
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / per_megabyte


def measure() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        modeling = read_yaml(EXAMPLE / "modeling.yaml")
        del modeling["DrivetrainFatigue"]
        Path(folder, "modeling.yaml").write_text(dump_yaml(modeling))
        Path(folder, "analysis.yaml").write_text("general: {folder_output: stock}\n")
        stock = cost(folder, "-c", STOCK, TURBINE, "modeling.yaml", "analysis.yaml")
        files = (TURBINE, str(EXAMPLE / "modeling.yaml"), str(EXAMPLE / "analysis.yaml"))
        ours = cost(folder, "-m", "drivetrain_fatigue", "optimize", *files, "--out", "ours")
    return {
        "stock_s": stock[0],
        "optimize_s": ours[0],
        "time_ratio": ours[0] / stock[0],
        "processor_time_ratio": ours[1] / stock[1],
        "stock_mb": stock[2],
        "optimize_mb": ours[2],
        "memory_ratio": ours[2] / stock[2],
    }


if __name__ == "__main__":
    for name, value in measure().items():
        print(f"{name:22} {value:8.2f}")
