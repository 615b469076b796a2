"""A chain gives what OpenMDAO's Problem does with the same components."""

import numpy as np
import pytest

from drivetrain_fatigue.components import AssemblyMass, ShaftGeometry
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.chain import Chain
from drivetrain_fatigue.studies.rating.model import assembly_chain
from tests.support import ARRANGEMENTS, assert_chain_matches_group, case_of, random_design, random_loads


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_values_and_totals_are_the_groups(name):
    case = case_of(name)
    assert_chain_matches_group(case, random_loads(case), random_design(case, 4))


def test_with_lubrication_too():
    grease = {"viscosity_40": 320, "viscosity_100": 30, "cleanliness": "normal"}
    case = case_of("standard").with_changes(
        {"lubrication": grease, "mb1.C0_over_C": 2.0, "mb2.C0_over_C": 2.0, "mb1_life.modified": True}
    )
    assert_chain_matches_group(case, random_loads(case), random_design(case, 5))


def test_only_what_a_change_reaches_is_run_again():
    case = case_of("standard")
    chain = assembly_chain(case, random_loads(case))
    load, life = chain["equivalent_load"], chain["constr_mb1_life"]
    assert not chain.set({"L_12": chain["L_12"]})
    assert chain.set({"design_life": 2 * case.values["design_life"]})
    assert chain["equivalent_load"] is load
    assert chain["constr_mb1_life"] == pytest.approx(life * 2**-0.3)
    chain.set({"L_12": 2.5})
    assert not np.array_equal(chain["equivalent_load"], load)


def test_a_wrong_order_or_unit_is_an_error():
    class InTonnes(PureComponent):
        def setup(self):
            self.takes_array("lss_mass", np.array(1.0), "t", "")

    arrangement = case_of("standard").arrangement
    with pytest.raises(ValueError, match="gives lss_mass"):
        Chain({"a": AssemblyMass(arrangement=arrangement), "b": ShaftGeometry(arrangement=arrangement)}, {})
    with pytest.raises(ValueError, match="another unit"):
        Chain({"a": ShaftGeometry(arrangement=arrangement), "b": InTonnes()}, {})
