"""The bedplate and the nose against Frame3DD and statics, and their components' partials."""

import numpy as np
import pyframe3dd
import pytest

from drivetrain_fatigue.components.nacelle import NACELLE_VARIABLES, NacelleFrame
from drivetrain_fatigue.physics.constants import GRAVITY
from drivetrain_fatigue.physics.nacelle import bedplate, nose
from drivetrain_fatigue.physics.nacelle.frame import frame_of
from drivetrain_fatigue.studies.rating.model import assembly_chain
from drivetrain_fatigue.wisdem_adapter.true_loads import TrueLoads
from tests.support import alone, assert_partials, case_of, example_loads

LAYOUTS = ["standard", "back_to_back", "single_bearing", "three_point", "downwind", "direct_drive"]
RIGID, MASSES = 1e30, [name for name in NACELLE_VARIABLES if name.endswith("_mass")]


def design(name, **changes):
    case = case_of(name)
    chain = assembly_chain(case, example_loads(case.section["platform_motion"]))
    chain.set({key: np.array([value]) for key, value in changes.items() if key in case.values})
    values = {key: np.array(own.val) for key, own in NACELLE_VARIABLES.items()} | {"gearbox_mass": 1.4e5}
    values |= case.values | {"L_generator": 3.0} | changes
    values |= {key: chain[key] for key in ("ultimate_reactions", "M_hub", "F_hub")}
    sized = ("msa_mass", "lss_mass", "mb1_mass", "mb2_mass", "mb1_load_centre", "mb2_load_centre")
    return case, values | {key: chain[key][0] for key in sized if key in chain}


def by_frame3dd(points, ends, sections, fixed, loaded, forces, shear=True):
    """`sections` holds each element's A, Asy, Asz, J, Iy, Iz, E, G and density."""
    count = len(ends)
    nodes = pyframe3dd.NodeData(np.arange(len(points)) + 1, *np.array(points).T.copy(), np.zeros(len(points)))
    held = pyframe3dd.ReactionData(np.array(fixed) + 1, *np.full((6, len(fixed)), RIGID), rigid=RIGID)
    *stiffness, density = np.array(sections, dtype=float).T.copy()
    elements = pyframe3dd.ElementData(
        np.arange(count) + 1, *(np.array(ends).T + 1), *stiffness, np.zeros(count), density
    )
    frame, case = (
        pyframe3dd.Frame(nodes, held, elements, pyframe3dd.Options(shear, False, -1)),
        pyframe3dd.StaticLoadCase(0.0, 0.0, -GRAVITY),
    )
    case.changePointLoads(np.array(loaded) + 1, *np.array(forces).T.copy())
    frame.addLoadCase(case)
    return frame.run()[:2]


@pytest.mark.parametrize("span", [1.6, 5.2, 7.9])
def test_the_bedplate_against_frame3dd(span):
    case, values = design("standard", L_12=span)
    plate = bedplate.Bedplate(case.arrangement, values)
    beam, x = plate.beam, np.sort(np.append(-plate.ahead, 0.0))
    assert np.abs(plate.ahead).min() > bedplate.SPREAD * values["D_top"]
    count, node = len(x), np.searchsorted(x, -plate.ahead)
    points = [(along, side * 0.25 * values["D_top"], 0.0) for side in (1, -1, 0) for along in x]
    ends = [(side * count + at, side * count + at + 1) for side in range(2) for at in range(count - 1)]
    section = [
        beam.area,
        *beam.shear_areas,
        beam.J,
        beam.Iy,
        beam.Iz,
        values["bedplate_E"],
        values["bedplate_G"],
    ]
    sections = [[*section, values["bedplate_rho"]]] * len(ends) + [[*[1e4] * 6, *section[6:], 1e-12]] * (
        2 * count
    )
    ends += [(2 * count + at, side * count + at) for side in range(2) for at in range(count)]
    loaded = (
        2 * count
        + node[[bedplate.GENERATOR, bedplate.HIGH_SPEED_SHAFT, bedplate.GEARBOX, bedplate.MB2, bedplate.MB1]]
    )
    root = int(np.flatnonzero(x == 0.0)[0])
    moved, forces = by_frame3dd(
        points, ends, sections, root + count * np.arange(3), loaded, plate.nodal_loads[..., 0]
    )

    at = 2 * count + node[bedplate.MB1]
    expected = (
        np.linalg.norm([moved.dx[0, at], moved.dy[0, at], moved.dz[0, at]]),
        np.hypot(moved.dyrot[0, at], moved.dzrot[0, at]),
    )
    assert np.ravel(plate.motion(bedplate.MB1)) == pytest.approx(expected, rel=0.01)
    Nx, Vy, Vz, Txx, Myy, Mzz = (
        np.abs(getattr(forces, name)[0, : 4 * (count - 1)])
        for name in ("Nx", "Vy", "Vz", "Txx", "Myy", "Mzz")
    )
    normal = Nx / beam.area + 0.5 * (Myy * beam.height / beam.Iy + Mzz * beam.width / beam.Iz)
    shear = 2.0 * (Vy / beam.shear_areas[0] + Vz / beam.shear_areas[1]) + 1.28 * beam.flange * Txx / beam.J
    assert plate.response.von_mises.max() == pytest.approx(
        np.sqrt(normal**2 + 3.0 * shear**2).max(), rel=0.01
    )


