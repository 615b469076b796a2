"""WISDEM's three files as they were read, and changes to them by dotted key."""

import copy
import hashlib
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import InputError, Place, suggestion
from drivetrain_fatigue.files.sources import PACKAGE
from drivetrain_fatigue.files.text import decode, read_bytes
from drivetrain_fatigue.files.yaml_io import MAX_BYTES, parse_yaml
from drivetrain_fatigue.inputs.schema import Schema, load_schema, validate
from drivetrain_fatigue.inputs.turbine_file import files_for_turbine
from drivetrain_fatigue.inputs.weis import without_weis

_LATER_SECTIONS = {"rollers", "fatigue", "estimate"}
ROLES = ("geometry", "modeling", "analysis")
SECTION = "DrivetrainFatigue"
EXAMPLE = PACKAGE / "example" / "case.yaml"


@dataclass(frozen=True)
class Document:
    role: str
    path: Path
    content: dict[str, Any]  # as written, with any changes; treat it as read-only
    checksum: str  # SHA-256 of the file

    @classmethod
    def read(cls, role: str, path: Path) -> "Document":
        data = read_bytes(path, MAX_BYTES)
        content = parse_yaml(decode(data), str(path))
        if not isinstance(content, dict):
            raise InputError(f"{path} holds no keys, so it cannot be the {role} file. See docs/inputs.md.")
        if role in ("geometry", "case"):
            _refuse_old_windio(content, path)
        return cls(role, path.absolute(), content, hashlib.sha256(data).hexdigest())

    @property
    def place(self) -> Place:
        return Place(self.path)

    @cached_property
    def checked(self) -> dict[str, Any]:
        """Valid, with defaults, and with absolute paths."""
        return validate(without_weis(self.role, self.content), load_schema(f"{self.role}.yaml"), self.place)

    @property
    def portable(self) -> dict[str, Any]:
        """Valid and with absolute paths, so that it means the same in any folder."""
        return validate(
            without_weis(self.role, self.content),
            load_schema(f"{self.role}.yaml"),
            self.place,
            fill_defaults=False,
        )

    def with_value(self, steps: list[str], value: Any) -> "Document":
        return replace(self, content=_with_value(self.content, steps, value, self.place))


def _refuse_old_windio(content: dict[str, Any], path: Path) -> None:
    parts = content.get("components")
    blade = parts.get("blade") if isinstance(parts, dict) else None
    if isinstance(parts, dict) and (
        "nacelle" in parts or (isinstance(blade, dict) and "outer_shape_bem" in blade)
    ):
        raise InputError(
            f"{path} is a windIO 1.x turbine, and this package reads windIO 2. Convert it with windIO's own converter, "
            f"which is installed with WISDEM: windio_converter -i {shlex.quote(str(path))} -o "
            f"./{shlex.quote(path.stem + '_v2.yaml')}"
        )


@dataclass(frozen=True)
class Documents:
    geometry: Document
    modeling: Document
    analysis: Document
    master: Path | None = None
    changes: tuple[tuple[str, Any], ...] = ()
    are_made: bool = (
        False  # whether the modeling and analysis files were made from the turbine, and are on no disk
    )

    @property
    def paths(self) -> list[Path]:
        return [*(getattr(self, role).path for role in ROLES), *([self.master] if self.master else [])]

    def with_changes(self, changes: Mapping[str, Any]) -> "Documents":
        """Set each dotted key. None removes it. See `locate` for the spelling of keys."""
        documents = self
        for key, value in changes.items():
            role, steps = locate(key)
            changed = getattr(documents, role).with_value(steps, value)
            record = (*documents.changes, (".".join(steps), value))
            documents = replace(documents, **{role: changed}, changes=record)
        return documents


