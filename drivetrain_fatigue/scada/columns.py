"""Finds which column holds what, by the names that SCADA systems and people use."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from drivetrain_fatigue.errors import Caution, InputError, suggestion
from drivetrain_fatigue.files.tables.reader import Column, DataTable

TURBINE_MARK = "{turbine}"

_UNIT = "(?:ms|ms1|mps|msec|kmh|kph|mph|kn|kts?|knots|fts)?"
_WIND = (
    "(?:amb|ambient|nacelle|nac|wnac|wmet|wtc|hub|hubheight)?"
    "(?:windspeed|windspd|(?:hor)?wdspd|acwindsp|wspd|ws|wind|windvelocity|windgeschwindigkeit)"
)
_MEAN = "(?:annual)?(?:mean|avg|average|ave|mittel|mittelwert|ø)"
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
_HEIGHT = re.compile(r"\d+([.,]\d+)? ?m")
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
    **{
        f"{metre}{second}": 1.0
        for metre in ("meter", "meters", "metre", "metres")
        for second in ("sec", "second")
    },
}


class MissingColumnError(InputError):
    """The table lacks a column that a site needs."""

    rank = 0  # of several, the lowest comes from the header that was nearest to being read


@dataclass(frozen=True)
class Columns:
    shared: dict[str, Column]  # by role
    wide: dict[str, dict[str, Column]]  # by turbine and role; empty unless each turbine has its own columns
    warnings: tuple[str, ...] = ()

    @property
    def holds_records(self) -> bool:
        """Otherwise it has a row for each turbine."""
        return "time" in self.shared

    def headers(self, turbine: Column | None) -> dict[str, str]:
        """By role, with the column that proved to name the turbines. The first turbine's stand for a wide table."""
        roles = {"turbine": turbine} | self.shared | next(iter(self.wide.values()), {}) | {"turbine": turbine}
        unused = {"turbulence", "shape"} if "wind_std" in roles else {"shape"} if "time" in roles else set()
        return {role: own.header or own.name for role, own in roles.items() if own and role not in unused}


@lru_cache(maxsize=4096)
def _squash(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower().replace("\u03c3", "sigma").replace("¹", "1"))


def missing(table: DataTable, role: str) -> InputError:
    shown = ", ".join(table.names[:30]) + (", ..." if len(table.names) > 30 else "")
    error = MissingColumnError(
        f"{table.path} has no column for '{role}', {_MEANINGS.get(role, role)}. "
        f"Map '{role}' to one of its columns (--map {role}=COLUMN, or site.columns): {shown}."
    )
    error.rank = int(role == "wind")
    return error


def check_roles(mapping: Mapping[str, str]) -> None:
    for role in mapping:
        if role not in ROLES:
            raise InputError(f"'{role}' is not a role that a column can have. {suggestion(role, ROLES)}")


def names_turbines(column: Column) -> bool:
    """Whether its name leaves no doubt, unlike `id` or `unit`."""
    return _is_named(column, _PATTERNS["turbine"][0])


def find_columns(table: DataTable, columns: Sequence[Column], mapping: Mapping[str, str]) -> Columns:
    """Among `columns`, which are the table's under one reading of its header. Refuses one that does not do."""
    found = _find_roles(table, columns, mapping)
    roles = found.shared
    if not found.holds_records and (found.wide or "wind_std" in roles):
        raise missing(table, "time")
    if not found.wide and "wind_std" not in roles and "turbulence" not in roles:
        raise missing(table, "wind_std" if found.holds_records else "turbulence")
    for own in found.wide.values() or [roles]:
        for role in own.keys() & {"wind", "wind_std"}:
            speed_factor(table, own[role])
    return found


def _mapped(table: DataTable, columns: Sequence[Column], name: str) -> Column:
    """By its name in this reading of the header, or as the file has it."""
    same = [
        column for column in columns if name.casefold() in (column.name.casefold(), column.header.casefold())
    ]
    if len(same) == 1:
        return same[0]
    if found := table.find(name):
        return next(column for column in columns if column.index == found.index)
    error = MissingColumnError(f"{table.path} has no column '{name}'. {suggestion(name, table.names[:50])}")
    error.rank = 1
    raise error


def _find_roles(table: DataTable, columns: Sequence[Column], mapping: Mapping[str, str]) -> Columns:
    named = {role: name for role, name in mapping.items() if name and TURBINE_MARK not in name}
    shared = {role: _mapped(table, columns, name) for role, name in named.items()}
    for role in ROLES:
        taken = {column.index for column in shared.values()}
        free = [column for column in columns if column.index not in taken]
        overruled = role == "wind_std" and mapping.get("turbulence")
        if role not in mapping and not overruled and (found := _by_name(table, free, role)):
            shared[role] = found
    if "time" not in shared and "time" not in mapping:
        unnamed = [each for each in columns if each.header == "__index_level_0__" or not each.header]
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
    if "wind" in shared and ("wind" in mapping or shared.keys() & {"wind_std", "turbulence"}):
        return Columns(shared, {})
    return _wide(table, columns, shared, mapping)  # a mean wind alone may be the whole farm's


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


def _wide(
    table: DataTable, columns: Sequence[Column], shared: dict[str, Column], mapping: Mapping[str, str]
) -> Columns:
    turbines: dict[str, dict[str, Column]] = {}
    for column in columns:
        if column not in shared.values() and (split := _split(column, mapping)):
            role, name = split
            if (other := turbines.setdefault(name, {}).setdefault(role, column)) != column:
                raise InputError(
                    f"{table.path}: both '{other.name}' and '{column.name}' could be {_MEANINGS[role]} of "
                    f"{name}. Map '{role}' to a pattern such as 'Wind_{TURBINE_MARK}', or remove one."
                )
    whole = {name: roles for name, roles in turbines.items() if "wind" in roles and len(roles) > 1}
    if not whole and "wind" in shared:
        return Columns(shared, {})
    if not whole:
        raise missing(table, "wind_std" if any("wind" in roles for roles in turbines.values()) else "wind")
    notes = []
    if partial := [name for name in turbines if name not in whole]:
        note = f"Left out for lack of a column of mean wind or of turbulence: {', '.join(partial)}."
        notes.append(Caution("turbine_left_out", note))
    if len(heights := [name for name in whole if _HEIGHT.fullmatch(name)]) > 1:
        note = (
            f"{', '.join(heights)} look like heights on one mast, but are rated as turbines. "
            "Map 'wind' and 'wind_std' to the columns at hub height."
        )
        notes.append(Caution("heights_as_turbines", note))
    stamps = {role: column for role, column in shared.items() if role in ("time", "date")}
    return Columns(stamps, whole, tuple(notes))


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
