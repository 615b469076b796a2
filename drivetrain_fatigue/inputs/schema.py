"""Checks a document against the JSON schemas in yaml_schemas/ and fills in their defaults.

This covers the keywords that those schemas use. The jsonschema package would double a command's run time
just by being imported; the tests hold the two to the same verdicts.
"""

import copy
import glob
import math
import operator
import os
from functools import cache, reduce
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import Place, suggestion
from drivetrain_fatigue.files.sources import PACKAGE
from drivetrain_fatigue.files.yaml_io import read_yaml

Schema = dict[str, Any]

# The wheel carries the schemas inside the package; a checkout has them beside it.
SCHEMA_FOLDER = next(p for p in (PACKAGE / "yaml_schemas", PACKAGE.parent / "yaml_schemas") if p.is_dir())

_TYPES: dict[str, tuple[Any, str]] = {
    "object": (dict, "a section of keys"),
    "array": (list, "a list"),
    "string": (str, "text"),
    "number": (int | float, "a number"),
    "integer": (int, "a whole number"),
    "boolean": (bool, "true or false"),
    "null": (type(None), "empty"),
}
_LIMITS = {
    "minimum": (operator.ge, "at least"),
    "exclusiveMinimum": (operator.gt, "over"),
    "maximum": (operator.le, "at most"),
    "exclusiveMaximum": (operator.lt, "under"),
}


@cache
def load_schema(name: str) -> Schema:
    """A schema with every `$ref` (`file.yaml`, `#/definitions/x` or both) expanded."""
    return _expand(_schema_file(name), name)


@cache
def _schema_file(name: str) -> Schema:
    return read_yaml(SCHEMA_FOLDER / name)


def _expand(node: Any, file: str) -> Any:
    if not isinstance(node, dict):
        return node
    own = {key: _expand(value, file) for key, value in node.items() if key not in ("$ref", "definitions")}
    if "$ref" not in node:
        return own
    target_file, _, pointer = node["$ref"].partition("#")
    target = _schema_file(target_file or file)
    for part in filter(None, pointer.split("/")):
        target = target[part]
    return _expand(target, target_file or file) | own


def validate(value: Any, schema: Schema, place: Place, fill_defaults: bool = True) -> Any:
    """A checked copy of the value.

    Choices take the schema's letter case. Text of format `path` or `glob` is made absolute, starting from
    the folder of the file that holds it.
    """
    types = schema.get("type", [])
    types = [types] if isinstance(types, str) else types
    value = _forgive_spelling(value, types)
    if types and not any(_is_a(value, name) for name in types):
        wanted = " or ".join(_TYPES[name][1] for name in types)
        place.refuse(f"must be {wanted}, not {'empty' if value is None else repr(value)[:60]}.")
    if "enum" in schema:
        return _choice(value, schema["enum"], place)
    if isinstance(value, dict) and "object" in types:
        return _section(value, schema, place, fill_defaults)
    if isinstance(value, list) and "array" in types:
        _check_length(value, schema, place)
        item = schema.get("items", {})
        return [validate(each, item, place / index, fill_defaults) for index, each in enumerate(value)]
    if isinstance(value, str) and schema.get("format") in ("path", "glob"):
        return _absolute(value, place, is_glob=schema["format"] == "glob")
    if types and _is_a(value, "number"):
        _check_range(value, schema, place)
    return value


def _is_a(value: Any, type_name: str) -> bool:
    return isinstance(value, _TYPES[type_name][0]) and isinstance(value, bool) == (type_name == "boolean")


def _forgive_spelling(value: Any, types: list[str]) -> Any:
    """An empty section, a quoted number and a name made of digits each have one meaning."""
    if value is None and types == ["object"]:
        return {}
    if types == ["string"] and _is_a(value, "number"):
        return str(value)
    if isinstance(value, str) and "string" not in types:
        if "boolean" in types:
            return {"true": True, "false": False}.get(value.strip().lower(), value)
        if "number" in types or "integer" in types:
            try:
                value = float(value)
            except ValueError:
                return value
    return int(value) if types == ["integer"] and isinstance(value, float) and value.is_integer() else value


def _choice(value: Any, choices: list[Any], place: Place) -> Any:
    for choice in choices:
        if str(choice).lower() == str(value).strip().lower():
            return choice
    place.refuse(f"cannot be '{value}'. {suggestion(str(value), map(str, choices))}")


def _section(section: dict[Any, Any], schema: Schema, place: Place, fill_defaults: bool) -> dict[Any, Any]:
    known, others = schema.get("properties", {}), schema.get("additionalProperties", True)
    checked = {}
    for key, value in section.items():
        if key not in known and others is False:
            (place / str(key)).refuse(f"is not a known key. {suggestion(str(key), known)}")
        rule = known.get(key, others if isinstance(others, dict) else {})
        checked[key] = validate(value, rule, place / str(key), fill_defaults)
    for key in schema.get("required", ()):
        if key not in checked:
            (place / key).refuse(f"is missing. Add it: {describe(known.get(key, {}))}")
    for key, rule in known.items() if fill_defaults else ():
        if key not in checked and "default" in rule:
            checked[key] = validate(copy.deepcopy(rule["default"]), rule, place / key)
    return checked


def describe(rule: Schema) -> str:
    """A key's description and unit, as one sentence."""
    text = " ".join(rule.get("description", "see docs/inputs.md").split()).rstrip(".")
    unit = rule.get("unit", "none")
    return text[:1].lower() + text[1:] + ("." if unit == "none" else f" ({unit}).")


def _check_length(items: list[Any], schema: Schema, place: Place) -> None:
    least, most = schema.get("minItems", 0), schema.get("maxItems", math.inf)
    if not least <= len(items) <= most:
        wanted = least if least == most else f"at least {least}" if len(items) < least else f"at most {most}"
        place.refuse(f"must hold {wanted} values, not {len(items)}.")


def _check_range(number: float, schema: Schema, place: Place) -> None:
    if not abs(number) < 1e100:
        place.refuse(f"must be a finite number, not {str(number)[:20]}.")
    unit = "" if schema.get("unit", "none") == "none" else f" {schema['unit']}"
    for keyword, (holds, words) in _LIMITS.items():
        if keyword in schema and not holds(number, schema[keyword]):
            place.refuse(f"is {number:g}, but must be {words} {schema[keyword]:g}{unit}.")


def _absolute(text: str, place: Place, is_glob: bool) -> str:
    """A glob comes back escaped, but for the user's own wildcards: folder names may hold brackets."""
    if not text.strip() or "\0" in text:
        place.refuse("must name a file.")
    folder = place.file.absolute().parent
    relative = os.path.expanduser(text.strip().replace("\\", "/"))  # noqa: PTH111 (pathlib raises on ~typo)
    if not is_glob:
        return os.path.realpath(folder / relative)
    if os.path.lexists(folder / relative):
        return glob.escape(str((folder / relative).parent.resolve() / Path(relative).name))
    steps = list(Path(relative).parts)
    while steps and steps[0] == "..":
        folder = folder / steps.pop(0)
    return str(Path(glob.escape(str(folder.resolve())), *steps))


def look_up(content: Any, key: str) -> Any:
    return reduce(lambda node, step: (node or {}).get(step), key.split("."), content)
