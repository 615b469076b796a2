"""Whole sweeps, on this machine's cores and on Dask."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from drivetrain_fatigue import InputError
from drivetrain_fatigue.api.sweep import sweep
from drivetrain_fatigue.files.yaml_io import read_yaml
from drivetrain_fatigue.parallel import cluster
from drivetrain_fatigue.report.render import to_html
from drivetrain_fatigue.report.sweep.page import sweep_page
from drivetrain_fatigue.results.sweep import SweepResult
from drivetrain_fatigue.studies.sweep import dask_pool, store, study
from tests.browser import open_reports
from tests.cluster import Cluster, wait_until
from tests.results.conform import faults

TYPES = {"mb1": ["CRB", "CARB"], "mb2": ["TRB2", "SRB", "CRB"]}
NAME = "=1+1<script>alert(1)</script>"


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key, own in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(own, (*path, key))
    else:
        yield path, value


def table_of(result):
    """Flat, so that a failure names its key."""
    return {path: value for path, value in leaves(result["runs"]) if path[1] not in ("timing", "file")}


def to_rounding(table):
    """The last digits differ between processes."""
    return {
        path: pytest.approx(value, rel=1e-6, abs=1e-7) if isinstance(value, float) else value
        for path, value in table.items()
    }


@pytest.fixture
def mapped_loads(monkeypatch):
    """The example goes through the cache, as a large set does."""
    monkeypatch.setattr("drivetrain_fatigue.loads.cache.runs.SMALL_BYTES", 0)


@pytest.fixture(scope="module")
def local():
    return sweep(**TYPES)


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    """A span of at most 3 m is too short for the life."""
    folder, told = tmp_path_factory.mktemp("varied"), []
    vary = {"wind.mean": [7, 10], "distance_mb_mb.upper_bound": [8.0, 3.0]}
    changes = {"geometry.name": NAME}
    return sweep(mb2="TRB2,CRB", vary=vary, changes=changes, out=folder, progress=told.append), folder, told


def test_the_four_configurations_give_the_reference_masses(shared):
    reference = next(
        each["standard_15mw"]["sweep"]
        for each in read_yaml(shared / "reference.yaml").values()
        if "standard_15mw" in each
    )
    runs = sweep(shared / "cases/standard_15mw/case.yaml", mb1="CRB,CARB", mb2="TRB2,SRB")["runs"]
    masses = {run["combination"]["bearings"]: run["mass"]["total"] for run in runs}
    assert masses == pytest.approx(reference, rel=1e-3)
    assert list(masses) == sorted(reference, key=reference.get)
    assert [run["rank"] for run in runs] == [1, 2, 3, 4]


def test_runs_without_an_optimum_are_listed_and_stop_nothing(varied):
    result, folder, told = varied
    runs = result["runs"]
    assert [run["status"] for run in runs] == ["optimal"] * 2 + ["infeasible"] * 2 + ["impossible"] * 4
    assert [run["combination"]["values"]["wind.mean"] for run in runs[:2]] == [7, 10]
    assert runs[1]["mass"]["total"] == pytest.approx(210726, rel=1e-3)  # the wind that the bins were made for
    assert any(name.endswith("_life") for name in runs[2]["broken"])
    assert "nothing to carry thrust" in runs[-1]["reason"]
    assert sum(line.startswith("Reading") for line in told) == 1
    assert "probabilities were replaced" in result["warnings"][0]
    assert json.loads((folder / runs[0]["file"]).read_text())["history"]


def test_the_files_hold_the_result(varied, local, tmp_path):
    result, folder, _ = varied
    assert json.loads((folder / "main_shaft_sweep.json").read_text()) == result
    assert not list(faults(local | {"runs": local["runs"][:4]}, SweepResult))
    rows = list(csv.DictReader((folder / "main_shaft_sweep.csv").read_text().splitlines()))
    assert [row["status"] for row in rows] == [run["status"] for run in result["runs"]]
    assert (rows[0]["name"], float(rows[0]["mass_total_kg"])) == (
        "'" + NAME,
        result["runs"][0]["mass"]["total"],
    )

    others = {"types": local, "failing": result | {"runs": result["runs"][2:]}}
    for name, each in others.items():
        (tmp_path / f"{name}.html").write_text(to_html(sweep_page(each)), encoding="utf-8")
    paths = [folder / "main_shaft_sweep.html", *(tmp_path / f"{name}.html" for name in others)]
    seen, types, failing = open_reports(paths)
    assert list(seen.figures) == ["mass", "constraints", "utilisation", "geometry", "varied_1", "varied_2"]
    assert "runs.1.mass.total" in seen.assert_numbers_match(result)
    assert NAME in seen.text and "nothing to carry thrust" in seen.text
    assert "runs.3.design.lss_diameter.1" in types.assert_numbers_match(local)
    assert {f"{run['mass']['total'] / 1e3:.1f}" for run in local["runs"][:4]} <= set(types.figures["mass"])
    assert "No optimum" in failing.text


def test_a_killed_script_resumes_to_the_same_table(local):
    """The script has no __main__ guard."""
    script = (
        "from drivetrain_fatigue.api.sweep import sweep\nfrom drivetrain_fatigue.studies.sweep import store\n"
    )
    script += f"store.code_digest = lambda: '{store.code_digest()}'\nsweep(**{TYPES}, out='out', workers=1)\n"
    Path("script.py").write_text(script)

    def stored():
        return {path: path.stat().st_mtime_ns for path in Path("out").glob("*_runs/*.json")}

    with subprocess.Popen([sys.executable, "script.py"]) as process:
        try:
            wait_until(lambda: len(stored()) >= 2 or process.poll() is not None, "two runs")
            (worker,) = psutil.Process(process.pid).children()
        finally:
            process.kill()
    finished = stored()
    result = sweep(**TYPES, out="out", report=False)
    assert 2 <= result["reused"] == len(finished) < 4
    assert finished.items() <= stored().items()
    assert table_of(result) == to_rounding(table_of(local))
    wait_until(lambda: not worker.is_running() or worker.status() == "zombie", "the orphan to end", 30)


def test_a_killed_local_worker_is_replaced_and_an_idle_key_is_named(mapped_loads):
    others, killed = set(psutil.Process().children()), []

    def kill_once(line):
        if "optimal" in line and not killed:
            killed.extend(set(psutil.Process().children()) - others)
            killed[0].kill()

    result = sweep(vary={"mb1.Y0": [1, 2]}, starts=2, workers=1, progress=kill_once)
    assert len(killed) == 1
    assert [run["mass"]["total"] for run in result["runs"]] == pytest.approx([210726] * 4, rel=1e-3)
    assert "Varying mb1.Y0 changed nothing in any run" in result["warnings"][0]


def test_dask_gives_the_local_table_though_a_worker_is_killed(local, mapped_loads, tmp_path, monkeypatch):
    shared_sets, share = [], dask_pool.DaskPool.share
    monkeypatch.setattr(
        dask_pool.DaskPool, "share", lambda pool, loads: shared_sets.append(share(pool, loads))
    )
    monkeypatch.setattr(study, "LocalPool", None)

    def kill_one(line):
        if "optimal" in line and len(dask.workers) == 2:
            dask.kill_worker()

    def plugins(dask_worker):
        return [name for name in dask_worker.plugins if name.startswith("drivetrain")]

    with Cluster(tmp_path / "dask", workers=2) as dask:
        result = sweep(**TYPES, scheduler=dask.address, progress=kill_one)
        assert len(dask.workers) == len(shared_sets) == 1
        assert table_of(result) == to_rounding(table_of(local))
        with cluster.connected(dask.address) as client:
            wait_until(lambda: not any(client.run(plugins).values()), "the loads to be freed", 20)

        with pytest.raises(InputError, match="was lost"):
            sweep(
                starts=9,
                scheduler=dask.address,
                progress=lambda line: "optimal" in line and dask.scheduler.kill(),
            )
