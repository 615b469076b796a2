import numpy as np
import openmdao.api as om
import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.physics.constants import GRAVITY
from drivetrain_fatigue.wisdem_adapter.shaft_summary import SHAFT_CHECKS
from tests.wisdem_adapter.turbines import promoted

pytestmark = pytest.mark.filterwarnings("ignore")  # WISDEM's, on each of its runs
NO_WIND = {"F_aero_hub": np.zeros((3, 1)), "M_aero_hub": np.zeros((3, 1))}


@pytest.fixture(scope="module")
def twins(rig):
    """Stock and ours, with WISDEM's bearing masses and widths, on a shaft and nose that WISDEM weighs exactly."""
    is_direct = rig.options["WISDEM"]["DriveSE"]["direct"]
    bore = 2.2 if is_direct else 0.9
    shape = {"lss_diameter": [3.0, 3.0] if is_direct else [bore, bore], "lss_wall_thickness": [0.2, 0.2]}
    shape |= {"nose_diameter": [bore, bore]} if is_direct else {}
    stock = rig.stock(**shape)
    changes = {"bearings.mb1.width": 0.2663 * bore + 0.0435, "bearings.mb2.width": 0.2762 * bore}
    changes |= {f"bearings.{name}.mass": stock[f"{name}_mass"].item() for name in ("mb1", "mb2")}
    return stock, rig.ours(changes | {"nacelle_loads": "stock"}, **shape)


@pytest.fixture(scope="module")
def ours(rig):
    return rig.ours()


def changed(problem, name, step, *outputs):
    """What a step in one input adds to some outputs."""
    before, start = [problem[each].copy() for each in outputs], problem[name].copy()
    problem[name] = start + step
    problem.run_model()
    after = [problem[each].copy() for each in outputs]
    problem[name] = start
    problem.run_model()
    return [new - old for new, old in zip(after, before, strict=True)]


@pytest.mark.parametrize("loads", ["stock", "ultimate"])
def test_it_has_every_input_and_output_of_drivetrainse(twins, ours, loads):
    stock, ours = twins[0], twins[1] if loads == "stock" else ours
    for kind in ("input", "output"):
        own = promoted(ours, "output") | promoted(ours, kind)  # an input that is also an output cannot be set
        for name, meta in promoted(stock, kind).items():
            assert own[name].get("shape") == meta.get("shape"), name
            assert kind == "input" or own[name].get("units") == meta.get("units"), name


def test_with_wisdems_masses_and_loads_every_output_but_the_shafts_checks_is_stock(twins):
    stock, ours = twins
    names = promoted(stock, "output").keys() - SHAFT_CHECKS.keys()
    # A direct-drive generator adds the shaft's deflection to its own.
    names -= {f"generator.{name}" for name in ("u_ar", "y_ar", "con_uar", "con_yar")}
    assert {"nacelle_I_TT", "rna_cm", "base_M", "constr_bedplate_vonmises", "mean_bearing_mass"} <= names
    for name in names:
        np.testing.assert_allclose(
            ours[name], stock[name], rtol=1e-7, atol=1e-7 * np.abs(stock[name]).max(), err_msg=name
        )


def test_no_output_is_left_unset(twins):
    """Outputs that stock WISDEM leaves at their default, such as a direct drive's gearbox, may stay there."""
    stock, ours = twins
    idle = {name for name in promoted(stock, "output") if not np.any(stock[name])}
    names = promoted(ours, "output").keys() - idle
    defaults = {name: ours[name].copy() for name in names}
    for name in names:
        ours[name] = np.full_like(defaults[name], 0.123456)
    ours.run_model()
    assert [name for name in names if np.all(ours[name] == 0.123456)] == []
    assert [name for name in names if not np.isfinite(ours[name]).all()] == []


