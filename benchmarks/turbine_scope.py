"""Jobs in turbine scope, against one analysis by WISDEM alone: python turbine_scope.py [A NACELLE CASE]

Each is a whole process, from its imports to its output files. It needs a Unix for the peak memory.
It clears the cached estimates.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path

from drivetrain_fatigue import read_case
from drivetrain_fatigue.files.yaml_io import dump_yaml
from drivetrain_fatigue.loads.cache.inventory import clear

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


def stock_files(folder: str, modeling: dict) -> tuple[str, str]:
    Path(folder, "modeling.yaml").write_text(
        dump_yaml({key: own for key, own in modeling.items() if key != "DrivetrainFatigue"})
    )
    Path(folder, "analysis.yaml").write_text("general: {folder_output: stock}\n")
    return "modeling.yaml", "analysis.yaml"


def measure(nacelle_case: str | None) -> Iterator[tuple[str, float, float]]:
    """Each job's time and memory, over those of WISDEM alone on the same turbine."""
    with tempfile.TemporaryDirectory() as folder:

        def stock(*files: str) -> tuple[float, float, float]:
            documents = read_case(*files).documents
            return cost(
                folder,
                "-c",
                STOCK,
                str(documents.geometry.path),
                *stock_files(folder, documents.modeling.content),
            )

        def ratios(name: str, base: tuple[float, ...], *arguments: str) -> tuple[str, float, float]:
            ours = cost(folder, "-m", "drivetrain_fatigue", *arguments, "--out", name)
            return name, ours[0] / base[0], ours[2] / base[2]

        base = stock(TURBINE)
        print(f"WISDEM alone: {base[0]:.0f} s, {base[2]:.0f} MB")
        clear("estimates")
        yield ratios("turbine file", base, "optimize", TURBINE)
        clear("estimates")
        yield ratios(
            "estimating 60 runs",
            base,
            "estimate",
            TURBINE,
            "--set",
            "estimate={seeds: 6, wind_speeds: [5, 7, 9, 11, 13, 15, 17, 19, 21, 23]}",
        )
        files = (TURBINE, str(EXAMPLE / "modeling.yaml"), str(EXAMPLE / "analysis.yaml"))
        yield ratios("assembly on curves", base, "optimize", *files)
        yield ratios("sweep of four", base, "sweep", TURBINE, "--mb1", "CRB,CARB", "--mb2", "TRB2,SRB")
        if nacelle_case:
            yield ratios("nacelle case", stock(nacelle_case), "optimize", nacelle_case)


if __name__ == "__main__":
    for name, time_ratio, memory_ratio in measure(
        str(Path(sys.argv[1]).absolute()) if sys.argv[1:] else None
    ):
        print(f"{name:22} time {time_ratio:5.2f}, memory {memory_ratio:5.2f}", flush=True)
