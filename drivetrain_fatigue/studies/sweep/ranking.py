"""Collecting the runs, ranking them, and saying what a reader must know about them as a whole."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, get_args

from drivetrain_fatigue.errors import Caution, InputError, has_code
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import ROLES
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.sweep import RunStatus, SweepResult, SweepRun
from drivetrain_fatigue.studies.sweep.grid import Combination, Grid
from drivetrain_fatigue.studies.sweep.job import RunOutcome, without_design
from drivetrain_fatigue.studies.sweep.merits import Merit
from drivetrain_fatigue.studies.sweep.plan import idle_axes
from drivetrain_fatigue.studies.sweep.store import digest
from drivetrain_fatigue.studies.sweep.table import label_of
from drivetrain_fatigue.studies.sweep.variants import variant_of
from drivetrain_fatigue.studies.sweep.weights import REWEIGHED
from drivetrain_fatigue.studies.versions import FORMAT, versions

STATUSES = get_args(RunStatus)
STARTS_AGREE = 0.01
# The rest of a result, such as its history and profiles, stays in its file.
_KEPT = (
    *("reason", "mass", "design", "shaft_length", "bearings", "system_L10_years", "constraints", "broken"),
    *("checks", "active_bounds", "prices", "optimizer", "timing", "warnings", "assumptions", "site"),
    *("turbine", "remedies", "system_L10r_years"),
)
_NUMBERS = ("mass", "design", "bearings", "checks", "turbine")


class Ranking:
    def __init__(self, base: Case, grid: Grid, merit: Merit, progress: Progress) -> None:
        self._base, self._grid, self._merit, self._progress = base, grid, merit, progress
        self._runs: dict[Combination, dict[int, SweepRun]] = {each: {} for each in grid.combinations()}
        self._done = self._reused = 0

    def add(
        self,
        combination: Combination,
        start: int,
        result: RunOutcome,
        file: str | None = None,
        is_reused: bool = False,
    ) -> None:
        types = variant_of(self._base, self._grid, combination).types
        run: Any = {
            "format": FORMAT,
            "status": result["status"],
            "rank": None,
            "combination": {
                "bearings": "+".join(types.values()),
                "values": {axis.key: value for axis, value in self._grid.values_of(combination)},
                "start": start,
            },
            "bearings": {name: {"type": kind} for name, kind in types.items()},
            "warnings": [],
            **{key: result.get(key) for key in _KEPT if key in result},
            "file": file,
        }
        for role in ROLES if "reason" in run else ():  # the fault is the combination's, not the file's
            run["reason"] = run["reason"].removeprefix(f"{getattr(self._base.documents, role).path}: ")
        merit, value = self._merit, self._merit.of(run)
        if "mass" in run and value is None:
            raise InputError(
                f"WISDEM gives this turbine no {merit.name}, as its cost models are off. Turn them on in "
                f"{self._base.documents.modeling.path}, or rank by nacelle_mass."
            )
        self._runs[combination][start] = _compact(run)
        self._done, self._reused = self._done + 1, self._reused + is_reused
        if self._progress and not is_reused:
            figure = "" if value is None else f", {merit.digits(value)} {merit.unit}"
            label, state = label_of(run, self._grid.starts > 1), run["status"].replace("_", " ")
            self._progress(f"  {self._done:,} of {self._grid.size:,}: {label}: {state}{figure}")

    def add_impossible(self, combination: Combination, reason: str) -> None:
        for start in range(1, self._grid.starts + 1):
            self.add(combination, start, without_design("impossible", reason))

    def document(self, notes: list[str], seconds: float) -> SweepResult:
        """Figures that agree to six digits tie, and keep the grid's order, whichever finished first."""
        runs = [starts[number] for starts in self._runs.values() for number in sorted(starts)]
        runs.sort(key=lambda run: (STATUSES.index(run["status"]), float(f"{self._merit.of(run) or 0:.6g}")))
        for rank, run in enumerate(runs, 1):
            run["rank"] = rank if run["status"] == "optimal" else None
        return {
            "format": FORMAT,
            "name": self._base.name,
            "varied": [
                {"key": axis.key, "unit": axis.unit, "values": list(axis.values)} for axis in self._grid.axes
            ],
            "starts": self._grid.starts,
            "ranked_by": self._merit.name,
            "changes": dict(self._base.documents.changes),
            "reused": self._reused,
            "timing": {"sweep_s": seconds},
            "warnings": [*self._idle_keys(), *self._split_starts(), *_run_warnings(runs, self._merit)],
            "dropped": notes,
            "assumptions": _shared_assumptions(runs),
            "versions": versions(),
            "runs": runs,
        }

    def _idle_keys(self) -> Iterator[Caution]:
        effects = {
            combination: digest([starts[1].get(key) for key in _NUMBERS])
            for combination, starts in self._runs.items()
            if "mass" in starts[1]
        }
        for axis, idle, tried in idle_axes(self._grid, effects):
            names = dict.fromkeys(self._runs[line][1]["combination"]["bearings"] for line in idle)
            where = "any run" if len(idle) == tried else f"some runs, of {', '.join(names)}"
            yield Caution(
                "idle_key",
                f"Varying {axis.key} changed nothing in {where}: it is not used there, or does not govern.",
            )

    def _split_starts(self) -> Iterator[Caution]:
        spreads, merit = {}, self._merit
        for starts in self._runs.values():
            found = [merit.of(run) or 0.0 for run in starts.values() if run["status"] == "optimal"]
            if found and max(found) > (1 + STARTS_AGREE) * min(found):
                spreads[label_of(starts[1])] = min(found), max(found)
        if spreads:
            label, (low, high) = max(spreads.items(), key=lambda item: item[1][1] / item[1][0])
            yield Caution(
                "starts_differ",
                f"The starts reach different optima in {len(spreads):,} of {len(self._runs):,} combinations, most of "
                f"all for {label}: {merit.digits(low)} to {merit.digits(high)} {merit.unit}. "
                "More starts may find a better one.",
            )


