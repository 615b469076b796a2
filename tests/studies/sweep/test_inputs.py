"""All that a sweep settles before it optimises."""

import json
import math
import shutil
from pathlib import Path

import numpy as np
import pytest

from drivetrain_fatigue import InputError, read_case
from drivetrain_fatigue.api.sweep import sweep
from drivetrain_fatigue.cli.main import main
from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.documents import EXAMPLE
from drivetrain_fatigue.studies.prepare import prepare
from drivetrain_fatigue.studies.sweep.grid import make_grid
from drivetrain_fatigue.studies.sweep.plan import make_plan
from drivetrain_fatigue.studies.sweep.starts import with_start
from drivetrain_fatigue.studies.sweep.store import ResultStore, run_key, samples_digest
from drivetrain_fatigue.studies.sweep.variants import variant_of
from drivetrain_fatigue.studies.sweep.weights import REWEIGHED, Weigher, reading_of


def cases(changes=None, vary=None, **types):
    base, grid = read_case(changes=changes), make_grid(types, (vary or {}).items(), 1)
    return [variant_of(base, grid, each).case(base) for each in grid.combinations()]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--vary desing_life=20,30", "not an input key. Did you mean 'design_life'?"),
        ("--vary tilt_stiffness=1,2", "could be any of"),
        ("--vary design_life", "has no values"),
        ("--vary design_life=", "has no values"),
        ("--vary design_life=20,abc", "must be a number"),
        ("--vary design_life=20,-5", "must be over 0"),
        ("--vary mb2.e=0.3,0.4 --vary bearings.mb2.e=0.5", "varied twice"),
        ("--mb2 SRB --vary mb2Type=SRB,TRB2", "varied twice"),
        ("--mb2 SBR", "Did you mean 'SRB'?"),
        ("--starts 0", "at least 1"),
        ("--workers 0", "at least 1"),
        ("--mb1 CRB,CARB --starts 1000000000", "2,000,000,000 runs, and the limit is 5,000"),
        ("--set design_life=25 --vary lifetime=20,30", "design_life, which overrides it"),
        ("--vary hub_height=100,150", "would change nothing"),
        ("--rank-by cost --mb2 SRB", "no nacelle_cost to rank by"),
        ("--rank-by nacele_mass", "Did you mean 'nacelle_mass'"),
        ("--set merit_figure=lcoe --mb2 SRB", "has no lcoe to rank by"),
        ("--scheduler nonsense", "not a scheduler's address"),
    ],
)
def test_bad_requests_are_refused_before_any_work(arguments, message, capsys):
    assert main(["sweep", *arguments.split()]) == 2
    told = capsys.readouterr().err
    assert message in told and "Reading" not in told
    assert not Path("outputs").exists()


def test_an_endless_list_of_values_is_refused():
    with pytest.raises(InputError, match="over 5,000 values"):
        sweep(vary={"design_life": range(1, 10**12)})


def test_a_sweep_with_nothing_possible_lists_why(capsys):
    assert main(["sweep", "--mb2", "crb, carb", "--json", "--no-report"]) == 3
    runs = json.loads(capsys.readouterr().out)["runs"]
    assert [run["bearings"]["mb2"]["type"] for run in runs] == ["CRB", "CARB"]
    assert all(run["status"] == "impossible" and "nothing to carry thrust" in run["reason"] for run in runs)


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("design_life", np.arange(20, 22)),
        ("lifetime", [20, 30]),
        ("assembly.lifetime", [20, 30]),
        ("formulation", ["standard", "published"]),
        ("mb2.tilt_stiffness", [3e10, [1e9, 2e9]]),
        ("DrivetrainFatigue.bearings.mb2.e", [0.3, None]),
        ("fatigue_loads.wind.mean", [8, 9]),
        ("constraints.drivetrain.shaft_deflection.upper_bound", [1e-4, 2e-4]),
        ("rated_rpm", [7, 8]),
        ("arrangement", ["two_bearing", None]),
    ],
)
def test_keys_vary_on_one_reading_of_the_loads(key, values):
    plan = make_plan(read_case(), make_grid({}, [(key, values)], 1))
    assert not plan.impossible
    assert [len(each) for each in plan.readings.values()] == [2]


def test_another_way_of_reading_is_another_load_set():
    assert len({reading_of(case) for case in cases(vary={"skip_seconds": [0, 10]})}) == 2


def test_an_old_types_settings_give_way():
    own = {"mb2.tilt_stiffness": 1e10, "mb2.housing_factor": 2.0, "mb2_mass_user": 9e4, "mb1_mass_user": 4e4}
    same, other = (case.arrangement.bearings for case in cases(own | {"mb2.e": 0.5}, mb2="TRB2,SRB"))
    assert (same[1].datasheet.e, same[1].datasheet.mass, same[1].springs.diagonal[3]) == (0.5, 9e4, 1e10)
    assert (other[1].datasheet.e, other[1].datasheet.mass, other[1].springs.diagonal[3]) == (None, None, 0)
    assert (other[1].housing_factor, other[0].datasheet.mass) == (2.0, 4e4)


