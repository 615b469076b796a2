"""The comparison itself: cases in, one JSON result out."""

from collections.abc import Iterator, Sequence
from numbers import Real
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.inputs.case import Case, build_case
from drivetrain_fatigue.inputs.documents import ROLES, SECTION
from drivetrain_fatigue.loads.record import read_record
from drivetrain_fatigue.loads.sources import list_sources
from drivetrain_fatigue.physics.bearings.rows import splits_into_rows
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y
from drivetrain_fatigue.physics.signals import BAND_EDGES, SECTOR_CENTRES
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.compare import ComparedCase, Comparison
from drivetrain_fatigue.studies.compare.channels import Channels, channel_units
from drivetrain_fatigue.studies.compare.condition import Condition, read_condition
from drivetrain_fatigue.studies.compare.design import design_of, refuse_other_designs
from drivetrain_fatigue.studies.compare.differences import differences
from drivetrain_fatigue.studies.compare.load_maps import SolvedMap
from drivetrain_fatigue.studies.compare.matching import match_bins, mismatch_warnings
from drivetrain_fatigue.studies.compare.ratios import Ratios
from drivetrain_fatigue.studies.prepare import request_to_read
from drivetrain_fatigue.studies.refusals import refuse_unrated_bearings
from drivetrain_fatigue.studies.site.source import SiteFiles
from drivetrain_fatigue.studies.versions import FORMAT, versions

EXPONENT_RANGE = (1.0, 50.0)


def compare_cases(
    cases: Sequence[Case],
    names: Sequence[str] | None = None,
    channels: Channels | None = None,
    progress: Progress = None,
    scheduler: str | None = None,
) -> Comparison:
    """Everything is relative to the first case."""
    if len(cases) < 2:
        raise InputError("`compare` needs at least two cases. The first is the reference for the others.")
    names, channels = (
        _checked_names(names or case_names(cases), len(cases)),
        _checked_channels(channels or {}),
    )
    cases = _with_wisdems_values(cases, progress)
    designs = [design_of(case) for case in cases]
    refuse_other_designs(names, designs)

    # A wrong path or channel in the last case should not wait for all the runs of the first.
    units = None
    for case in cases:
        refuse_unrated_bearings(case)
        first_run = list_sources(request_to_read(case)[0])[0].path
        if channels:
            units = channel_units(read_record(first_run, case.load_request.options), channels, units)
    conditions = [
        read_condition(name, case, channels, units or (), progress, scheduler)
        for name, case in zip(names, cases, strict=True)
    ]
    first, bands = conditions[0], _bands_in_use(conditions)
    ratios = [
        Ratios(each, first, match_bins(each.loads.bins, first.loads.bins), channels, bands)
        for each in conditions
    ]
    return {
        "format": FORMAT,
        "name": first.case.name,
        "design": designs[0],
        "differences": differences(conditions),
        "warnings": list(_warnings(ratios)),
        "channels": {
            str(name): {"unit": unit, "wohler_exponent": exponent}
            for (name, exponent), unit in zip(channels.items(), units or (), strict=True)
        },
        "cases": [_case_result(each) for each in ratios],
        "frequency_edges": BAND_EDGES[: bands + 1].tolist(),
        "azimuth": SECTOR_CENTRES.tolist(),
        "versions": versions(),
    }


def _with_wisdems_values(cases: Sequence[Case], progress: Progress) -> list[Case]:
    """In turbine scope some masses and offsets are WISDEM's. Cases of one turbine share one analysis."""
    done: list[Case] = []
    for case in cases:
        if case.scope == "turbine" and not case.known:
            from drivetrain_fatigue.studies.turbine import resolve_turbine

            twins = [each for each in done if each.known and _turbine_of(each) == _turbine_of(case)]
            known = (twins[0] if twins else resolve_turbine(case, progress)[0]).known
            case = build_case(case.documents, known, case.catalogue)
        done.append(case)
    return done


def _turbine_of(case: Case) -> tuple[Any, ...]:
    """Every input but those that only bear on the fatigue loads."""
    section = case.section | dict.fromkeys(("fatigue_loads", "platform_motion"))
    return case.documents.geometry.content, case.documents.modeling.content | {SECTION: section}


def case_names(cases: Sequence[Case]) -> list[str]:
    """By master file, or by its folder where that tells them apart, and then by what was changed in Python."""
    paths = [(case.documents.master or case.documents.modeling.path).resolve() for case in cases]
    names = [path.parent.name if path.stem == "case" else path.stem for path in paths]
    if len(set(names)) < len(set(paths)):
        names = [f"{path.parent.name}/{path.stem}" for path in paths]
    for at, case in enumerate(cases):
        own = [
            f"{key.rpartition('.')[2]}={value}"
            for key, value in case.documents.changes
            if isinstance(value, Real) and any((key, value) not in each.documents.changes for each in cases)
        ]
        names[at] = " ".join([names[at], *own])
    return [f"{name} ({at + 1})" if names.count(name) > 1 else name for at, name in enumerate(names)]


def _checked_names(names: Sequence[str], count: int) -> list[str]:
    if isinstance(names, str) or not len(names) == len(set(map(str, names))) == count:
        raise InputError(f"`names` must hold {count} different names, one for each case.")
    return list(map(str, names))


