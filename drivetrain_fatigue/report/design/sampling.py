"""The report's section on how far other seeds would move each life."""

from collections.abc import Iterator

from drivetrain_fatigue.report.page import Content, Part, Table, Text, number_at
from drivetrain_fatigue.results.design import DesignResult

_SUFFIX = "_interval_years"


def sampling_parts(result: DesignResult) -> Iterator[Part]:
    if "sampling" not in result:
        return
    sampling = result["sampling"]
    yield Table(
        f"Lives and their {sampling['level']:g} % intervals",
        ["", "Low", "Estimate", "High"],
        list(_lives(result)),
        narrow=True,
    )
    rows: list[list[Content]] = [
        [
            f"Bin {need['bins'][0] + 1}" if need["wind_speed"] is None else f"{need['wind_speed']:.3g} m/s",
            str(need["runs"]),
            number_at(result, f"sampling.more_seeds.{index}.variance_share", "%", ".0f"),
        ]
        for index, need in enumerate(sampling["more_seeds"])
    ]
    if rows:
        yield Table(
            "Where more seeds help most", ["Wind", "Runs now", "Share of the variance"], rows, narrow=True
        )
    if "confidence_cost" in sampling:
        cost = number_at(result, "sampling.confidence_cost.mass", "t", ".2f")
        yield Text(["Holding the intervals' low ends, and not the estimates, costs ", cost, "."])
    yield Text(sampling["note"])


def _lives(result: DesignResult) -> Iterator[list[Content]]:
    holders = [(f"{name.upper()} ", f"bearings.{name}.", own) for name, own in result["bearings"].items()]
    holders += [
        (f"{name.upper()} ", f"bearings.{name}.modified.", own["modified"])  # type: ignore[misc]
        for name, own in result["bearings"].items()
        if "modified" in own and "rollers" not in own
    ]
    for title, path, holder in [*holders, *([("", "", result)] if len(result["bearings"]) > 1 else [])]:
        for life in (key.removesuffix(_SUFFIX) for key in holder if key.endswith(_SUFFIX)):
            keys = (f"{life}{_SUFFIX}.0", f"{life}_years", f"{life}{_SUFFIX}.1")
            yield [
                title + life.replace("system_", "Pair "),
                *(number_at(result, path + key, "years", ".3g") for key in keys),
            ]
