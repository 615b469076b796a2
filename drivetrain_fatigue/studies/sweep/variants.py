"""The input of one combination."""

from dataclasses import dataclass, replace
from typing import Any

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION, Documents
from drivetrain_fatigue.inputs.schema import look_up
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES, Rows
from drivetrain_fatigue.studies.sweep.grid import BEARINGS, OTHER_COMPONENTS, Combination, Grid
from drivetrain_fatigue.studies.sweep.rollers import suited_keys

_OF_ANY_TYPE = ("type", "housing_factor")  # every other key of a bearing describes one of its type
_TWO_BEARINGS = (Layout.TWO_BEARING, Layout.TAPERED_PAIR)
_LAYOUTS_OF_KEY = {
    "bearings.mounting": (Layout.TAPERED_PAIR,),
    "bearings.preload": (Layout.TAPERED_PAIR,),
    "bearings.play": (Layout.TAPERED_PAIR,),
    "bearings.locating": (Layout.TWO_BEARING,),
    "bearings.mb2": _TWO_BEARINGS,
    "gearbox": (Layout.THREE_POINT,),
}


@dataclass(frozen=True)
class Variant:
    documents: Documents
    types: dict[str, str]
    dropped: tuple[str, ...]  # the case's keys that gave way

    def case(self, like: Case) -> Case:
        """With the catalogue, and whatever else has been read, from `like`."""
        return replace(like, documents=self.documents).with_changes({})


def variant_of(base: Case, grid: Grid, combination: Combination) -> Variant:
    """Values are set last, so that they hold for every type, and in an order that is not the user's."""
    old = {bearing.name: bearing.type.name for bearing in base.arrangement.bearings}
    new = {name: kind for name, kind in combination.types if kind != old.get(name)}
    values = dict(sorted((axis.path, value) for axis, value in grid.values_of(combination)))
    types = old | new
    layout = _layout(base, types, bool(new), values)
    kept = {
        f"{SECTION}.bearings.{name}.{key}": value
        for name, kind in new.items()
        for key, value in {"type": kind, **suited_keys(base, name, kind)}.items()
    }
    dropped = [key for name in new for key in _keys_of_old_type(base, name, kept) if key not in kept]
    dropped += _keys_of_old_layout(base, layout, types, bool(new))
    changes = dict.fromkeys(dropped) | kept
    if layout not in _TWO_BEARINGS and "mb2" not in new:
        types.pop("mb2", None)
    documents = base.documents.with_changes(changes).with_changes(values)
    return Variant(documents, types, tuple(key.removeprefix(f"{SECTION}.") for key in dropped))


def _layout(base: Case, types: dict[str, str], has_new_type: bool, values: dict[str, Any]) -> str:
    key = f"modeling.{SECTION}.arrangement"
    if values.get(key) is not None:
        return str(values[key]).strip().lower()
    if key not in values and not (has_new_type and base.arrangement.layout in _TWO_BEARINGS):
        return base.arrangement.layout
    is_pair = all(name in types and BEARING_TYPES[types[name]].rows is Rows.TAPERED for name in BEARINGS)
    return Layout.TAPERED_PAIR if is_pair else Layout.TWO_BEARING


def _keys_of_old_type(base: Case, name: str, kept: dict[str, Any]) -> list[str]:
    """Rollers that stay are listed key by key."""
    home = f"{SECTION}.bearings.{name}"
    own = look_up(base.documents.modeling.content, home) or {}
    keys = [f"{home}.{key}" for key in own if key not in _OF_ANY_TYPE]
    if f"{home}.rollers" in keys and f"{home}.rollers.diameter" in kept:
        keys.remove(f"{home}.rollers")
        keys += [f"{home}.rollers.{key}" for key in own["rollers"] or ()]
    friction = (f"{SECTION}.lubrication.{name}.{factor}" for factor in ("f0", "f1"))
    keys += [key for key in friction if look_up(base.documents.modeling.content, key) is not None]
    mass = f"{OTHER_COMPONENTS}.{name}_mass_user"
    return [*keys, mass] if look_up(base.documents.geometry.checked, mass) else keys


def _keys_of_old_layout(base: Case, layout: str, types: dict[str, str], has_new_type: bool) -> list[str]:
    keys = [key for key, layouts in _LAYOUTS_OF_KEY.items() if layout not in layouts]
    if has_new_type and layout != base.arrangement.layout:
        keys.append("arrangement")
    locating = base.section["bearings"].get("locating")
    if locating in types and not BEARING_TYPES[types[locating]].carries_thrust:
        keys.append("bearings.locating")
    stated = base.documents.modeling.content[SECTION]
    return [f"{SECTION}.{key}" for key in dict.fromkeys(keys) if look_up(stated, key) is not None]
