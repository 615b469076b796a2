"""drivetrain-fatigue compare"""

import argparse
from collections.abc import Iterator
from typing import Any

from drivetrain_fatigue.cli.case_arguments import add_set_argument, changes_of
from drivetrain_fatigue.cli.common import EXIT_DONE, add_command, show, table, tell
from drivetrain_fatigue.cli.report_arguments import add_report_arguments
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.results.compare import BearingInBin, Comparison

_LONGEST_VALUE = 28  # characters


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(commands, "compare", "rate one design under different conditions")
    parser.add_argument("cases", nargs="+", metavar="CASE", help="master files; the first is the reference")
    parser.add_argument(
        "--channel",
        action="append",
        default=[],
        metavar="NAME=M",
        help="add the rainflow load of a channel with S-N slope M, as in --channel TwrBsMyt=4",
    )
    parser.add_argument(
        "--wind-speed",
        type=float,
        metavar="SPEED",
        help="the bin whose spectra and azimuth plots the report shows; the most damaging one if left out",
    )
    add_set_argument(parser)
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler whose workers share the work"
    )
    add_report_arguments(parser)
    return parser


def run(args: argparse.Namespace) -> int:
    from drivetrain_fatigue.inputs.case import read_case

    channels, changes = _channels(args.channel), changes_of(args)
    cases = [read_case(path, changes=changes) for path in args.cases]

    from drivetrain_fatigue.api.compare import compare

    result = compare(
        *cases,
        channels=channels,
        out=args.out or cases[0].analysis.output_folder,
        progress=tell,
        report=args.report,
        plots=args.plots,
        wind_speed=args.wind_speed,
        scheduler=args.scheduler,
    )
    show(args, result, "\n\n".join(_paragraphs(result)))
    return EXIT_DONE


def _channels(settings: list[str]) -> dict[str | int, float]:
    channels: dict[str | int, float] = {}
    for setting in settings:
        name, _, written = map(str.strip, setting.rpartition("="))
        try:
            exponent = float(written if name else "")
        except ValueError:
            raise InputError(
                f"--channel {setting} needs a name and a Wöhler exponent. Write NAME=M, as in TwrBsMyt=4."
            ) from None
        if channels.setdefault(int(name) if name.isdecimal() else name, exponent) != exponent:
            raise InputError(f"--channel {name} is given with two exponents. Run `compare` once for each.")
    return channels


def _paragraphs(result: Comparison) -> Iterator[str]:
    from drivetrain_fatigue.report.compare.bins import bearing_labels, bin_rows, has_seeds, value_text

    names = [case["name"] for case in result["cases"]]
    yield f"{result['name']}: {len(names)} cases, relative to {names[0]}"
    yield table([["In a year", *names], *_yearly_rows(result)])
    for bearing, title in bearing_labels(result).items():
        rows = [
            [
                row.label,
                *(_with_seeds(row.entry(result, case, "bearings", bearing)) for case in range(len(names))),
            ]
            for row in bin_rows(result)
        ]
        yield table([[f"{title} damage", *names], *rows])
    if has_seeds(result):
        yield "Brackets run from the lowest seed to the highest."
    else:
        yield "Each bin holds one run, so the spread over seeds is unknown."
    rows = [
        [each["name"], *(value_text(value, _LONGEST_VALUE) for value in each["values"])]
        for each in result["differences"]
    ]
    yield table([["What differs", *names], *rows]) if rows else "Nothing differs between the cases."


def _yearly_rows(result: Comparison) -> Iterator[list[str]]:
    from drivetrain_fatigue.report.compare.bins import bearing_labels, common_bins_differ

    for name, title in bearing_labels(result).items():
        own: list[Any] = [case["bearings"][name] for case in result["cases"]]
        yield [f"{title} relative damage", *(_number(each["relative_damage"]) for each in own)]
        if "play" in own[0]:
            yield ["  at a play of, mm", *(_number(each["play"], "z.3g", 1e-3) for each in own)]
        if common_bins_differ(result):
            yield ["  on the common bins", *(_number(each["relative_damage_common_bins"]) for each in own)]
        yield ["  share from mean loads", *(_number(each["mean_load_share"], ".1%") for each in own)]
        for load in ("radial", "axial"):
            for key in ("mean", "std"):
                if any(each[load][key] for each in own):
                    yield [f"  {load} {key}, kN", *(_number(each[load][key], "z.1f", 1e3) for each in own)]
    for name, channel in result["channels"].items():
        own = [case["channels"][name] for case in result["cases"]]
        yield [f"{name} relative DEL", *(_number(each["relative_DEL"]) for each in own)]
        label = f"  DEL at m = {channel['wohler_exponent']:g}, {channel['unit']}".rstrip(", ")
        yield [label, *(_number(each["DEL"], ".4g") for each in own)]


def _with_seeds(entry: BearingInBin | None) -> str:
    seeds = entry["seeds"] if entry else None
    spread = f" ({seeds['min']:.3f} to {seeds['max']:.3f})" if seeds else ""
    return _number(entry["relative_damage"] if entry else None) + spread


def _number(value: float | None, spec: str = ".3f", scale: float = 1.0) -> str:
    return "-" if value is None else format(value / scale, spec)
