"""WISDEM's own frames, for the outputs that stay theirs."""

from typing import Any

import numpy as np
import openmdao.api as om
from wisdem.drivetrainse import drive_structure


class _Partly:
    """Leaves out the outputs in the option `dropped`, which a component of ours gives."""

    options: Any

    def initialize(self) -> None:
        super().initialize()  # type: ignore[misc]
        self.options.declare("dropped", (), desc="Names of outputs")
        self._dropped: dict[str, np.ndarray] = {}

    def add_output(self, name: str, val: Any = 1.0, **keywords: Any) -> None:
        if name in self.options["dropped"]:
            self._dropped[name] = np.atleast_1d(val)
        else:
            super().add_output(name, val, **keywords)  # type: ignore[misc]

    def _all_outputs(self, outputs: Any) -> dict[str, Any]:
        return {name: value.copy() for name, value in (*outputs.items(), *self._dropped.items())}


class LoadPath(_Partly, drive_structure.Hub_Rotor_LSS_Frame):
    """WISDEM's shaft frame. Its `F_mb1` and the like give MB1 every force and MB2 every moment."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("upwind", types=bool, desc="As the case has it")

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        if bool(discrete_inputs["upwind"]) != self.options["upwind"]:
            raise om.AnalysisError("the input `upwind` contradicts the case's assembly.rotor_orientation")
        # An optimiser's trial wall may pass the radius, which would make Frame3DD end the process.
        wall = np.minimum(inputs["lss_wall_thickness"], 0.5 * inputs["lss_diameter"])
        results = self._all_outputs(outputs)
        super().compute(
            dict(inputs.items()) | {"lss_wall_thickness": wall}, results, discrete_inputs, discrete_outputs
        )
        for name in outputs:
            outputs[name] = results[name]


class NoseFrame(_Partly, drive_structure.Nose_Stator_Bedplate_Frame):
    """WISDEM's frame counts the nose's ends from the tip. Its layout, and so our bores, count from the root.

    With `columns`, it is solved under each column of `support_loads`, and gives the worst of each result.
    """

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("columns", None, desc="WISDEM's load cases by the ultimate columns of each")

    def setup(self) -> None:
        super().setup()
        if (columns := self.options["columns"]) is not None:
            self.add_input("support_loads", np.zeros((2, 6, columns.max() + 1)))

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        given = dict(inputs.items()) | {
            name: inputs[name][::-1] for name in ("nose_diameter", "nose_wall_thickness")
        }
        if (columns := self.options["columns"]) is None:
            super().compute(given, outputs, discrete_inputs, discrete_outputs)
            return
        for name, load in zip(("mb1", "mb2"), inputs["support_loads"], strict=True):
            given |= {f"F_{name}": load[:3], f"M_{name}": load[3:]}
        stock = drive_structure.Nose_Stator_Bedplate_Frame(
            n_dlcs=int(columns.max() + 1), modeling_options=self.options["modeling_options"]
        )
        results: dict[str, Any] = {}
        stock.compute(given, results, discrete_inputs, discrete_outputs)
        for name in outputs:
            is_by_case = np.ndim(results[name]) > 0 and "stator" not in name
            outputs[name] = np.abs(results[name])[..., columns].max(-1) if is_by_case else results[name]
