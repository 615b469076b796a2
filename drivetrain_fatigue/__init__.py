"""Size a wind turbine's main shaft and main bearings for ultimate loads and bearing life.

The names here and those in `drivetrain_fatigue.components` are the public API. See docs/api.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

# Imported on first use, so that `--help` stays quick.
_HOMES = {
    "Case": "inputs.case",
    "FatigueDrivetrainSE": "wisdem_adapter",
    "InputError": "errors",
    "LoadSet": "physics.samples",
    "MainShaftAssembly": "components.assembly",
    "compare": "api.compare",
    "estimate": "api.estimate",
    "evaluate": "api.design",
    "init": "studies.example",
    "inspect_channels": "studies.inspect_loads",
    "inspect_loads": "studies.inspect_loads",
    "optimize": "api.design",
    "prepare": "studies.prepare",
    "read_case": "inputs.case",
    "read_loads": "studies.prepare",
    "site": "api.site",
    "sweep": "api.sweep",
}
__all__ = [
    "Case",
    "FatigueDrivetrainSE",
    "InputError",
    "LoadSet",
    "MainShaftAssembly",
    "compare",
    "estimate",
    "evaluate",
    "init",
    "inspect_channels",
    "inspect_loads",
    "optimize",
    "prepare",
    "read_case",
    "read_loads",
    "site",
    "sweep",
]


if TYPE_CHECKING:  # a type checker sees these names, and so objects to any other
    from drivetrain_fatigue.api.compare import compare
    from drivetrain_fatigue.api.design import evaluate, optimize
    from drivetrain_fatigue.api.estimate import estimate
    from drivetrain_fatigue.api.site import site
    from drivetrain_fatigue.api.sweep import sweep
    from drivetrain_fatigue.components.assembly import MainShaftAssembly
    from drivetrain_fatigue.errors import InputError
    from drivetrain_fatigue.inputs.case import Case, read_case
    from drivetrain_fatigue.physics.samples import LoadSet
    from drivetrain_fatigue.studies.example import init
    from drivetrain_fatigue.studies.inspect_loads import inspect_channels, inspect_loads
    from drivetrain_fatigue.studies.prepare import prepare, read_loads
    from drivetrain_fatigue.wisdem_adapter import FatigueDrivetrainSE
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
