"""The shaft's fatigue, on cycles that are frozen at one design."""

from typing import Any

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.rollers.exact import RollerRating
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.fatigue.count import ShaftCount, StressedShaft, count_shaft
from drivetrain_fatigue.physics.shaft.fatigue.frozen import FROZEN_SAMPLES, FrozenCycles, freeze
from drivetrain_fatigue.physics.shaft.fatigue.nonlinear import NonlinearLoads, RollerLoads, of_the_beam_alone
from drivetrain_fatigue.physics.shaft.fatigue.share import RunShare
from drivetrain_fatigue.physics.shaft.fatigue.stations import FatigueModel


class ShaftFatigue(PureComponent):
    """Rainflow damage round the turning shaft, as a utilisation that is nearly linear in stress.

    It counts nothing itself, so it is a smooth function of its inputs. It is exact at the design where its cycles
    were frozen, and a little low far from there: call `freeze_at` at an optimum, and optimise again.
    `MainShaftAssembly` freezes them at the case's own design.

    Parameters
    ----------
    model : FatigueModel
        A case's `fatigue_model`.
    loads : LoadSet
        Time series with torque.

    Notes
    -----
    Takes the beam's inputs, `tilt` (deg) and `design_life` (years). Gives `constr_shaft_fatigue` (stations,), which
    passes up to 1. With rollers, the solved reactions' departure from the nominal springs is frozen with the cycles.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.cycles: FrozenCycles | None = None

    def initialize(self) -> None:
        self.options.declare("model", types=FatigueModel, recordable=False)
        self.options.declare("loads", types=LoadSet, recordable=False)

    def setup(self) -> None:
        model = self.options["model"]
        names = [*model.arrangement.beam_inputs, "tilt", "design_life"]
        self.takes(*names)
        desc = "Fatigue utilisation at the flange, beside each seat and along the span; at most 1"
        self.gives_array("constr_shaft_fatigue", (len(model.stations),), None, desc, names)

    def freeze_at(self, values: Any) -> None:
        """Count the cycles anew at a design.

        Parameters
        ----------
        values : Problem or mapping
            That holds the Group's variables at that design, in their own units.
        """
        model, loads = self.options["model"], self.options["loads"]
        system = RollerSystem.of(model.arrangement, values) if model.arrangement.roller_bearings else None
        self.freeze(count_at(model, RunShare.of(loads, FROZEN_SAMPLES), values, system))

    def freeze(self, count: ShaftCount) -> None:
        """Take the cycles of a count that is at hand."""
        self.cycles = None  # or two sets would be in memory at once
        self.cycles = freeze(count, RunShare.of(self.options["loads"], FROZEN_SAMPLES))

    def evaluate(self, values: Values) -> dict[str, Array]:
        if self.cycles is None:
            raise RuntimeError(f"{self.msginfo}: call freeze_at before it runs.")
        lines = self.options["model"].stress_lines(values, self.options["loads"].features)
        return {"constr_shaft_fatigue": self.cycles.utilisation(lines, values["design_life"])}


def count_at(
    model: FatigueModel,
    share: RunShare,
    values: Any,
    system: RollerSystem | None,
    rating: RollerRating | None = None,
) -> ShaftCount:
    """A fresh count. With rollers it is under the solved reactions, at the end of the play that does more damage."""
    arrangement, loads = model.arrangement, share.loads
    beam = {name: values[name].squeeze()[()] for name in (*arrangement.beam_inputs, "tilt")}
    lines = model.stress_lines(beam, loads.features)
    ends: list[NonlinearLoads] = (
        [RollerLoads.of(system, end, rating) for end in range(system.ends)]
        if system
        else [of_the_beam_alone(arrangement, beam, loads.features)]
    )
    counts = [count_shaft(StressedShaft(model, lines, nonlinear, loads.rows), share) for nonlinear in ends]
    return max(counts, key=lambda count: count.utilisation(1.0).max())
