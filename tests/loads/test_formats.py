import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from openfast_io.FAST_output_reader import load_binary_output

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.formats import files_of, list_channels, open_raw
from drivetrain_fatigue.loads.quantities import HUB_LOADS
from drivetrain_fatigue.studies.inspect_loads import inspect_loads
from tests.loads.runs import (
    EXAMPLE_LOADS,
    HAWC2_FILES,
    HAWC2_MAPPING,
    OPENFAST_NAMES,
    damage_of,
    made_up_run,
    matrix_of,
    record,
    rotating,
    write_bladed,
    write_csv,
    write_out,
    write_outb,
)


@pytest.fixture(scope="module")
def run():
    """The 20 s of a real run that the HAWC2 files hold."""
    data, info, _ = load_binary_output(EXAMPLE_LOADS / "dlc12_B_u11.outb")
    channels = zip(info["attribute_names"], info["attribute_units"], data[:400].T, strict=True)
    return {name.replace("LSShftTq", "RotTorq"): (unit, values) for name, unit, values in channels}


def headers(run):
    return [f"{name} [{unit}]" for name, (unit, _) in run.items()]


def write_excel(run):
    from openpyxl import Workbook

    book = Workbook()
    for row in (["Hub loads"], [], list(run), [unit for unit, _ in run.values()], *matrix_of(run).tolist()):
        book.active.append(row)
    book.save("run.xlsx")
    return "run.xlsx"


def write_parquet(run):
    import pyarrow
    import pyarrow.parquet

    pyarrow.parquet.write_table(pyarrow.table(list(matrix_of(run).T), names=headers(run)), "run.parquet")
    return "run.parquet"


def saved(save, path, *arrays, **named):
    save(path, *arrays, **named)
    return path


def plain_names(run):
    names = {name: load for load, name in OPENFAST_NAMES.items()} | {"RotSpeed": "rotor_speed"}
    return {names.get(name, name).upper(): channel for name, channel in run.items()}


