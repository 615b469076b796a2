"""Ultimate cases from the runs: the simultaneous hub loads at each extreme."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from drivetrain_fatigue.loads.summary import EXTREMES, RunSummary


@dataclass(frozen=True)
class UltimateCase:
    extremes: tuple[str, ...]  # those that fall on this instant, such as "max Fx"
    file: str
    loads: tuple[float, ...]  # Fx, Fy, Fz, Mx, My, Mz at the apex, times the load factor
    name: str = ""  # of a table's load case

    @property
    def label(self) -> str:
        return f"{self.name or Path(self.file).name} ({', '.join(self.extremes)})".removesuffix(" ()")


def cases_of(summaries: Sequence[RunSummary], load_factor: float) -> list[UltimateCase]:
    """At most one case for each of EXTREMES: those that fall on the same instant share one."""
    loads = np.array([summary.extremes for summary in summaries])  # runs, extremes, loads
    scores = [sign * loads[:, 2 * k + end, k] for k in range(6) for end, sign in enumerate((1.0, -1.0))]
    scores += [np.hypot(loads[:, row, y], loads[:, row, y + 1]) for row, y in ((12, 1), (13, 4))]
    instants: dict[tuple[int, tuple[float, ...]], list[str]] = {}
    for row, (name, score) in enumerate(zip(EXTREMES, scores, strict=True)):
        run = int(score.argmax())
        instants.setdefault((run, tuple((load_factor * loads[run, row]).tolist())), []).append(name)
    return [UltimateCase(tuple(names), summaries[run].file, case) for (run, case), names in instants.items()]
