"""The command, its examples and its report."""

import json
from pathlib import Path

import numpy as np
import pytest

from drivetrain_fatigue.api.compare import compare
from drivetrain_fatigue.cli.main import main
from drivetrain_fatigue.results.compare import Comparison
from tests.browser import open_report
from tests.loads.runs import made_up_run, without
from tests.results.conform import faults
from tests.studies.compare.cases import EXAMPLES, plain_run, times, wind_bin, write_case

DOCS = (EXAMPLES.parents[1] / "docs" / "compare.md").read_text(encoding="utf-8")


def test_the_turbulence_example_and_its_report(capsys):
    cases = [str(EXAMPLES / "turbulence" / f"class_{name}.yaml") for name in "BAC"]
    assert main(["compare", *cases, "--channel", "LSSTipMys=4", "--out", "out", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["format"] == 1
    assert result == json.loads(Path("out/main_shaft_comparison.json").read_text())
    _, rough, calm = result["cases"]
    for name in ("mb1", "mb2"):
        for more, less in zip(rough["bins"], calm["bins"], strict=True):
            assert more["bearings"][name]["relative_damage"] > 1 > less["bearings"][name]["relative_damage"]
        assert (
            " | ".join(f"{each['bearings'][name]['relative_damage']:.3f}" for each in result["cases"]) in DOCS
        )
    winds = next(each["values"] for each in result["differences"] if "standard deviation" in each["name"])
    assert np.array(winds) / winds[0] == pytest.approx([1, 0.16 / 0.14, 0.12 / 0.14], rel=0.01)

    seen = open_report("out/main_shaft_comparison.html")
    assert {
        "cases.1.bearings.mb2.relative_damage",
        "cases.2.bearings.mb1.mean_load_share",
        "cases.1.bearings.mb2.axial.std",
        "cases.2.bins.9.bearings.mb1.relative_damage",
        "cases.1.channels.LSSTipMys.DEL",
    } <= seen.assert_numbers_match(result)
    assert {"1P", "3P", "class_A"} <= set(seen.figures["mb2_axial_spectrum"])
    assert {"mb1_damage", "mb2_mean_share", "mb1_radial_by_azimuth", "channel_1"} <= seen.figures.keys()
    assert "mb1_axial_load" not in seen.figures
    assert "spread over seeds is unknown" in seen.text


def test_the_platform_motion_example():
    result = compare(*(EXAMPLES / "platform_motion" / f"motion_{state}.yaml" for state in ("off", "on")))
    assert not list(faults(result, Comparison))
    assert result["differences"] == [{"name": "platform_motion", "values": [False, True]}]
    off, on = (case["bearings"]["mb1"] for case in result["cases"])
    assert f"{off['relative_damage']:.3f} | {on['relative_damage']:.3f}" in DOCS
    assert f"{off['axial']['std'] / 1e3:.0f} | {on['axial']['std'] / 1e3:.0f}" in DOCS
    assert not list(Path().iterdir())


def awkward_cases():
    """Seeds, an unmatched bin, a parked one, one with no wind speed, and no azimuth in the second case."""

    def run(speed, seed):
        made = made_up_run(speed, seed=seed)
        return made | {"<b>x": ("mm?", made["RotThrust"][1])}

    parked = wind_bin(
        2,
        0.1,
        plain_run(RotSpeed=0.0, LSShftFzs=-2700.0, **{"<b>x": 0.0}) | {"<b>x": ("mm?", np.zeros(1600))},
        kind="idling",
    )
    windless = {"probability": 0.05, "runs": [without(run(9, 0), "Wind1VelX")]}
    free = [wind_bin(8, 0.5, run(8, 0), run(8, 1)), wind_bin(14, 0.2, run(14, 2)), parked, windless]
    waked = [wind_bin(8, 0.5, *(without(times(run(8, seed), 1.1), "Azimuth") for seed in (3, 4, 5))), parked]
    return str(write_case("free", free)), str(write_case("waked", [*waked, wind_bin(20, 0.1, run(20, 6))]))


def test_the_report_of_awkward_cases():
    names = ["<script>alert(1)</script>", "_$waked$"]
    result = compare(*awkward_cases(), names=names, channels={"<b>x": 4}, out="out", wind_speed=13)
    seen = open_report("out/shaft_comparison.html")
    assert "cases.1.bins.0.bearings.mb1.seeds.max" in seen.assert_numbers_match(result)
    assert all(
        text in seen.text for text in (*names, "<b>x", "do not match", "on the common bins", "at 14 m/s")
    )
    bins = [row[0] for row in seen.tables["MB1 (CARB): relative damage"][1:]]
    assert bins == ["no wind speed", "8 m/s", "14 m/s", "20 m/s", "2 m/s (idling)"]


def test_the_text_and_the_files(capsys):
    assert (
        main(
            [
                "compare",
                *awkward_cases(),
                "--channel",
                "9=4",
                "--no-report",
                "--plots",
                "svg",
                "--wind-speed",
                "2",
            ]
        )
        == 0
    )
    out, err = capsys.readouterr()
    result = json.loads(Path("free/outputs/shaft_comparison.json").read_text())
    found = result["cases"][1]["bins"][0]["bearings"]["mb2"]
    assert (
        f"{found['relative_damage']:.3f} ({found['seeds']['min']:.3f} to {found['seeds']['max']:.3f})" in out
    )
    assert "9 relative DEL" in out and "What differs" in out
    assert "warning: The wind bins of waked and free do not match" in err
    assert Path("free/outputs/shaft_comparison_mb1_damage.svg").is_file()
    assert not Path("free/outputs/shaft_comparison.html").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "at least two cases"),
        (["missing.yaml"], "missing.yaml"),
        (["one/modeling.yaml"], "not a master file"),
        (["one", "--channel", "TwrBsMyt"], "Write NAME=M"),
        (["one", "--channel", "=4"], "Write NAME=M"),
        (["one", "--channel", "RotTorq=4", "--channel", "RotTorq=5"], "two exponents"),
    ],
)
def test_bad_input_exits_with_one_message(capsys, arguments, message):
    write_case("one", [wind_bin(8, 0.5)])
    assert main(["compare", "one", *arguments, "--json"]) == 2
    out, err = capsys.readouterr()
    assert not out and message in err and err.count("\n") == 1
    assert not Path("one/outputs").exists()
