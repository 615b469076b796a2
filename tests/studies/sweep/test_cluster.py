import psutil
import pytest

from drivetrain_fatigue import InputError
from drivetrain_fatigue.parallel import cluster
from tests.cluster import HOST, Cluster, closed_address, wait_until


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("dask"), workers=0) as started:
        yield started


@pytest.mark.parametrize("address", ["", "8786", HOST, f"http://{HOST}:8787", f"{HOST}:99999", "tcp://:1"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InputError, match="is not a scheduler's address"):
        cluster.check_address(address)


def test_an_unreachable_scheduler_is_refused_without_noise(monkeypatch, capfd):
    monkeypatch.setattr(cluster, "PATIENCE_S", 0.3)
    with pytest.raises(InputError, match=r"No Dask scheduler answers at tcp://127\.0\.0\.1"):
        cluster.connect(closed_address())
    assert capfd.readouterr() == ("", "")


def test_a_scheduler_without_workers_is_refused(empty, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE_S", 1.5)
    with pytest.raises(InputError, match="has no workers"):
        cluster.connect(empty.address)


def test_workers_need_this_version(empty, capfd):
    def set_version(version):
        __import__("drivetrain_fatigue").__version__ = version

    def hide_package():
        __import__("sys").modules["drivetrain_fatigue"] = None

    empty.add_workers(1)
    with cluster.connected(empty.address.removeprefix("tcp://")) as client:
        assert client.submit(pow, 2, 5).result() == 32
        sockets = [each for one in empty.processes for each in psutil.Process(one.pid).net_connections()]
        assert {each.laddr.ip for each in sockets} == {HOST}
        client.run(set_version, "0.0.1")
        with pytest.raises(InputError, match=r"worker tcp://\S+ has drivetrain_fatigue 0\.0\.1"):
            cluster.connect(empty.address)
        client.run(hide_package)
        with pytest.raises(InputError, match="has no drivetrain_fatigue"):
            cluster.connect(empty.address)
        empty.kill_worker()
        wait_until(lambda: not client.nthreads(), "the worker to go")
    assert capfd.readouterr() == ("", "")
