"""A comparison laid out for reading: the cases' bins side by side, and its values in words."""

from dataclasses import dataclass
from typing import Any

from drivetrain_fatigue.physics.samples import Bin
from drivetrain_fatigue.results.compare import Comparison
from drivetrain_fatigue.studies.compare.matching import bin_label

_KINDS = ("production", "idling", "event")
_LONGEST_VALUE = 120  # characters


@dataclass(frozen=True)
class BinRow:
    bin: Bin  # that of the first case which has one here
    members: dict[int, int]  # from a case's index to that of its bin

    @property
    def label(self) -> str:
        return bin_label(self.bin)

    def entry(self, result: Comparison, case: int, *steps: str) -> Any:
        """What the case's bin holds at this path, or None if the case has no such bin."""
        found: Any = result["cases"][case]["bins"][self.members[case]] if case in self.members else None
        for step in steps:
            found = found and found[step]
        return found


def bin_rows(result: Comparison) -> list[BinRow]:
    """The first case's bins with their partners, and those that have no partner, by kind and wind speed."""
    rows: dict[object, BinRow] = {}
    for case, own in enumerate(result["cases"]):
        for index, entry in enumerate(own["bins"]):
            each = Bin(entry["probability"], entry["wind_speed"], entry["kind"])
            key: object = entry["reference_bin"]
            if key is None:
                key = bin_label(each)
                key = (case, index) if key in rows and case in rows[key].members else key
            rows.setdefault(key, BinRow(each, {})).members[case] = index
    return sorted(rows.values(), key=lambda row: (_KINDS.index(row.bin.kind), row.bin.wind_speed or 0.0))


def bearing_labels(result: Comparison) -> dict[str, str]:
    return {
        name: f"{name.upper()} ({result['design'][f'{name}.type']})"
        for name in result["cases"][0]["bearings"]
    }


def has_seeds(result: Comparison) -> bool:
    return any(each["runs"] > 1 for case in result["cases"] for each in case["bins"])


def common_bins_differ(result: Comparison) -> bool:
    """Whether the damage on the common bins says anything that the year's does not."""
    pairs = [
        (each["relative_damage"], each["relative_damage_common_bins"])
        for case in result["cases"]
        for each in case["bearings"].values()
    ]
    return any(
        year is not None and common is not None and abs(year - common) > 5e-4 for year, common in pairs
    )


def value_text(value: Any, longest: int = _LONGEST_VALUE) -> str:
    """A value from the list of differences."""
    if isinstance(value, list):
        text = ", ".join(value_text(each) for each in value)
    elif isinstance(value, bool):
        text = str(value).lower()
    else:
        text = "not set" if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)
    return text if len(text) <= longest else f"{text[: longest - 3]}..."
