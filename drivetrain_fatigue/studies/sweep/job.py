"""One optimisation, as a worker gets it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, TypedDict

from drivetrain_fatigue import __version__
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.cache.pack import CacheError
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.results.design import DesignResult
from drivetrain_fatigue.studies.sweep.weights import Weights

if TYPE_CHECKING:
    from drivetrain_fatigue.studies.rating.result import Outcome
    from drivetrain_fatigue.studies.site.design import SiteLoads
    from drivetrain_fatigue.studies.turbine import SharedRotor


class NoDesign(TypedDict):
    """A run that ended before it had a design."""

    status: Literal["failed", "impossible"]
    reason: str


RunOutcome = DesignResult | NoDesign


@dataclass(frozen=True)
class Job:
    """Small: the samples reach each worker once, by another route."""

    case: Case
    weights: Weights
    version: str = __version__
    site: "SiteLoads | None" = None  # without samples


class HeldLoads:
    """A worker's samples. The same weights give the same object, by which a large set's subsample is kept."""

    def __init__(self, loads: LoadSet, earlier: "HeldLoads | None" = None) -> None:
        self._loads = loads
        self.rotor: SharedRotor | None = earlier.rotor if earlier else None  # WISDEM's, in turbine scope
        self._latest: tuple[Weights, LoadSet] | None = None

    def weighed(self, weights: Weights) -> LoadSet:
        if self._latest is None or self._latest[0] != weights:
            self._latest = weights, weights.on(self._loads)
        return self._latest[1]

    def size(self, case: Case, loads: LoadSet) -> "Outcome":
        """Optimise one case, in its own scope."""
        if case.scope != "turbine":
            from drivetrain_fatigue.studies.sizing.selection import size_assembly

            return size_assembly(case, loads)
        from drivetrain_fatigue.studies.turbine import SharedRotor, size_turbine

        if self.rotor is None:
            self.rotor = SharedRotor()
        return size_turbine(case, loads, self.rotor)


def with_site(job: Job, loads: LoadSet) -> Job:
    """The site's file is read here, so that no worker needs it."""
    if "site" not in job.case.section:
        return job
    from drivetrain_fatigue.studies.site.design import SiteLoads

    site = SiteLoads.read(job.case, job.weights.on(loads))
    return replace(job, site=site and site.with_shards(()))


def without_design(status: Literal["failed", "impossible"], reason: str) -> NoDesign:
    return {"status": status, "reason": reason}


def solve(job: Job, loads: HeldLoads, threads: int | None = 1) -> RunOutcome:
    """Whatever goes wrong is this run's result, and stops no other. With no `threads`, it sets no limit."""
    from drivetrain_fatigue.numerics.compiled import limit_threads

    if job.version != __version__:  # it joined after the cluster was checked
        return without_design("failed", f"A worker has version {__version__}, not {job.version}. Update it.")
    earlier = threads and limit_threads(threads)
    try:
        if job.site:
            return job.site.with_shards(loads.weighed(job.weights).shards).run(job.case, loads.size)[0].result
        return loads.size(job.case, loads.weighed(job.weights)).result
    except CacheError as error:
        return without_design("failed", str(error))
    except InputError as error:
        return without_design("impossible", str(error))
    except Exception as error:
        return without_design("failed", f"{type(error).__name__}: {error}")
    finally:
        if earlier:
            limit_threads(earlier)