def read_documents(*files: str | Path) -> Documents:
    """From a master file, a windIO turbine or the three files, or with no file the built-in example."""
    paths = [Path(file) for file in files] or [EXAMPLE]
    master = None
    if len(paths) == 1:
        master = paths[0] / "case.yaml" if (paths[0] / "case.yaml").is_file() else paths[0]
        document = Document.read("case", master)
        if _is_whole_turbine(document.content):
            return _for_turbine(replace(document, role="geometry"))
        if not any(str(key).lower().endswith("_file") for key in document.content):
            raise InputError(
                f"{master} is not a master file: it has no geometry_file, modeling_file or analysis_file. "
                "Give one that has, a whole windIO turbine, or all three files in that order."
            )
        paths = [Path(document.checked[f"{role}_file"]) for role in ROLES]
        for role, path in zip(ROLES, paths, strict=True):
            if not path.is_file():
                (document.place / f"{role}_file").refuse(
                    f"names {path}, which is not a file. Check the path."
                )
    if len(paths) != len(ROLES):
        raise InputError(
            f"Give one master file, or geometry, modeling and analysis files, not {len(paths)} files."
        )
    geometry, modeling, analysis = map(Document.read, ROLES, paths)
    documents = Documents(geometry, modeling, analysis, master.absolute() if master else None)
    if master and (folder := document.checked.get("output_directory")):
        documents = documents.with_changes({"general.folder_output": folder})
    if SECTION not in modeling.content and _is_whole_turbine(geometry.content):  # as WISDEM's users have them
        documents = documents.with_changes({SECTION: {"scope": "turbine", "fatigue_loads": {"estimate": {}}}})
    return documents


def _is_whole_turbine(content: dict[str, Any]) -> bool:
    return isinstance(parts := content.get("components"), dict) and "blade" in parts


def _for_turbine(geometry: Document) -> Documents:
    *contents, start = files_for_turbine(geometry.checked, geometry.place)
    modeling, analysis = (
        replace(geometry, role=role, content=own) for role, own in zip(ROLES[1:], contents, strict=True)
    )
    return Documents(geometry, modeling, analysis, are_made=True).with_changes(start)


def locate(key: str) -> tuple[str, list[str]]:
    """The file and full path of a dotted key, such as `bearings.mb2.e` or `lss.diameter.0`.

    A key may leave out leading sections as long as only one key ends that way. It may start with its file's
    role, as in `geometry.assembly.lifetime`. Numbers index lists.
    """
    steps = key.strip().replace("[", ".").replace("]", "").split(".")
    names = [step for step in steps if not step.isdigit()]
    known = _known_keys()
    matches = [path for path in known if names and list(path[-len(names) :]) == names]
    whole = [path for path in matches if len(path) - len(names) <= 1 or path[1 : -len(names)] == (SECTION,)]
    matches = whole or matches
    if len(matches) > 1:  # a short key keeps the meaning that it had before later sections came
        matches = [path for path in matches if not _LATER_SECTIONS & set(path[: -len(names)])] or matches
    if not matches:
        endings = {".".join(path[-max(len(names), 1) :]) for path in known}
        hint = suggestion(".".join(names), sorted(endings))
        raise InputError(f"'{key}' is not an input key. {hint if len(hint) < 200 else 'See docs/keys.md.'}")
    if len(matches) > 1:
        options = ", ".join(".".join(path[1:]) for path in matches[:6])
        raise InputError(f"'{key}' could be any of {options}. Give more of its path.")
    role, *path = *matches[0][: -len(names)], *steps
    return role, path


@cache
def _known_keys() -> list[tuple[str, ...]]:
    return [(role, *path) for role in ROLES for path in _key_paths(load_schema(f"{role}.yaml"))]


def _key_paths(schema: Schema) -> list[tuple[str, ...]]:
    children = (schema.get("items", schema)).get("properties", {})
    return [(name, *rest) for name, rule in children.items() for rest in [(), *_key_paths(rule)]]


def _with_value(node: Any, steps: list[str], value: Any, place: Place) -> Any:
    if not steps:
        return value
    step, *rest = steps
    if step.isdigit():
        if not isinstance(node, list) or int(step) >= len(node):
            (place / int(step)).refuse("is not in the file, so it cannot be changed. Lists count from 0.")
        changed = copy.copy(node)
        changed[int(step)] = _with_value(node[int(step)], rest, value, place / int(step))
        return changed
    if not isinstance(node, dict | None):
        place.refuse(f"has no key '{step}'. For a list, give the item's number, counted from 0.")
    section = dict(node or {})
    if value is None and (step not in section or not rest):
        section.pop(step, None)
    else:
        section[step] = _with_value(section.get(step), rest, value, place / step)
    return section
