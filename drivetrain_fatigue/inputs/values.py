"""The numbers that the Group starts from, and where each one came from."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from functools import reduce
from typing import Any

import numpy as np

from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.design_variables.base import DesignVariable
from drivetrain_fatigue.design_variables.lengths import SPAN
from drivetrain_fatigue.design_variables.sections import WALL
from drivetrain_fatigue.errors import Place, suggestion
from drivetrain_fatigue.inputs.documents import SECTION, Document, Documents
from drivetrain_fatigue.inputs.generator import generator_rotor_mass
from drivetrain_fatigue.inputs.schema import describe, load_schema, look_up, validate
from drivetrain_fatigue.physics.arrangement import Arrangement

_DRIVETRAIN = "components.drivetrain"
_GEOMETRY_KEYS = {
    "tilt": f"{_DRIVETRAIN}.outer_shape.uptilt",
    "L_generator": f"{_DRIVETRAIN}.generator.length",
}
# Values that a key of our section gives, or else WISDEM, or else the geometry file.
SECTION_KEYS = {
    "hub_offset": "shaft.hub_offset",
    "gearbox_offset": "shaft.gearbox_offset",
    "carrier_mass": "shaft.carrier_mass",
    "rated_rpm": "shaft.rated_rpm",
    "generator_rotor_mass": "generator_rotor.mass",
    "generator_rotor_inertia": "generator_rotor.inertia",
    "generator_rotor_offset": "generator_rotor.offset",
    "gearbox_mass": "gearbox.mass",
    "gearbox_cm_offset": "gearbox.offset",
    "design_life": "design_life",
}
_ZERO_BY_DEFAULT = (
    "gearbox_offset",
    "generator_rotor_inertia",
    "generator_rotor_offset",
    "gearbox_cm_offset",
)


class Origin(Enum):
    """Where a value came from, which decides whether it wins over another."""

    OWN_KEY = "a key of our section"
    FILE = "another key, or a formula on one"
    WISDEM = "WISDEM's analysis"
    DEFAULT = "default"


@dataclass(frozen=True)
class Sourced:
    value: Any
    source: str  # in words, for a result
    origin: Origin = Origin.FILE

    @classmethod
    def default(cls, value: Any) -> "Sourced":
        return cls(value, Origin.DEFAULT.value, Origin.DEFAULT)


def is_given(value: Sourced | None) -> bool:
    """Whether a key of our section states it, so that it wins over WISDEM's."""
    return value is not None and value.origin is Origin.OWN_KEY


def from_file(document: Document, key: str) -> Sourced:
    value = look_up(document.checked, key)
    if look_up(document.content, key) is None:
        return Sourced.default(value)
    origin = Origin.OWN_KEY if key.split(".")[0] == SECTION else Origin.FILE
    return Sourced(value, f"{document.role} file: {key}", origin)


def _at_home(documents: Documents, variable: DesignVariable) -> Sourced:
    role, _, key = variable.home.partition(".")
    return from_file(getattr(documents, role), key)


def _place_of(geometry: Document, variable: DesignVariable) -> Place:
    return geometry.place / variable.home.partition(".")[2]


