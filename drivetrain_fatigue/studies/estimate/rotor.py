"""A case's tabulated rotor, from WISDEM or from the cache."""

import contextlib
import io
import json
import zipfile
from importlib import metadata
from pathlib import Path

import numpy as np
import xxhash

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import write_files
from drivetrain_fatigue.files.cache_folder import cache_folder
from drivetrain_fatigue.files.sources import source_digest
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.cache.inventory import ESTIMATES
from drivetrain_fatigue.physics.rotor.blade import Blades
from drivetrain_fatigue.physics.rotor.response import Rotor
from drivetrain_fatigue.physics.rotor.schedule import Regulation
from drivetrain_fatigue.progress import Progress

_CODE = source_digest(
    "physics/rotor", "loads/estimate", "wisdem_adapter/rotor_alone.py", "wisdem_adapter/rotor_table.py"
)


def cache_place(*key: object) -> Path:
    return (
        cache_folder().absolute()
        / ESTIMATES
        / xxhash.xxh3_64_hexdigest(json.dumps(key, default=repr).encode())
    )


def rotor_key(case: Case) -> str:
    """Equal for cases whose rotors are the same, whatever their shafts, bedplates and towers."""
    geometry, modeling = case.documents.geometry.content, case.documents.modeling.content
    if "blade" not in geometry["components"]:
        (case.documents.geometry.place / "components.blade").refuse(
            "is missing, but `fatigue_loads.estimate` needs a whole windIO turbine. Give one, or give load files."
        )
    parts, drivetrain = geometry["components"], geometry["components"]["drivetrain"] or {}
    generator = {key: value for key, value in (drivetrain.get("generator") or {}).items() if key != "length"}
    of_the_rotor = (
        [geometry.get(key) for key in ("assembly", "airfoils", "materials", "control")],
        [parts["blade"], parts.get("hub"), drivetrain.get("gearbox"), generator, case.values["tilt"].item()],
        [
            modeling.get("Environment"),
            *((modeling.get("WISDEM") or {}).get(key) for key in ("RotorSE", "DriveSE")),
        ],
    )
    return cache_place(_CODE, metadata.version("wisdem"), of_the_rotor).name


def rotor_of_case(case: Case, progress: Progress = None) -> Rotor:
    path = cache_folder().absolute() / ESTIMATES / rotor_key(case) / "rotor.npz"
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
        return _read(path)
    if progress:
        progress("Tabulating the rotor with WISDEM's CCBlade")
    from drivetrain_fatigue.wisdem_adapter.rotor_alone import tabulate_rotor

    rotor, stream = tabulate_rotor(case), io.BytesIO()
    own = {name: value for name, value in vars(rotor).items() if name not in ("blades", "regulation")}
    np.savez(
        stream,
        **own,
        **{name: getattr(rotor.blades, name) for name in Blades.__dataclass_fields__},
        **vars(rotor.regulation),
    )
    with contextlib.suppress(InputError):  # a cache that cannot be written only costs time
        write_files({path: stream.getvalue()})
    return rotor


def _read(path: Path) -> Rotor:
    with np.load(path, allow_pickle=False) as stored:
        values = {
            name: stored[name].item() if stored[name].ndim == 0 else stored[name] for name in stored.files
        }
    path.touch()
    blades = Blades(**{name: values[name] for name in Blades.__dataclass_fields__})
    rules = Regulation(**{name: values[name] for name in Regulation.__dataclass_fields__})
    return Rotor(blades, rules, values["mass"], values["centre"], values["inertia"])
