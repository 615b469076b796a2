"""Small cases to compare, written into the test's own folder."""

from pathlib import Path

import numpy as np
import yaml

from tests.loads.runs import made_up_run, write_outb

EXAMPLES = Path(__file__).resolve().parents[3] / "examples" / "compare"
BEARINGS = {"mb1": {"type": "CARB"}, "mb2": {"type": "SRB", "e": 0.25, "Y1": 2.7, "Y2": 4.0}}
LOAD_CHANNELS = ("RotThrust", "LSShftFys", "LSShftFzs", "LSSTipMys", "LSSTipMzs")
# This foil of a shaft weighs 2 N, so the reactions are proportional to the hub loads within a millionth.
GEOMETRY = {
    "name": "test shaft",
    "assembly": {
        "drivetrain": "geared",
        "rated_power": 15e6,
        "cut_in_wind_speed": 3,
        "cut_out_wind_speed": 25,
    },
    "components": {
        "drivetrain": {
            "outer_shape": {"uptilt": 6.0, "distance_hub_mb": 1.0, "distance_mb_mb": 2.0},
            "lss": {"diameter": [2.0, 1.8], "wall_thickness": [1e-4, 1e-4], "material": "light"},
        }
    },
    "materials": [{"name": "light", "E": 205e9, "G": 80e9, "rho": 100, "Xy": 485e6}],
}


def write_case(name, bins, loads=None, **section):
    """`bins` holds the keys of each bin, with `runs` in place of `files`. The apex is 4 m from MB1."""
    folder, entries = Path(name), []
    for at, entry in enumerate(bins):
        files = [
            write_outb(folder / f"b{at}_s{seed}.outb", run).name for seed, run in enumerate(entry["runs"])
        ]
        entries.append({key: value for key, value in entry.items() if key != "runs"} | {"files": files})
    section = {
        "shaft": {"hub_offset": 3.0, "carrier_mass": 0.0, "rated_rpm": 7.5},
        "bearings": BEARINGS,
    } | section
    documents = {
        "geometry": GEOMETRY,
        "modeling": {"DrivetrainFatigue": section | {"fatigue_loads": {"bins": entries} | (loads or {})}},
        "analysis": {"general": {"folder_output": "outputs", "fname_output": "shaft"}},
    }
    documents["case"] = {f"{role}_file": f"{role}.yaml" for role in documents}
    for role, content in documents.items():
        (folder / f"{role}.yaml").write_text(yaml.safe_dump(content))
    return folder / "case.yaml"


def wind_bin(speed, probability, *runs, **keys):
    return {"wind_speed": speed, "probability": probability, "runs": runs or [made_up_run(speed)], **keys}


def times(run, factor):
    return run | {name: (run[name][0], factor * run[name][1]) for name in LOAD_CHANNELS}


def plain_run(samples=1600, **channels):
    """At 7.5 rpm, so ten turns by default. Channels are zero but for those given, in kN and kN m."""
    run = made_up_run(samples=samples)
    values = dict.fromkeys(LOAD_CHANNELS, 0.0) | {"RotSpeed": 7.5} | channels
    return run | {
        name: (run.get(name, ("kN-m",))[0], np.broadcast_to(value, samples)) for name, value in values.items()
    }
