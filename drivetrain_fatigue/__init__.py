"""Size a wind turbine's main shaft and main bearings for ultimate loads and bearing life.

The names here and those in `drivetrain_fatigue.components` are the public API. See docs/api.md.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Imported on first use, so that `--help` stays quick.
_HOMES = {
    "Case": "inputs.case",
    "FatigueDrivetrainSE": "wisdem_adapter",
    "InputError": "errors",
    "LoadSet": "physics.samples",
    "MainShaftAssembly": "components.assembly",
    "compare": "api.compare",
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
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
