"""A table with one row for each turbine: its mean wind and reference turbulence."""

from collections.abc import Mapping

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables.reader import Column, DataTable
from drivetrain_fatigue.physics.climate.wind import (
    RAYLEIGH_SHAPE,
    SHAPE_RANGE,
    TurbulenceModel,
    WindDistribution,
)
from drivetrain_fatigue.scada.columns import missing, speed_factor
from drivetrain_fatigue.scada.site import SiteTurbine
from drivetrain_fatigue.scada.values import MAX_TURBINES, as_fraction, position, position_columns

MEAN_WIND_RANGE = (1.0, 25.0)
TURBULENCE_RANGE = (0.01, 0.6)
_IF_RECORDS = "If the rows are ten-minute records, map 'time' to their time column."


def read_summary(table: DataTable, roles: Mapping[str, Column]) -> list[SiteTurbine]:
    if len(table) > MAX_TURBINES:
        raise InputError(f"{table.path} is over the limit of {MAX_TURBINES:,} turbines. {_IF_RECORDS}")
    if "turbine" not in roles:
        raise InputError(f"{missing(table, 'turbine')} {_IF_RECORDS}")
    names = _names(table, roles["turbine"])
    wind = table.numbers(roles["wind"]) * speed_factor(table, roles["wind"])
    turbulence = as_fraction(table.numbers(roles["turbulence"]), roles["turbulence"])
    shape = np.full(len(names), RAYLEIGH_SHAPE)
    _check_range(table, roles["wind"], wind, MEAN_WIND_RANGE, "a mean wind speed in m/s")
    _check_range(table, roles["turbulence"], turbulence, TURBULENCE_RANGE, "a reference turbulence")
    if "shape" in roles:
        shape = np.nan_to_num(table.numbers(roles["shape"]), nan=RAYLEIGH_SHAPE)
        _check_range(table, roles["shape"], shape, SHAPE_RANGE, "a Weibull shape")
    places = [table.numbers(column) for column in position_columns(roles)]
    return [
        SiteTurbine(
            name,
            WindDistribution(float(wind[row]), float(shape[row])),
            TurbulenceModel(float(turbulence[row])),
            position(places[0][[row]], places[1][[row]], roles) if places else None,
        )
        for row, name in enumerate(names)
    ]


def _names(table: DataTable, column: Column) -> list[str]:
    names, seen = table.text(column), set()
    for line, name in zip(table.lines, names, strict=True):
        if not name:
            raise InputError(f"{table.where(line, column)}: the turbine has no name. Give it one.")
        if name in seen:
            raise InputError(
                f"{table.where(line, column)}: '{name}' stands twice. Keep one row. {_IF_RECORDS}"
            )
        seen.add(name)
    return names


def _check_range(
    table: DataTable, column: Column, values: np.ndarray, limits: tuple[float, float], meaning: str
) -> None:
    for row in np.flatnonzero(~((values >= limits[0]) & (values <= limits[1])))[:1]:
        raise InputError(
            f"{table.where(table.lines[row], column)}: '{table.text(column)[row]}' is not {meaning}, "
            f"which lies between {limits[0]:g} and {limits[1]:g}. Correct the value or its unit."
        )
