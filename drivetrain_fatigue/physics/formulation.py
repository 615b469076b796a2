"""The two formulations: ours, and Gupta & Nejad's (2026) equations as printed."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.shaft.beam import Beam, applied_loads, lever, solve_reactions
from drivetrain_fatigue.physics.shaft.geometry import MB2
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X


@dataclass(frozen=True)
class Formulation:
    """Every place where the two differ. Other code reads these fields, and never asks which one it has."""

    name: str
    reactions: Callable[[Beam, Array], Array]  # for bearing life, from the beam and its mixes of unit loads
    stress_beam: Callable[[Beam], Beam]  # the beam that ultimate loads act on
    stations: int  # on each segment, at which stress is checked
    trapezoid_mass: bool  # the shaft's mass by the trapezoid rule, as WISDEM has it
    rates_rows: bool  # a TRB2's two rows carry its moment
    at_rated_speed: bool  # every bin's life is counted at the rated speed
    only_the_papers_layout: bool  # geared, on two rigid bearings, with a tilt spring at MB2 alone
    caution: str = ""  # shown with every result


def _stepped_and_rigid(beam: Beam) -> Beam:
    """The paper's stress model has prismatic elements, and is rigid where MB2 reacts a moment."""
    supports = [replace(support, springs=support.springs.rigid_in_tilt()) for support in beam.supports]
    return replace(beam, shaft=replace(beam.shaft, stepped=True), supports=supports)


def _as_it_is(beam: Beam) -> Beam:
    return beam


def published_reactions(beam: Beam, cases: Array) -> Array:
    """Eq. 19 to 21, shaped like `Response.reactions`. The shaft is weightless and takes EI from MB2."""
    shaft, (first, second) = beam.shaft, beam.supports
    mb2_position = shaft.nodes[MB2]
    about_mb2 = lever(mb2_position) @ applied_loads(beam).sum(0)
    rigidity = beam.material.E * shaft.section_at(mb2_position).second_moment

    def arm(axis: int) -> Array:
        return shaft.L_12 * (1.0 + second.springs.diagonal[axis] * shaft.L_12 / (3.0 * rigidity))

    nothing = np.zeros(about_mb2.shape[1])
    thrust = -about_mb2[X] if first.springs.holds[X] else nothing
    mb1 = dual.stack(
        [thrust, about_mb2[ABOUT_Z] / arm(ABOUT_Z), -about_mb2[ABOUT_Y] / arm(ABOUT_Y), nothing, nothing]
    )
    mb2 = -(about_mb2 + lever(shaft.L_12) @ mb1) * second.springs.holds[:, None]
    return dual.stack([mb1, mb2]) @ cases


STANDARD = Formulation(
    "standard",
    solve_reactions,
    _as_it_is,
    stations=13,
    trapezoid_mass=False,
    rates_rows=True,
    at_rated_speed=False,
    only_the_papers_layout=False,
)
PUBLISHED = Formulation(
    "published",
    published_reactions,
    _stepped_and_rigid,
    stations=2,
    trapezoid_mass=True,
    rates_rows=False,
    at_rated_speed=True,
    only_the_papers_layout=True,
    caution="The published formulation can understate stress and bearing loads. Use `standard` for a design.",
)
FORMULATIONS = {each.name: each for each in (STANDARD, PUBLISHED)}
