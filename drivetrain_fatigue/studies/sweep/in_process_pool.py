"""Runs made one after another in this process, as suits turbine scope: they share one analysis of the rotor."""

from concurrent.futures import Future

from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.studies.sweep.job import HeldLoads, Job, RunOutcome, solve


class InProcessPool:
    """A second process would import WISDEM and analyse the rotor again, which costs more than a few runs do."""

    _loads: HeldLoads

    def size(self) -> int:
        return 1

    def share(self, loads: LoadSet) -> None:
        self._loads = HeldLoads(loads, getattr(self, "_loads", None))

    def submit(self, job: Job) -> "Future[RunOutcome]":
        future: Future[RunOutcome] = Future()
        future.set_result(solve(job, self._loads, threads=None))
        return future

    def result_of(self, future: "Future[RunOutcome]") -> RunOutcome:
        return future.result()

    def close(self) -> None:
        pass
