"""A rotor of about 15 MW that needs no WISDEM: thin-airfoil lift and no induction, so closed forms hold."""

import numpy as np

from drivetrain_fatigue.physics.rotor.blade import PITCH_STEP, Blades
from drivetrain_fatigue.physics.rotor.response import Rotor
from drivetrain_fatigue.physics.rotor.schedule import Regulation

TIP, ROOT, CHORD, DENSITY, DRAG = 120.0, 20.0, 2.4, 1.225, 1.5


def simple_blades(tilt=6.0, cone=4.0, count=3, tip=TIP):
    nodes, weights = np.polynomial.legendre.leggauss(12)
    span, lengths = ROOT + 0.5 * (tip - ROOT) * (nodes + 1.0), 0.5 * (tip - ROOT) * weights
    twist, cone = np.arctan(tip / (9.0 * span)) - np.radians(8.0), np.radians(cone)
    share = np.linspace(0.0, 1.0, 201)
    inflow = np.arctan2(share, 1.0 - share)
    attack = inflow - twist[:, None, None] - PITCH_STEP * np.arange(51)[:, None]
    pressure = 0.5 * DENSITY * CHORD * lengths
    lift = pressure[:, None, None] * np.clip(2.0 * np.pi * attack, -1.4, 1.4)
    drag = np.outer(pressure, DRAG * np.sin(np.linspace(-np.pi, np.pi, 361)) ** 2)
    return Blades(
        count=count,
        tip_radius=tip * np.cos(cone),
        hub_height=150.0,
        tilt=np.radians(tilt),
        radius=span * np.cos(cone),
        offset=-span * np.sin(cone),
        cone=np.full(12, cone),
        twist=twist,
        least_pitch=0.0,
        turning=np.array([lift * np.cos(inflow), lift * np.sin(inflow)]),
        standing=np.array([0.0 * drag, drag]),
    )


def simple_rotor(shaving=1.0, **shape):
    return Rotor(simple_blades(**shape), Regulation(15.7e6, 9.0, 0.52, 0.79, shaving), 275e3, -1.5, 3.5e8)