def _run_warnings(runs: list[SweepRun], merit: Merit) -> Iterator[Caution]:
    """Those of the best run. Each run keeps its own."""
    if any(has_code(text, REWEIGHED.code) for run in runs for text in run["warnings"]):
        yield REWEIGHED
    unfinished = defaultdict(list)
    for run in runs:
        unfinished[run["status"]].append(run)
    if failed := unfinished["failed"]:
        yield Caution(
            "runs_failed",
            f"{len(failed):,} of the runs failed, and are missing from the ranking. Repeat the command to retry.",
        )
    if stopped := unfinished["not_converged"]:
        yield Caution(
            "runs_not_converged",
            f"{len(stopped):,} of the runs did not converge, and are not ranked. Raise max_iter, or add starts.",
        )
    models = {
        frozenset("rollers" in bearing for bearing in run["bearings"].values()) for run in runs if run["rank"]
    }
    if len(models) > 1:
        yield Caution(
            "mixed_bearing_models",
            "Some bearings are sized by their rollers and some by curves. Large ones are much heavier on the curves, "
            "so the ranking compares the two models as well as the bearings.",
        )
    for text in runs[0]["warnings"] if runs[0]["rank"] else ():
        if not has_code(text, REWEIGHED.code):
            yield Caution("of_best_run", f"{merit.best.capitalize()} run: {text}")


def _shared_assumptions(runs: list[SweepRun]) -> list[str]:
    lists = [run["assumptions"] for run in runs if "assumptions" in run]
    return [text for text in lists[0] if all(text in each for each in lists)] if lists else []


_shared_caution = lru_cache(maxsize=1024)(Caution)


def _compact(node: Any) -> Any:
    """A copy that shares its text with the other runs."""
    if isinstance(node, dict):
        return {_compact(key): _compact(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return [_compact(each) for each in node]
    if isinstance(node, Caution):
        return _shared_caution(node.code, str(node))
    return sys.intern(str(node)) if isinstance(node, str) else node
