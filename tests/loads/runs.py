"""Made-up runs, writers for the solvers' formats, and a plain life to compare load sets by."""

import struct
from pathlib import Path

import numpy as np

import drivetrain_fatigue
from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.inputs.schema import load_schema, validate
from drivetrain_fatigue.loads.assemble import build_load_set, convert_runs
from drivetrain_fatigue.loads.cache.extremes import ultimate_from_runs
from drivetrain_fatigue.loads.cache.runs import read_runs
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.record import read_record
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.sources import list_sources
from drivetrain_fatigue.physics.samples import Shard

EXAMPLE_LOADS = Path(drivetrain_fatigue.__file__).parent / "example/loads"
HAWC2_FILES = Path(__file__).parent / "data/hawc2"
HAWC2_MAPPING = {
    "frame": "rotating",
    "channels": {
        "Fx": {"name": "Fz coo: shaft", "sign": -1},
        "Fy": "Fx coo: shaft",
        "Fz": {"name": "Fy coo: shaft", "sign": -1},
        "Mx": {"name": "Mz coo: shaft", "sign": -1},
        "My": "Mx coo: shaft",
        "Mz": {"name": "My coo: shaft", "sign": -1},
        "azimuth": "bea1 angle shaft_rot",
        "wind": 4,
    },
}
OPENFAST_NAMES = {
    "Fx": "RotThrust",
    "Fy": "LSShftFys",
    "Fz": "LSShftFzs",
    "Mx": "RotTorq",
    "My": "LSSTipMys",
    "Mz": "LSSTipMzs",
}


def made_up_run(wind=11.0, rpm=7.5, samples=200, seed=0):
    """OpenFAST channels, as {name: (unit, values)}, that suit a 15 MW turbine."""
    noise = np.random.default_rng(seed).standard_normal((8, samples))
    noise -= noise.mean(axis=1, keepdims=True)
    time = 0.05 * np.arange(samples)
    return {
        "Time": ("s", time),
        "Wind1VelX": ("m/s", wind + noise[0]),
        "RotSpeed": ("rpm", rpm * (1 + 0.02 * noise[1])),
        "Azimuth": ("deg", 6 * rpm * time % 360),
        "RotThrust": ("kN", 2000 + 200 * noise[2]),
        "LSShftFys": ("kN", -40 + 50 * noise[3]),
        "LSShftFzs": ("kN", -2700 + 60 * noise[4]),
        "RotTorq": ("kN-m", 18000 + 900 * noise[5]),
        "LSSTipMys": ("kN-m", 2000 + 6000 * noise[6]),
        "LSSTipMzs": ("kN-m", 2500 + 7000 * noise[7]),
    }


def without(run, *names):
    return {name: channel for name, channel in run.items() if name not in names}


def scaled(run, **factors):
    return {name: (unit, values * factors.get(name, 1.0)) for name, (unit, values) in run.items()}


def at_gauge(run, distance):
    """ElastoDyn's own definition of the gauge moments."""
    return without(run, "LSSTipMys", "LSSTipMzs") | {
        "LSSGagMys": ("kN-m", run["LSSTipMys"][1] + distance * run["LSShftFzs"][1]),
        "LSSGagMzs": ("kN-m", run["LSSTipMzs"][1] - distance * run["LSShftFys"][1]),
    }


def rotating(run, blade_up=0.0):
    run, turn = dict(run), np.exp(-1j * np.radians(run["Azimuth"][1] - blade_up))
    for y in [name for name in run if name.endswith("ys")]:
        (unit, side), (_, up) = run.pop(y), run.pop(y[:-2] + "zs")
        turned = (side + 1j * up) * turn
        run |= {y[:-2] + "ya": (unit, turned.real), y[:-2] + "za": (unit, turned.imag)}
    return run


def matrix_of(run):
    return np.column_stack([values for _, values in run.values()])


def _new(path):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    return Path(path)


def write_out(path, run, encoding="latin-1"):
    lines = ["", "Predictions were made up.", "", "", "Description", "", "\t".join(run)]
    lines.append("\t".join(f"({unit})" for unit, _ in run.values()))
    lines += ["\t".join(f"{value:.8E}" for value in row) for row in matrix_of(run)]
    _new(path).write_text("\n".join(lines) + "\n", encoding=encoding)
    return Path(path)


