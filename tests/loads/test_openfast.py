import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from openfast_io.FAST_output_reader import load_ascii_output, load_binary_output

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.formats import open_raw
from tests.loads.runs import EXAMPLE_LOADS, made_up_run, matrix_of, record, write_out, write_outb


def all_columns(path):
    raw = open_raw(Path(path))
    return np.column_stack([raw.column(index) for index in range(len(raw.names))])


def assert_as_openfast_io(path):
    data, info = (load_binary_output if path.suffix == ".outb" else load_ascii_output)(path)[:2]
    assert list(open_raw(path).names) == info["attribute_names"]
    np.testing.assert_allclose(all_columns(path), data, rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("layout", [1, 2, 3, 4])
def test_each_binary_layout_reads_as_openfast_io_does(layout):
    path = write_outb("run.outb", made_up_run(), layout)
    assert_as_openfast_io(path)
    assert record(path).series["Fx"] == pytest.approx(1e3 * made_up_run()["RotThrust"][1], rel=1e-5)


def test_real_files_read_as_openfast_io_does(shared):
    folder = shared / "data/formats/openfast"
    for path in [*folder.glob("*.outb"), folder / "AOC_WSt.out", shared / "data/nrel5mw_spar/Test1.outb"]:
        assert_as_openfast_io(path)


def test_old_text_with_latin_1_units(shared):
    raw = open_raw(shared / "data/formats/fast_v7_v8/v7_Test11.out")
    assert raw.units[raw.index("RotTorq")] == "kN·m"
    assert raw.column(raw.index("RotTorq"))[0] == 641.2


def test_a_line_that_signs_off_is_no_data(shared):
    assert all_columns(shared / "data/formats/openfast/FASTOut_Hydro.out")[:, 0].tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_in_any_encoding(encoding):
    run = made_up_run()
    run["RotTorq"] = ("kN·m", run["RotTorq"][1])
    assert record(write_out("run.out", run, encoding)).series["Mx"] == pytest.approx(1e3 * run["RotTorq"][1])


def test_the_content_decides_between_text_and_binary():
    run = made_up_run()
    assert all_columns(write_outb("binary.out", run)) == pytest.approx(matrix_of(run))
    assert all_columns(write_out("text.outb", run)) == pytest.approx(matrix_of(run))


def test_fortran_spellings_and_overflowed_fields():
    Path("run.out").write_text("Time A B\n(s) (-) (-)\n0.0 1.5-100 ******\n1.0 2.0D+01 NaN\n")
    np.testing.assert_equal(all_columns("run.out"), [[0, 1.5e-100, np.nan], [1, 20, np.nan]])


@pytest.mark.parametrize("lost", [2, 5, 9, 20, 100])
def test_text_cut_off_in_its_last_line(lost):
    path = write_out("run.out", made_up_run())
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(InputError, match=r"run\.out is cut off"):
        record(path)


def test_text_may_lack_its_last_line_end():
    path = write_out("run.out", made_up_run())
    path.write_bytes(path.read_bytes()[:-1])
    assert len(record(path).time) == 200


def test_a_broken_line_is_refused_by_number():
    lines = write_out("run.out", made_up_run()).read_text().split("\n")
    lines[19] = "restarted here"
    Path("run.out").write_text("\n".join(lines))
    with pytest.raises(InputError, match="line 20 holds 2 values for 10 channels"):
        record("run.out")


@pytest.mark.parametrize("position", [2, 6, 26])
def test_a_header_that_claims_more_than_the_file_holds(position):
    data = bytearray(write_outb("run.outb", made_up_run()).read_bytes())
    data[position : position + 4] = struct.pack("<i", 2**31 - 1)
    Path("run.outb").write_bytes(data)
    with pytest.raises(InputError, match=r"claims .* but the file holds"):
        record("run.outb")


def test_reading_needs_no_table_library():
    code = (
        "import sys; from drivetrain_fatigue.loads.cache.runs import *;"
        "import drivetrain_fatigue.loads.ultimate;"
        "read_runs(LoadRequest({'files': sys.argv[1]}, '', 3, 25, None, None, default_wind_mean=10));"
        "assert not {'pandas', 'pyarrow', 'h5py', 'scipy', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, EXAMPLE_LOADS], check=True)