def test_each_quantity_has_one_value(ours):
    for name in ("lss_mass", "lss_I", "L_lss", "mb1_mass", "mb2_mass"):
        assert ours[name] == pytest.approx(ours[f"assembly_{name}"])
    assert ours["msa_mass"] == pytest.approx(ours["lss_mass"] + 2 * ours["mean_bearing_mass"])
    assert ours["s_lss"][-1] - ours["s_mb1"] == pytest.approx(ours["L_h1"])
    for name in ("mb1", "mb2"):
        assert ours[f"D_shaft_{name}"] == pytest.approx(ours[f"{name}_bore"])
    for name in ("constr_lss_vonmises", "constr_shaft_deflection", "constr_shaft_angle"):
        assert ours[name].max() == pytest.approx(ours[f"assembly_{name}"].max())
    stress = np.hypot(ours["lss_axial_stress"], np.sqrt(3) * ours["lss_shear_stress"])
    assert ours["constr_lss_vonmises"] == pytest.approx(1.35 * 1.3 * stress / ours["lss_Xy"])


def test_a_thick_flange_end_moves_the_centre_of_mass_to_the_hub(ours):
    (flange,), (end,) = (
        changed(ours, "lss_wall_thickness", step, "lss_cm") for step in ([0.02, 0], [0, 0.02])
    )
    assert flange > 0 > end


def test_a_users_bearing_mass_reaches_the_nacelle(rig, ours):
    heavier = rig.ours({"bearings.mb2.mass": ours["mb2_mass"].item() + 1000.0})
    outputs = ("nacelle_mass", "rna_mass", "msa_mass")
    by_case = [heavier[name] - ours[name] for name in outputs]
    by_input = changed(ours, "bear1.mb_mass_user", ours["mb1_mass"] + 1000.0, *outputs)
    assert np.ravel([by_case, by_input]) == pytest.approx(1000.0)
    assert heavier["base_F"][2] - ours["base_F"][2] == pytest.approx(-1000.0 * GRAVITY, rel=1e-2)


def test_a_larger_hub_lengthens_the_loads_arm(ours):
    offset, life, mass = changed(ours, "hub_diameter", 0.4, "assembly_hub_offset", "mb1_L10", "msa_mass")
    assert offset == pytest.approx(0.2)
    assert life < 0
    assert mass == 0


def test_more_tilt_turns_weight_into_thrust(ours):
    force, life, mass = changed(ours, "tilt", 1.0, "F_hub", "mb2_L10", "msa_mass")
    tilt = np.radians(ours["tilt"] + [0.0, 1.0])
    assert force[0, -1] == pytest.approx(ours["rotor_mass"].item() * GRAVITY * np.diff(np.sin(tilt)).item())
    assert not force[:, :-1].any()  # listed cases hold their weight already
    assert life < 0
    assert mass == 0


def test_the_overhang_moves_the_nacelle_and_not_the_bearings(rig, ours):
    room, centre, life = changed(ours, "overhang", 0.3, "constr_length", "nacelle_cm", "mb1_L10")
    assert room == pytest.approx(0.3 if rig.options["WISDEM"]["DriveSE"]["direct"] else -0.3)
    assert centre[0] < 0
    assert life == 0


def test_the_rotors_mass_loads_the_ultimate_case_and_not_the_runs(ours):
    force, rna, life = changed(ours, "blades_mass", 1000.0, "F_hub", "rna_mass", "mb1_L10")
    assert np.linalg.norm(force[:, -1]) == pytest.approx(1000.0 * GRAVITY)
    assert rna == pytest.approx(1000.0)
    assert life == 0


@pytest.mark.parametrize("side", ["Upwind", "Downwind"])
def test_a_100_t_rotor_in_no_wind_is_carried_once(direct_rig, side):
    inputs = {"hub_system_mass_user": 40e3, "blades_mass": 60e3, "upwind": side == "Upwind"} | NO_WIND
    problem = direct_rig.ours({"rotor_orientation": side}, **inputs)
    own_weight = (problem["lss_mass"] + problem["generator_rotor_mass"]).item() * GRAVITY
    tilt, inward = np.radians(problem["tilt"].item()), 1 if side == "Upwind" else -1
    upward = np.array([-inward * np.sin(tilt), 0.0, np.cos(tilt)])
    reactions = problem["ultimate_reactions"][:, :3, -1]
    assert reactions.sum(0) - own_weight * upward == pytest.approx(980665.0 * upward, abs=1.0)

    # Moments about MB1, with each arm measured away from the tower.
    flange = problem["L_h1"].item()
    arms = [flange + problem["hub_system_cm"], flange + problem["hub_diameter"] / 2 + problem["blades_cm"]]
    tipping = 40e3 * arms[0] + 60e3 * arms[1] + problem["lss_mass"] * (flange - problem["lss_cm_from_flange"])
    assert -reactions[1, 2] * problem["L_12"] == pytest.approx(tipping * GRAVITY * np.cos(tilt))


