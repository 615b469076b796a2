"""Rating and sizing for the site that a case names, in place of its bins' own probabilities."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from drivetrain_fatigue.errors import Caution, suggestion
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.physics.samples import LoadSet, Shard
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.common import InputFile
from drivetrain_fatigue.results.design import (
    DesignResult,
    WeighedSite,
)
from drivetrain_fatigue.scada import Site, SiteTurbine
from drivetrain_fatigue.studies.prepare import read_loads
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.result import Outcome
from drivetrain_fatigue.studies.site import notes
from drivetrain_fatigue.studies.site.grid import RunGrid, place_runs
from drivetrain_fatigue.studies.site.lives import Lives
from drivetrain_fatigue.studies.site.source import SiteFiles, site_entry

WORST = "worst"
MOST_ROUNDS = 8
_TIE = 1e-9
_OVERSHOOT = 1.001  # so that a raised damage need not creep up on its limit

Study = Callable[[Case, LoadSet], Outcome]


@dataclass(frozen=True, eq=False)
class SiteLoads:
    """A case's runs and its fitted site. A turbine is an index, and None is the whole site."""

    runs: RunGrid
    site: Site
    files: list[InputFile]  # their entries among a result's inputs

    @property
    def file(self) -> InputFile:
        return site_entry(self.site, self.files)

    @classmethod
    def read(cls, case: Case, loads: LoadSet, progress: Progress = None) -> "SiteLoads | None":
        """None if the case names no site. `loads` is the set as the case bins it."""
        source = SiteFiles.of(case)
        return cls(place_runs(case.load_request, loads), *source.fitted(progress)) if source else None

    def with_shards(self, shards: Sequence[Shard]) -> "SiteLoads":
        """With none, it is small enough to send to a worker that holds the samples."""
        return replace(self, runs=replace(self.runs, loads=replace(self.runs.loads, shards=shards)))

    @cached_property
    def probabilities(self) -> np.ndarray:
        """Turbines by bins."""
        exposures = [self.runs.grid.at_site(t.wind, t.turbulence.reference) for t in self.site.turbines]
        return self.runs.probabilities(np.array([each.shares for each in exposures]))

    def loads(self, turbine: int | None, factor: float = 1.0) -> LoadSet:
        shares = self.probabilities.mean(0) if turbine is None else self.probabilities[turbine]
        loads = self.runs.with_probabilities(factor * shares)
        added = (
            *notes.grid_warnings(self.runs),
            *notes.site_warnings(self.runs, self.site, self._used(turbine)),
        )
        return replace(loads, warnings=loads.warnings + added)

    def _used(self, turbine: int | None) -> Sequence[SiteTurbine]:
        return self.site.turbines if turbine is None else [self.site.turbines[turbine]]

    def lives(self, case: Case) -> Lives:
        return Lives.of(RatedDesign.of(case, self.runs.loads), self.runs)

    def choose(self, case: Case) -> int | None:
        """The turbine that the case asks for. The worst is that for its design as given."""
        wanted, names = case.section["site"].get("turbine"), [each.name for each in self.site.turbines]
        if wanted is None:
            return None
        if _wants_worst(case):
            if case.scope == "turbine" and not case.known:  # only WISDEM can complete this design
                return int(np.argmax([each.wind.mean for each in self.site.turbines]))
            return int(self.lives(case).margin(self.probabilities).argmin())
        alike = [name for name in names if name.casefold() == wanted.strip().casefold()]
        if len(names) == 1 and wanted == self.site.path.stem:  # its file's heading may give it another name
            return 0
        if wanted not in names and len(alike) != 1:
            has = "has too few clean records in" if wanted in self.site.dropped else "is no turbine of"
            (case.documents.modeling.place / SECTION / "site.turbine").refuse(
                f"is '{wanted}', which {has} {self.site.path.name}. {suggestion(wanted, [WORST, *names])[:300]}"
            )
        return names.index(wanted if wanted in names else alike[0])

    def summary(self, turbine: int | None) -> WeighedSite:
        """A result's `site`. The whole site has no turbine's name, and the mean of their wind and turbulence."""
        used = self._used(turbine)
        return {
            "file": self.site.path.name,
            "sha256": self.file["sha256"],
            "turbine": None if turbine is None else used[0].name,
            "V_ave": float(np.mean([each.wind.mean for each in used])),
            "I_ref": float(np.mean([each.turbulence.reference for each in used])),
        }

    def _described(self, result: DesignResult, turbine: int | None) -> DesignResult:
        site = self.summary(turbine)
        whom = "the mean damage of all turbines" if turbine is None else f"turbine {site['turbine']}"
        weighed = f"The runs are weighed for {whom} of {site['file']}."
        return result | {
            "site": site,
            "inputs": result["inputs"] | {"files": [*self.files, *result["inputs"]["files"]]},
            "assumptions": [weighed, *notes.ASSUMPTIONS, *result["assumptions"]],
        }

    def run(self, case: Case, study: Study, progress: Progress = None) -> tuple[Outcome, LoadSet]:
        """For the worst turbine, the study is repeated until the design that it ends with has the same worst.

        Two bearings can each have their own worst turbine. The damage of one is then raised until all pass.
        """
        turbine, factor, tried, seconds = self.choose(case), 1.0, set(), 0.0
        for rounds in range(1, MOST_ROUNDS + 1):
            if progress and turbine is not None:
                progress(f"Weighing the runs for {self.site.turbines[turbine].name}")
            loads = self.loads(turbine, factor)
            outcome = study(case, loads)
            seconds += outcome.result["timing"]["optimize_s"]
            lives = self.lives(outcome.case)
            margins = lives.margin(self.probabilities)
            worst = int(margins.argmin())
            tried.add(turbine)
            if (
                not _wants_worst(case)
                or rounds == MOST_ROUNDS
                or margins[turbine] <= margins[worst] * (1 + _TIE)
            ):
                break
            if worst not in tried and factor == 1.0:
                turbine = worst
            elif _falls_short(case, outcome, margins[worst]):
                factor *= _OVERSHOOT / margins[worst]
            else:
                break
        result = self._described(outcome.result, turbine)
        result["timing"] = result["timing"] | {"optimize_s": seconds}
        name = self.site.turbines[worst].name
        result["site"] |= {
            "damage_factor": float(factor),
            "worst": {
                "name": name,
                "life_margin": float(margins[worst]),
                "bearings": lives.by_bearing(self.probabilities[worst]),
            },
        }
        _judge(result, _wants_worst(case), _falls_short(case, outcome, margins[worst]))
        return replace(outcome, result=result), loads


