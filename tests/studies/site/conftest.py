from pathlib import Path

import pytest

from drivetrain_fatigue import read_case, read_loads


@pytest.fixture(scope="session")
def case():
    """The example: 30 runs in classes A, B and C, with lubrication and a table of turbines."""
    return read_case(Path(__file__).parents[3] / "examples/site")


@pytest.fixture(scope="session")
def loads(case):
    return read_loads(case)
