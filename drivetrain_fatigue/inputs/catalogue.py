"""A user's bearing catalogue: its rows, and the curves fitted to each type's."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import InputError, Place, suggestion
from drivetrain_fatigue.files.text import read_bytes
from drivetrain_fatigue.inputs.catalogue_names import type_name
from drivetrain_fatigue.inputs.catalogue_table import read_rows
from drivetrain_fatigue.inputs.schema import load_schema, validate
from drivetrain_fatigue.physics.bearings.curve_fit import CurveFit, fit_curves
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES, BearingType

MAX_BYTES = 20_000_000
CatalogueRow = dict[str, Any]  # a bearing's keys, as in the modeling file


@dataclass(frozen=True, eq=False)
class Catalogue:
    path: Path
    checksum: str
    rows: tuple[CatalogueRow, ...]
    warnings: tuple[str, ...] = ()

    def rows_of(self, kind: BearingType) -> list[CatalogueRow]:
        return [row for row in self.rows if row["type"] == kind.name]

    def fit(self, kind: BearingType) -> CurveFit | None:
        """None where the type has fewer than two bores."""
        rows = self.rows_of(kind)
        if len({row["bore"] for row in rows}) < 2:
            return None
        return fit_curves(
            *(np.array([row[key] for row in rows]) for key in ("bore", "width", "bare_mass", "C"))
        )

    def complete(self, own: CatalogueRow, kind: BearingType, place: Place) -> CatalogueRow:
        """A bearing's keys over those of its row, or else over the curves and typical factors of its type."""
        rows = self.rows_of(kind)
        if "designation" in own and "bore" not in own:
            named = {row["designation"].casefold(): row for row in rows}
            if own["designation"].casefold() not in named:
                hint = suggestion(own["designation"], list(named)[:50]) if named else "Check the type."
                (place / "designation").refuse(f"is not among the {kind.name} rows of {self.path}. {hint}")
            row = named[own["designation"].casefold()]
            return {key: value for key, value in row.items() if key != "bare_mass" or "mass" not in own} | own
        fit = self.fit(kind)
        if fit is None or "bore" in own or "rollers" in own:
            return own
        curves = {key: list(pair) for key, pair in vars(fit.curves).items()}
        typical = {}
        for key in () if own.keys() & {"e", "Y1", "Y2"} else ("e", "Y2") if kind.curves is None else ("e",):
            if listed := [row[key] for row in rows if key in row]:
                typical[key] = float(np.median(listed))
        if ratios := [row["C0"] / row["C"] for row in rows if "C0" in row]:
            typical["C0_over_C"] = float(np.median(ratios))
        return typical | own | {"curves": curves | own.get("curves", {})}


def read_catalogue(path: Path) -> Catalogue:
    checksum = hashlib.sha256(read_bytes(path, MAX_BYTES)).hexdigest()
    rows: dict[tuple[str, str], CatalogueRow] = {}
    table, warnings = read_rows(path)
    for place, row in table:
        kind = row["type"].upper()
        if kind not in BEARING_TYPES:  # only two rows have an axial factor below e
            kind = type_name(row["type"], has_two_rows=bool(row.get("Y1")) and "Y2" in row)
        if kind is None:
            raise InputError(
                f"{place}: the type cannot be '{row['type']}'. {suggestion(row['type'], BEARING_TYPES)}"
            )
        row["type"] = kind
        if row.get("outer_diameter", np.inf) <= row["bore"]:
            raise InputError(f"{place}: the outer diameter must be over the bore.")
        name = (row["type"], row["designation"].casefold())
        if name in rows:
            raise InputError(f"{place}: {row['designation']} stands twice. Remove one row.")
        try:
            rows[name] = validate(row, load_schema("bearing.yaml"), Place(path))
        except InputError as error:
            raise InputError(
                f"{place}{str(error).removeprefix(str(path))} Check the column's unit."
            ) from None
    return Catalogue(path, checksum, tuple(rows.values()), warnings)