def test_a_varied_value_holds_for_every_type():
    assert [
        case.arrangement.bearings[1].datasheet.e for case in cases(vary={"mb2.e": [0.2]}, mb2="TRB2,SRB")
    ] == [
        0.2,
        0.2,
    ]


def test_an_old_arrangements_settings_give_way():
    pair = {"mb1.type": "TRB", "mb2.type": "TRB", "arrangement": "tapered_pair", "preload": 1e5}
    (parted,) = cases(pair | {"mounting": "face_to_face"}, mb1="CRB", mb2="SRB")
    assert (parted.arrangement.layout, parted.arrangement.preload) == ("two_bearing", 0)
    located = {"mb1.type": "SRB", "locating": "mb1", "arrangement": "two_bearing"}
    kept, moved = cases(located, mb1="TRB2,CRB")
    assert [each.springs.holds[0] for each in kept.arrangement.bearings] == [True, False]
    assert [each.springs.holds[0] for each in moved.arrangement.bearings] == [False, True]
    assert cases(located, mb1="TRB", mb2="TRB")[0].arrangement.layout == "tapered_pair"
    (single,) = cases(vary={"arrangement": ["single_bearing"]}, mb1="TRB2")
    assert len(single.arrangement.bearings) == 1


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"lss_wall_thickness.upper_bound": 3.0},
        {"lss_wall_thickness.flag": False, "lss_diameter.lower_bound": 0.1},
    ],
)
def test_starts_are_shafts_inside_the_bounds(changes):
    case = read_case(changes=changes)
    starts = [with_start(case, number).values for number in range(2, 40)]
    for values in starts:
        assert (values["lss_wall_thickness"] <= values["lss_diameter"] / 2).all()
        for each in case.analysis.variables:
            assert each.lower <= np.min(values[each.name]) and np.max(values[each.name]) <= each.upper
    assert len({values["L_12"] for values in starts}) == len(starts)
    assert with_start(case, 2).values["L_12"] == starts[0]["L_12"]
    assert with_start(case, 1) is case


def weights_in_wind(case, mean):
    windy = case.with_changes({"wind.mean": mean})
    return Weigher(case.load_request, prepare(case)[1]).weigh(windy.load_request)


def test_listed_bins_take_the_varied_winds_shares():
    weights = weights_in_wind(read_case(), 7.0)
    above = [math.exp(-math.pi / 4 * (edge / 7.0) ** 2) for edge in (3, *range(6, 23, 2), 25)]
    assert [each.probability for each in weights.bins] == pytest.approx(-np.diff(above))
    assert REWEIGHED in weights.warnings


def test_idling_keeps_its_share_as_far_as_the_year_allows():
    case = read_case(changes={"bins.0.kind": "idling"})
    calm, windy = weights_in_wind(case, 5.0).bins, weights_in_wind(case, 10.0).bins
    assert calm[0].probability == 0.17804
    assert windy[0].probability < 0.1 and sum(each.probability for each in windy) == pytest.approx(1.0)


def test_files_are_weighed_as_a_new_reading_would():
    case = read_case(changes={"fatigue_loads": {"files": "loads/*.outb", "wind": {"mean": 10.0}}})
    weights, fresh = weights_in_wind(case, 2.5), prepare(case.with_changes({"wind.mean": 2.5}))[1]
    assert weights.bins == fresh.bins and weights.run_bins == tuple(fresh.run_bins)
    assert sorted(weights.warnings) == sorted(fresh.warnings) != []


def test_the_key_follows_every_input(tmp_path, monkeypatch):
    folder = shutil.copytree(EXAMPLE.parent, tmp_path / "case")
    catalogue = folder / "bearings.csv"
    rows = "designation,type,bore (m),width (m),C (N),mass (kg)\nA,CRB,2,0.4,9e6,4000\nB,CRB,4,0.7,17e6,{}\n"
    catalogue.write_text(rows.format(13000))

    def key(**changes):
        case, loads = prepare(read_case(folder, changes={"catalogue.file": "bearings.csv", **changes}))
        return run_key(
            case, samples_digest(loads), Weigher(case.load_request, loads).weigh(case.load_request)
        )

    keys = [key(), key(design_life=26)]
    assert key() == keys[0]
    catalogue.write_text(rows.format(14000))
    keys.append(key())
    geometry = folder / "geometry.yaml"
    geometry.write_text(geometry.read_text().replace("485.0e+6", "486.0e+6"))
    keys.append(key())
    shutil.copy(folder / "loads/dlc12_B_u07.outb", folder / "loads/dlc12_B_u05.outb")
    keys.append(key())
    monkeypatch.setattr("drivetrain_fatigue.studies.sweep.store.code_digest", lambda: "newer")
    assert len({*keys, key()}) == 6


def test_a_damaged_stored_run_is_not_served(tmp_path):
    store, path = ResultStore(tmp_path), tmp_path / "a.json"
    result = {"mass": 1.5, "warnings": [Caution("thin", "Too thin.")]}
    store.save("a", result)
    assert store.load("a")["warnings"][0].code == "thin"
    text = path.read_text()
    assert store.load("a") == result
    for damaged in (text[:-9], text.replace("1.5", "1.4"), "[]", ""):
        path.write_text(damaged)
        assert store.load("a") is None
