"""Does it matter how load series become a life constraint? Table 12 and Figure 15 of Gupta & Nejad (2026).

    python examples/load_reduction.py [CASE] [--set KEY=VALUE] [--classes N] [--step H] [--out DIR]

Each method runs SLSQP once from each of the paper's four starts, without the restarts that `optimize` adds.
Every end is then rated on the exact load series. See docs/load_reduction.md.
"""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from matplotlib.axes import Axes

from drivetrain_fatigue import Case, InputError, LoadSet, read_case
from drivetrain_fatigue.cli.case_arguments import add_set_argument, changes_of
from drivetrain_fatigue.cli.common import EXIT_BAD_INPUT, table, tell
from drivetrain_fatigue.cli.report_arguments import add_report_arguments
from drivetrain_fatigue.components.chain import Chain
from drivetrain_fatigue.components.chained import ChainedComponent
from drivetrain_fatigue.components.parts import assembly_parts
from drivetrain_fatigue.files.atomic import to_json, write_files
from drivetrain_fatigue.physics.bearings.rows import (
    at_samples,
    equivalent_loads,
    radial_and_axial,
    rolling_rows,
)
from drivetrain_fatigue.physics.life.life_pass import damage_equivalent_load
from drivetrain_fatigue.report.page import Figure, Page, PageSection, Table
from drivetrain_fatigue.report.plots import legend_above
from drivetrain_fatigue.report.render import report_files
from drivetrain_fatigue.studies.prepare import prepare
from drivetrain_fatigue.studies.rating.model import assembly_chain, worst_values
from drivetrain_fatigue.studies.refusals import refuse_to_optimize
from drivetrain_fatigue.studies.sizing.search import Search

STARTS = ((1.25, 2.0), (3.75, 2.0), (1.25, 6.0), (3.75, 6.0))  # flange to MB1, and span: the paper's Table 10
FEASIBLE = 1e-4


@dataclass(frozen=True)
class Method:
    name: str
    classes: int | None = None  # of the histogram; None is the smooth DEL
    step: float | None = None  # of the forward differences, in metres; None is analytic gradients


@dataclass(frozen=True)
class Trial:
    method: str
    success: bool  # as SLSQP claims it
    message: str
    iterations: int
    evaluations: int  # of the model, with those for differences
    seconds: float
    mass: float
    violation: float  # of the worst constraint, on the exact load series
    path: list[tuple[float, float]]


class HistogramLoad(ChainedComponent):
    """Each row's equivalent load from equal classes of P between zero and its peak, counted at their middles."""

    def initialize(self) -> None:
        for name in ("case", "loads", "classes"):
            self.options.declare(name, recordable=False)

    def setup(self) -> None:
        self.rows = rolling_rows(self.options["case"].arrangement)
        self.add_input("row_influence", np.ones((len(self.rows), 3, len(self.options["loads"].features) + 1)))
        self.add_output("equivalent_load", shape=len(self.rows), units="N")

    def compute(self, inputs: Any, outputs: Any) -> None:
        loads, rpm, classes = self.options["loads"], self.options["case"].life_rpm, self.options["classes"]
        series, counts = [], []
        for block, repeats in zip(loads.blocks(), loads.repeats_per_year(rpm), strict=True):
            forces = at_samples(inputs["row_influence"], block)
            series.append(equivalent_loads(self.rows, *radial_and_axial(self.rows, forces)))
            counts.append(repeats * loads.revolutions_of(block))
        revolutions, sums = np.concatenate(counts), []
        for row, load in zip(self.rows, np.hstack(series), strict=True):
            if not np.isfinite(load.max()):
                raise np.linalg.LinAlgError("the bearing loads are not finite")
            counted, edges = np.histogram(load, classes, (0.0, load.max()), weights=revolutions)
            sums.append(counted @ (0.5 * (edges[1:] + edges[:-1])) ** row.exponent)
        outputs["equivalent_load"] = damage_equivalent_load(
            self.rows, np.array(sums), loads.revolutions_per_year(rpm)
        )


class Differenced(Chain):
    """The same model, with forward differences of `step` metres in place of its exact derivatives."""

    step = 1e-6

    def totals(self, outputs: Iterable[str], inputs: Sequence[str]) -> dict[str, np.ndarray]:
        here = {name: self[name].ravel() for name in outputs}
        columns: dict[str, list[np.ndarray]] = {name: [] for name in here}
        for moved, start in {name: self[name] for name in inputs}.items():
            for step in self.step * np.eye(len(start)):
                self.set({moved: start + step})
                for name, own in columns.items():
                    own.append((self[name].ravel() - here[name]) / self.step)
            self.set({moved: start})
        return {name: np.transpose(own) for name, own in columns.items()}


def model_for(method: Method, case: Case, loads: LoadSet) -> Chain:
    parts = assembly_parts(case, loads)
    if method.classes is not None:
        parts["fatigue"] = HistogramLoad(case=case, loads=loads, classes=method.classes)
    if method.step is None:
        return Chain(parts, case.values)
    model = Differenced(parts, case.values)
    model.step = method.step
    return model


