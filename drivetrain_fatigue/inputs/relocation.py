"""Paths for input files that are written to another folder, such that all can be moved together."""

import glob
import os
from pathlib import Path
from typing import Any

from drivetrain_fatigue.files.sources import PACKAGE
from drivetrain_fatigue.inputs.documents import Document
from drivetrain_fatigue.inputs.schema import Schema, load_schema


def seen_from(folder: Path, path: Path) -> str:
    """Relative, unless the path cannot move with the folder: in this package, or with only the root in common."""
    folder, path = folder.resolve(), path.resolve()
    shares_folder = len(path.parts) > 1 and folder.parts[:2] == path.parts[:2]
    if path.is_relative_to(PACKAGE.resolve()) or not (shares_folder or path.is_relative_to(folder.parent)):
        return str(path)
    return Path(os.path.relpath(path, folder)).as_posix()


def relocated(document: Document, folder: Path) -> dict[str, Any]:
    """The document's content as it must be written in `folder` to name the same files.

    A path that was given as absolute stays so, unless it leads to the neighbourhood of the document or the folder.
    """
    near = [document.path.parent.resolve(), folder.resolve().parent]
    near = [place for place in near if place != place.parent]

    def moved(written: Any, checked: Any, schema: Schema) -> Any:
        if isinstance(checked, dict) and isinstance(written, dict):
            rules, others = schema.get("properties", {}), schema.get("additionalProperties")
            default = others if isinstance(others, dict) else {}
            return {key: moved(written[key], item, rules.get(key, default)) for key, item in checked.items()}
        if isinstance(checked, list) and isinstance(written, list):
            return [moved(*pair, schema.get("items", {})) for pair in zip(written, checked, strict=True)]
        if not isinstance(checked, str) or schema.get("format") not in ("path", "glob"):
            return checked
        fixed, wild = _split_glob(checked) if schema["format"] == "glob" else (Path(checked), "")
        was_absolute = Path(str(written).strip()).is_absolute() or str(written).strip().startswith("~")
        if was_absolute and not any(map(fixed.is_relative_to, near)):
            return written
        # A link keeps its own name, which may say what kind of file it is.
        start = seen_from(folder, fixed if wild else fixed.parent)
        return Path(glob.escape(start), wild).as_posix() if wild else Path(start, fixed.name).as_posix()

    return moved(document.content, document.portable, load_schema(f"{document.role}.yaml"))


def _split_glob(pattern: str) -> tuple[Path, str]:
    """The part of an escaped pattern that holds no wildcard, unescaped, and the rest."""
    parts, fixed = Path(pattern).parts, Path()
    for index, part in enumerate(parts):
        plain = part.replace("[[]", "[").replace("[*]", "*").replace("[?]", "?")
        if glob.escape(plain) != part:
            return fixed, "/".join(parts[index:])
        fixed /= plain
    return fixed, ""
