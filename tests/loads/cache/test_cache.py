import os
import pickle
import shutil
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.cache import inventory, runs, stamps, store
from drivetrain_fatigue.loads.cache.extremes import ultimate_from_runs
from drivetrain_fatigue.loads.cache.runs import read_runs
from drivetrain_fatigue.loads.convert import convert_run
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.ultimate import cases_of
from tests.loads.cache.sets import SECTION, assert_same, packs, read_and_check, write_set
from tests.loads.runs import (
    HAWC2_FILES,
    HAWC2_MAPPING,
    made_up_run,
    one_bin,
    read_load_set,
    request,
    scaled,
    write_bladed,
    write_outb,
)

pytestmark = pytest.mark.usefixtures("cache")


def overwrite_in_disguise(path, change):
    """Other content in the same inode, with the same size and time of modification."""
    before = path.stat()
    time.sleep(0.02)  # past the tick of the clock, as SETTLING_SECONDS is zero here
    path.write_bytes(change(path.read_bytes()))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size


def flip(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at:][1:]


def test_runs_are_converted_once(cache, converted):
    write_set()
    first = read_and_check()
    told = []
    assert_same(read_and_check(progress=told.append), first)
    assert len(converted) == 9
    assert told == ["Found all 9 runs in the cache"]
    assert len(first.shards) == len(packs(cache)) > 1


def test_a_small_set_leaves_no_cache(cache, monkeypatch):
    monkeypatch.setattr(runs, "SMALL_BYTES", 1_000_000)
    write_set()
    read_and_check()
    assert not cache.exists()


def test_only_changed_and_new_files_are_converted_again(converted):
    paths = write_set()
    read_and_check()
    converted.clear()
    overwrite_in_disguise(paths[4], lambda data: flip(data, len(data) - 2))
    paths[0].unlink()
    write_outb("runs/r55.outb", made_up_run(12.0, samples=150, seed=55))
    read_and_check()
    assert converted == ["r4.outb", "r55.outb"]


def test_other_shares_and_orders_convert_nothing(converted):
    paths = write_set()
    read_and_check()
    read_and_check(SECTION | {"wind": {"mean": 7.0}})
    shuffled = [str(paths[index].absolute()) for index in (7, 2, 3, 4, 0)]
    bins = [{"probability": 0.5, "files": shuffled}, {"probability": 0.1, "files": shuffled[2]}]
    read_and_check({"bins": bins})
    assert len(converted) == 9


def test_converted_runs_are_binned_again_without_their_files():
    write_set()
    calm = request(SECTION | {"wind": {"mean": 6.0}})
    held, expected = read_runs(request(SECTION)), read_load_set(calm)
    shutil.rmtree("runs")
    assert_same(held.load_set(calm), expected)
    with pytest.raises(ValueError, match="other options"):
        held.load_set(request(SECTION | {"skip_seconds": 1.0}))


def test_other_options_or_readers_convert_again(converted, monkeypatch):
    write_set(3)
    read_and_check()
    read_and_check(SECTION | {"skip_seconds": 2.0})
    read_and_check(extra_channels=("Wind1VelX",))
    monkeypatch.setattr(stamps, "READER", "a later version")
    read_and_check()
    assert len(converted) == 12


@pytest.mark.parametrize("name", ["run.$23", "run.$05", "binary.dat"])
def test_a_change_to_any_file_of_a_run_is_seen(name):
    write_bladed("bladed/run", made_up_run())
    shutil.copytree(HAWC2_FILES, "hawc2")
    is_hawc2 = name.endswith(".dat")
    section = one_bin("hawc2/binary.sel", **HAWC2_MAPPING) if is_hawc2 else one_bin("bladed")
    before = read_and_check(section)
    changed = Path("hawc2" if is_hawc2 else "bladed", name)
    overwrite_in_disguise(changed, lambda data: data[:-24] + data[:24])
    assert read_and_check(section).runs != before.runs


@pytest.mark.parametrize("cause", [("SETTLING_SECONDS", 60.0), ("HAS_CHANGE_TIME", False)])
def test_content_decides_where_times_cannot(cause, monkeypatch, converted):
    monkeypatch.setattr(stamps, *cause)
    stamp_of = stamps.Stamp.of
    monkeypatch.setattr(stamps.Stamp, "of", lambda path: replace(stamp_of(path), status="frozen"))
    paths = write_set(3)
    read_and_check()
    overwrite_in_disguise(paths[1], lambda data: flip(data, len(data) - 2))
    read_and_check()
    assert converted[3:] == ["r1.outb"]


