"""The beam against Frame3DD, closed forms, published values and its own symmetries."""

from dataclasses import replace

import numpy as np
import pytest

from drivetrain_fatigue import read_case
from drivetrain_fatigue.physics.bearings.rows import at_samples
from drivetrain_fatigue.physics.constants import GRAVITY
from drivetrain_fatigue.physics.samples import HUB_FEATURES, MOTION_FEATURES
from drivetrain_fatigue.physics.shaft.beam import Beam, Support, solve_beam, solve_reactions
from drivetrain_fatigue.physics.shaft.frame3dd import UnsoundShaft, solve_frame3dd
from drivetrain_fatigue.physics.shaft.gearbox import gearbox_influence
from drivetrain_fatigue.physics.shaft.geometry import END, MB1, MB2, Material, Shaft, mass_properties
from drivetrain_fatigue.physics.shaft.influence import influence
from drivetrain_fatigue.physics.shaft.springs import MIRROR, RIGID, Springs
from drivetrain_fatigue.physics.shaft.stress import ultimate_response
from tests.support import ARRANGEMENTS, KRATHE_MB2, TABLE_2, case_of, example_loads, physics_values

ALL_FEATURES = HUB_FEATURES + MOTION_FEATURES
STANDARD = [name for name in ARRANGEMENTS if "published" not in name]
STEEL = Material(205e9, 80e9, 7850.0)
TUBE = Shaft(1.0, 3.0, 0.5, np.full(2, 2.0), np.full(2, 0.2))


