"""Optimising on large load sets: exact passes, memory, time, and mass against the all-samples optimum.

    python benchmarks/scale.py 4e6 4e7 4e8

Each size needs 45 bytes a sample in the temporary folder (TMPDIR) while it runs.
"""

import json
import os
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import psutil

import drivetrain_fatigue
from drivetrain_fatigue.loads.formats import open_raw

EXAMPLE = sorted((Path(drivetrain_fatigue.__file__).parent / "example/loads").glob("*.outb"))
CHANNELS = (
    "Wind1VelX",
    "RotSpeed",
    "RotThrust",
    "LSShftFys",
    "LSShftFzs",
    "LSShftTq",
    "LSSTipMys",
    "LSSTipMzs",
)
RUN_SAMPLES, STEP = 12_000, 0.05  # ten minutes at 20 Hz


def write_runs(folder: Path, count: int) -> None:
    """Runs that all differ. Each is an example run with new Fourier phases, which keeps its spectra and
    correlations, at a log-normal turbulence level, with shifted means and a slow envelope that adds gusts.
    """
    from scipy.fft import irfft

    random, bases = np.random.default_rng(0), []
    for raw in map(open_raw, EXAMPLE):
        indices = [raw.index(name) for name in CHANNELS]
        values = np.array([np.resize(raw.column(index), RUN_SAMPLES) for index in indices])
        mean = values.mean(1, keepdims=True)
        bases.append((mean, values.std(1, keepdims=True), np.fft.rfft(values - mean).astype(np.complex64)))
    words = ["Time", *CHANNELS, "(s)", *(f"({raw.units[index]})" for index in indices)]
    labels = "".join(word.ljust(10) for word in words).encode("latin-1")
    turn = np.linspace(0.0, 2.0 * np.pi, RUN_SAMPLES, dtype=np.float32)
    folder.mkdir(parents=True)
    for number in range(count):
        mean, spread, spectrum = bases[number % len(bases)]
        phases = 2.0 * np.pi * random.random(spectrum.shape[1], np.float32)
        values = irfft(spectrum * (np.cos(phases) + 1j * np.sin(phases)), RUN_SAMPLES)
        values[2:] *= random.lognormal(0.0, 0.25) * np.exp(0.3 * np.sin(3.0 * turn + random.uniform(0, 7)))
        values += mean + 0.2 * spread * random.standard_normal(mean.shape)
        scale = (64_000 / np.ptp(values, axis=1)).astype("<f4")
        offset = (-32_000 - scale * values.min(1)).astype("<f4")
        head = struct.pack("<hiidd", 2, len(CHANNELS), RUN_SAMPLES, 0.0, STEP)
        packed = np.rint(values.T * scale + offset).astype("<i2", order="C")
        parts = (head, scale.tobytes(), offset.tobytes(), struct.pack("<i", 0), labels, packed.tobytes())
        (folder / f"run_{number:06d}.outb").write_bytes(b"".join(parts))


def optimize_and_count(folder: Path, on_all_samples: bool) -> dict[str, Any]:
    """What `drivetrain-fatigue optimize` does, counting the passes over every sample."""
    from drivetrain_fatigue.physics.samples import LoadSet
    from drivetrain_fatigue.studies.sizing import sampling

    passes, map_shards = [], LoadSet.map_shards

    def timed(loads: LoadSet, *arguments: Any) -> Any:
        started = time.perf_counter()
        results = map_shards(loads, *arguments)
        if loads.runs[0].checksum:  # a weighted sample has no source file
            passes.append(time.perf_counter() - started)
        return results

    LoadSet.map_shards = timed
    if on_all_samples:
        sampling.SMALL_SET = sys.maxsize
    section = {"files": str(folder / "runs"), "wind": {"mean": 10.0}}
    result = drivetrain_fatigue.optimize(changes={"fatigue_loads": section}, out=folder / "outputs")
    return {
        "status": result["status"],
        "mass": result["mass"]["total"],
        "passes": len(passes),
        "pass_s": float(np.median(passes)),
        "json_mb": (folder / "outputs/main_shaft.json").stat().st_size / 1e6,
    }


def private_bytes(process: psutil.Process) -> int:
    """Of a process and its workers. Linux says which resident pages are the file cache's; elsewhere they count."""
    try:
        held = [each.memory_info() for each in (process, *process.children(recursive=True))]
    except psutil.Error:
        return 0
    return sum(each.rss - getattr(each, "shared", 0) for each in held)


def in_new_process(folder: Path, on_all_samples: bool = False) -> dict[str, Any]:
    command = [sys.executable, __file__, "--child", str(folder), str(int(on_all_samples))]
    environment = os.environ | {"DRIVETRAIN_FATIGUE_CACHE": str(folder / "cache")}
    started, cpu_before, peak = time.perf_counter(), sum(os.times()[2:4]), 0
    with psutil.Popen(command, env=environment, stdout=subprocess.PIPE) as child:
        while child.poll() is None:
            peak = max(peak, private_bytes(child))
            time.sleep(0.1)
        result = json.loads(child.stdout.read())
    result |= {"seconds": time.perf_counter() - started, "cpu_s": sum(os.times()[2:4]) - cpu_before}
    result["memory_mb"] = peak / 1e6
    print(result, file=sys.stderr, flush=True)  # the largest size takes minutes
    return result


def measure_size(samples: float, all_samples_up_to: float) -> dict[str, Any]:
    runs = round(samples / RUN_SAMPLES)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_runs(folder / "runs", runs)
        time.sleep(3.0)  # files that were only just written are checked by their content on every run
        first, again = in_new_process(folder), in_new_process(folder)
        figures = {
            "runs": runs,
            "status": first["status"],
            "passes": first["passes"],
            "first_s": first["seconds"],
            "first_cpu_s": first["cpu_s"],
            "again_s": again["seconds"],
            "again_cpu_s": again["cpu_s"],
            "pass_s": again["pass_s"],
            "memory_mb": max(first["memory_mb"], again["memory_mb"]),
            "cache_mb": sum(path.stat().st_size for path in folder.glob("cache/loads/*/*")) / 1e6,
            "json_mb": first["json_mb"],
            "mass_t": first["mass"] / 1e3,
        }
        if samples <= all_samples_up_to:
            exact = in_new_process(folder, on_all_samples=True)
            figures |= {"all_samples_passes": exact["passes"], "all_samples_cpu_s": exact["cpu_s"]}
            figures["mass_error"] = first["mass"] / exact["mass"] - 1.0
    return figures


def measure(sizes: Sequence[float] = (4e6, 4e7), all_samples_up_to: float = 4e8) -> dict[str, dict[str, Any]]:
    """By size. `time_over_linear` is the first run's processor time a sample, over that of the size before."""
    figures = [measure_size(size, all_samples_up_to) for size in sizes]
    for smaller, larger in pairwise(figures):
        growth = larger["first_cpu_s"] / smaller["first_cpu_s"]
        larger["time_over_linear"] = growth * smaller["runs"] / larger["runs"]
    return {f"{size:.0e}": each for size, each in zip(sizes, figures, strict=True)}


if __name__ == "__main__":
    if sys.argv[1:2] == ["--child"]:
        print(json.dumps(optimize_and_count(Path(sys.argv[2]), sys.argv[3] == "1")))
    else:
        for size, each in measure([*map(float, sys.argv[1:])] or (4e6, 4e7)).items():
            print(f"{size} samples")
            for name, value in each.items():
                print(f"  {name:20} {value if isinstance(value, str) else format(value, '.6g')}")
