"""`estimate` from files to files. The command of the same name is a thin shell over it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from drivetrain_fatigue.api.cases import CaseSource, as_case
from drivetrain_fatigue.api.output import finished, write_outputs
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.estimate.files import extremes_table
from drivetrain_fatigue.loads.estimate.notice import NOTICE
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.loads import EstimateResult
from drivetrain_fatigue.studies.estimate.rotor import rotor_of_case
from drivetrain_fatigue.studies.estimate.stored import stored_estimate
from drivetrain_fatigue.studies.versions import FORMAT

EXTREMES = "estimate_extremes.csv"


def estimate(
    *case: CaseSource, out: str | Path, changes: Mapping[str, Any] | None = None, progress: Progress = None
) -> EstimateResult:
    """Estimate hub loads from a windIO rotor, and write them as runs that `loads` and any case can read.

    Parameters
    ----------
    *case : str, Path or Case
        A windIO turbine, or a case whose geometry is one. Its `fatigue_loads.estimate` holds the conditions.
    out : str or Path
        The folder for the runs, and for a table of the ultimate cases.
    changes : mapping, optional
        Values for input keys, such as `{"estimate.seeds": 6}`.
    progress : callable, optional
        Called with each line of progress.

    Returns
    -------
    EstimateResult
        A plain dictionary, in SI and fixed shaft axes at the rotor apex.

    Raises
    ------
    InputError
        For bad input, or if the folder holds estimated runs that these would not replace.
    """
    given = as_case(case, changes)
    kept = {
        key: value for key, value in given.section["fatigue_loads"].items() if key in ("estimate", "wind")
    }
    given = given.with_changes(
        {"fatigue_loads": {"estimate": {}} | kept, "platform_motion": False, "lubrication": None}
    )
    stored, folder = stored_estimate(given, progress), Path(out)
    conditions, bins = stored.conditions, stored.as_bins(given.load_request).section["bins"]
    files: dict[Path, str | bytes] = {
        folder / path.name: path.read_bytes()
        for speed in conditions.wind_speeds
        for path in stored.paths(speed)
    }
    if stale := sorted(set(folder.glob("estimate_u*.outb")) - set(files)):
        raise InputError(
            f"{stale[0]} is from another estimate, and would be read with this one. Choose an empty folder."
        )
    if stored.ultimate:
        files[folder / EXTREMES] = extremes_table(stored.ultimate)
    write_outputs(files, given.input_paths, None)
    result: EstimateResult = {
        "format": FORMAT,
        "I_ref": conditions.I_ref,
        "shear_exponent": conditions.shear_exponent,
        "rotor_mass": float(conditions.rotor_mass or rotor_of_case(given).mass),
        "bins": [
            {
                "wind_speed": own["wind_speed"],
                "probability": own["probability"],
                "files": [str(folder / path.name) for path in stored.paths(own["wind_speed"])],
            }
            for own in bins
        ],
        "ultimate_loads": [
            {
                "force": [*own.loads[:3]],
                "moment": [*own.loads[3:]],
                "extremes": [*own.extremes],
                "file": str(folder / EXTREMES),
                "name": own.name,
            }
            for own in stored.ultimate
        ],
        "warnings": [NOTICE],
    }
    return finished(result)
