import hashlib
import pickle
from dataclasses import replace

import pytest

from drivetrain_fatigue import InputError
from drivetrain_fatigue.files.atomic import to_json
from drivetrain_fatigue.loads.cache.cluster_set import ClusterLoadSet
from drivetrain_fatigue.scada import read_site
from drivetrain_fatigue.studies.rating.result import evaluate_design
from drivetrain_fatigue.studies.site.design import SiteLoads, for_site, weigh_for_site
from drivetrain_fatigue.studies.site.study import rate_site
from drivetrain_fatigue.studies.sizing.selection import size_assembly
from tests.studies.site.farms import lives_of, write_turbines

TURBINES = [("calm", 6.5, 0.125), ("rough", 9.0, 0.155), ("7", 8.0, 0.135)]


def at_site(case, turbine=None, rows=TURBINES):
    keys = {"file": str(write_turbines(rows))} | ({"turbine": turbine} if turbine else {})
    return case.with_changes({"DrivetrainFatigue.site": keys})


def turbines_of(case, loads):
    return {
        each["name"]: each for each in rate_site(case, loads, read_site(write_turbines(TURBINES)))["turbines"]
    }


@pytest.mark.parametrize(("wanted", "name"), [("Calm", "calm"), (7, "7"), ("worst", "rough")])
def test_evaluating_for_a_turbine_gives_its_lives(case, loads, wanted, name):
    outcome, used = for_site(at_site(case, wanted), loads, evaluate_design)
    result, expected = outcome.result, turbines_of(case, loads)[name]
    assert lives_of(result["bearings"]) == pytest.approx(lives_of(expected["bearings"]), rel=1e-9)
    assert used.shards is loads.shards and min(each.probability for each in used.bins) >= 0
    assert result["site"]["turbine"] == name and result["site"]["worst"]["name"] == "rough"
    checksum = hashlib.sha256(write_turbines(TURBINES).read_bytes()).hexdigest()
    assert result["inputs"]["files"][0]["sha256"] == result["site"]["sha256"] == checksum
    assert "other turbines" in to_json(result)


def test_the_whole_site_has_the_mean_damage_and_names_a_turbine_that_falls_short(case, loads):
    damage = [1 / each["bearings"]["mb1"]["L10_years"] for each in turbines_of(case, loads).values()]
    result = for_site(at_site(case), loads, evaluate_design)[0].result
    assert result["site"]["turbine"] is None
    assert result["bearings"]["mb1"]["L10_years"] == pytest.approx(3 / sum(damage), rel=1e-9)
    sized = for_site(at_site(case), loads, size_assembly)[0].result
    assert sized["status"] == "optimal" and "At rough" in sized["warnings"][-1]


def test_without_a_site_nothing_changes(case, loads):
    case = case.with_changes({"DrivetrainFatigue.site": None})
    outcome, used = for_site(case, loads, evaluate_design)
    assert used is loads and "site" not in outcome.result
    assert weigh_for_site(case, loads) == (loads, None)


def test_the_worst_turbine_is_checked_again_at_the_optimum(case, loads):
    """MB1 wears fastest in gusts and MB2 in high wind, so sizing for either turbine fails the other."""
    rows = [("windy", 10.5, 0.13), ("gusty", 7.5, 0.16)]
    calls = []

    def study(case, loads):
        calls.append(loads)
        return size_assembly(case, loads)

    case = at_site(case, "worst", rows)
    outcome, _ = for_site(case, loads, study)
    site = outcome.result["site"]
    margins = [
        each["life_margin"]
        for each in rate_site(outcome.case, loads, read_site(write_turbines(rows)))["turbines"]
    ]
    assert len(calls) > 1 and outcome.result["status"] == "optimal"
    assert 1 <= min(margins) < 1.01
    assert site["damage_factor"] > 1 and "was raised by" in outcome.result["warnings"][-1]


def test_one_worst_turbine_needs_no_raised_damage(case, loads):
    result = for_site(at_site(case, "worst"), loads, size_assembly)[0].result
    calm = for_site(at_site(case, "calm"), loads, size_assembly)[0].result
    assert (result["status"], result["site"]["turbine"], result["site"]["damage_factor"]) == (
        "optimal",
        "rough",
        1,
    )
    assert result["site"]["worst"]["life_margin"] == pytest.approx(1, abs=1e-3)
    assert calm["mass"]["total"] < result["mass"]["total"]


def test_an_unknown_turbine_is_refused_by_name(case, loads):
    with pytest.raises(InputError, match=r"site\.turbine is 'ruogh'.*Did you mean 'rough'"):
        for_site(at_site(case, "ruogh"), loads, evaluate_design)


def test_a_changed_file_is_read_again(case, loads):
    winds = [
        weigh_for_site(at_site(case, "T", [("T", mean, 0.14)]), loads)[1]["V_ave"] for mean in (7.0, 8.0)
    ]
    assert winds == [7.0, 8.0]


def test_loads_without_samples_and_on_a_cluster(case, loads):
    case = at_site(case, "worst")
    assert weigh_for_site(case, replace(loads, shards=()))[1]["turbine"] == "rough"
    remote = ClusterLoadSet(
        **{key: getattr(loads, key) for key in loads.__dataclass_fields__}, scheduler="kept"
    )
    site = SiteLoads.read(case, remote)
    assert site.loads(0).scheduler == "kept"
    assert len(pickle.dumps(site.with_shards(()))) < 50_000