def test_the_nose_against_frame3dd():
    case, values = design("direct_drive", L_12=1.5)
    frame = nose.Nose(case.arrangement, values)
    area, modulus, shear_area = (
        np.ravel(getattr(frame.sections, name)) for name in ("area", "bending_modulus", "shear_area")
    )
    inertia, lengths = np.ravel(frame.sections.second_moment), np.hypot(np.diff(frame.x), np.diff(frame.z))
    moduli = np.ones((2, len(area))) * [[2e11], [8e10]]
    sections = np.transpose(
        [
            area,
            shear_area,
            shear_area,
            2 * inertia,
            inertia,
            inertia,
            *moduli,
            frame.masses / (area * lengths),
        ]
    )
    points, ends = np.transpose([frame.x, 0.0 * frame.x, frame.z]), np.arange(len(area))[:, None] + [0, 1]
    _, forces = by_frame3dd(points, ends, sections, [0], [12, 13, 15], frame.nodal_loads[..., 0])
    Nx, Vy, Vz, Txx, Myy, Mzz = (
        getattr(forces, name)[0].reshape(-1, 2).T for name in ("Nx", "Vy", "Vz", "Txx", "Myy", "Mzz")
    )
    normal, shear = (
        np.abs(Nx) / area + np.hypot(Myy, Mzz) / modulus,
        2.0 * np.hypot(Vy, Vz) / shear_area + 0.5 * np.abs(Txx) / modulus,
    )
    assert frame.response.von_mises[:, 0] == pytest.approx(
        np.sqrt(normal**2 + 3.0 * shear**2).max(0), rel=1e-3
    )


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_change_in_the_hub_load_reaches_the_tower_whole(name):
    """The drivetrain's weight is in both, so the difference is the hub's load alone, moved to the tower's top."""
    case, values = design(name, L_12=1.5)
    unloaded = case.with_changes({"ultimate_loads": [{"force": [0.0, 0.0, 0.0], "moment": [0.0, 0.0, 1.0]}]})
    chain = assembly_chain(unloaded, example_loads(case.section["platform_motion"]))
    chain.set({"L_12": np.array([1.5])} if case.arrangement.has_span else {})
    values["hub_diameter"] = 2.0 * values["hub_offset"]
    tops = [
        frame_of(case.arrangement, own).response.tower_top[:, 0]
        for own in (values, values | {key: chain[key] for key in ("ultimate_reactions", "M_hub")})
    ]
    side = 1.0 if case.arrangement.upwind else -1.0
    cos, sin = np.cos(np.radians(values["tilt"])), side * np.sin(np.radians(values["tilt"]))
    turn = np.array([[cos, 0.0, sin], [0.0, 1.0, 0.0], [-sin, 0.0, cos]])
    force, moment = turn @ values["F_hub"][:, 0], turn @ values["M_hub"][:, 0]
    moment = moment + np.cross([-side * values["overhang"], 0.0, values["drive_height"]], force)
    assert tops[0] - tops[1] == pytest.approx([*force, *moment], rel=1e-6, abs=10.0)


def test_the_bedplates_stress_does_not_jump_as_a_bearing_passes_the_tower():
    def worst(span):
        case, values = design("standard", L_12=span)
        plate = bedplate.Bedplate(case.arrangement, values)
        return plate.response.von_mises.max(), plate.ahead[bedplate.MB2]

    stress, ahead = np.transpose([worst(span) for span in np.linspace(6.2, 7.4, 41)])
    assert ahead[0] > 0 > ahead[-1]
    assert np.abs(np.diff(stress) / stress[1:]).max() < 0.03


@pytest.mark.filterwarnings("ignore::openmdao.utils.om_warnings.DerivativesWarning")
@pytest.mark.parametrize("span", [1.5, 6.7])  # MB2 is on the tower's axis at 6.8 m
@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("kind", [NacelleFrame, TrueLoads])
def test_partials(kind, name, span):
    case, values = design(name, L_12=span, **({"L_generator": span + 1.5} if name == "direct_drive" else {}))
    options = {"n_dlcs": 1, "tower_height": 140.0} if kind is TrueLoads else {}
    part = kind(setting=case.setting, **options)
    problem = alone(part)
    for key in part.get_io_metadata("input").keys() & values.keys():
        problem[key] = values[key]
    problem.run_model()
    assert_partials(problem)