def _checked_channels(channels: Channels) -> Channels:
    low, high = EXPONENT_RANGE
    if not hasattr(channels, "items"):
        raise InputError("`channels` must map each name to its Wöhler exponent, as in {'TwrBsMyt': 4}.")
    for name, exponent in channels.items():
        if not isinstance(exponent, Real) or not low <= float(exponent) <= high:
            raise InputError(
                f"Channel {name} has a Wöhler exponent of {exponent}. Give a number from {low:g} to {high:g}, "
                "such as 4 for a steel tower or 10 for a blade."
            )
    return {name: float(exponent) for name, exponent in channels.items()}


def _bands_in_use(conditions: Sequence[Condition]) -> int:
    """Those that start below the highest Nyquist frequency."""
    highest = max((0.5 * each.figures.samples / each.seconds).max() for each in conditions)
    return min(int(np.searchsorted(BAND_EDGES, highest)), len(BAND_EDGES) - 1)


def _case_result(ratios: Ratios) -> ComparedCase:
    own = ratios.own
    documents = [getattr(own.case.documents, role) for role in ROLES]
    files = [(each.role, each.path, each.checksum) for each in documents]
    if catalogue := own.case.catalogue:
        files.append(("catalogue", catalogue.path, catalogue.checksum))
    if source := SiteFiles.of(own.case):
        files += [("site", file["path"], file["sha256"]) for file in source.fitted()[1]]
    files += [("loads", run.name, run.checksum) for run in own.loads.runs]
    result: ComparedCase = {
        "name": own.name,
        "bearings": ratios.bearings_in_year(),
        "channels": ratios.channels_in_year(),
        "bins": [ratios.of_bin(index) for index in range(len(own.loads.bins))],
        "inputs": {
            "changes": dict(own.case.documents.changes),
            "runs": len(own.loads.runs),
            "samples": int(own.figures.samples.sum()),
            "files": [
                {"role": role, "path": str(path), "sha256": checksum} for role, path, checksum in files
            ],
        },
    }
    if own.site:
        result["site"] = own.site
    if isinstance(own.model, SolvedMap):
        for bearing, end in zip(own.case.arrangement.bearings, own.model.ends, strict=True):
            if bearing.rollers:
                result["bearings"][bearing.name]["play"] = bearing.play[min(end, len(bearing.play) - 1)]
    return result


def _warnings(ratios: Sequence[Ratios]) -> Iterator[str]:
    first = ratios[0].first
    for each in ratios[1:]:
        yield from mismatch_warnings(
            each.own.name, each.own.loads.bins, first.name, first.loads.bins, each.matches
        )
    if not (first.probabilities @ first.damage_rates).any():
        yield Caution(
            "no_damage",
            f"{first.name} does no damage in a year, so nothing is relative to it. Put another case first.",
        )
    concerned: dict[str, list[str]] = {}
    for each in ratios:
        for text in _own_warnings(each.own):
            concerned.setdefault(text, []).append(each.own.name)
    for text, names in concerned.items():
        yield text if len(names) == len(ratios) else Caution("of_some_cases", f"{', '.join(names)}: {text}")


def _own_warnings(condition: Condition) -> Iterator[str]:
    yield from condition.loads.warnings
    if count := sum(not run.is_time_series for run in condition.loads.runs):
        yield Caution(
            "no_time_series",
            f"{count:,} of {len(condition.loads.runs):,} runs are load levels in no order, which have no spectrum.",
        )
    if count := sum(run.is_time_series and not run.has_azimuth for run in condition.loads.runs):
        yield Caution(
            "no_azimuth",
            f"Load against azimuth leaves out {count:,} of {len(condition.loads.runs):,} runs, for want of an "
            "azimuth channel. Add one to the output, or map `channels.azimuth`.",
        )
    case, forces = condition.case, condition.case.load_request.options.bearing_forces
    if "lubrication" in case.section:
        yield Caution(
            "basic_damage_only",
            f"The ratios are of {'reference' if case.arrangement.roller_bearings else 'basic'} damage, which "
            "`lubrication` does not enter. `evaluate` gives modified lives.",
        )
    for bearing in case.arrangement.bearings:
        label, keys = (
            f"{bearing.name.upper()} ({bearing.type.name})",
            case.section["bearings"].get(bearing.name, {}),
        )
        is_split = splits_into_rows(case.arrangement, bearing)
        if forces:
            if is_split and not {f"{bearing.name}_My", f"{bearing.name}_Mz"} <= forces.keys():
                yield Caution(
                    "moment_unmapped",
                    f"{label} carries a moment, but bearing_forces lacks its My or Mz, which is taken as zero.",
                )
            continue
        if bearing.rollers:
            continue
        if bearing.type.tilt_stiffness and not keys.keys() & {"tilt_stiffness", "stiffness"}:
            yield Caution(
                "assumed_tilt_stiffness",
                f"{label} has an assumed tilt stiffness. Give tilt_stiffness: the bearings' loads depend on it.",
            )
        if bearing.springs.holds[ABOUT_Y:].any() and not is_split:
            yield Caution("moment_left_out", f"{label} reacts a moment that its damage leaves out.")
