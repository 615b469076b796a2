"""Made-up sites, and load sets to hold the map against."""

from pathlib import Path

import numpy as np

from drivetrain_fatigue import read_loads
from drivetrain_fatigue.studies.rating.result import evaluate_design

RUNS = Path(__file__).parents[3] / "examples/data/iea15mw_turbulence"
SPEEDS = np.arange(5, 24, 2)
EDGES = np.array([3, *range(6, 23, 2), 25])
CLASSES = {"A": 0.16, "B": 0.14, "C": 0.12}


def run_file(level, speed):
    return str(RUNS / f"dlc12_{level}_u{speed:02}.outb")


def class_bins(level, mean):
    """One class's runs in a Rayleigh wind, written out without the package's own wind code."""
    shares = -np.diff(np.exp(-np.pi / 4 * (EDGES / mean) ** 2))
    return [
        {"wind_speed": int(speed), "probability": float(share), "files": run_file(level, speed)}
        for speed, share in zip(SPEEDS, shares, strict=True)
    ]


def with_loads(case, **section):
    changed = case.with_changes({"fatigue_loads": section, "DrivetrainFatigue.site": None})
    return changed, read_loads(changed)


def evaluated(case, bins):
    return lives_of(evaluate_design(*with_loads(case, bins=bins)).result["bearings"])


def lives_of(bearings):
    """Each bearing's basic life, then its modified life, from either kind of result."""
    return np.array([[own["L10_years"], own.get("modified", own)["L10m_years"]] for own in bearings.values()])


def write_turbines(rows, name="turbines.csv"):
    path = Path(name).absolute()
    path.write_text("turbine,mean wind,I_ref\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def write_records(turbines, header="time,turbine,wind,wind_std", name="records.csv"):
    """`turbines` maps names to wind and its standard deviation."""
    lines = [header]
    for turbine, (wind, std) in turbines.items():
        times = np.datetime64("2022-01-01T00:00") + 10 * np.arange(len(wind))
        lines += [
            f"{t},{turbine},{u:.5f},{s:.5f}" for t, u, s in zip(times.astype(str), wind, std, strict=True)
        ]
    path = Path(name).absolute()
    path.write_text("\n".join(lines))
    return path


def drawn(mean, reference, count, seed=0, scatter=0.2):
    """Rayleigh wind, and a lognormal sigma whose 90 % quantile is the normal turbulence model."""
    chance = np.random.default_rng(seed)
    wind = chance.rayleigh(mean * np.sqrt(2 / np.pi), count)
    return wind, reference * (0.75 * wind + 5.6) * chance.lognormal(-1.28155 * scatter, scatter, count)