def write_outb(path, run, layout=3):
    time, data = matrix_of(run)[:, 0], matrix_of(run)[:, 1:]
    width = 14 if layout == 4 else 10
    parts = [struct.pack("<hh", 4, width) if layout == 4 else struct.pack("<h", layout)]
    parts.append(struct.pack("<ii", data.shape[1], len(time)))
    parts.append(struct.pack("<dd", *((1e6, -5.0) if layout == 1 else (time[0], time[1] - time[0]))))
    if layout != 3:
        scale = (65000 / np.maximum(np.ptp(data, axis=0), 1.0)).astype("<f4")
        offset = (-32500 - scale * data.min(axis=0)).astype("<f4")
        parts += [scale.tobytes(), offset.tobytes()]
        data = np.round(data * scale + offset).astype("<i2")
    words = [*run, *(f"({unit})" for unit, _ in run.values())]
    parts += [struct.pack("<i", 4), b"test", *(word.ljust(width).encode("latin-1") for word in words)]
    if layout == 1:
        parts.append(np.round(time * 1e6 - 5.0).astype("<i4").tobytes())
    _new(path).write_bytes(b"".join(parts) + data.tobytes())
    return Path(path)


def write_bladed(stem, run, text=False):
    time = run["Time"][1]
    hub = {
        f"Stationary hub {load}": ("F" if load[0] == "F" else "FL", 1e3 * run[name][1])
        for load, name in OPENFAST_NAMES.items()
    }
    drivetrain = {"Rotor speed": ("A/T", run["RotSpeed"][1] * np.pi / 30)}
    for number, group in (("23", hub), ("05", drivetrain)):
        fields = {
            "ACCESS": "S" if text else "D",
            "FORMAT": "R*4",
            "NDIMENS": 2,
            "DIMENS": f"{len(group)}\t{len(time)}",
            "VARIAB": " ".join(f"'{name}'" for name in group),
            "VARUNIT": " ".join(unit for unit, _ in group.values()),
            "AXISLAB": "'Time'",
            "MIN ": time[0],
            "STEP": time[1] - time[0],
        }
        _new(f"{stem}.%{number}").write_text("".join(f"{key}\t{value}\n" for key, value in fields.items()))
        if text:
            np.savetxt(f"{stem}.${number}", matrix_of(group), fmt="%.7E")
        else:
            matrix_of(group).astype("<f4").tofile(f"{stem}.${number}")
    return Path(f"{stem}.%23")


def write_csv(path, run, separator=",", decimal=".", title="", unit_row=False, encoding="utf-8"):
    units = [unit for unit, _ in run.values()]
    head = [list(run), units] if unit_row else [[f"{n} [{u}]" for n, u in zip(run, units, strict=True)]]
    body = [[f"{value:.7f}".replace(".", decimal) for value in row] for row in matrix_of(run)]
    _new(path).write_text(
        title + "".join(separator.join(row) + "\n" for row in head + body), encoding=encoding
    )
    return Path(path)


def checked(section):
    return validate(section, load_schema("fatigue_loads.yaml"), Place(Path("modeling.yaml")))


def request(section, **changes):
    turbine = {"cut_in": 3.0, "cut_out": 25.0, "rated_power": 15e6, "rated_rpm": 7.56}
    return LoadRequest(checked(section), "modeling.yaml: fatigue_loads", **turbine | changes)


def read_load_set(asked):
    """Straight from the files, past the cache, with a shard for each run."""
    sources = list_sources(asked)
    blocks, summaries = zip(*convert_runs([source.path for source in sources], asked.options), strict=True)
    return build_load_set(asked, sources, summaries, [Shard.of([block]) for block in blocks])


def load_set(section, **changes):
    return read_load_set(request(section, **changes))


def one_bin(files, **keys):
    return {"bins": [{"probability": 1.0, "files": str(files)}], **keys}


def record(path, **keys):
    return read_record(Path(path), ReadOptions.from_section(checked(keys), "mapping"))


def yearly_damage(loads):
    """Of a bearing 4 m behind the apex, on a 2 m span. Life is inverse to it."""
    damage = []
    for block in loads.blocks():
        fx, fy, fz, my, mz, rpm, dt = block[:7].astype(float)
        radial = np.hypot(fy + (4 * fy - mz) / 2, fz + (4 * fz + my) / 2)
        damage.append((((radial + 2 * np.abs(fx)) / 1e7) ** (10 / 3) * np.abs(rpm) * dt).sum())
    return float(loads.repeats_per_year() @ damage)


def damage_of(files, **keys):
    return yearly_damage(load_set(one_bin(files, **keys)))


def read_ultimate(asked):
    return ultimate_from_runs(asked, read_runs(asked))


def ultimate_cases(asked):
    return np.reshape([case.loads for case in read_ultimate(asked)[0]], (-1, 6))
