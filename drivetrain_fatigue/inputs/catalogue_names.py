"""What bearing makers' column headers and type names mean."""

import re
import unicodedata
from dataclasses import dataclass

_POUND = 4.4482216152605  # N
LENGTH = {"m": 1.0, "mm": 1e-3, "cm": 1e-2} | dict.fromkeys(("in", "inch", "inches"), 0.0254)
FORCE = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "kgf": 9.80665, "lbf": _POUND, "kip": 1e3 * _POUND}
MASS = {"kg": 1.0, "t": 1e3, "lb": 0.45359237, "lbs": 0.45359237}
# "d" is the bore or the outside, which their size tells apart. "T" is an assembled width, and "width" a ring's.
UNITS = {
    **dict.fromkeys(("bore", "outer_diameter", "d", "width", "T"), LENGTH),
    **dict.fromkeys(("C", "C0", "Cu"), FORCE),
    "bare_mass": MASS,
}
_ANY_UNIT = LENGTH | FORCE | MASS

# ISO 15241's symbols and the makers' own, in lower case.
_SYMBOLS = {
    "d": "d",
    "od": "outer_diameter",
    "id": "bore",
    "b": "width",
    "t": "T",
    **dict.fromkeys(("c", "cr", "c1"), "C"),
    **dict.fromkeys(("c0", "c0r", "co", "cor"), "C0"),
    **dict.fromkeys(("cu", "cur", "pu"), "Cu"),
    "m": "bare_mass",
    "e": "e",
    "x1": "X1",
    "y1": "Y1",
    **dict.fromkeys(("x2", "x"), "X2"),
    **dict.fromkeys(("y2", "y"), "Y2"),
    **dict.fromkeys(("y0", "yo"), "Y0"),
}
# Patterns for what is left of a header without its unit, symbol, filler and punctuation. The first name wins.
_LONG_NAMES = {
    "designation": "designations?|kurzzeichen|bezeichnung|(part|product|item)(number|no|name|code)|"
    "name|item|model|number|no",
    "type": "type?|bauart|lagerart|producttype",
    "bore": "bore(diameter|dia)?|(inner|inside)(diameter|dia)|(bohrungs|innen)durchmesser|bohrung",
    "outer_diameter": "(cup)?(outer|outside|external)(diameter|dia)|(diameter)?outside|aussendurchmesser",
    "T": "(total|overall|assembled|assembly)width|width(total|overall)|gesamtbreite",
    "width": "width|breite|(innerring|cone)width|widthinnerring",
    "C": "dyn(amic|amische?)?(1millionrevolutions)?",
    "C0": "stat(ic|ische?)?",
    "Cu": "fatigue|ermu?e?dungsgrenzbelastung",
    "bare_mass": "(bare)?(mass|weight)|wt|masse|gewicht",
}
_FILLER = re.compile(
    "basic|loads?|ratings?|capacity|radial|bearings?|principal|boundary|main|dimensions?|calculation|factors?|"
    "approx|nominal|net|of|the|value|limit(ing)?|tragzahl(en)?"
)
# Words and symbols of other quantities: a shoulder's diameter d1, a rating C90 at 90 million turns, and so on.
_OTHER_WORD = re.compile(
    "abutment|shoulder|fillet|chamfer|shaft|housing|sleeve|cage|rollers?|pitch|flange|groove|speeds?|equivalent|"
    r"minimum|maximum|min|max|tolerance|clearance|90|[a-z]a?\d+[ar]?|[bcd][abw]"
)
_SUBSCRIPT = re.compile(r"\b([bcdpxy]) (0 ?[ar]|u ?r|or|[0-2]|90|[abruw])\b")
_BRACKETS = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")


@dataclass(frozen=True)
class Heading:
    """What a catalogue's column holds."""

    key: str | None  # None for a column that is passed over
    unit: str | None  # as written


def read_heading(name: str, unit: str | None = None) -> Heading:
    """By its long name, its symbol or both. The unit tells the rating C from the ring's width C."""
    name, unit = _split_unit(unicodedata.normalize("NFKC", name), unit)
    key, plain_unit = _key_of(name), unit_name(unit)
    if key and plain_unit in _ANY_UNIT and plain_unit not in UNITS.get(key, ()):
        is_pounds_force = UNITS.get(key) is FORCE and plain_unit in ("lb", "lbs")
        if is_pounds_force:
            return Heading(key, "lbf")
        if plain_unit in LENGTH or key not in UNITS:
            return Heading(None, unit)
    return Heading(None if key == "bore" and not unit and name.strip().lower() == "id" else key, unit)


