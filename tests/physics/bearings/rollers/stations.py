"""The same bearings the usual way, in vectorised NumPy: a sum over stations round the ring and laminae.

It is written from the equations in N and mm, and shares no code with the product.
"""

import numpy as np

LAMINAE = 30
TO_MM = np.array([1e3, 1e3, 1e3, 1.0, 1.0])  # from SI, for displacements
LOAD_TO_MM = 1e3 / TO_MM


class StationBearing:
    """`kind` is CRB, TRB, TRB2, SRB or CARB, and `alpha` is in radians."""

    def __init__(
        self, kind, Dwe, Lwe, Z, Dpw, C, alpha=0.0, clearance=0.0, spacing=0.0, side=1.0, stations=24
    ):
        sin, cos, spherical = np.sin(alpha), np.cos(alpha), kind in ("SRB", "CARB")
        sides = np.array([1.0, -1.0] if kind in ("TRB2", "SRB") else [side])[:, None]
        phi, k = 2 * np.pi * np.arange(stations) / stations, np.arange(1, LAMINAE + 1)
        self.x, self.rows, self.stations = (2 * k - LAMINAE - 1) * Lwe / (2 * LAMINAE), len(sides), stations
        zero = 0.0 * sides * phi
        tilt = np.stack([zero, zero, zero, zero - np.sin(phi), zero + np.cos(phi)], -1) * (not spherical)
        approach = np.stack(
            [zero + sides * sin, zero + cos * np.cos(phi), zero + cos * np.sin(phi), zero, zero], -1
        )
        approach -= (sides * (spacing * cos + Dpw * sin) / 2)[..., None] * tilt
        self.approach, self.tilt = approach.reshape(-1, 5), tilt.reshape(-1, 5)
        if spherical:
            profile = self.x**2 / 2 * (1 / 0.97 - 1) / (Dpw / (2 * cos) + Dwe / 2)
        elif kind == "CRB" and Lwe > 2.5 * Dwe:
            profile = (
                -0.0005
                * Dwe
                * np.log(1 - (np.maximum(2 * abs(self.x) - Lwe + 2.5 * Dwe, 0) / (2.5 * Dwe)) ** 2)
            )
        else:
            profile = -(0.00035 if kind == "CRB" else 0.00045) * Dwe * np.log(1 - (2 * self.x / Lwe) ** 2)
        self.drop = clearance * (sin if kind.startswith("TRB") else cos) / 2 + 2 * profile
        self.c, self.weight = 35948 * Lwe ** (8 / 9) / LAMINAE, Z / stations
        g = Dwe * cos / Dpw
        r, share = (
            1.038 * ((1 - g) / (1 + g)) ** (143 / 108),
            C / (0.83 * Z * cos * (self.rows * LAMINAE) ** (7 / 9)),
        )
        self.capacities = share * (1 + r**4.5) ** (2 / 9) / 0.378, share * (1 + r**-4.5) ** (2 / 9) / 0.364
        self.riser = 1 - 0.01 / np.log(1.985 * abs(2 * k - LAMINAE - 1) / (2 * LAMINAE - 2))
        self.to_bearing_load, self.area = 0.323 * self.rows * Z * LAMINAE * cos, Lwe * Dwe * (1 - g) / LAMINAE
        one, other = self.approach[:, :, None], self.tilt[:, :, None]
        self.outer = [(a * b.mT).reshape(-1, 25) for a, b in ((one, one), (one, other), (other, other))]
        self.outer[1] = self.outer[1] + (other * one.mT).reshape(-1, 25)

    def squeeze(self, u):
        """Points by rollers by laminae."""
        return np.maximum(
            (u @ self.approach.T)[..., None] + (u @ self.tilt.T)[..., None] * self.x - self.drop, 0.0
        )

    def response(self, u):
        """Energy, load and stiffness at each point."""
        squeeze = self.squeeze(u)
        root = np.cbrt(np.cbrt(squeeze, out=np.zeros_like(squeeze), where=squeeze > 0))
        lamina, scale = root * squeeze, self.c * self.weight
        powers = self.x[:, None] ** np.arange(3)
        loads, slopes = lamina @ powers[:, :2], root @ powers
        load = loads[..., 0] @ self.approach + loads[..., 1] @ self.tilt
        stiffness = sum(slopes[..., order] @ self.outer[order] for order in range(3)).reshape(-1, 5, 5)
        return (
            scale * 9 / 19 * np.einsum("prk,prk->p", lamina, squeeze),
            scale * load,
            scale * 10 / 9 * stiffness,
        )

    def lamina_loads(self, u):
        return self.c * self.squeeze(u) ** (10 / 9)

    def pressure(self, u):
        return 271 * np.sqrt(self.lamina_loads(u).max((1, 2)) / self.area)

    def life(self, u, a_iso=None, outer_ring_turns=False):
        """Millions of turns. `a_iso` is a function of each lamina's equivalent bearing load."""
        q = (self.riser * self.lamina_loads(u)).reshape(len(u), self.rows, self.stations, LAMINAE)
        fourth = np.square(np.square(q))
        turning, standing = fourth.mean(2) ** 1.125, (fourth * np.sqrt(q)).mean(2)
        (inner, outer), (qci, qce) = (
            (standing, turning) if outer_ring_turns else (turning, standing),
            self.capacities,
        )
        terms = inner / qci**4.5 + outer / qce**4.5
        if a_iso:
            t = (1.038 * qci / qce) ** 4.5
            terms = (
                terms
                * a_iso(self.to_bearing_load * ((inner + t * outer) / (1 + t)) ** (2 / 9) + 1e-9) ** -1.125
            )
        return (terms.sum((1, 2)) + 1e-100) ** (-8 / 9)


