"""A sweep from its case to its ranked result."""

import contextlib
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.parallel import cluster
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.sweep import SweepResult
from drivetrain_fatigue.studies.prepare import prepare
from drivetrain_fatigue.studies.sweep.grid import Combination, Grid
from drivetrain_fatigue.studies.sweep.in_process_pool import InProcessPool
from drivetrain_fatigue.studies.sweep.job import Job, RunOutcome, with_site, without_design
from drivetrain_fatigue.studies.sweep.local_pool import LocalPool
from drivetrain_fatigue.studies.sweep.merits import choose_merit
from drivetrain_fatigue.studies.sweep.plan import make_plan
from drivetrain_fatigue.studies.sweep.ranking import Ranking
from drivetrain_fatigue.studies.sweep.starts import with_start
from drivetrain_fatigue.studies.sweep.store import ResultStore, run_key, samples_digest
from drivetrain_fatigue.studies.sweep.variants import variant_of
from drivetrain_fatigue.studies.sweep.weights import Weigher, readable, reading_of

_QUEUED_FOR_EACH_WORKER = 2


class Pool(Protocol):
    def size(self) -> int: ...
    def share(self, loads: LoadSet) -> None: ...
    def submit(self, job: Job) -> "Future[RunOutcome]": ...
    def result_of(self, future: "Future[RunOutcome]") -> RunOutcome: ...
    def close(self) -> None: ...


@dataclass(frozen=True)
class _Ticket:
    combination: Combination
    start: int
    key: str


def run_sweep(
    base: Case,
    grid: Grid,
    folder: Path | None = None,
    progress: Progress = None,
    scheduler: str | None = None,
    workers: int | None = None,
    rank_by: str | None = None,
) -> SweepResult:
    """Each finished run is stored in `folder`, and one that is there already is not made again."""
    started = time.perf_counter()
    if workers is not None and (workers < 1 or scheduler is not None):
        raise InputError("The number of workers must be at least 1, and cannot be given with a scheduler.")
    merit = choose_merit(base, rank_by)
    plan, store, ranking = (
        make_plan(base, grid, merit),
        ResultStore(folder),
        Ranking(base, grid, merit, progress),
    )
    with _pool(base, grid, progress, scheduler, workers) as pool:
        store.check_writable()
        runner = _Runner(base, grid, store, pool, ranking)
        for combination, reason in plan.impossible.items():
            ranking.add_impossible(combination, reason)
        for combinations in plan.readings.values():
            try:
                prepared = prepare(_case_to_read(base, grid, combinations[0]), progress)
            except InputError as error:
                if len(plan.readings) == 1:
                    raise
                for combination in combinations:
                    ranking.add_impossible(combination, str(error))
            else:
                runner.run(combinations, *prepared)
    return ranking.document(list(plan.notes), time.perf_counter() - started)


@contextlib.contextmanager
def _pool(
    base: Case, grid: Grid, progress: Progress, scheduler: str | None, workers: int | None
) -> Iterator[Pool]:
    if base.scope == "turbine" and scheduler is None and (workers or 1) == 1:
        if progress:
            progress("Analysing the whole turbine in WISDEM. The runs share its rotor")
        yield InProcessPool()
        return
    if scheduler is None:
        with contextlib.closing(LocalPool(workers, grid.size)) as local:
            yield local
        return
    with cluster.connected(scheduler) as client:
        from drivetrain_fatigue.studies.sweep.dask_pool import DaskPool

        with contextlib.closing(DaskPool(client, scheduler, progress)) as remote:
            yield remote


def _case_to_read(base: Case, grid: Grid, combination: Combination) -> Case:
    """Listed bins are read as the user gave them, as a varied probability may be one that is refused."""
    case = variant_of(base, grid, combination).case(base)
    is_same = "bins" in base.load_request.section and reading_of(base) == reading_of(case)
    return base if is_same else readable(case)


@dataclass
class _Runner:
    base: Case
    grid: Grid
    store: ResultStore
    pool: Pool
    ranking: Ranking

    def run(self, combinations: list[Combination], prepared: Case, loads: LoadSet) -> None:
        """Only a few jobs exist at a time."""
        running: dict[Future[RunOutcome], _Ticket] = {}
        for count, (ticket, job) in enumerate(self._jobs(combinations, prepared, loads)):
            if count == 0:
                self.pool.share(loads)
            running[future := self.pool.submit(job)] = ticket
            if future.done():
                self._collect(running)
            while len(running) >= _QUEUED_FOR_EACH_WORKER * self.pool.size():
                self._collect(running)
        while running and self.pool.size():
            self._collect(running)

    def _jobs(
        self, combinations: list[Combination], prepared: Case, loads: LoadSet
    ) -> Iterator[tuple[_Ticket, Job]]:
        """Runs that need no worker go straight to the ranking."""
        weigher, samples = Weigher(prepared.load_request, loads), samples_digest(loads)
        for combination in combinations:
            case = variant_of(self.base, self.grid, combination).case(prepared)
            for start in range(1, self.grid.starts + 1):
                try:
                    job = Job(with_start(case, start), weigher.weigh(case.load_request))
                    job = with_site(job, loads)
                except InputError as error:
                    self.ranking.add(combination, start, without_design("impossible", str(error)))
                    continue
                key = run_key(job.case, samples + (job.site.file["sha256"] if job.site else ""), job.weights)
                if stored := self.store.load(key):
                    self.ranking.add(combination, start, stored, self.store.name_of(key), is_reused=True)
                else:
                    yield _Ticket(combination, start, key), job

    def _collect(self, running: "dict[Future[RunOutcome], _Ticket]") -> None:
        done, _ = wait(running, timeout=1.0, return_when=FIRST_COMPLETED)
        for future in sorted(
            done, key=Future.cancelled
        ):  # store what did finish before a lost cluster raises
            ticket, result = running.pop(future), self.pool.result_of(future)
            file = None
            if "mass" in result:
                self.store.save(ticket.key, result)
                file = self.store.name_of(ticket.key)
            self.ranking.add(ticket.combination, ticket.start, result, file)