def unit_name(unit: str | None) -> str:
    return (unit or "").strip(" .{}[]()≈~").lower()


def _split_unit(name: str, unit: str | None) -> tuple[str, str | None]:
    """A unit stands in any brackets or last, as in `C_kN` and `d, mm`. Other brackets belong to the name."""
    if unit and unit_name(unit) not in _ANY_UNIT and _key_of(f"{name} {unit}") and _is_wording(unit):
        name, unit = f"{name} {unit}", None
    for found in reversed(list(_BRACKETS.finditer(name))):
        if not unit and unit_name(found[1]) in _ANY_UNIT:
            return f"{name[: found.start()]} {name[found.end() :]}", found[1]
    last = re.fullmatch(r"(.+?)(?: in)?[\s_,/]+([A-Za-z]+)\.?", name.strip())
    # In "Width T" and "Mass m" the last word is a symbol.
    if not unit and last and last[2].lower() in _ANY_UNIT:
        units = UNITS.get(_key_of(last[1]) or "", {})
        if len(last[2]) > 1 or last[2].lower() in units or last[2] in "Nn":
            return last[1], last[2]
    return name, unit


def _is_wording(bracketed: str) -> bool:
    """As in "Width (B)" or "Mass (approx.)", and not an unknown unit."""
    words = _words(bracketed)
    return all(word in _SYMBOLS or _FILLER.fullmatch(word) for word in words) or bool(_long_key(words))


def _words(name: str) -> list[str]:
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name[:200])
    name = re.sub(r"(?<=\s)\d\)", "", name)  # a footnote's mark
    letters = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    spaced = " ".join(re.findall("[a-z0-9]+", letters))
    return _SUBSCRIPT.sub(lambda found: found[0].replace(" ", ""), spaced).split()


def _long_key(words: list[str]) -> str | None:
    squashed = "".join(word for word in words if not _FILLER.fullmatch(word))
    for text in (squashed, _FILLER.sub("", squashed)):
        for key, pattern in _LONG_NAMES.items():
            if re.fullmatch(pattern, text):
                return key
    return None


def _key_of(name: str) -> str | None:
    words = _words(name)
    if words == ["bearing"]:
        return "designation"
    symbols = {_SYMBOLS[word] for word in words if word in _SYMBOLS}
    rest = [word for word in words if word not in _SYMBOLS]
    by_name = _long_key(rest)
    if len(symbols) != 1:
        return None if symbols else by_name
    (by_symbol,) = symbols
    if by_name is None:
        is_axial = by_symbol in ("C", "C0") and not {"axial", "thrust"}.isdisjoint(rest)
        is_outer_ring = by_symbol in ("width", "T") and not {"outer", "cup"}.isdisjoint(rest)
        return None if is_axial or is_outer_ring or any(map(_OTHER_WORD.fullmatch, rest)) else by_symbol
    if by_symbol == "d" and by_name in ("bore", "outer_diameter"):
        return by_name
    if {by_symbol, by_name} == {"width", "T"}:
        return "T"
    return by_name if by_name == by_symbol else None


def type_name(text: str, has_two_rows: bool = False) -> str | None:
    """Our name for a type that is spelled out, or None. Thrust, plain and four-row bearings have none."""
    words = " ".join(_words(text))
    if re.search(
        r"thrust|axial|plain|needle|crossed|slewing|matched|paired|\b(four|4|three|3) ?rows?|vierr", words
    ):
        return None
    if re.search(r"\bcarb\b|toroidal", words):
        return "CARB"
    if re.search(r"\bball\b|kugellager", words):
        return "BALL"
    if re.search(r"spherical|pendelrollen|self aligning roller|\bsrb\b", words):
        return "SRB"
    if re.search(r"cylindrical(?! bore)|zylinderrollen|\bcrb\b", words):
        return "CRB"
    if re.search(r"taper(ed)?\b(?! bore)|kegelrollen|\b(trb|dr?trb|tdo|tdi|tna|ts)\b", words):
        is_double = re.search(r"double|\b(two|2) ?rows?|zweireihig|\b(dr?trb|trb 2|tdo|tdi|tna)\b", words)
        is_single = re.search(r"single|\b(one|1) ?row|einreihig|\bts\b", words)
        return "TRB2" if is_double or (has_two_rows and not is_single) else "TRB"
    return None
