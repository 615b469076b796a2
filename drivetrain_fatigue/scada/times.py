"""Time stamps in the spellings that exports use, as seconds since 1970."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np

from drivetrain_fatigue.files.tables.numbers import EMPTY_MARKS
from drivetrain_fatigue.files.tables.reader import Batch, Column, DataTable

NO_TIME = 0  # 1970, which is also what loggers write when their clock is not set
DAY = 86_400
_MAX_KNOWN = 2_000_000
_UNIX_DAY = date(1970, 1, 1).toordinal()
_EXCEL_DAY_OF_1970 = 25_569
_MONTHS = (
    "jan",
    "feb",
    "mar mär mrz",
    "apr",
    "may mai",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct okt",
    "nov",
    "dec dez",
)
_MONTH_NUMBERS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
_STAMP = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?(?P<day>.{5,24}?)"
    r"(?:(?:,? +|t|_| at )(?P<hour>\d\d?)[:.h](?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r"\s*(?P<half>[ap])?(?(half)\.?m\.?) *(?P<zone>z|utc|gmt|[a-z]{1,3}[sde]t)?"
    r" *(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?)?"
)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)[t _]?(\d\d)(\d\d)(\d\d)?(z?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ])(\d\d?)\2(\d\d|\d{4})(?!\d)")
_NUMBER = re.compile(r"-?\d+([.,]\d*)?(e\+?\d+)?")


class _AmbiguousDayError(Exception):
    pass


@lru_cache(maxsize=50_000)
def _day(text: str, day_first: bool | None) -> int:
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        year, month, day = parts
    elif not first.isdigit():
        month, day, year = parts
    elif not second.isdigit() or first == second:
        day, month, year = parts
    elif day_first is None and "." not in text:
        raise _AmbiguousDayError
    else:
        day, month, year = (second, first, third) if day_first is False else parts
    number = int(month) if month.isdigit() else _MONTH_NUMBERS.get(month[:3], 0)
    if len(year) not in (2, 4):
        raise ValueError
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    return (date(century + int(year), number, int(day)).toordinal() - _UNIX_DAY) * DAY


def _from_number(value: float) -> int:
    """A spreadsheet's day number, or Unix time in seconds or a finer unit."""
    if value <= 0:
        return NO_TIME
    if 29_000 < value < 74_000:
        return round((value - _EXCEL_DAY_OF_1970) * DAY)
    for per_second in (1, 1e3, 1e6, 1e9):
        if 3e8 < value / per_second < 4.2e9:
            return round(value / per_second)
    raise ValueError


def parse_time(text: str, day_first: bool | None = None) -> int:
    """Raises ValueError for what is not a time stamp."""
    text = " ".join(text.lower().split())
    if text in EMPTY_MARKS or text == "nat":
        return NO_TIME
    if compact := _COMPACT.fullmatch(text):
        text = "{}-{}-{} {}:{}:{}".format(*compact.groups("00"))
    elif _NUMBER.fullmatch(text):
        return _from_number(float(text.replace(",", ".")))
    stamp = _STAMP.fullmatch(text)
    if not stamp:
        raise ValueError
    hour = int(stamp["hour"] or 0)
    if hour > (12 if stamp["half"] else 24):
        raise ValueError
    if stamp["half"]:
        hour = hour % 12 + 12 * (stamp["half"] == "p")
    minutes = 60 * hour + int(stamp["minute"] or 0)
    if stamp["sign"]:
        minutes -= int(stamp["sign"] + "1") * (60 * int(stamp["hours"]) + int(stamp["minutes"] or 0))
    seconds = round(float((stamp["second"] or "0").replace(",", ".")))
    return _day(stamp["day"], day_first) + 60 * minutes + seconds


Stamps = Mapping[str, Column]  # a table's columns by role, with "time" and any "date"