def assert_close(actual, expected, tolerance):
    """Against the largest entry, as some are zero."""
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        ((0.310, 1.721, [3.440, 3.204], [0.087, 0.082]), [[41.743, -53.056], [-43.103, 47.923]]),
        ((0.438, 2.153, [1.686, 3.552], [0.466, 0.004]), [[39.842, -51.192], [-41.202, 46.243]]),
    ],
)
@pytest.mark.parametrize("solver", [solve_beam, solve_frame3dd])
def test_reference_reactions_at_the_papers_designs(design, expected, solver):
    case = case_of("standard")
    names = ("L_h1", "L_12", "lss_diameter", "lss_wall_thickness")
    values = case.values | dict(zip(names, map(np.array, design), strict=True)) | {"hub_offset": 0.0}
    reactions = ultimate_response(case.arrangement, values, TABLE_2[:, None], solver).reactions
    np.testing.assert_allclose(reactions[:, 1:3, 0] / 1e6, expected, rtol=2e-4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_random_designs_agree_with_frame3dd(name, seed):
    case = case_of(name)
    loads = TABLE_2[:, None] * np.random.default_rng(seed).uniform(-1, 1, (6, 3))
    loads[:, 0] = 0.0  # weight alone
    ours, theirs = (
        ultimate_response(case.arrangement, physics_values(case, seed), loads, solver)
        for solver in (solve_beam, solve_frame3dd)
    )
    for field, expected in vars(theirs).items():
        for load_case in range(3):
            assert_close(getattr(ours, field)[..., load_case], expected[..., load_case], 1e-3)


@pytest.mark.parametrize("name", ["platform_motion", "downwind", "full_matrix"])
def test_every_unit_load_agrees_with_frame3dd(name):
    case = case_of(name)
    beam, stations = case.arrangement.beam(physics_values(case, 5)), np.linspace(0, 1, 3)
    ours, theirs = solve_beam(beam, stations).reactions, solve_frame3dd(beam, stations).reactions
    for column in range(ours.shape[-1]):
        assert_close(ours[..., column], theirs[..., column], 1e-3)


def test_frame3dd_is_kept_from_a_shaft_that_would_end_the_process(capfd):
    beam = case_of("standard").arrangement.beam(case_of("standard").values)
    with pytest.raises(UnsoundShaft, match="thicker than the radius"):
        solve_frame3dd(replace(beam, shaft=replace(TUBE, wall=np.array([0.2, 1.5]))), np.linspace(0, 1, 2))
    with pytest.raises(UnsoundShaft, match="finite"):
        solve_frame3dd(replace(beam, shaft=replace(TUBE, L_12=np.nan)), np.linspace(0, 1, 2))
    solve_frame3dd(beam, np.linspace(0, 1, 2))
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", STANDARD)
def test_reactions_balance_the_loads_and_the_weights(name):
    case = case_of(name)
    values, away = physics_values(case, 7), 1.0 if case.arrangement.upwind else -1.0
    beam, hub = case.arrangement.beam(values), np.random.default_rng(7).normal(size=5) * 1e6
    shaft, (body,) = mass_properties(beam.shaft, 7850.0), beam.masses
    tilt = np.radians(values["tilt"])
    gravity = GRAVITY * np.array([away * np.sin(tilt), 0.0, -np.cos(tilt)])
    reactions = influence(case.arrangement, values, HUB_FEATURES) @ [*hub, 1.0]
    acting = [
        (-values["hub_offset"], hub),
        (shaft.centre, [*shaft.mass * gravity, 0, 0]),
        (beam.shaft.nodes[body.node] + body.offset, [*body.mass * gravity, 0, 0]),
        *(
            (beam.shaft.nodes[s.node] + s.offset, each)
            for s, each in zip(beam.supports, reactions, strict=True)
        ),
    ]
    force = sum(np.array(load[:3]) for _, load in acting)
    moment = sum(np.cross([away * x, 0, 0], load[:3])[1:] + load[3:] for x, load in acting)
    np.testing.assert_allclose([*force, *moment], 0.0, atol=1e-2)


@pytest.mark.parametrize("name", STANDARD)
def test_a_mirrored_turbine_has_mirrored_reactions_and_the_same_stress(name):
    case = case_of(name)
    values, arrangement = physics_values(case, 2), case.arrangement
    bearings = tuple(replace(each, springs=each.springs.mirrored()) for each in arrangement.bearings)
    mirrored = replace(arrangement, upwind=not arrangement.upwind, bearings=bearings)
    signs = np.array(
        [*MIRROR, -1, 1, -1, 1, 1, -1, -1, 1]
    )  # pitch and the angular accelerations turn round too
    expected = MIRROR[:, None] * influence(arrangement, values, ALL_FEATURES) * signs
    assert_close(influence(mirrored, values, ALL_FEATURES), expected, 1e-12)
    stress = ultimate_response(arrangement, values, TABLE_2[:, None]).von_mises
    mirrored_loads = (TABLE_2 * np.insert(MIRROR, 3, 1.0))[:, None]
    np.testing.assert_allclose(
        ultimate_response(mirrored, values, mirrored_loads).von_mises, stress, rtol=1e-9
    )


def test_results_do_not_depend_on_the_unit_of_length():
    def reactions(metre):
        shaft = Shaft(
            1.0 * metre, 3.0 * metre, 0.5 * metre, np.array([2, 3]) * metre, np.array([0.3, 0.1]) * metre
        )
        supports = [
            Support(MB1, Springs.uncoupled(radial=4e10 / metre)),
            Support(MB2, Springs.uncoupled(RIGID, tilt=3e10 * metre)),
        ]
        material = Material(205e9 / metre**2, 80e9 / metre**2, 7850.0 / metre**3)
        loads = np.array([1e6, 2e6, 3e6, 4e6 * metre, 5e6 * metre, 1, 0, -9, 0, 0])
        return (
            solve_reactions(Beam(shaft, material, supports, (), 2.0 * metre))
            @ loads
            / [1, 1, 1, metre, metre]
        )

    assert_close(reactions(1000.0), reactions(1.0), 1e-9)


def test_turning_the_loads_about_the_shaft_turns_the_reactions():
    case = case_of("standard")
    coefficients = influence(case.arrangement, physics_values(case, 3), HUB_FEATURES)[..., :5]
    turn = np.eye(5)
    turn[1:3, 1:3] = turn[3:, 3:] = [[np.cos(0.7), -np.sin(0.7)], [np.sin(0.7), np.cos(0.7)]]
    assert_close(coefficients @ turn, turn @ coefficients, 1e-12)


@pytest.mark.parametrize("formulation", ["standard", "published"])
def test_zero_tilt_stiffness_gives_the_pinned_beam(formulation):
    case = read_case(changes={"formulation": formulation, "bearings.mb2.tilt_stiffness": 0})
    values = physics_values(case, 4)
    overhang, span = values["hub_offset"] + values["L_h1"], values["L_12"]
    fx, fy, fz, my, mz = hub = np.array([1.0, 2.0, 3.0, 4.0, 5.0])
    first = np.array([0, (mz - fy * (overhang + span)) / span, (-my - fz * (overhang + span)) / span, 0, 0])
    reactions = influence(case.arrangement, values, HUB_FEATURES)[..., :5] @ hub
    assert_close(reactions, [first, -first - [fx, fy, fz, 0, 0]], 1e-12)


@pytest.mark.parametrize("shear", [False, True])
def test_a_tilt_spring_takes_the_moment_that_slope_deflection_gives(shear):
    stiffness, span, section = 3e10, TUBE.L_12, TUBE.section_at(0.0)
    bending, sliding = span / (STEEL.E * section.second_moment), shear / (STEEL.G * section.shear_area * span)
    supports = [Support(MB1, Springs.uncoupled()), Support(MB2, Springs.uncoupled(RIGID, tilt=stiffness))]
    carried_over = solve_reactions(Beam(TUBE, STEEL, supports, shear=shear))[1, 4, 4]
    assert carried_over == pytest.approx((bending / 6 - sliding) / (bending / 3 + sliding + 1 / stiffness))


def test_a_single_bearing_turns_by_its_moment_over_its_stiffness():
    support = Support(MB1, Springs.uncoupled(RIGID, tilt=5e10))
    motion = solve_beam(Beam(replace(TUBE, L_12=0.0), STEEL, [support]), np.ones(1)).displacements
    assert motion[END, [1, 4], 4] == pytest.approx([TUBE.tail / 5e10, 1 / 5e10], rel=1e-9, abs=0)


def test_coupled_springs_on_two_pins_move_the_shaft_but_keep_its_reactions():
    rigid, sprung = (
        read_case(changes={"bearings.mb2": {"type": "SRB"} | own}) for own in ({}, {"stiffness": KRATHE_MB2})
    )
    pinned, response = (
        solve_beam(case.arrangement.beam(case.values), np.ones(1)) for case in (rigid, sprung)
    )
    assert_close(response.reactions, pinned.reactions, 1e-9)
    assert_close(response.displacements[MB2, :3], -np.linalg.solve(KRATHE_MB2, pinned.reactions[1, :3]), 1e-9)


STIRLING_TABLE_A1 = [
    ((268017, -8425.5, -319983, 967552, -233426), [-73928, 212450], [-18735, 318080]),
    ((253819, -15968, -314370, 1077000, -10570), [25024, 160380], [18955, 285960]),
    ((217225, -8469.5, -330719, 822305, 776455), [312340, 287540], [108690, 365530]),
]


@pytest.mark.parametrize(("hub", "dsrb", "dtrb"), STIRLING_TABLE_A1)
def test_three_point_suspension_gives_stirlings_table_a1(hub, dsrb, dtrb):
    for bearing, expected, tolerance in (
        ({"type": "SRB"}, dsrb, 1e-4),
        ({"type": "TRB2", "tilt_stiffness": [145e6, 392e6]}, dtrb, 1e-2),
    ):
        gearbox = {"mass": 392280 / GRAVITY, "radial_stiffness": 8e7}
        changes = {"bearings.mb1": bearing, "DrivetrainFatigue.gearbox": gearbox, "beam": "euler_bernoulli"}
        case = read_case(changes=ARRANGEMENTS["three_point"] | changes)
        values = case.values | {"L_h1": 2.145, "L_12": 2.615, "hub_offset": 0.0, "tilt": 0.0, "lss_rho": 0.0}
        values |= {"lss_diameter": np.full(2, 0.4), "lss_wall_thickness": np.full(2, 0.2)}
        reactions = influence(case.arrangement, values, HUB_FEATURES) @ [*hub, 1.0]
        assert reactions[0, 1:3] == pytest.approx(expected, rel=tolerance)
        # The mounts hold what the shaft passes on, and the gearbox's weight.
        passed = gearbox_influence(case.arrangement, values, HUB_FEATURES) @ [*hub, 1.0]
        assert_close(passed + np.array([0, 0, -392280, 0, 0]), -reactions[1], 1e-9)


def test_direct_drive_reactions_are_krathes_equations():
    """Eq. 1 to 5 of the paper on wakes with its Table 5, and the shaft's mass added as its text says."""
    geometry = {"distance_hub_mb": 1.0, "distance_mb_mb": 1.2, "uptilt": 6.0}
    changes = {
        "drivetrain.outer_shape": geometry,
        "lss.diameter": [3.0, 3.0],
        "lss.wall_thickness": [0.1, 0.1],
        "generator_rotor": {"mass": 130349.0, "inertia": 972877.0, "offset": 0.58},
    }
    case = read_case(changes=ARRANGEMENTS["platform_motion"] | ARRANGEMENTS["locating_upwind"] | changes)
    loads, coefficients = example_loads(True), influence(case.arrangement, case.values, ALL_FEATURES)
    overhang, span, inertia, masses = 4.97, 1.2, 972877.0, [(130349.0, 0.58), (15733.0, 0.1)]
    for block in loads.blocks():
        s = dict(zip(loads.rows, block.astype(float), strict=True))
        phi = np.radians(6.0) + np.arcsin(s["sin_pitch"])
        down, spin = s["az"] + GRAVITY * np.cos(phi), inertia * s["alpha_y"]
        fz1 = (
            -s["My"] - s["Fz"] * (overhang + span) + sum(m * down * (span - x) for m, x in masses) + spin
        ) / span
        fz2 = (s["My"] + s["Fz"] * overhang + sum(m * down * x for m, x in masses) - spin) / span
        fy1, fy2 = (s["Mz"] - s["Fy"] * (overhang + span)) / span, (-s["Mz"] + s["Fy"] * overhang) / span
        fx1 = -s["Fx"] + sum(m for m, _ in masses) * (s["ax"] - GRAVITY * np.sin(phi))
        krathe = np.array([[fx1, fy1, fz1], [0 * fx1, fy2, fz2]])

        # The paper leaves out sideways inertia. Without it we are equal, and with it we differ by just that.
        in_plane = block * ~np.isin(loads.rows, ["ay", "alpha_z"])[:, None]
        np.testing.assert_allclose(at_samples(coefficients, in_plane)[:, :3], krathe, atol=10.0)
        krathe[0, 1] += (sum(m * s["ay"] * (span - x) for m, x in masses) - inertia * s["alpha_z"]) / span
        krathe[1, 1] += (sum(m * s["ay"] * x for m, x in masses) + inertia * s["alpha_z"]) / span
        np.testing.assert_allclose(at_samples(coefficients, block)[:, :3], krathe, atol=10.0)
