"""Time and memory of `site` on 100 turbines over five years, against pandas reading the same file.

The job is the whole command on examples/site, from the start of Python to the written report. Both sides run in a
new process, but pandas is timed only while it reads.

Usage: python benchmarks/scada_records.py [files] [parquet|csv]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TURBINES, DAYS = 100, 1826
CASE = Path(__file__).resolve().parents[1] / "examples" / "site"
READ = """import sys, time, pandas, pyarrow.parquet
start = time.perf_counter()
getattr(pandas, "read_" + sys.argv[2])(sys.argv[1])
print(time.perf_counter() - start)"""


def write_farm(path, days):
    """Rows in order of time with the turbines mixed, as loggers write them, and 1 % of -999."""
    import numpy as np
    import pyarrow as pa
    import pyarrow.csv
    import pyarrow.parquet

    chance = np.random.default_rng(1)
    names = pa.array([f"T{number:03}" for number in range(TURBINES)])
    writer = None
    for stamps in np.array_split(np.datetime64("2019", "s") + 600 * np.arange(days * 144), 30):
        wind = chance.rayleigh(7, stamps.size * TURBINES)
        std = 0.11 * (0.75 * wind + 5.6) * chance.lognormal(0, 0.2, wind.size)
        wind[chance.random(wind.size) < 0.01] = -999
        turbine = names.take(np.tile(np.arange(TURBINES), stamps.size))
        columns = [stamps.repeat(TURBINES), turbine, wind.round(2), std.round(2)]
        table = pa.table(columns, ["time", "turbine", "wind", "wind_std"])
        kind = pyarrow.csv.CSVWriter if path.suffix == ".csv" else pyarrow.parquet.ParquetWriter
        writer = writer or kind(path, table.schema)
        writer.write_table(table)
    writer.close()


def python(*arguments):
    """Its output, seconds and peak gigabytes."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)], stdout=subprocess.PIPE, stderr=errors
        )
        with process.stdout:
            output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            raise RuntimeError(errors.read().decode(errors="replace"))
    return (
        output,
        time.perf_counter() - start,
        usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9,
    )


def measure(file_format="parquet", days=DAYS) -> dict:
    with tempfile.TemporaryDirectory() as folder:
        path, command = Path(folder, f"farm.{file_format}"), ("-m", "drivetrain_fatigue", "site", CASE)
        python(__file__, "write", path, days)  # a child's peak memory starts from its parent's
        python(*command, "--out", folder, "--no-report")  # fills the caches of loads and compiled code
        reading, _, reading_gb = python("-c", READ, path, file_format)
        output, seconds, gigabytes = python(*command, "--scada", path, "--out", folder, "--json")
    return {
        "format": file_format,
        "records": sum(each["records"]["count"] for each in json.loads(output)["turbines"]),
        "read_s": float(reading),
        "read_gb": reading_gb,
        "site_s": seconds,
        "site_gb": gigabytes,
        "ratio": seconds / float(reading),
    }


def many_files(file_format="csv", days=365) -> dict:
    """Reading a file for each turbine, over reading one with the same rows."""
    import pandas as pd
    from speed import medians

    from drivetrain_fatigue.scada import read_site

    with tempfile.TemporaryDirectory() as folder:
        whole, parts = Path(folder, f"farm.{file_format}"), Path(folder, "parts")
        write_farm(whole, days)
        parts.mkdir()
        for name, rows in getattr(pd, f"read_{file_format}")(whole).groupby("turbine"):
            getattr(rows, f"to_{file_format}")(parts / f"{name}.{file_format}", index=False)
        one, many = medians(3, lambda: read_site(whole), lambda: read_site(parts))
    return {"one_file_s": one, "files_s": many, "files_over_one": many / one}


if __name__ == "__main__":
    if sys.argv[1:2] == ["write"]:
        write_farm(Path(sys.argv[2]), int(sys.argv[3]))
    elif sys.argv[1:2] == ["files"]:
        print(json.dumps(many_files(*sys.argv[2:3]), indent=2))
    else:
        print(json.dumps(measure(*sys.argv[1:2]), indent=2))
