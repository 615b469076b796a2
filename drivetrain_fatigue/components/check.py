"""The component behind each check that brings its own measure."""

import numpy as np

from drivetrain_fatigue.checks.base import Check, Setting
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.variables import VARIABLES, along_shaft, by_load_case
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values


class CheckMeasure(PureComponent):
    """Hands a check the variables that it `reads`, and gives its value as `constr_<key>`.

    A check that reads a variable with load cases along its last axis must keep them on its own last axis.
    One that reads section loads must keep their stations and cases as its own last two axes.

    Parameters
    ----------
    check : Check
    setting : Setting
        A case's `setting`.
    """

    def initialize(self) -> None:
        self.options.declare("check", types=Check, recordable=False)
        self.options.declare("setting", types=Setting, recordable=False)

    def setup(self) -> None:
        check, setting = self.options["check"], self.options["setting"]
        reads = list(check.reads(setting) if callable(check.reads) else check.reads)
        by_case = by_load_case(setting.arrangement, setting.ultimate_cases)
        along = along_shaft(setting.arrangement, setting.ultimate_cases)
        variables = {name: (VARIABLES | by_case | along)[name] for name in reads}
        for name, variable in variables.items():
            if name in along:
                self.takes_pointwise(name, variable)
            else:
                self.takes_array(
                    name, np.array(variable.val), variable.units, variable.desc, by_case=name in by_case
                )
        with np.errstate(all="ignore"):
            shape = np.shape(
                check.measure({name: np.array(own.val)[()] for name, own in variables.items()}, setting)
            )
        desc = f"{check.label}; {'at most' if check.at_most else 'at least'} its limit"
        self.gives_array(
            check.output_name,
            shape,
            check.kind.unit or None,
            desc,
            [name for name in reads if name not in by_case | along],
        )
        for name in by_case.keys() & reads:
            self.depends_case_by_case(check.output_name, name)
        for name in along.keys() & reads:
            self.depends_pointwise(check.output_name, name)

    def evaluate(self, values: Values) -> dict[str, Array]:
        check = self.options["check"]
        return {check.output_name: check.measure(values, self.options["setting"])}
