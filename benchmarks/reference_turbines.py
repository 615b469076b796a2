"""The manual's table of WISDEM's reference turbines, as they come and sized: python reference_turbines.py [NAME ...]"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

import wisdem
from turbine_scope import TURBINE, stock_files

import drivetrain_fatigue as df

NAMES = ("IEA-3p4-130-RWT", "nrel5mw", "IEA-10-198-RWT", "IEA-15-240-RWT", "IEA-22-280-RWT")


def row(name: str) -> str:
    """Masses in t, with stock WISDEM's in brackets."""
    path = Path(TURBINE).with_name(f"{name}.yaml")
    sized = df.optimize(path)
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        files = stock_files(folder, df.read_case(path).documents.modeling.content)
        stock = wisdem.run_wisdem(str(path), *files)[0]
    mass, turbine = sized["mass"], sized["turbine"]
    ours = {
        ("lss",): mass["shaft"],
        ("mb1", "mb2"): mass["mb1"] + mass["mb2"],
        ("total_bedplate",): turbine["bedplate_mass"],
        ("nacelle",): turbine["nacelle_mass"],
    }
    cells = [
        f"{own / 1e3:.1f} ({sum(stock[f'drivese.{part}_mass'][0] for part in parts) / 1e3:.1f})"
        for parts, own in ours.items()
    ]
    return f"| {name} | {sized['status']} | {sized['design']['distance_mb_mb']:.2f} | {' | '.join(cells)} |"


if __name__ == "__main__":
    for turbine_name in sys.argv[1:] or NAMES:
        print(row(turbine_name), flush=True)