def for_site(case: Case, loads: LoadSet, study: Study, progress: Progress = None) -> tuple[Outcome, LoadSet]:
    """`study` on the loads as the case's site weighs them, or as they are without one, and the loads it used."""
    site = SiteLoads.read(case, loads, progress)
    return site.run(case, study, progress) if site else (study(case, loads), loads)


def weigh_for_site(
    case: Case, loads: LoadSet, progress: Progress = None
) -> tuple[LoadSet, WeighedSite | None]:
    """For the design as given: the loads as its site weighs them, and a result's `site`. `loads` needs no samples."""
    site = SiteLoads.read(case, loads, progress)
    if site is None:
        return loads, None
    rated = site.with_shards(read_loads(case).shards) if _wants_worst(case) and not loads.shards else site
    turbine = rated.choose(case)
    return site.loads(turbine), site.summary(turbine)


def _wants_worst(case: Case) -> bool:
    return case.section["site"].get("turbine", "").strip().lower() == WORST


def _falls_short(case: Case, outcome: Outcome, margin: float) -> bool:
    """Whether a design that passes on the loads it was given fails at some turbine."""
    is_constrained = any(each.enabled for each in case.requirements)
    return bool(is_constrained and not outcome.result["broken"] and margin < 1.0 - _TIE)


def _judge(result: DesignResult, wants_worst: bool, falls_short: bool) -> None:
    site = result["site"]
    if site["damage_factor"] > 1.0:
        result["warnings"].append(
            Caution(
                "damage_raised",
                f"No one turbine is the worst for every life constraint. So that all pass, "
                f"{site['turbine']}'s damage was raised by {site['damage_factor'] - 1:.1%}, "
                "and the lives shown are that much shorter than its own.",
            )
        )
    if falls_short:
        cure = (
            "The search for the worst turbine did not settle."
            if wants_worst
            else "Set site.turbine to worst."
        )
        result["warnings"].append(
            Caution(
                "short_at_worst_turbine",
                f"At {site['worst']['name']}, the site's worst turbine, this design reaches only "
                f"{site['worst']['life_margin']:.1%} of the life required. {cure}",
            )
        )
    if falls_short and wants_worst and "optimizer" in result:
        result["status"] = "not_converged"
        result["optimizer"] = result["optimizer"] | {"message": "The worst turbine kept changing"}
