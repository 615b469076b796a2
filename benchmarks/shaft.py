"""The shaft's rainflow count against the `rainflow` library, and its memory as the load set grows."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
import rainflow
from scale import RUN_SAMPLES, private_bytes, write_runs
from speed import medians

from drivetrain_fatigue import read_case, read_loads
from drivetrain_fatigue.physics.shaft.fatigue.count import count_shaft
from drivetrain_fatigue.physics.shaft.fatigue.counter import ANGLES
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.shaft_count import shaft_count


def speed_up() -> float:
    """The library is handed the finished signals. Our time includes making them and summing their damage."""
    case = read_case()
    count = shaft_count(RatedDesign.of(case, read_loads(case)))
    signals = []
    for run, block in enumerate(count.share.loads.blocks()):
        series = count.shaft.series(run, block)
        turned = series.azimuth + ANGLES[:, None]
        for first, second, steady in (
            count.shaft.lines.reshape(-1, *count.shaft.lines.shape[2:]) @ series.rows
        ):
            signals += list(first * np.cos(turned) + second * np.sin(turned) + steady)
    ours, theirs = medians(
        1,
        lambda: count_shaft(count.shaft, count.share),
        lambda: [rainflow.count_cycles(own.tolist()) for own in signals],
    )
    return theirs / ours


def megabytes(samples: float) -> float:
    """Of an optimisation with `shaft_fatigue` on, less the file cache, once the runs are converted."""
    with tempfile.TemporaryDirectory() as folder:
        write_runs(Path(folder, "runs"), round(samples / RUN_SAMPLES))
        loads = f"fatigue_loads={{files: {folder}/runs, wind: {{mean: 10}}}}"
        command = [sys.executable, "-m", "drivetrain_fatigue", "optimize", "--set", loads, "--out", folder]
        for _ in range(2):
            with (
                Path(folder, "log").open("w") as log,
                psutil.Popen([*command, "--set=shaft_fatigue.flag=true"], stdout=log, stderr=log) as child,
            ):
                peak = 0
                while child.poll() is None:
                    peak = max(peak, private_bytes(child))
                    time.sleep(0.05)
            assert child.returncode == 0, Path(folder, "log").read_text()
    return peak / 1e6


if __name__ == "__main__":
    print(f"count, speed-up over rainflow {speed_up():8.1f}", flush=True)
    for size in (1.2e6, 1.2e7):
        print(f"{size:.1e} samples, MB           {megabytes(size):8.0f}", flush=True)