class Clock:
    """Reads a site's time stamps, parsing each spelling once however many turbines and files share it.

    `tables` gives all of the site's, any of which may show whether the day comes first.
    """

    def __init__(
        self, day_first: bool | None, tables: Callable[[], Iterable[tuple[DataTable, Stamps]]]
    ) -> None:
        import pyarrow as pa

        self.day_first, self._tables = day_first, tables
        self._known, self._seconds = pa.array([], pa.string()), np.empty(0, np.int64)

    def seconds(self, batch: Batch, roles: Stamps) -> np.ndarray:
        import pyarrow as pa

        cells = batch.cells(roles["time"])
        if pa.types.is_timestamp(cells.type):
            per_second = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}[cells.type.unit]
            return cells.cast(pa.int64()).fill_null(NO_TIME).to_numpy() // per_second
        cells = _text(batch, roles)
        for zone in (None, "UTC"):
            try:
                cells[:1].cast(pa.timestamp("s", zone))  # failing on every cell would be slow
                return cells.cast(pa.timestamp("s", zone)).cast(pa.int64()).fill_null(NO_TIME).to_numpy()
            except pa.ArrowInvalid:
                continue
        return self._look_up(batch, roles, cells.fill_null(""))

    def _look_up(self, batch: Batch, roles: Stamps, cells: Any) -> np.ndarray:
        import pyarrow as pa
        import pyarrow.compute as pc

        if len(self._known) > _MAX_KNOWN:
            self._known, self._seconds = self._known[:0], self._seconds[:0]
        places = pc.index_in(cells, self._known).fill_null(-1).to_numpy(zero_copy_only=False, writable=True)
        if (unknown := places < 0).any():
            new = cells.filter(unknown).dictionary_encode()
            parsed = [self._parse(batch, roles, cells, text) for text in new.dictionary.to_pylist()]
            places[unknown] = len(self._known) + new.indices.to_numpy()
            self._known = pa.concat_arrays([self._known, new.dictionary])
            self._seconds = np.append(self._seconds, parsed)
        return self._seconds[places]

    def _parse(self, batch: Batch, roles: Stamps, cells: Any, text: str) -> int:
        try:
            return parse_time(text, self.day_first)
        except _AmbiguousDayError:
            self.day_first = self._find_order()
            if self.day_first is not None:
                return self._parse(batch, roles, cells, text)
            problem = (
                "could have the day or the month first, and no date of the site shows which. "
                "Say whether the day comes first (--day-first, --month-first or site.day_first), "
                "or write dates as 2024-01-31"
            )
        except ValueError:
            order = {None: "", True: " with the day first", False: " with the month first"}[self.day_first]
            problem = f"is not a date and time{order}. Write it as 2024-01-31 13:50"
            problem = f"gives '{text[:60]}', which {problem}" if "date" in roles else problem
        raise batch.error(cells.index(text).as_py(), roles.get("date", roles["time"]), problem)

    def _find_order(self) -> bool | None:
        """Whether the day comes first, from the first date with a number over 12."""
        import pyarrow.compute as pc

        for table, roles in self._tables():
            for batch in table.batches([roles[role] for role in ("time", "date") if role in roles]):
                cells = _text(batch, roles)
                # Dates with the year first, or with dots, say nothing of the others.
                telling = cells.filter(
                    pc.match_substring_regex(cells, r"(^|[^-/.\d])\d\d?[-/ ]\d\d?[-/ ]\d\d")
                )
                for text in telling.unique().to_pylist():
                    if (found := _YEAR_LAST.search(text)) and max(int(found[1]), int(found[3])) > 12:
                        return int(found[1]) > 12
        return None


def _text(batch: Batch, roles: Stamps) -> Any:
    import pyarrow as pa
    import pyarrow.compute as pc

    try:
        clock = batch.cells(roles["time"]).cast(pa.string())
        day = batch.cells(roles["date"]).cast(pa.string()) if "date" in roles else None
    except pa.ArrowException:
        raise batch.error(0, roles["time"], "is not a date and time. Map 'time' to another column") from None
    if (
        day is None
        or pc.any(pc.match_substring_regex(clock[:100], r"\d[-/]\d+[-/]\d|\d\.\d+\.\d{4}")).as_py()
    ):
        return clock
    # Spreadsheets store a date as its midnight.
    return pc.binary_join_element_wise(pc.replace_substring_regex(day, r"[ T]00:00:00[.0]*$", ""), clock, " ")