def run_trial(method: Method, start: tuple[float, float], case: Case, loads: LoadSet) -> Trial:
    search = Search(model_for(method, case, loads), case.analysis, case.constraints)
    search.move_to(search.design | {"L_h1": np.array([start[0]]), "L_12": np.array([start[1]])})
    fatigue = search.model.parts["fatigue"]
    with mock.patch.object(fatigue, "compute", wraps=fatigue.compute) as counted:
        search.record()
        success = search.descend()

    exact = assembly_chain(case, loads)
    exact.set(search.design)
    worst = worst_values(exact, search.constraints)
    return Trial(
        method.name,
        success,
        search.message,
        iterations=len(search.history.steps) - 1,
        evaluations=counted.call_count,
        seconds=search.seconds,
        mass=search.mass,
        violation=max(0.0, *(each.excess(worst[each.name]) for each in search.constraints)),
        path=[
            (float(step.design["L_h1"][0]), float(step.design["L_12"][0])) for step in search.history.steps
        ],
    )


def methods(classes: int, step: float) -> list[Method]:
    return [
        Method("Histogram, differences", classes, step),
        Method("Smooth DEL, differences", None, step),
        Method("Smooth DEL, analytic"),
    ]


def by_method(trials: list[Trial]) -> Iterator[tuple[str, list[Trial]]]:
    return ((name, list(own)) for name, own in groupby(trials, lambda trial: trial.method))


def summary(trials: list[Trial]) -> list[list[str]]:
    """Iterations, evaluations and seconds are totals over the starts."""
    rows = [["Method", "Converged", "Feasible", "Iterations", "Evaluations", "Seconds", "Mass, t", "Spread"]]
    for name, own in by_method(trials):
        lightest, heaviest = min(each.mass for each in own), max(each.mass for each in own)
        rows.append(
            [
                name,
                f"{sum(each.success for each in own)} of {len(own)}",
                f"{sum(each.violation <= FEASIBLE for each in own)} of {len(own)}",
                str(sum(each.iterations for each in own)),
                str(sum(each.evaluations for each in own)),
                f"{sum(each.seconds for each in own):.1f}",
                f"{lightest / 1e3:.2f} to {heaviest / 1e3:.2f}",
                f"{100 * (heaviest / lightest - 1):.2g} %",
            ]
        )
    return rows


def draw_paths(axes: Axes, trials: list[Trial], every: list[Trial]) -> None:
    for number, trial in enumerate(trials, 1):
        (line,) = axes.plot(*np.transpose(trial.path), ".-", linewidth=1, label=f"Start {number}")
        axes.plot(*trial.path[0], "o", color=line.get_color(), markersize=8, markerfacecolor="white")
        axes.plot(*trial.path[-1], "*", color=line.get_color(), markersize=13)
    reach = 1.05 * np.max([point for trial in every for point in trial.path], axis=0)
    axes.set(xlabel="Flange to MB1, m", ylabel="Span, m", xlim=(0, reach[0]), ylim=(0, reach[1]))
    legend_above(axes, 4)


def page_of(case: Case, trials: list[Trial]) -> Page:
    header, *rows = summary(trials)
    ends = [
        [
            each.method,
            f"{each.path[0][0]:g}, {each.path[0][1]:g}",
            each.message,
            str(each.iterations),
            f"{each.mass / 1e3:.2f}",
            f"{each.violation:.1e}",
        ]
        for each in trials
    ]
    tables = [
        Table("Totals over the starts", header, rows),
        Table(
            "Each start",
            ["Method", "Start, m", "SLSQP's message", "Iterations", "Mass, t", "Violation"],
            ends,
            left=3,
        ),
    ]
    figures = [
        Figure(
            f"paths_{number}", f"{name}: from circle to star.", partial(draw_paths, trials=own, every=trials)
        )
        for number, (name, own) in enumerate(by_method(trials), 1)
    ]
    return Page("Load reduction", case.name, [PageSection("Result", tables), PageSection("Paths", figures)])


def study(args: argparse.Namespace) -> None:
    if args.classes < 1 or not 0 < args.step < 1:
        raise InputError("--classes must be at least 1, and --step between 0 and 1 m.")
    case, loads = prepare(read_case(*args.case, changes=changes_of(args)))
    refuse_to_optimize(case)
    if case.arrangement.roller_bearings:
        raise InputError("This study is of ISO 281's equivalent load. Remove the bearings' `rollers`.")
    if case.scope != "assembly" or not {"L_h1", "L_12"} <= {each.name for each in case.analysis.variables}:
        raise InputError(
            "The starts need `scope: assembly`, with distance_hub_mb and distance_mb_mb as variables."
        )
    trials = []
    for method in methods(args.classes, args.step):
        for start in STARTS:
            trials.append(run_trial(method, start, case, loads))
            tell(f"{method.name}, from {start}: {trials[-1].mass / 1e3:.2f} t. {trials[-1].message}")
    print(table(summary(trials)))
    stem = args.out / "load_reduction"
    files = report_files(page_of(case, trials), stem, args.report, args.plots)
    write_files(
        files | {stem.with_suffix(".json"): to_json([asdict(each) for each in trials])}, case.input_paths
    )


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("case", nargs="*", metavar="CASE", help="the built-in example if left out")
    add_set_argument(parser)
    parser.add_argument("--classes", type=int, default=100, help="load classes in the histogram (100)")
    parser.add_argument(
        "--step", type=float, default=1e-6, help="step of the forward differences in m (1e-6)"
    )
    parser.add_argument(
        "--out", type=Path, default=Path("outputs"), metavar="DIR", help="folder for the files"
    )
    add_report_arguments(parser)
    try:
        study(parser.parse_args(argv))
    except InputError as error:
        tell(f"error: {error}")
        return EXIT_BAD_INPUT
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
