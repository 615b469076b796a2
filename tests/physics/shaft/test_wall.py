"""Buckling and the seats, against other programs' values."""

import numpy as np
import pytest

from drivetrain_fatigue.physics.shaft.buckling import interaction
from drivetrain_fatigue.physics.shaft.geometry import Section
from drivetrain_fatigue.physics.shaft.seat import Seat
from tests.physics.shaft.reference import REFERENCE


@pytest.mark.parametrize("case", REFERENCE["shell_buckling"]["cases"])
def test_buckling_equals_wisdems_and_the_load_ratio_makes_the_sum_one(case):
    def at(share):
        sizes = (
            case["r"],
            case["t"],
            case["length"],
            share * case["sigma"],
            share * case["tau"],
            205e9,
            485e6,
        )
        return interaction(*map(np.array, sizes))

    assert at(1.0).total == pytest.approx(case["sum"], rel=REFERENCE["shell_buckling"]["tolerance"])
    assert at(1.0 / at(1.0).load_ratio).total == pytest.approx(1.0, rel=1e-9)


@pytest.mark.parametrize("source", ["seat_finite_elements", "seat_series"])
def test_a_seat(source):
    given, known = REFERENCE["seat_finite_elements"]["input"], REFERENCE[source]
    seat = Seat(Section(given["D"], given["t"]), given["length"], given["at"], given["width"])
    found = {
        "ovalisation": seat.ovalisation(205e9),
        "mean_inward_motion": seat.mean_inward_motion(205e9),
        "hoop_stress": seat.hoop_stress,
    }
    assert {key: given["load"] * found[key] for key in known["expect"]} == pytest.approx(
        known["expect"], rel=known["tolerance"]
    )
