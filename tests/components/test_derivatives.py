"""check_partials on every component and check_totals on the Group, by complex step to 1e-6."""

from dataclasses import replace

import numpy as np
import openmdao.api as om
import pytest

from drivetrain_fatigue import LoadSet, components, read_case
from drivetrain_fatigue.components import DamageEquivalentLoad, ShaftGeometry, ShaftStress
from drivetrain_fatigue.inputs.examples import EXAMPLES
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, HUB_FEATURES
from tests.support import (
    ARRANGEMENTS,
    TABLE_2,
    alone,
    assert_derivatives_match,
    assert_partials,
    case_of,
    random_design,
    random_loads,
    random_runs,
    solved,
    steady_loads,
)

pytestmark = pytest.mark.filterwarnings(
    "ignore::openmdao.utils.om_warnings.DerivativesWarning"
)  # zeros beside a kink
MORE_CASES = np.array([TABLE_2 * [-1, 0.5, -0.7, 1, -0.4, 0.9], TABLE_2 * [0.3, -1, -1, -0.2, 0.8, 0.1]])


def assert_totals(problem, case):
    outputs = [
        "msa_mass",
        *dict.fromkeys(
            each.output for each in case.constraints if each.enabled or each.check != "shaft_fatigue"
        ),
    ]
    inputs = [name for name in case.values if name in case.sourced and name != "rated_rpm"] + [
        "F_hub",
        "M_hub",
    ]
    totals = problem.check_totals(outputs, inputs, method="cs", out_stream=None)
    assert_derivatives_match(totals, problem.get_val)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_partials_in_every_arrangement(name, seed):
    case = replace(case_of(name), added_ultimate_loads=MORE_CASES[: seed + 1])
    checked = assert_partials(solved(case, random_loads(case, seed), **random_design(case, seed)))
    assert checked >= {"geometry", "mb1", "room", "mass", "beam", "rows", "fatigue", "life", "stress"}


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_totals_in_every_arrangement(name):
    case = case_of(name)
    assert_totals(solved(case, random_loads(case), **random_design(case, 2)), case)


def test_partials_with_bearing_forces_given():
    loads = LoadSet.from_arrays(random_runs(0, BEARING_FEATURES), [0.2, 0.3, 0.4], BEARING_FEATURES)
    assert_partials(solved(case_of("standard"), loads))


@pytest.mark.parametrize("side", [1 - 1e-9, 1 + 1e-9])
@pytest.mark.parametrize(
    ("name", "radial", "thrust"),
    [
        ("locating_upwind", (1.0, 0.0), 0.35),  # the switch at e
        ("locating_upwind", (1.0, 0.0), None),  # thrust changes sign
        ("face_to_face", (1.0, 0.0), 0.35),
        ("face_to_face", (1.0, 1.0), 0.35 - 0.5 / 1.2),  # e, reached by the partner's induced force
        ("back_to_back", (0.1, 0.0), 6.0),  # the preload is used up
        ("back_to_back", (1e-7, 1e-7), 1.0),  # hardly any radial load
    ],
)
def test_the_life_pass_on_both_sides_of_each_kink(name, radial, thrust, side):
    arrangement = case_of(name).arrangement
    influence = np.zeros((2, 3, 6))
    influence[:, 0, 1] = radial
    influence[:, 2, 0] = np.array([1.0, -1.0]) * (side - 1.0 if thrust is None else thrust * side)
    component = DamageEquivalentLoad(arrangement=arrangement, loads=steady_loads(Fx=1e6, Fy=1e6))
    assert_partials(alone(component, row_influence=influence))


@pytest.mark.parametrize("generator_length", [2.5 - 1e-9, 2.5 + 1e-9])
def test_the_nose_on_both_sides_of_its_shortest_length(generator_length):
    geometry = ShaftGeometry(arrangement=case_of("direct_drive").arrangement)
    assert_partials(
        alone(geometry, L_h1=1.0, L_12=2.0, L_generator=generator_length, nose_diameter=[2.4, 2.0])
    )


@pytest.mark.parametrize(
    "inputs", [{"lss_wall_thickness": [1.0, 0.004]}, {"gearbox_offset": 0.0}, {"F_hub": 1e-2}]
)
def test_stress_at_a_solid_end_a_missing_segment_and_next_to_no_force(inputs):
    assert_partials(alone(ShaftStress(arrangement=case_of("standard").arrangement, n_dlcs=2), **inputs))


@pytest.mark.parametrize("name", ["standard", "published", "back_to_back"])
def test_the_beams_partials_are_those_of_frame3dd(name):
    """Frame3DD needs a real step, and a long one for its single-precision noise: hence 1 %."""
    case = case_of(name)
    design = {"L_h1": 0.8, "L_12": 4.0, "lss_diameter": [3.0, 3.6], "lss_wall_thickness": [0.25, 0.12]}
    problem = alone(
        ShaftStress(arrangement=case.arrangement),
        F_hub=case.values["F_hub"],
        M_hub=case.values["M_hub"],
        **design,
    )
    outputs = ["constr_lss_vonmises", "constr_shaft_deflection", "constr_shaft_angle"]
    options = {"method": "fd", "form": "central", "step": 1e-2, "step_calc": "rel_element"}
    for (output, wrt), entry in problem.check_totals(
        outputs, list(design), out_stream=None, **options
    ).items():
        analytic = entry.get("J_fwd", entry.get("J_rev"))
        assert np.abs(analytic - entry["J_fd"]).max() <= 1e-2 * np.abs(analytic).max(), (output, wrt)


