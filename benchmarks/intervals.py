"""How often the lives' 90 % intervals hold the long-run life, on loads estimated for the IEA 15 MW rotor."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import drivetrain_fatigue as df
from drivetrain_fatigue.studies.estimate.rotor import rotor_of_case
from tests.physics.rotor.coverage import Population
from tests.wisdem_adapter.turbines import installed_turbine

if __name__ == "__main__":
    start, optimum = df.read_case(), df.optimize()["design"]
    changes = {f"outer_shape.{key}": optimum[key] for key in ("distance_hub_mb", "distance_mb_mb")}
    changes |= {f"lss.{key}": optimum[f"lss_{key}"] for key in ("diameter", "wall_thickness")}
    rotor = rotor_of_case(df.read_case(installed_turbine("IEA-15-240-RWT")))
    population = Population(rotor, [start, start.with_changes(changes)], tuple(map(float, range(5, 24, 2))))
    for case, name in enumerate(("start", "optimum")):
        for seeds in (1, 6):
            mb1, mb2 = population.coverage(seeds, case)
            print(f"{name}, {600 // seeds} sets of {seeds} seed(s) a bin: MB1 {mb1:.1%}, MB2 {mb2:.1%}")
