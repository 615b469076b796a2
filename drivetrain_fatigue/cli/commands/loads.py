"""The `loads` command."""

import argparse
from pathlib import Path
from typing import Any

from drivetrain_fatigue.cli.common import EXIT_DONE, add_command, show, table, tell
from drivetrain_fatigue.files.atomic import to_json, write_files

_LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = add_command(commands, "loads", "show what is read from load files, with statistics")
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="load files, folders or globs")
    add("--mapping", type=Path, metavar="YAML", help="keys of fatigue_loads, or a modeling file with them")
    add("--gauge-distance", type=float, metavar="M", help="apex to shaft gauge, as OpenFAST's ShftGagL")
    add("--skip-seconds", type=float, metavar="S", help="start-up to drop from each run")
    add("--rated-power", type=float, metavar="W", help="check the loads against this rating, such as 15e6")
    add("--rated-rpm", type=float, metavar="RPM", help="check torque and speed against this rotor speed")
    listing = parser.add_mutually_exclusive_group()
    listing.add_argument(
        "--ultimate",
        type=float,
        nargs="?",
        const=1.0,
        metavar="FACTOR",
        help="also give the simultaneous loads at each extreme, times this load factor (default 1)",
    )
    listing.add_argument("--channels", action="store_true", help="only list each file's channels")
    return parser


def run(args: argparse.Namespace) -> int:
    from drivetrain_fatigue.studies.inspect_loads import inspect_channels, inspect_loads

    result: Any
    if args.channels:
        result = inspect_channels(args.files)
        parts = [_channels_text(each) for each in result["runs"]]
    else:
        result = inspect_loads(
            args.files,
            mapping=args.mapping,
            gauge_distance=args.gauge_distance,
            skip_seconds=args.skip_seconds,
            rated_power=args.rated_power,
            rated_rpm=args.rated_rpm,
            load_factor=args.ultimate,
            progress=tell,
        )
        parts = [_run_text(each) for each in result["runs"]]
        parts += [_ultimate_text(result["ultimate_loads"])] if "ultimate_loads" in result else []
    if args.out:
        _write(args, result)
    show(args, result, "\n\n".join(parts))
    return EXIT_DONE


def _write(args: argparse.Namespace, result: dict[str, Any]) -> None:
    from drivetrain_fatigue.files.yaml_io import dump_yaml

    contents = {args.out / "loads.json": to_json(result)}
    if args.ultimate:
        of_runs = [
            case for case in result["ultimate_loads"] if "name" not in case
        ]  # a case reads a table itself
        cases = [{key: case[key] for key in ("force", "moment")} for case in of_runs]
        note = f"# At the rotor apex, with the rotor's weight, times a load factor of {args.ultimate:g}.\n"
        contents[args.out / "ultimate_loads.yaml"] = note + dump_yaml({"ultimate_loads": cases})
    inputs = [Path(each["file"]) for each in (*result["runs"], *result.get("ultimate_loads", ()))]
    write_files(contents, [*inputs, args.mapping] if args.mapping else inputs)
    tell(f"Wrote {', '.join(map(str, contents))}")


def _shown_unit(name: str) -> tuple[str, float]:
    if name in ("rpm", "wind"):
        return "rpm" if name == "rpm" else "m/s", 1.0
    return "kN" if name[-2] == "F" else "kN m", 1e3


def _run_text(run: dict[str, Any]) -> str:
    statistics = ("mean", "std", "min", "max")
    rows: list[tuple[str, ...]] = [("", "channel", "unit", *statistics)]
    for name in run["mean"]:
        unit, scale = _shown_unit(name)
        channel = run["channels"].get(name, {"name": "none", "sign": 1})
        source = ("-" if channel["sign"] < 0 else "") + channel["name"]
        rows.append((name, source, unit, *(f"{run[key][name] / scale:.2f}" for key in statistics)))
    lines = [
        f"{run['file_format']}; {run['frame']} frame; {run['samples']:,} samples, {run['seconds']:.1f} s",
        *([f"no power production: {run['state']}"] if run["state"] != "production" else []),
        *([f"DLC {run['dlc']}"] if run.get("dlc") else []),
        *(f"converted: {step}" for step in run["conversions"]),
        *table(rows, left=3).splitlines(),
    ]
    return "\n  ".join([run["file"], *lines])


def _channels_text(run: dict[str, Any]) -> str:
    rows = [[str(value) for value in channel.values()] for channel in run["channels"]]
    return "\n  ".join([run["file"], *table(rows, left=4).splitlines()])


def _ultimate_text(cases: list[dict[str, Any]]) -> str:
    rows: list[tuple[str, ...]] = [("extreme", "run or load case", *_LOADS, "factor")]
    for case in cases:
        values = (f"{value / 1e3:.1f}" for value in case["force"] + case["moment"])
        rows.append(
            (
                ", ".join(case["extremes"]),
                case.get("name", Path(case["file"]).name),
                *values,
                f"{case['safety_factor']:g}" if case.get("safety_factor") else "",
            )
        )
    return "Ultimate cases at the rotor apex, kN and kN m\n" + table(rows, left=2)