def test_a_file_that_changes_as_it_is_read_is_converted_again(monkeypatch):
    write_set(1)

    def read_then_change(path, options):
        result = convert_run(path, options)
        overwrite_in_disguise(path, lambda data: flip(data, len(data) - 2))
        return result

    monkeypatch.setattr(store, "convert_run", read_then_change)
    read_runs(request(SECTION))
    monkeypatch.setattr(store, "convert_run", convert_run)
    read_and_check()


def test_any_damage_to_a_pack_is_repaired(cache, converted):
    write_set(6)
    read_and_check()
    random = np.random.default_rng(0)
    damages = [
        lambda data: flip(data, random.integers(len(data))),
        lambda data: flip(data, -random.integers(1, 49)),
        lambda data: flip(data, -random.integers(49, 400)),
        lambda data: data[: random.integers(len(data))],
        lambda data: data[: random.integers(49)],
        lambda data: bytes(len(data)),
        lambda data: data + b"\0",
    ]
    for damage in 6 * damages:
        converted.clear()
        pack = packs(cache)[0]
        pack.write_bytes(damage(pack.read_bytes()))
        read_and_check()
        assert 0 < len(converted) < 6
        assert not pack.exists()


@pytest.mark.parametrize("mishap", [Path.unlink, lambda pack: os.truncate(pack, 100)])
def test_a_cache_lost_in_mid_run_is_reported(cache, mishap):
    write_set()
    loads = read_and_check()
    mishap(packs(cache)[0])
    with pytest.raises(InputError, match="run it again"):
        list(loads.blocks())


def test_a_full_disk_is_reported_and_leaves_nothing_half_written(cache):
    resource = pytest.importorskip("resource")
    write_set()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, limits[1]))
    try:
        with pytest.raises(InputError, match=r"cannot be written.*DRIVETRAIN_FATIGUE_CACHE"):
            read_runs(request(SECTION))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not list(cache.glob("loads/*/*.loadpack*draft")) + packs(cache)
    read_and_check()


def test_a_set_that_fits_in_memory_does_without_an_unusable_cache(cache, monkeypatch):
    monkeypatch.setattr(runs, "IN_MEMORY_BYTES", 1_000_000)
    cache.write_text("a file, where the folder should be")
    write_set()
    told = []
    read_and_check(progress=told.append)
    assert "Going on without it" in told[0]


def test_a_bad_file_is_named_and_earlier_packs_are_kept(converted):
    paths = write_set()
    whole = paths[8].read_bytes()
    paths[8].write_bytes(whole[:-9])
    with pytest.raises(InputError, match=r"r8\.outb is cut off"):
        read_runs(request(SECTION))
    paths[8].write_bytes(whole)
    converted.clear()
    read_and_check()
    assert len(converted) <= 3


def test_outdated_and_long_unused_packs_go(cache):
    write_set(2)
    read_and_check(SECTION | {"skip_seconds": 1.0})
    (unused,) = packs(cache)
    read_and_check()
    draft = inventory.new_pack_path(unused.parent).with_suffix(inventory.DRAFT)
    draft.write_bytes(b"left by a killed run")
    before = packs(cache)
    for path in (unused, draft):
        os.utime(path, (time.time() - 40 * 86400,) * 2)
    write_set(2, samples=100)
    read_and_check()
    assert len(before) == 2
    assert not any(path.exists() for path in (*before, draft))


def test_a_cached_set_is_pickled_without_its_samples():
    write_set(3, samples=20_000)
    loads = read_and_check()
    message = pickle.dumps(loads)
    assert len(message) < 10_000
    assert_same(pickle.loads(message), loads)


def test_ultimate_cases_read_only_runs_that_the_set_lacks(converted):
    paths = [*write_set(), write_outb("storm/gust.outb", scaled(made_up_run(seed=70), RotThrust=1.5))]
    summaries = [convert_run(path.absolute(), ReadOptions())[1] for path in paths]
    for files, expected in (({}, summaries[:-1]), ({"files": ["runs", "storm"]}, summaries)):
        wanted = request(SECTION | {"ultimate": {"load_factor": 1.1, **files}})
        for _ in range(2):
            assert ultimate_from_runs(wanted, read_runs(wanted))[0] == cases_of(expected, 1.1)
    assert sorted(converted) == sorted(path.name for path in paths)
