"""Finds which column holds what, by the names that SCADA systems and people use."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from drivetrain_fatigue.errors import Caution, InputError, suggestion
from drivetrain_fatigue.files.tables.reader import Column, DataTable

TURBINE_MARK = "{turbine}"

_UNIT = "(?:ms|ms1|mps|msec|kmh|kph|mph|kn|kts?|knots|fts)?"
_WIND = (
    "(?:amb|ambient|nacelle|nac|wnac|wmet|wtc|hub|hubheight)?"
    "(?:windspeed|windspd|(?:hor)?wdspd|acwindsp|wspd|ws|wind|windvelocity|windgeschwindigkeit)"
)
_MEAN = "(?:annual)?(?:mean|avg|average|ave|mittel|mittelwert)"
_STD = "(?:sd|std|stdv|stdev|stddev|standarddeviation|sigma|standardabweichung)"
_PERCENT = "(?:pct|percent)?"
# Patterns for a header in lower case with only its letters and digits. Earlier ones are preferred.
_NAMES = {
    "turbine": (
        "(?:wind)?(?:turbine|turb|wtg|wt|wec|wea|anlage)(?:name|id|no|nr|number|code)?",
        "(?:asset|unit|station|device)(?:name|id|no|nr|number)?",
        "name",
        "id",
    ),
    "time": (
        "(?:timestamp|datetime|time)utc|utc(?:timestamp|datetime|time)?",
        "timestamp(?:start.*)?|date(?:and)?time|zeitstempel|datumzeit|start(?:time|date)",
        ".*(?:timestamp|datetime).*",
        "(?:local)?time(?:local|ofday)?|(?:uhr)?zeit",
    ),
    "date": ("date|datum|day",),
    "wind": (f"(?:{_MEAN}{_WIND}|{_WIND}{_UNIT}{_MEAN}|[uv]{_MEAN}){_UNIT}", _WIND + _UNIT),
    "wind_std": (f"(?:{_STD}(?:of)?{_WIND}|{_WIND}{_UNIT}{_STD}|sigma[uv]?|[uv]{_STD}){_UNIT}", _STD + _UNIT),
    "turbulence": (
        f"(?:iref|tiref|referenceturbulence(?:intensity)?){_PERCENT}",
        f"(?:ti|turbulence(?:intensity)?)(?:{_MEAN})?{_PERCENT}",
    ),
    "shape": ("(?:weibull)?(?:shape(?:factor|parameter)?k?|k)",),
    "x": ("(?:utm|pos|position)?(?:x|easting)(?:pos|position|coord|coordinate)?k?m?",),
    "y": ("(?:utm|pos|position)?(?:y|northing)(?:pos|position|coord|coordinate)?k?m?",),
    "longitude": ("(?:lon|long|lng|longitude)(?:deg)?",),
    "latitude": ("(?:lat|latitude)(?:deg)?",),
}
ROLES = tuple(_NAMES)
_SIGNALS = ("wind", "wind_std", "turbulence")
_PATTERNS = {role: [re.compile(name) for name in names] for role, names in _NAMES.items()}
_WORD_START = re.compile(r"(?<![^\W_])[^\W_]|(?<=[a-z])[A-Z\d]|(?<=\d)[A-Za-z]")
_OTHER_SIGNAL = re.compile(
    "(?i)max(imum)?|min(imum)?|dir(ection)?|est|count|raw|mast|sensor|adjusted|power|pitch|yaw|rpm|temp.*"
)
_PADDING = " _-.:,;/|()[]'\""
_MEANINGS = {
    "turbine": "the turbine's name",
    "time": "the time of each record",
    "wind": "the mean wind speed",
    "wind_std": "the standard deviation of wind speed",
    "turbulence": "the turbulence intensity",
}
_METRES_A_SECOND = {
    **dict.fromkeys(("ms", "ms1", "mps", "msec"), 1.0),
    **dict.fromkeys(("kmh", "kph"), 1 / 3.6),
    **dict.fromkeys(("kn", "kt", "kts", "knots"), 1852 / 3600),
    "mph": 0.44704,
    "fts": 0.3048,
}


@dataclass(frozen=True)
class Columns:
    shared: dict[str, Column]  # by role
    wide: dict[str, dict[str, Column]]  # by turbine and role; empty unless each turbine has its own columns
    warnings: tuple[str, ...] = ()


def _squash(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower().replace("\u03c3", "sigma").replace("¹", "1"))


def missing(table: DataTable, role: str) -> InputError:
    shown = ", ".join(table.names[:30]) + (", ..." if len(table.names) > 30 else "")
    return InputError(
        f"{table.path} has no column for '{role}', {_MEANINGS.get(role, role)}. "
        f"Map '{role}' to one of its columns (--map {role}=COLUMN, or site.columns): {shown}."
    )


def find_columns(table: DataTable, mapping: Mapping[str, str]) -> Columns:
    for role in mapping:
        if role not in ROLES:
            raise InputError(f"'{role}' is not a role that a column can have. {suggestion(role, ROLES)}")
    shared = {role: table.column(name) for role, name in mapping.items() if name and TURBINE_MARK not in name}
    for role in ROLES:
        free = [column for column in table.columns if column not in shared.values()]
        overruled = role == "wind_std" and mapping.get("turbulence")
        if role not in mapping and not overruled and (found := _by_name(table, free, role)):
            shared[role] = found
    if "time" not in shared and "time" not in mapping:
        unnamed = [each for each in table.columns if each.header == "__index_level_0__" or not each.header]
        if "date" in shared:
            shared["time"] = shared.pop("date")
        elif unnamed and not ("turbulence" in shared and "turbine" in shared):  # pandas' index
            shared["time"] = unnamed[0]
    elif (
        "time" in shared
        and "date" not in mapping
        and not _PATTERNS["time"][-1].fullmatch(_squash(shared["time"].name))
    ):
        shared.pop("date", None)
    if "wind" in shared:
        return Columns(shared, {})
    return _wide(table, shared, mapping)


def _by_name(table: DataTable, columns: list[Column], role: str) -> Column | None:
    for pattern in _PATTERNS[role]:
        found = [each for each in columns if _is_named(each, pattern)]
        if len(found) > 1 and role in _SIGNALS:
            raise InputError(
                f"{table.path}: both '{found[0].name}' and '{found[1].name}' could be {_MEANINGS[role]}. "
                f"Map '{role}' to one of them."
            )
        if found:
            return found[0]
    return None


def _is_named(column: Column, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.fullmatch(_squash(_label(column))))


def _is_statistic(unit: str) -> bool:
    return bool(re.fullmatch(f"{_MEAN}|{_STD}|max|min", _squash(unit)))


def _label(column: Column) -> str:
    """The header less its unit. Brackets may hold the statistic instead, as in "Wind speed (avg)"."""
    name = re.sub(r" #\d+$", "", column.name)
    return f"{name} {column.unit}" if column.unit and _is_statistic(column.unit) else name


def _wide(table: DataTable, shared: dict[str, Column], mapping: Mapping[str, str]) -> Columns:
    turbines: dict[str, dict[str, Column]] = {}
    for column in table.columns:
        if column not in shared.values() and (split := _split(column, mapping)):
            role, name = split
            if (other := turbines.setdefault(name, {}).setdefault(role, column)) != column:
                raise InputError(
                    f"{table.path}: both '{other.name}' and '{column.name}' could be {_MEANINGS[role]} of "
                    f"{name}. Map '{role}' to a pattern such as 'Wind_{TURBINE_MARK}', or remove one."
                )
    whole = {name: roles for name, roles in turbines.items() if "wind" in roles and len(roles) > 1}
    if not whole:
        raise missing(table, "wind_std" if any("wind" in roles for roles in turbines.values()) else "wind")
    partial = [name for name in turbines if name not in whole]
    note = Caution(
        "turbine_left_out",
        f"Left out for lack of a column of mean wind or of turbulence: {', '.join(partial)}.",
    )
    return Columns(
        {r: c for r, c in shared.items() if r in ("time", "date")}, whole, (note,) if partial else ()
    )


def _split(column: Column, mapping: Mapping[str, str]) -> tuple[str, str] | None:
    """The role and the turbine in a header such as T01_WindSpeed_SD. The longest signal name wins."""
    label = _label(column)
    for role in sorted(mapping.keys() & _SIGNALS, key=lambda role: -len(mapping[role])):
        before, mark, after = mapping[role].partition(TURBINE_MARK)
        pattern = re.compile(f"{re.escape(before)}(.+){re.escape(after)}", re.IGNORECASE)
        if mark and (match := pattern.fullmatch(label) or pattern.fullmatch(column.header)):
            return role, match[1].strip()
    found = []
    for start in _WORD_START.finditer(label[:200]):
        first, second = label[: start.start()], label[start.start() :]
        for signal, name in ((first, second), (second, first)):
            name = name.strip(_PADDING)
            found += [
                (-len(_squash(signal)), role, name)
                for role in _SIGNALS
                if name
                and role not in mapping
                and any(each.fullmatch(_squash(signal)) for each in _PATTERNS[role])
            ]
    if not found or _is_other_signal(min(found)[2]):
        return None
    return min(found)[1:]


def _is_other_signal(name: str) -> bool:
    return any(map(_OTHER_SIGNAL.fullmatch, re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)))


def speed_factor(table: DataTable, column: Column, unstated: float = 1.0) -> float:
    """From the column's unit to m/s."""
    if column.unit is None or _is_statistic(column.unit):
        ending = re.search(
            r"(?i)[\s_(\[](m/?s|mps|km/?h|kph|mph|kn|kts?|knots|ft/?s)(?![a-z])", column.header
        )
        return _METRES_A_SECOND[_squash(ending[1])] if ending else unstated
    if _squash(column.unit) not in _METRES_A_SECOND:
        raise InputError(
            f"{table.path}, column '{column.name}': '{column.unit}' is not a known unit of wind speed. "
            "Use m/s, km/h, knots, mph or ft/s."
        )
    return _METRES_A_SECOND[_squash(column.unit)]


def in_percent(column: Column) -> bool:
    return bool(re.search("(?i)%|pct|percent", f"{column.header} {column.unit}"))
