"""Which of the first case's bins each bin of another case is held against."""

from collections.abc import Iterator, Sequence

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.physics.samples import Bin

MATCH_DISTANCE = 0.5  # m/s
SAME_SPEED = 0.1  # m/s
SAME_SHARE = 0.02  # relative

Matches = dict[int, int]  # from a bin's index to that of its partner in the first case


def match_bins(bins: Sequence[Bin], reference: Sequence[Bin]) -> Matches:
    """One to one, nearest wind speeds first. Bins with equal speeds, or with none, pair off in their order."""
    candidates = sorted(
        (gap, index, other)
        for index, own in enumerate(bins)
        for other, theirs in enumerate(reference)
        if own.kind == theirs.kind and (gap := _gap(own, theirs)) < MATCH_DISTANCE
    )
    matches: Matches = {}
    for _, index, other in candidates:
        if index not in matches and other not in matches.values():
            matches[index] = other
    return dict(sorted(matches.items()))


def _gap(one: Bin, other: Bin) -> float:
    if one.wind_speed is None or other.wind_speed is None:
        return 0.0 if one.wind_speed is other.wind_speed else float("inf")
    return abs(one.wind_speed - other.wind_speed)


def bin_label(each: Bin) -> str:
    speed = "no wind speed" if each.wind_speed is None else f"{round(each.wind_speed, 1):g} m/s"
    return speed if each.kind == "production" else f"{speed} ({each.kind})"


def mismatch_warnings(
    name: str, bins: Sequence[Bin], first: str, reference: Sequence[Bin], matches: Matches
) -> Iterator[Caution]:
    alone = (
        (name, [each for index, each in enumerate(bins) if index not in matches]),
        (first, [each for index, each in enumerate(reference) if index not in matches.values()]),
    )
    if found := [f"only {who} has {', '.join(map(bin_label, own))}" for who, own in alone if own]:
        cure = (
            "For like against like, read the damage on the common bins."
            if matches
            else "To pair them, give `bins` with the same `wind_speed` in both cases."
        )
        yield Caution(
            "bins_differ",
            f"The wind bins of {name} and {first} do not match: {'; '.join(found)}. "
            f"The yearly ratios cover different winds. {cure}",
        )
    pairs = [(bins[index], reference[other]) for index, other in matches.items()]
    if pairs and _gap(*(widest := max(pairs, key=lambda pair: _gap(*pair)))) > SAME_SPEED:
        yield Caution(
            "bins_match_roughly",
            f"The wind bins of {name} and {first} match only roughly: {bin_label(widest[0])} is held against "
            f"{bin_label(widest[1])}. Some of that ratio comes from the wind speed.",
        )
    shares = [(own.probability, theirs.probability) for own, theirs in pairs]
    if not found and any(abs(own - theirs) > SAME_SHARE * max(own, theirs) for own, theirs in shares):
        yield Caution(
            "bin_shares_differ",
            f"{name} and {first} give their wind bins different shares of the year. The yearly ratios include "
            "that; those by bin and on the common bins do not.",
        )
