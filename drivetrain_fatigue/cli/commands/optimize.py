"""drivetrain-fatigue optimize"""

import argparse
from typing import Any

from drivetrain_fatigue.cli.common import EXIT_DONE, EXIT_NO_DESIGN, tell
from drivetrain_fatigue.cli.design_command import add_design_command, run_and_show
from drivetrain_fatigue.results.design import DesignResult


def add_parser(commands: Any) -> argparse.ArgumentParser:
    return add_design_command(commands, "optimize", "find the lightest shaft and bearings that pass")


def run(args: argparse.Namespace) -> int:
    result = run_and_show("optimize", args)
    if result["status"] == "optimal":
        return EXIT_DONE
    tell(f"error: {_failure(result)}")
    return EXIT_NO_DESIGN


def _failure(result: DesignResult) -> str:
    from drivetrain_fatigue.studies.rating.cautions import describe_check

    broken = "; ".join(describe_check(each) for each in result["checks"] if each["name"] in result["broken"])
    if result["status"] == "infeasible":
        return f"no feasible design was found. In the best one, {broken}. Widen the bounds or ease a limit."
    best = (
        f"In the best design, {broken}" if broken else "The best design passes, but may not be the lightest"
    )
    reason = result["optimizer"]["message"]
    return f"the optimiser did not converge ({reason}). {best}. Raise max_iter or try another start."