def test_given_values_win_and_the_gearbox_offset_reaches_the_layout(geared_rig):
    changes = {"shaft.hub_offset": 2.0, "shaft.carrier_mass": 5e3, "shaft.gearbox_offset": 0.6}
    problem = geared_rig.ours(changes)
    assert (problem["assembly_hub_offset"], problem["assembly_carrier_mass"]) == (2.0, 5e3)
    lengths = [problem["L_gearbox"].item() / 2] * 2 + [0.6] + [problem["L_12"].item() / 2] * 2
    assert np.diff(problem["s_drive"])[4:9] == pytest.approx(lengths)
    assert problem["s_gearbox"] == problem["s_drive"][5]
    assert (
        np.ptp(problem["s_lss"]) == pytest.approx(problem["assembly_L_lss"].item()) == problem["L_lss"].item()
    )
    assert problem["D_shaft_mb2"] == pytest.approx(problem["mb2_bore"])


def test_a_span_longer_than_the_generator_breaks_the_nose_check(direct_rig):
    problem = direct_rig.ours(L_12=3.0)
    assert problem["constr_nose_length"] < -1.0
    assert np.all(np.diff(problem["s_nose"]) > 0)


def test_parts_that_frame3dd_cannot_take_raise_first(direct_rig):
    with pytest.raises(om.AnalysisError, match="leaves the bedplate no height"):
        direct_rig.ours(drive_height=0.1)
    with pytest.raises(om.AnalysisError, match=r"nose\.wall_thickness"):
        direct_rig.ours(nose_wall_thickness=[5.0, 5.0])
    assert direct_rig.ours(lss_wall_thickness=[9.0, 0.1])["constr_wall"][0] < 0


def test_a_case_that_contradicts_wisdems_options_is_refused(direct_rig):
    with pytest.raises(InputError, match=r"gamma_f is 1\.5, but 1\.35"):
        direct_rig.ours({"gamma_f": 1.5})
    with pytest.raises(om.AnalysisError, match="rotor_orientation"):
        direct_rig.ours(upwind=False)


def test_totals_through_the_drop_in(ours):
    """To 1e-3 of each derivative's largest entry: WISDEM's own parts are differenced."""
    of = ["msa_mass", "constr_mb1_life", "constr_mb2_life", "constr_lss_vonmises", "constr_shaft_angle"]
    of += ["nacelle_mass", "nacelle_cm", "rna_I_TT", "constr_length"]
    wrt = ["L_h1", "L_12", "lss_diameter", "lss_wall_thickness", "tilt", "hub_diameter"]
    # The optimum has ties for the worst stress, where there is no one derivative.
    start = ours["lss_wall_thickness"].copy()
    ours["lss_wall_thickness"] = start * [1.1, 1.3]
    ours.run_model()
    totals = ours.check_totals(of, wrt, step=1e-5, form="central", out_stream=None)
    ours["lss_wall_thickness"] = start
    ours.run_model()
    for (output, name), each in totals.items():
        exact, differenced = each["J_fwd"], np.reshape(each["J_fd"], each["J_fwd"].shape)
        noise = 1e-8 * np.abs(ours[output]).max()
        assert np.abs(exact - differenced).max() <= 1e-3 * np.abs(differenced).max() + noise, (output, name)
    assert all(np.any(totals["nacelle_mass", name]["J_fwd"]) for name in wrt[:4])
