"""Estimated loads against the aeroelastic runs of the same turbine."""

from pathlib import Path

import drivetrain_fatigue as df
from tests.support import ROOT
from tests.wisdem_adapter.turbines import installed_turbine

TURBULENCE = {"A": 0.16, "B": 0.14, "C": 0.12}


def against_runs(shared, name, seeds=6):
    """Estimated over simulated: MB1's and MB2's equivalent load at the simulated optimum, and the sized mass."""
    if name == "5 MW":
        case, turbine = df.read_case(shared / "cases/spar_5mw"), "nrel5mw"
        keys = {"rotor_mass": 110e3, "I_ref": 0.14, "shear_exponent": 0.14}
    else:
        case, turbine = df.read_case(), "IEA-15-240-RWT"
        keys = {"I_ref": TURBULENCE[name[-1]], "shear_exponent": 0.14}
        runs = str(ROOT / f"examples/data/iea15mw_turbulence/*_{name[-1]}_*.outb")
        case = case.with_changes({"fatigue_loads": {"files": runs, "wind": {"mean": 10.0}}})
    simulated = df.optimize(case)
    bins = simulated["bins"]
    keys |= {
        "seeds": seeds,
        "wind_speeds": [round(own["wind_speed"], 1) for own in bins],
        "ultimate_factor": 0.0,
    }
    made = df.estimate(
        installed_turbine(turbine), out=f"estimate {name}", changes={"fatigue_loads.estimate": keys}
    )["bins"]
    on_estimates = case.with_changes(
        {
            "fatigue_loads": {
                "bins": [
                    own
                    | {
                        "probability": given["probability"],
                        "files": [str(Path(file).absolute()) for file in own["files"]],
                    }
                    for own, given in zip(made, bins, strict=True)
                ]
            }
        }
    )
    design = {f"outer_shape.{key}": simulated["design"][key] for key in ("distance_hub_mb", "distance_mb_mb")}
    design |= {f"lss.{key}": simulated["design"][f"lss_{key}"] for key in ("diameter", "wall_thickness")}
    rated = df.evaluate(on_estimates, changes=design)
    loads = [
        max(row["equivalent_load"] for row in result["damage"][bearing]["rows"])
        for result in (rated, simulated)
        for bearing in ("mb1", "mb2")
    ]
    return (
        loads[0] / loads[2],
        loads[1] / loads[3],
        df.optimize(on_estimates)["mass"]["total"] / simulated["mass"]["total"],
    )
