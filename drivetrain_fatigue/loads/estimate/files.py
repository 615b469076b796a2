"""Estimated loads as files: OpenFAST's binary layout for the runs, and a table of extremes."""

import struct
from collections.abc import Iterator, Sequence

import numpy as np

from drivetrain_fatigue.files.csv_out import to_csv
from drivetrain_fatigue.loads.estimate.conditions import EstimateConditions
from drivetrain_fatigue.loads.estimate.notice import MARK
from drivetrain_fatigue.loads.estimate.runs import EstimatedRun, estimate_runs
from drivetrain_fatigue.loads.formats.openfast import UNCOMPRESSED
from drivetrain_fatigue.loads.quantities import HUB_LOADS
from drivetrain_fatigue.loads.ultimate import UltimateCase
from drivetrain_fatigue.physics.rotor.field import TIME_STEP
from drivetrain_fatigue.physics.rotor.response import Rotor

_NAME_LENGTH = 10
_DEGREE = np.pi / 180.0
# The series, its channel, its unit, and that unit in the series'.
_CHANNELS = (
    ("wind", "Wind1VelX", "m/s", 1.0),
    ("rpm", "RotSpeed", "rpm", 1.0),
    ("azimuth", "Azimuth", "deg", _DEGREE),
    ("pitch", "BldPitch1", "deg", _DEGREE),
    ("Fx", "RotThrust", "kN", 1e3),
    ("Fy", "LSShftFys", "kN", 1e3),
    ("Fz", "LSShftFzs", "kN", 1e3),
    ("Mx", "RotTorq", "kN-m", 1e3),
    ("My", "LSSTipMys", "kN-m", 1e3),
    ("Mz", "LSSTipMzs", "kN-m", 1e3),
)


def run_files(rotor: Rotor, conditions: EstimateConditions) -> Iterator[tuple[str, bytes]]:
    """Each run's file name and content."""
    return ((f"{run.name}.outb", _as_outb(run)) for run in estimate_runs(rotor, conditions))


def _as_outb(run: EstimatedRun) -> bytes:
    samples = np.column_stack([run.series[name] / per_unit for name, _, _, per_unit in _CHANNELS])
    description = f"{MARK}: a rigid, quasi-steady rotor at {run.wind_speed:g} m/s, seed {run.seed}.".encode()
    words = [
        "Time",
        *(channel[1] for channel in _CHANNELS),
        "(s)",
        *(f"({channel[2]})" for channel in _CHANNELS),
    ]
    header = struct.pack(
        "<hiiddi", UNCOMPRESSED, len(_CHANNELS), len(samples), 0.0, TIME_STEP, len(description)
    )
    return (
        header
        + description
        + "".join(word.ljust(_NAME_LENGTH) for word in words).encode()
        + samples.astype("<f8").tobytes()
    )


def extremes_table(cases: Sequence[UltimateCase]) -> str:
    """Before gamma_f, so a case reads it with `factored: false`."""
    header = ["Extreme", "Load case", *(f"{name} [{'N' if name[0] == 'F' else 'N m'}]" for name in HUB_LOADS)]
    return to_csv(header, ([" ".join(case.extremes), case.name, *case.loads] for case in cases))