def read_values(
    documents: Documents, arrangement: Arrangement, known: Mapping[str, Sourced]
) -> dict[str, Sourced]:
    """`known` holds what WISDEM has computed. It comes after our own keys and before our formulas."""
    geometry, modeling = documents.geometry, documents.modeling
    section = modeling.checked[SECTION]
    own = {name: from_file(modeling, f"{SECTION}.{key}") for name, key in SECTION_KEYS.items()}
    own = {name: each for name, each in own.items() if each.value is not None}
    at_home = [variable for variable in DESIGN_VARIABLES if variable.stated(arrangement) is None]
    of_rollers = {
        variable.name: Sourced(entries.tolist(), f"modeling file: {SECTION}.bearings", Origin.OWN_KEY)
        for variable in DESIGN_VARIABLES
        if (entries := variable.stated(arrangement)) is not None and entries.size
    }
    found = {
        **{variable.name: _at_home(documents, variable) for variable in at_home},
        **of_rollers,
        **{name: from_file(geometry, key) for name, key in _GEOMETRY_KEYS.items()},
        **_material(geometry),
        **_derived(geometry),
        **own,
        **known,
        **{name: each for name, each in own.items() if is_given(each)},
    }
    needed = [
        *(name for name in arrangement.beam_inputs if name in found or name in SECTION_KEYS),
        "tilt",
        "lss_Xy",
        *of_rollers,
    ]
    needed += ["design_life", *(["nose_diameter", "L_generator"] if arrangement.direct_drive else [])]
    needed += ["rated_rpm"] if arrangement.formulation.at_rated_speed or "rated_rpm" in found else []
    for name in needed:
        if name not in found and section["scope"] == "assembly":
            steps = f"{SECTION}.{SECTION_KEYS[name]}".split(".")
            rule = reduce(
                lambda schema, step: schema["properties"][step], steps, load_schema("modeling.yaml")
            )
            sentence = describe(rule | {"description": rule["description"].split(" If left out")[0]})
            (modeling.place / ".".join(steps)).refuse(
                f"is missing, and the geometry file lacks it too. Add it: {sentence}"
            )
    _refuse_impossible_shaft(geometry, arrangement, found)
    return {name: found[name] for name in needed if name in found}


def _derived(geometry: Document) -> dict[str, Sourced]:
    """WISDEM's own simple formulas."""
    values = dict.fromkeys(_ZERO_BY_DEFAULT, Sourced.default(0.0))
    values["design_life"] = from_file(geometry, "assembly.lifetime")
    for name, key, formula, words in (
        ("hub_offset", "components.hub.diameter", lambda diameter: diameter / 2, "half of "),
        ("carrier_mass", "assembly.rated_power", lambda watts: 8000 + watts / 3000, "WISDEM's formula on "),
        ("rated_rpm", "control.rated_rotor_speed", float, ""),
        ("gearbox_mass", f"{_DRIVETRAIN}.gearbox.mass", float, ""),
    ):
        if stated := look_up(geometry.checked, key):
            values[name] = Sourced(formula(stated), f"geometry file: {words}{key}")
    if rotor := generator_rotor_mass(geometry.checked):
        values["generator_rotor_mass"] = Sourced(rotor[0], f"geometry file: {rotor[1]}")
    return values


def _material(geometry: Document) -> dict[str, Sourced]:
    name = look_up(geometry.checked, f"{_DRIVETRAIN}.lss.material")
    names = [material["name"] for material in geometry.checked["materials"]]
    if name not in names:
        place = geometry.place / f"{_DRIVETRAIN}.lss.material"
        place.refuse(f"is '{name}', which is not in `materials`. {suggestion(name, names)}")
    place = geometry.place / "materials" / names.index(name)
    material = validate(
        geometry.checked["materials"][names.index(name)], load_schema("shaft_material.yaml"), place
    )
    if "G" not in material:
        if "nu" not in material:
            (place / "G").refuse("is missing. Add the shear modulus (Pa), or Poisson's ratio as `nu`.")
        material["G"] = material["E"] / (2.0 * (1.0 + material["nu"]))
    return {
        f"lss_{key}": Sourced(material[key], f"geometry file: material {name}")
        for key in ("E", "G", "rho", "Xy")
    }


def _refuse_impossible_shaft(geometry: Document, arrangement: Arrangement, found: dict[str, Sourced]) -> None:
    radii, walls = 0.5 * np.array(found["lss_diameter"].value), found["lss_wall_thickness"].value
    for end in np.flatnonzero(walls > radii + 1e-6):
        (_place_of(geometry, WALL) / int(end)).refuse(
            f"is {walls[end]:g} m, thicker than the shaft's radius of {radii[end]:g} m. "
            "Thin the wall or widen the shaft."
        )
    if arrangement.has_span and found["L_12"].value < 1e-3:
        _place_of(geometry, SPAN).refuse("puts both supports in one place. Make it at least 0.001 m.")
