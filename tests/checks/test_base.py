"""A forgotten input is an error, and never a derivative of zero."""

import pytest

from drivetrain_fatigue.checks.base import Check
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.check import CheckMeasure
from tests.support import alone, assert_partials, case_of


def test_a_check_is_handed_only_what_it_reads():
    check = Check(
        "ratio", "Ratio", reads=("L_12",), measure=lambda values, _: values["L_12"] / values["L_h1"]
    )
    with pytest.raises(KeyError, match="L_h1"):
        alone(CheckMeasure(check=check, setting=case_of("standard").setting))


def test_a_check_on_load_cases_has_exact_partials():
    check = Check(
        "arm",
        "Arm",
        reads=("L_12", "M_hub"),
        measure=lambda values, _: values["M_hub"][1:] ** 2 / values["L_12"],
    )
    assert_partials(alone(CheckMeasure(check=check, setting=case_of("standard").setting)))


def test_an_undeclared_dependence_is_an_error():
    class Forgetful(PureComponent):
        def setup(self):
            self.takes("L_h1", "L_12")
            self.gives_array("sum", (), "m", "Both lengths", ["L_h1"])

        def evaluate(self, values):
            return {"sum": values["L_h1"] + values["L_12"]}

    with pytest.raises(RuntimeError, match="sum depends on L_12"):
        alone(Forgetful()).compute_totals("sum", "L_h1")
