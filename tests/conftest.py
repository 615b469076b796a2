import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With the reference data, .ci/run has everything that the tests need, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("DRIVETRAIN_FATIGUE_NO_SKIPS") and SHARED.is_dir():
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr[-1]}"
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Under `pytest -n`, tests that share costly fixtures share a process: a module's, and all of WISDEM's."""
    for item in items:
        is_wisdem = item.path.parent.name == "wisdem_adapter"
        item.add_marker(pytest.mark.xdist_group("wisdem" if is_wisdem else item.nodeid.partition(".py")[0]))


@pytest.fixture(scope="session")
def shared():
    """The reference data beside the checkout. It may not be redistributed, so its tests skip without it."""
    if not SHARED.is_dir():
        pytest.skip("no shared folder beside the checkout")
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keep the tests out of the user's cache, unless one is chosen to save compiling again."""
    os.environ.setdefault("DRIVETRAIN_FATIGUE_CACHE", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
