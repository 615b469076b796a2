"""The parts that every report is built from. All text is plain text: the template escapes it.

page = Page(result["name"], "Main shaft sizing", [
    PageSection("Result", [Facts({"Mass": number_at(result, "mass.total", "t", ".1f")}), *warnings(result)]),
    PageSection("Mass", [Figure("mass", "Mass by part.", lambda axes: axes.bar(names, tonnes))]),
], Verdict("Optimal", "good"))
write_files(render.report_files(page, stem, plots="pdf"), inputs)
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

from drivetrain_fatigue.report.style import FIGURE_WIDTH

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Tone = Literal["good", "warn", "bad", "plain"]

# How many SI units make one of these. Any other unit is only a label.
_SI_PER_UNIT = {
    **dict.fromkeys(("t", "kN", "kN m"), 1e3),
    **dict.fromkeys(("MN", "MN m", "MPa", "MW"), 1e6),
    "GPa": 1e9,
    "mm": 1e-3,
    "%": 1e-2,
}


@dataclass(frozen=True)
class Number:
    """An SI `value`, shown in `unit` (t, t/..., kN, MN, kN m, MN m, MPa, GPa, MW, mm and % convert).

    `key` is its dotted path in the JSON result, by which a script or test can check it. None shows a dash.
    """

    value: float | None
    unit: str = ""
    spec: str = ".4g"
    key: str = ""

    @property
    def digits(self) -> str:
        if self.value is None:
            return "\N{EN DASH}"
        shown = self.value / _SI_PER_UNIT.get(self.unit.partition("/")[0], 1.0)
        text = format(shown + 0.0, self.spec)
        if float(text) == 0:
            return text.lstrip("+-")
        return format(Decimal(text), "+f" if text[0] == "+" else "f") if 1 <= abs(shown) < 1e7 else text

    def __str__(self) -> str:
        return f"{self.digits} {self.unit}".strip()


def as_table(part: Mapping[str, object]) -> Mapping[str, Any]:
    """A typed part of a result, for reading by a key that is only known at run time."""
    return part


def number_at(document: Any, key: str, unit: str = "", spec: str = ".4g") -> Number:
    """The number at a dotted path such as `runs.3.mass.total`."""
    for step in key.split("."):
        document = document[int(step)] if isinstance(document, list) else document[step]
    return Number(document, unit, spec, key)


@dataclass(frozen=True)
class Badge:
    text: str
    tone: Tone = "plain"


Inline = str | Number | Badge
Content = Inline | Sequence[Inline]  # a sequence is run together, as in ["Mass is ", Number(...), "."]


@dataclass(frozen=True)
class Text:
    content: Content


@dataclass(frozen=True)
class Facts:
    """A row of tiles with the headline figures, by label."""

    values: Mapping[str, Content]


@dataclass(frozen=True)
class Notes:
    """A list under a title. With no entries it is left out."""

    title: str
    entries: Sequence[Content]
    tone: Tone = "plain"


def warnings(result: Mapping[str, Any]) -> list[Notes]:
    return [Notes("Warnings", result["warnings"], "warn")] if result.get("warnings") else []


@dataclass(frozen=True)
class Table:
    """The first `left` columns align left, the rest right. A `folded` table opens on a click on its caption.

    A `narrow` one takes half the page's width, as a figure does.
    """

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Content]]
    left: int = 1
    folded: bool = False
    narrow: bool = False


@dataclass(frozen=True)
class Figure:
    """`draw` is a `Chart`, which is quick, or a function that gets one Matplotlib Axes in the shared style.

    `name` ends the saved plot's file name, and is unique on the page. Neighbouring figures stand two abreast.
    A `wide` one has a row to itself and scrolls sideways on a phone. `height` is in inches, of a width of 5 or 10.
    """

    name: str
    caption: str
    draw: "Callable[[Axes], object]"
    height: float = 3.2
    wide: bool = False

    @property
    def width(self) -> float:
        return FIGURE_WIDTH * (2 if self.wide else 1)


Part = Text | Facts | Notes | Table | Figure


@dataclass(frozen=True)
class PageSection:
    """With no parts it is left out."""

    title: str
    parts: Sequence[Part]


@dataclass(frozen=True)
class Verdict:
    headline: str
    tone: Tone = "plain"
    detail: Content = ""


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    sections: Sequence[PageSection]
    verdict: Verdict | None = None

    @property
    def figures(self) -> list[Figure]:
        return [part for section in self.sections for part in section.parts if isinstance(part, Figure)]