def like(contact, play, stations=24):
    """The station model of one of the product's bearings."""
    rollers = contact.model.rollers
    bearing = StationBearing(
        contact.model.type.name,
        1e3 * rollers.diameter,
        1e3 * rollers.length,
        contact.count,
        1e3 * contact.pitch_diameter,
        contact.C,
        np.radians(rollers.contact_angle),
        1e3 * play,
        1e3 * contact.model.row_spacing(contact.width),
        contact.sides[0],
        stations,
    )
    if contact.outer_ring_turns:  # the inner ring then moves against the outer one the other way
        bearing.approach, bearing.tilt = -bearing.approach, -bearing.tilt
    return bearing


def solve(bearings, shaft, applied, start=None, tolerance=1e-7):
    """Damped Newton on the energy, for all points at once. In N and mm; `applied` is points by n."""
    size, arms = len(shaft), np.tile([1.0, 1.0, 1.0, 1e3, 1e3], len(bearings))

    def state(u, load):
        energy, residual = np.einsum("pi,pi->p", 0.5 * u @ shaft - load, u), u @ shaft - load
        hessian, strain = np.tile(shaft, (len(u), 1, 1)), 0.0
        for bearing, own in zip(bearings, (slice(0, 5), slice(5, 10)), strict=False):
            stored, force, stiffness = bearing.response(u[:, own])
            strain, residual[:, own], hessian[:, own, own] = (
                strain + stored,
                residual[:, own] + force,
                hessian[:, own, own] + stiffness,
            )
        return energy + strain, residual, hessian, strain

    u = np.zeros_like(applied) if start is None else np.broadcast_to(start, applied.shape).copy()
    active, (energy, residual, hessian, strain) = np.arange(len(u)), state(u, applied)
    for _ in range(200):
        damping = 1e-5 + 0.25 * np.abs(residual / arms).sum(1)
        move = -np.linalg.solve(hessian + damping[:, None, None] * np.diag(arms**2), residual[..., None])[
            ..., 0
        ]
        going = -np.einsum("pi,pi->p", move, residual) > tolerance**2 * strain
        u[active] += move
        active, move, before = active[going], move[going], energy[going]
        if not len(active):
            return u.reshape(-1, size)
        energy, residual, hessian, strain = state(u[active], applied[active])
        while (back := np.flatnonzero((energy > before) & (np.einsum("pi,pi->p", move, residual) > 0))).size:
            move[back] *= 0.5
            u[active[back]] -= move[back]
            energy[back], residual[back], hessian[back], strain[back] = state(
                u[active[back]], applied[active[back]]
            )
    raise RuntimeError("no equilibrium")


def solve_in_si(bearings, shaft, applied, start=None, tolerance=1e-7):
    """The product's matrices, with `applied` as n by points. The displacements stay in mm."""
    motion, load = (np.tile(factors, len(bearings)) for factors in (TO_MM, LOAD_TO_MM))
    return solve(bearings, load[:, None] * shaft / motion, applied.T * load, start, tolerance)
