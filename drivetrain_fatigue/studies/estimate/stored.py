"""Estimated runs in the cache, which are then read like any others."""

import atexit
import contextlib
import glob
import json
import shutil
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import xxhash

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import write_files
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.cache.inventory import expire_estimates
from drivetrain_fatigue.loads.estimate.conditions import EstimateConditions
from drivetrain_fatigue.loads.estimate.files import run_files
from drivetrain_fatigue.loads.estimate.runs import run_name
from drivetrain_fatigue.loads.estimate.section import conditions_of, estimated_bins
from drivetrain_fatigue.loads.estimate.ultimate import estimate_ultimate
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.ultimate import UltimateCase
from drivetrain_fatigue.physics.samples import Bin
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.estimate.rotor import cache_place, rotor_key, rotor_of_case

_MANIFEST = "manifest.json"
_KEPT_SECONDS = 30 * 86400.0
_USUAL_SHEAR = 0.2  # WISDEM's default
_KEYS_OF_ANY_LOADS = ("ultimate",)


@dataclass(frozen=True)
class StoredEstimate:
    conditions: EstimateConditions
    folder: Path
    ultimate: list[UltimateCase]

    def paths(self, wind_speed: float) -> list[Path]:
        return [self.folder / f"{run_name(wind_speed, seed)}.outb" for seed in self.conditions.seeds]

    def as_bins(self, request: LoadRequest) -> LoadRequest:
        """The request that reads these files."""
        bins = estimated_bins(request, [Bin(0.0, speed) for speed in self.conditions.wind_speeds])
        listed = [
            {
                "wind_speed": speed,
                "probability": own.probability,
                "files": [glob.escape(str(path)) for path in self.paths(speed)],
            }
            for speed, own in zip(self.conditions.wind_speeds, bins, strict=True)
        ]
        kept = {key: value for key, value in request.section.items() if key in _KEYS_OF_ANY_LOADS}
        return replace(request, section=kept | {"bins": listed})


def stored_estimate(case: Case, progress: Progress = None) -> StoredEstimate:
    request = case.load_request
    for key in request.section.keys() & {"bins", "files", "bearing_forces", "events_per_year", "turbulence"}:
        raise InputError(
            f"{request.origin}.{key} is for load files, and cannot stand beside `estimate`. Remove one."
        )
    if request.platform_motion or request.extra_channels:
        raise InputError(
            f"{request.origin}.estimate gives no platform motion or temperature channel. Turn those off, or "
            f"give load files."
        )
    shear = case.documents.modeling.checked["Environment"].get("shear_exp", _USUAL_SHEAR)
    conditions = conditions_of(request, case.documents.geometry.checked["assembly"], shear)
    folder = cache_place(rotor_key(case), conditions)
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        return StoredEstimate(conditions, folder, _checked_ultimate(folder))
    expire_estimates(_KEPT_SECONDS)
    try:
        return _estimate(case, conditions, folder, progress)
    except _Unwritable:
        folder = Path(tempfile.mkdtemp())
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        return _estimate(case, conditions, folder, progress)


class _Unwritable(InputError):
    """The cache cannot take the runs."""


def _checked_ultimate(folder: Path) -> list[UltimateCase]:
    """It raises if any file is lost or damaged."""
    manifest = json.loads((folder / _MANIFEST).read_text())
    for name, digest in manifest["runs"].items():
        if xxhash.xxh3_64_hexdigest((folder / name).read_bytes()) != digest:
            raise ValueError(name)
    return [
        UltimateCase(tuple(extremes), "", tuple(loads), name)
        for extremes, loads, name in manifest["ultimate"]
    ]


def _estimate(case: Case, conditions: EstimateConditions, folder: Path, progress: Progress) -> StoredEstimate:
    def write(name: str, content: str | bytes) -> None:
        try:
            write_files({folder / name: content})
        except InputError as error:
            raise _Unwritable(str(error)) from None

    rotor, digests = rotor_of_case(case, progress), {}
    if progress:
        progress(f"Estimating {len(conditions.wind_speeds) * len(conditions.seeds)} runs of ten minutes")
    for name, content in run_files(rotor, conditions):
        write(name, content)
        digests[name] = xxhash.xxh3_64_hexdigest(content)
    ultimate = estimate_ultimate(rotor, conditions)
    write(
        _MANIFEST,
        json.dumps({"runs": digests, "ultimate": [(own.extremes, own.loads, own.name) for own in ultimate]}),
    )
    return StoredEstimate(conditions, folder, ultimate)
