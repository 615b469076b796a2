"""Excel workbooks and Parquet files as sources of table rows."""

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import Caution, InputError, suggestion
from drivetrain_fatigue.files.tables.layout import (
    HEAD_ROWS,
    MAX_COLUMNS,
    MAX_ROWS,
    TOTAL,
    Block,
    NoTableError,
    TableRow,
    find_layout,
    name_columns,
)

MAX_UNPACKED_BYTES = 500_000_000
MAX_SHEET_CELLS = 10_000_000
MAX_SHEET_ROWS = 1_048_576  # Excel's own limit
BATCH_CELLS = 2_000_000


@contextmanager
def _reading(path: Path, kind: str) -> Iterator[None]:
    """A damaged file makes these libraries raise almost any type of error."""
    try:
        yield
    except (InputError, ImportError):
        raise
    except Exception as error:
        reason = (str(error).splitlines() or [type(error).__name__])[0][:200].rstrip(".")
        raise InputError(
            f"{path} cannot be read as {kind}: {reason}. It may be damaged or cut off: export it again."
        ) from None


class ParquetSource:
    warnings: tuple[str, ...] = ()
    heading: Sequence[TableRow] = ()
    head: Sequence[TableRow] = ()
    usual_decimal: str | None = None

    def __init__(self, path: Path) -> None:
        import pyarrow.parquet as pq

        self.path = path
        with _reading(path, "Parquet"), pq.ParquetFile(path) as file:
            self.names, rows = file.schema_arrow.names, file.metadata.num_rows
        if rows > MAX_ROWS or len(self.names) > MAX_COLUMNS:
            raise InputError(f"{path} is over the limit of {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns.")
        if not rows or not self.names:
            raise NoTableError(f"{path} has no rows of data. Export it again.")
        self.columns = name_columns(self.names)

    def blocks(self, indices: Sequence[int]) -> Iterator[Block]:
        import pyarrow.parquet as pq

        names = list(dict.fromkeys(self.names[index] for index in indices))
        size = max(BATCH_CELLS // max(len(names), 1), 1000)
        line = 1
        with _reading(self.path, "Parquet"), pq.ParquetFile(self.path, pre_buffer=False) as file:
            for batch in file.iter_batches(size, columns=names):
                cells = {index: batch.column(self._place(batch, index)) for index in indices}
                yield Block(np.arange(line, line + batch.num_rows), cells)
                line += batch.num_rows

    def first_rows(self, count: int) -> Sequence[TableRow]:
        import pyarrow as pa
        import pyarrow.parquet as pq

        with _reading(self.path, "Parquet"), pq.ParquetFile(self.path, pre_buffer=False) as file:
            columns = []
            for cells in next(file.iter_batches(count)).columns:
                try:
                    columns.append(cells.cast(pa.string()).to_pylist())
                except (pa.ArrowException, UnicodeError):  # such as lists
                    columns.append([None] * len(cells))
        rows = enumerate(zip(*columns, strict=True), 1)
        return [TableRow(line, [_as_text(cell) for cell in row]) for line, row in rows]

    def _place(self, batch: Any, index: int) -> int:
        name = self.names[index]
        return batch.schema.get_all_field_indices(name)[self.names[:index].count(name)]


def _as_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value).strip()


class ExcelSource:
    head: Sequence[TableRow] = ()
    usual_decimal: str | None = None

    def __init__(self, path: Path, sheet: str | None) -> None:
        self.path = path
        self.warnings: tuple[str, ...] = ()
        with _reading(path, "an Excel workbook (.xlsx)"), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            self._check_size()
            self.values = self._read(sheet)
        layout = find_layout(path, [self._row(line) for line in list(self.values)[:HEAD_ROWS]])
        self.columns = layout.columns
        self.heading: Sequence[TableRow] = layout.heading
        self.lines = [
            line for line in self.values if line >= layout.first_line and not self._is_comment(line)
        ]
        if len(self.lines) > 1 and TOTAL.fullmatch(next(filter(None, self._row(self.lines[-1]).cells))):
            self.lines.pop()

    def _check_size(self) -> None:
        # zipfile never unpacks more than the size that a member declares.
        with zipfile.ZipFile(self.path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if not any(name.endswith(".xml") for name in archive.namelist()):
                raise NoTableError(f"{self.path} is a zip archive. Unpack it first.")
        if size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{self.path} unpacks to {size / 1e6:.0f} MB, over the limit of "
                f"{MAX_UNPACKED_BYTES / 1e6:.0f} MB for a workbook. Save it as CSV or Parquet."
            )

    def _read(self, sheet: str | None) -> dict[int, tuple[Any, ...]]:
        """The named sheet, or else the first visible one that holds a table."""
        from openpyxl import load_workbook

        with (
            self.path.open("rb") as file,
            closing(load_workbook(file, read_only=True, data_only=True)) as book,
        ):
            if sheet is not None:
                if sheet not in book.sheetnames:
                    raise InputError(
                        f"{self.path} has no sheet '{sheet}'. {suggestion(sheet, book.sheetnames)}"
                    )
                return self._read_sheet(book[sheet])
            visible = [each for each in book.worksheets if each.sheet_state == "visible"]
            first: dict[int, tuple[Any, ...]] = {}
            for each in visible:
                rows = self._read_sheet(each)
                first = first or rows
                if sum(sum(cell is not None for cell in row) > 1 for row in rows.values()) > 1:
                    if len(visible) > 1:
                        self.warnings = (
                            Caution(
                                "other_sheets",
                                f"{self.path} has {len(visible)} sheets. Only '{each.title}' is read.",
                            ),
                        )
                    return rows
            return first

    def _read_sheet(self, sheet: Any) -> dict[int, tuple[Any, ...]]:
        sheet.reset_dimensions()  # some programs state them wrongly
        rows, cells = {}, 0
        for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(row)
            if cells > MAX_SHEET_CELLS or line > MAX_SHEET_ROWS:
                raise InputError(
                    f"{self.path} is over the limit of {MAX_SHEET_CELLS:,} cells or {MAX_SHEET_ROWS:,} rows "
                    "for a sheet. Save it as CSV or Parquet."
                )
            if any(map(_as_text, row)):
                rows[line] = row
        return rows

    def _is_comment(self, line: int) -> bool:
        first, *others = self.values[line]
        return str(first).startswith("#") and not any(map(_as_text, others))

    def _row(self, line: int) -> TableRow:
        return TableRow(line, [_as_text(value) for value in self.values[line]], self._is_comment(line))

    def first_rows(self, count: int) -> Sequence[TableRow]:
        return [self._row(line) for line in self.lines[:count]]

    def blocks(self, indices: Sequence[int]) -> Iterator[Block]:
        import pyarrow as pa

        block = Block(np.array(self.lines), {})
        rows = [self.values[line] for line in self.lines]
        for index in indices:
            values = [row[index] if index < len(row) else None for row in rows]
            block.cells[index] = pa.array([_as_text(value) or None for value in values], pa.string())
            block.stored[index] = np.array([v if type(v) in (int, float) else np.nan for v in values], float)
        yield block