WRITERS = {
    "out": lambda run: write_out("run.out", run),
    "bladed": lambda run: write_bladed("run", run),
    "bladed text": lambda run: write_bladed("run", run, text=True),
    "csv": lambda run: write_csv("run.csv", run),
    "csv rotating": lambda run: write_csv("run.csv", rotating(run)),
    "csv european": lambda run: write_csv(
        "run.csv", plain_names(run), ";", ",", "Lasten, Böe\n\n", True, "cp1252"
    ),
    "tsv": lambda run: write_csv("run.tsv", run, "\t", unit_row=True, encoding="utf-16"),
    "excel": write_excel,
    "parquet": write_parquet,
    "npz": lambda run: saved(
        np.savez_compressed, "run.npz", **dict(zip(headers(run), matrix_of(run).T, strict=True))
    ),
    "npz suffixes": lambda run: saved(
        np.savez, "run.npz", **{f"{n}_{u}".replace("/", ""): v for n, (u, v) in run.items()}
    ),
    "npz matrix": lambda run: saved(
        np.savez, "run.npz", data=matrix_of(run), names=list(run), units=[u for u, _ in run.values()]
    ),
    "npy records": lambda run: saved(
        np.save, "run.npy", np.rec.fromarrays(matrix_of(run).T, names=headers(run))
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_one_run_gives_the_same_life_in_each_format(run, name):
    assert damage_of(WRITERS[name](run)) == pytest.approx(
        damage_of(write_outb("original.outb", run)), rel=1e-6
    )


@pytest.mark.parametrize(
    ("name", "precision"), [("ascii.sel", 1e-5), ("binary.dat", 2e-4), ("gtsdf.hdf5", 2e-4)]
)
def test_hawc2_files_from_the_makers_toolbox(run, name, precision):
    original = write_outb("original.outb", run)
    assert damage_of(HAWC2_FILES / name, **HAWC2_MAPPING) == pytest.approx(damage_of(original), rel=precision)
    read = record(HAWC2_FILES / name, **HAWC2_MAPPING)
    assert read.dt == pytest.approx(0.05, rel=1e-4)
    for load, values in record(original).series.items():
        assert read.series[load] == pytest.approx(
            values, abs=2e-4 * np.abs(values).max() + 500 * (load in HUB_LOADS)
        )


def test_hawc2_lists_candidates_and_a_forgotten_frame_is_noticed():
    with pytest.raises(InputError, match=r"map Fx, Fy, Fz, Mx, My, Mz .* 5: Mx coo: shaft .* rotor centre"):
        record(HAWC2_FILES / "ascii.sel")
    (warning,) = inspect_loads(
        HAWC2_FILES / "ascii.sel", mapping=HAWC2_MAPPING | {"frame": "fixed", "gauge_distance": 0.0}
    )["warnings"]
    assert "gravity points the wrong way" in warning


def test_hawc2_own_binary_and_ascii_agree(shared):
    text, binary = (
        open_raw(shared / f"data/formats/hawc2/HAWC2_out_{kind}.sel") for kind in ("ascii", "bin")
    )
    assert (text.names, text.units) == (binary.names, binary.units)
    for index in range(28):
        assert binary.column(index) == pytest.approx(
            text.column(index), abs=np.abs(text.column(index)).max() / 3e4
        )
    with pytest.raises(InputError, match="several different channels"):
        text.index("WSP gl. coo.,Vy")


def test_hawc2_header_alone_lists_its_sensors(shared):
    channels = list_channels(shared / "data/formats/hawc2/iea15mw_header_only.sel")
    assert len(channels) == 102
    assert channels[22][:2] == ("Mx coo: shaft", "kNm")
    assert channels[22][2].endswith("main bearing moment")


def test_hawc2_binary_time_with_more_steps_than_16_bits_resolve():
    header = (HAWC2_FILES / "binary.sel").read_text().replace(" 400 ", " 60000 ")
    Path("long.sel").write_text(re.sub(r"(Scale factors:\n).*", r"\g<1>  1.87500E-02", header))
    data = np.ones((10, 60000), "<i2")
    data[0] = np.round(np.arange(1, 60001) * 0.01 / 0.01875)
    data.tofile("long.dat")
    assert record("long.sel", **HAWC2_MAPPING).dt == pytest.approx(0.01, rel=1e-5)


def test_bladed_means_equal_its_own_and_its_frames_agree(shared):
    stem = shared / "data/formats/bladed/Steady_8ms"

    def own_means(group):
        return [float(word) for word in Path(f"{stem}.%{group}").read_text().split("MEAN")[1].split()]

    fixed, turned = inspect_loads([f"{stem}.%23", f"{stem}.$23", f"{stem}.$22"])["runs"]
    mx, my, mz, _, fx, fy, fz, _ = own_means("23")
    means = {
        "Fx": fx,
        "Fy": fy,
        "Fz": fz,
        "Mx": mx,
        "My": my,
        "Mz": mz,
        "rpm": own_means("05")[0] * 30 / np.pi,
    }
    assert fixed["mean"] == pytest.approx(means, rel=1e-5)
    assert (fixed["frame"], turned["frame"]) == ("fixed", "rotating")
    for load in HUB_LOADS:
        assert record(f"{stem}.%22").series[load] == pytest.approx(
            record(f"{stem}.%23").series[load], abs=100.0
        )


def test_bladed_groups_must_belong_together():
    path = write_bladed("run", made_up_run())
    assert sorted(file.suffix for file in files_of(path)) == [".$05", ".$23", ".%05", ".%23"]
    checksum = open_raw(path).checksum
    write_bladed("other", made_up_run(samples=100))
    for mark in "%$":
        shutil.copy(f"other.{mark}05", f"run.{mark}05")
    assert open_raw(path).checksum != checksum
    with pytest.raises(InputError, match="different times"):
        record(path)
    Path("run.$05").unlink()
    with pytest.raises(InputError, match=r"run\.\$05, the data of run\.%05, does not exist"):
        record(path)
    Path("run.%05").unlink()
    with pytest.raises(InputError, match=r"rotor speed \(Rotor speed\)"):
        record(path)


REFUSALS = {
    "v7_Test11.out": "no azimuth",
    "v8_Test11.out": "no azimuth",
    "v8_Test13.out": "no channel for thrust",
    "HAWC2_out_": "no force or moment sensor",
    "iea15mw_header_only.sel": "only a header",
    "AOC_WSt": "no channel for bending moment My",
    "FASTOut_Hydro.out": "no channel for thrust",
    "LICENSE": "not look like a load file",
    "license": "not look like a load file",
}


def test_every_sample_is_read_or_refused_with_the_true_reason(shared):
    paths = sorted((shared / "data/formats").glob("*/*"))
    assert len(paths) > 20
    for path in paths:
        reason = next((reason for start, reason in REFUSALS.items() if path.name.startswith(start)), None)
        if reason:
            with pytest.raises(InputError, match=reason):
                inspect_loads(path)
        else:
            assert inspect_loads(path)["warnings"] == []


def test_uneven_steps_are_weighted_by_their_length():
    def run_at(time):
        run = {name: (unit, np.full(len(time), values[0])) for name, (unit, values) in made_up_run().items()}
        return run | {"Time": ("s", time), "LSSTipMys": ("kN-m", 2e4 * np.sin(np.pi * time / 10) ** 2 * time)}

    uneven = write_csv("uneven.csv", run_at(10 * np.linspace(0, 1, 3000) ** 2))
    even = write_csv("even.csv", run_at(np.linspace(0, 10, 3000)))
    assert damage_of(uneven) == pytest.approx(damage_of(even), rel=1e-3)
    assert inspect_loads(uneven)["runs"][0]["mean"]["My"] == pytest.approx(2e7 * 2.5, rel=1e-3)


def test_units_from_the_mapping_and_never_from_a_guess(run):
    np.save("run.npy", matrix_of(run))
    names = OPENFAST_NAMES | {"time": "Time", "rpm": "RotSpeed"}
    channels = {
        role: {"name": list(run).index(name) + 1, "unit": run[name][0]} for role, name in names.items()
    }
    assert damage_of("run.npy", channels=channels) == pytest.approx(damage_of(write_outb("run.outb", run)))
    Path("bare.csv").write_text("time,Fx,Fy,Fz,Mx,My,Mz,rpm\n0,1,1,1,1,1,1,1\n1,1,1,1,1,1,1,1\n")
    with pytest.raises(InputError, match=r"channel Fx has no unit.*Fx: \{name: Fx, unit"):
        record("bare.csv")


def test_pickles_are_refused():
    np.savez("run.npz", Time=np.array([{}, {}], dtype=object))
    with pytest.raises(InputError, match="pickled"):
        record("run.npz")


def test_gtsdf_sizes_are_checked_before_reading():
    import h5py

    with h5py.File(shutil.copy(HAWC2_FILES / "gtsdf.hdf5", "run.hdf5"), "a") as file:
        del file["block0000/data"]
        file["block0000"].create_dataset("data", (10**11, 9), "u2", chunks=(100, 9))
    with pytest.raises(InputError, match="claims more values than it holds"):
        record("run.hdf5", **HAWC2_MAPPING)
