"""Worker processes, simultaneous runs and Dask, all real."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from drivetrain_fatigue import evaluate, optimize
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.cache import cluster_set, inventory, stamps
from drivetrain_fatigue.loads.cache.runs import read_runs
from drivetrain_fatigue.parallel import pools
from drivetrain_fatigue.physics.life import pieces
from drivetrain_fatigue.studies.sizing import sampling
from tests.cluster import Cluster, closed_address
from tests.loads.cache.sets import SECTION, packs, read_and_check, write_set
from tests.loads.runs import request

SCRIPT = """
import os

import drivetrain_fatigue
from drivetrain_fatigue.loads.cache import runs, store

print("started")
runs.SMALL_BYTES, store.LEAST_PACK_BYTES, store.BYTES_FOR_A_PROCESS = 0, 43_000, 1
case = drivetrain_fatigue.read_case(changes={"fatigue_loads": {"files": os.path.abspath("runs"), "wind": {"mean": 10}}})
loads = drivetrain_fatigue.read_loads(case, print)
print(sum(float(block.astype(float).sum()) for block in loads.blocks()))
"""


def own_runs(**keys):
    return {"design_life": 3, "fatigue_loads": SECTION | {"files": str(Path("runs").absolute()), **keys}}


def test_two_scripts_without_a_main_guard_share_one_conversion(cache, converted):
    write_set(12)
    Path("script.py").write_text(SCRIPT)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    scripts = [subprocess.Popen([sys.executable, "script.py"], **pipes) for _ in range(2)]
    outputs, errors = zip(*(script.communicate(timeout=120) for script in scripts), strict=True)
    assert errors == ("", "")
    total = sum(float(block.astype(float).sum()) for block in read_and_check().blocks())
    for output in outputs:
        assert output.count("started") == 1
        assert float(output.split()[-1]) == total
    assert "".join(outputs).count("Converting") == 1
    assert not converted


def test_a_worker_process_that_dies_is_reported():
    if len(getattr(os, "sched_getaffinity", lambda _: ())(0)) < 2:
        pytest.skip("with one core, the work is done in this process")
    with pytest.raises(InputError, match="was stopped"), pools.processes(2) as mapper:
        list(mapper(os._exit, [1, 1]))


def test_a_terminal_gets_a_bar(cache, capsys, monkeypatch):
    write_set()
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    read_runs(request(SECTION))
    assert capsys.readouterr().err == ""
    inventory.clear(inventory.LOADS)
    read_runs(request(SECTION), print)
    assert "0/9" in capsys.readouterr().err


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster"), workers=2) as cluster:
        yield cluster.address


@pytest.mark.parametrize("small_set", [100, 10_000])
def test_dask_gives_the_local_result(cache, scheduler, converted, monkeypatch, small_set):
    monkeypatch.setattr(sampling, "SMALL_SET", small_set)
    monkeypatch.setattr(sampling, "SAMPLE_SIZE", 1000)
    monkeypatch.setattr(cluster_set, "TASK_VALUES", 5000)
    write_set(12)
    results = []
    for address in (scheduler, scheduler, None):
        if address is None:
            assert not converted
            inventory.clear(inventory.LOADS)
        result = optimize(changes=own_runs(ultimate={}), scheduler=address)
        results.append(json.dumps(result | {"timing": None}))
    assert result["status"] == "optimal"
    assert results[0] == results[1] == results[2]


def test_exact_passes_run_on_the_workers(cache, scheduler, monkeypatch):
    write_set()
    monkeypatch.setattr(pieces, "run_in_slices", None)  # no pass can be made here
    result = evaluate(changes=own_runs(), scheduler=scheduler)
    assert result["bearings"]["mb1"]["L10_years"] > 0
    assert packs(cache)


def test_dask_reports_a_bad_file_and_other_readers(cache, scheduler, monkeypatch):
    path = write_set()[5]
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(InputError, match=r"r5\.outb is cut off"):
        read_runs(request(SECTION), scheduler=scheduler)
    monkeypatch.setattr(stamps, "READER", "another version")
    with pytest.raises(InputError, match="other load readers"):
        read_runs(request(SECTION), scheduler=scheduler)


def test_a_missing_scheduler_is_reported_for_a_small_set_too(cache, monkeypatch):
    monkeypatch.setattr("drivetrain_fatigue.parallel.cluster.PATIENCE_S", 0.3)
    with pytest.raises(InputError, match="No Dask scheduler"):
        evaluate(scheduler=closed_address())
