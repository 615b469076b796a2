import random
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables import binary as table_binary
from drivetrain_fatigue.files.tables import text as table_text
from drivetrain_fatigue.files.tables.reader import read_table

CLEAN = "name,C [kN],e\nLagerä,9150.5,0.28\n230/800,-12235,\n"


@pytest.fixture
def table(tmp_path):
    def opened(text, encoding="utf-8", **options):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "t.csv", **options)

    return opened


def assert_clean(found):
    assert found.names == ("name", "C", "e")
    assert found.column("c").unit == "kN"
    assert found.text("NAME") == ["Lagerä", "230/800"]
    np.testing.assert_array_equal(found.number_columns(["C", "e"]), [[9150.5, -12235], [0.28, np.nan]])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(table, encoding):
    assert_clean(table(CLEAN, encoding))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.rstrip(),
        CLEAN + "Total,-3084.5,0.28\n",
        f"```csv\n{CLEAN}```\n",
        CLEAN.replace("e\n", "e\n,kN,-\n", 1),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Bearings, all, of 2024\nVersion,3\n\n" + CLEAN,
        "# a, b, c\n" + CLEAN.replace("230/", "# gone,1,2\n230/"),
        "# " + CLEAN,
        ",name,C (kN),e\n,Lagerä,9150.5,0.28\n,230/800,-12235,n/a\n",
        "name;C;e\n;kN;-\nLagerä;9.150,5;0,28\n230/800;\u221212.235;\n",
        'name,C [kN],e\nLagerä,"9,150.5",0.28\n230/800,"-12,235",\n',
        "name   C [kN]  e\nLagerä 9.1505D+03 0.28\n230/800 -12235 NaN\n",
    ],
)
def test_spellings_give_the_clean_result(table, text):
    assert_clean(table(text))


def test_equal_names_and_letter_case(table):
    found = table("d,D,d,C_kN\n1,2,3,4\n")
    assert [found.numbers(name)[0] for name in ("d", "D", "d #2", "c_kn")] == [1, 2, 3, 4]


def test_units_that_clash_are_not_chosen_between(table):
    columns = table("Fx [N],My (hub)\nkN,kN-m\n1,2\n").columns
    assert [(each.name, each.unit) for each in columns] == [("Fx", "N or kN"), ("My (hub)", "kN-m")]


def test_a_row_of_dashes_under_the_header_is_no_data(table):
    found = table("case,Fx [kN],factor\n,-,-\na,800,1.35\nb,700,1.1\n")
    assert (found.column("Fx").unit, found.numbers("Fx").tolist()) == ("kN", [800, 700])


def test_a_stray_byte_spoils_no_other_text(tmp_path):
    (tmp_path / "t.csv").write_bytes("a,b\nä,1\n".encode() + b"\xe9,2\n")
    assert read_table(tmp_path / "t.csv").text("a") == ["ä", "é"]


def test_no_header(table):
    assert table("1 2\n3 4\n").numbers("column 2").tolist() == [2, 4]


def test_sparse_first_rows_are_data(table):
    found = table("id,a,b,c\nT1,,,\nT1,1,2,3\nT1,4,5,6\n")
    assert found.lines.tolist() == [2, 3, 4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\n\na,b\n1,2\n\n3,x\n4,5\n", r"t.csv, line 6, column 'b': 'x' is not a number"),
        ("a;b\n1;1.234\n2;5\n", r"line 2, column 'b': '1.234' is ambiguous"),
        ('a,b\n1,"1,234"\n', r"'1,234' is ambiguous"),
        ("a;b\n1;1,5\n2;2,5\n3;3.5\n", r"line 4.*another decimal mark"),
        ("a,b\n1,inf\n2,3\n4,5\n", "not finite"),
        ("a,b,c\n1,2,3\n4,5", "line 3.*cut off"),
        ("a,b\n" + "1,2.500\n" * 30 + "1,2.5", "line 32.*cut off"),
        ("a,b\n1,2\n3,4\n5,6,7\n", "line 4: 3 cells"),
        ('a,b\n1,2\n3,"4\n', "line 3.*never closed"),
        ("a,c\n1,2\n", "no column 'b'"),
        ("a,b\n", "no rows"),
        ("", "empty"),
        pytest.param("x" * 1_100_000, "limit", id="long line"),
    ],
)
def test_refusals(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text).numbers("b")


def test_decimal_settles_an_ambiguity(table):
    assert table("a;b\n1;1.234\n", decimal=",").numbers("b")[0] == 1234
    assert table("a;b\n1,5;1.234\n").numbers("b")[0] == 1234
    assert table("a,b\n1,1.234\n").numbers("b")[0] == 1.234


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_blocks_keep_values_and_lines(table, monkeypatch, encoding):
    monkeypatch.setattr(table_text, "BLOCK_BYTES", 101)
    rows = [f'{n},"two\r\nlines"' if n % 50 == 7 else f"{n},é" for n in range(300)]
    found = table("\r\n".join(["a,b", *rows]), encoding)
    assert found.numbers("a").tolist() == list(range(300))
    assert found.lines.tolist() == [n + 2 + (n + 42) // 50 for n in range(300)]


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("data")
    for row in (["Title"], [], ["name", "C [kN]", "e"], ["Lagerä", "9150,5", 0.28], ["230/800", -12235]):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


@pytest.fixture
def parquet(tmp_path):
    columns = {"name": ["Lagerä", "230/800"], "C [kN]": [9150.5, -12235], "e": [0.28, None]}
    pq.write_table(pa.table(columns), tmp_path / "t.parquet")
    return tmp_path / "t.parquet"


def test_excel_and_parquet(workbook, parquet):
    assert_clean(read_table(parquet))
    assert_clean(found := read_table(workbook))
    assert found.lines.tolist() == [4, 5]
    assert "Only 'data' is read" in found.warnings[0]
    with pytest.raises(InputError, match="Did you mean 'data'"):
        read_table(workbook, sheet="dat")


def test_a_workbook_that_unpacks_too_far(workbook, monkeypatch):
    monkeypatch.setattr(table_binary, "MAX_UNPACKED_BYTES", 1_000_000)
    with zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/large.xml", b" " * 2_000_000)
    with pytest.raises(InputError, match="unpacks to 2 MB"):
        read_table(workbook)


def test_damaged_files_are_read_or_refused(tmp_path, workbook, parquet):
    chance, refused = random.Random(1), 0
    for original in (CLEAN.encode() * 3, workbook.read_bytes(), parquet.read_bytes()):
        for _ in range(100):
            data = bytearray(original)
            for _ in range(3):
                data[chance.randrange(len(data))] = chance.choice(b'\0\n",;#\xff1')
            (tmp_path / "damaged").write_bytes(data[: chance.choice([None, chance.randrange(len(data))])])
            try:
                found = read_table(tmp_path / "damaged")
                assert len(found.numbers(found.columns[-1])) == len(found.text(found.columns[0]))
            except InputError:
                refused += 1
    assert 50 < refused < 300