def test_frame3dd_gives_a_driver_an_analysis_error_for_an_impossible_shaft():
    with pytest.raises(om.AnalysisError, match="thicker than the radius"):
        alone(ShaftStress(arrangement=case_of("standard").arrangement), lss_wall_thickness=[1.5, 0.2])


def lubricated(name, **lubrication):
    case = case_of(name)
    changes = {f"bearings.{each.name}.C0_over_C": 2.0 for each in case.arrangement.bearings}
    changes |= {"bearings.mb2.Cu": 9e5} if name == "ball" else {}
    changes |= {"mb1_life.modified": True, "system_life": {"flag": True, "modified": True, "reliability": 99}}
    changes |= {"static_safety": {"flag": True, "lower_bound": 2.0}}
    return case.with_changes(
        changes | {"lubrication": {"viscosity_40": 320, "viscosity_100": 30} | lubrication}
    )


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_modified_life_in_every_arrangement(name):
    """Speeds from 0 to 9 rpm put samples on both sides of every kink in kappa, and the temperature is solved."""
    case = lubricated(
        name, cleanliness="slight_to_typical", viscosity_40=1000, viscosity_100=70, max_a_iso=1.0
    )
    problem = solved(case, random_loads(case), **random_design(case, 3))
    checked = assert_partials(problem, includes=["*modified*", "*limit", "*static"])
    assert checked >= {"modified_fatigue", "modified_life", "mb1_limit", "static"}


@pytest.mark.parametrize(
    "lubrication",
    [
        {"cleanliness": "severe"},
        {"cleanliness": "high", "thermal_resistance": 0.01},
        {"e_C": 1.0, "temperature": 35.0, "max_a_iso": 0.5},
        {"cleanliness": "normal", "temperature_channel": "T", "mb2": {"temperature": 60.0}},
    ],
)
def test_totals_of_modified_life(lubrication):
    case = lubricated("standard", **lubrication)
    runs = [run | {"T": 300.0 + 5.0 * run["rpm"][::-1]} for run in random_runs(4)]
    assert_totals(solved(case, LoadSet.from_arrays(runs, [0.2, 0.3, 0.4], HUB_FEATURES, ("T",))), case)


@pytest.mark.parametrize("side", [1 - 1e-4, 1 + 1e-4])
@pytest.mark.parametrize("kink", ["0.1", "0.4", "1", "4", "e_C", "cap", "thin film"])
def test_modified_life_on_both_sides_of_each_kink(kink, side):
    """One steady sample, with its speed or load set just beside the kink."""
    pitch_diameter, load, options = 1e3 * (3.5 + 0.5 * (0.157 * 3.5 + 0.0849)), 1e6, {"temperature": 40.0}
    kappa = {"e_C": (0.0177 * pitch_diameter**0.55) ** (-1 / 0.68), "cap": 2.0, "thin film": 1.0}.get(
        kink
    ) or float(kink)
    rpm = (kappa * side * 45000 / 320 / pitch_diameter**0.5) ** (1 / 0.83)
    if kink == "cap":
        x = ((1 - 500 ** (-1 / 9.185)) / (1.5859 - 1.2348 / 2**0.071739)) ** 2.5
        load = side**3 * 2e6 * (1 - 1.677 / pitch_diameter ** (1 / 3)) / x
    if kink == "thin film":
        rpm, options = side * 2000 / 320, {"ambient_temperature": 40.0, "thermal_resistance": 1e-8}
    case = lubricated("standard", cleanliness="slight_to_typical", **options).with_changes(
        {"bearings.mb1.Cu": 2e6}
    )
    run = dict.fromkeys(BEARING_FEATURES, 1e5) | {"mb1_Fy": 0.0, "mb1_Fz": load, "rpm": rpm, "dt": 1.0}
    problem = solved(case, LoadSet.from_arrays([run], [1.0], BEARING_FEATURES))
    assert_partials(problem, includes=["*modified_fatigue"])
    if kink == "cap":
        assert (problem["mb1_L10m"][0] / problem["mb1_L10"][0] == pytest.approx(50.0, rel=1e-6)) == (side < 1)


def test_every_public_component_is_checked_here_and_documents_its_variables():
    used = set()
    with_rollers = read_case(EXAMPLES["rollers"])
    for case in (lubricated("standard", e_C=0.5), with_rollers):
        loads = LoadSet.from_arrays([run | {"Mx": 2e7} for run in random_runs(0, runs=1, samples=12)], [0.9])
        problem = solved(case, loads)
        group = problem.model.assembly
        used |= {type(part).__name__ for part in group.system_iter(include_self=True)}
        assert all(meta["desc"] for meta in group.get_io_metadata(metadata_keys=["desc"]).values())
    assert used == set(components.__all__)
    assert_partials(problem, 1e-5)


def test_the_check_notices_a_wrong_partial(monkeypatch):
    original = DamageEquivalentLoad.compute_partials

    def slightly_wrong(self, inputs, partials):
        original(self, inputs, partials)
        partials["equivalent_load", "row_influence"] *= 1.00001

    monkeypatch.setattr(DamageEquivalentLoad, "compute_partials", slightly_wrong)
    with pytest.raises(AssertionError, match="d equivalent_load"):
        assert_partials(solved(read_case(), random_loads(read_case())), includes=["*fatigue"])
