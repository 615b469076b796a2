"""The one reader for tables: delimited text, Excel and Parquet, as people export them."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import InputError, suggestion
from drivetrain_fatigue.files.tables.binary import ExcelSource, ParquetSource
from drivetrain_fatigue.files.tables.layout import (
    MAX_ROWS,
    Block,
    Column,
    NoTableError,
    RowSource,
    TableRow,
    holds_units,
)
from drivetrain_fatigue.files.tables.numbers import BadCell, decimal_mark, parse_numbers
from drivetrain_fatigue.files.tables.stacked import header_rows, stacked_readings
from drivetrain_fatigue.files.tables.text import TextSource

__all__ = ["Batch", "Column", "DataTable", "read_table"]

MAX_BYTES = 20_000_000_000
_FIRST_ROWS = 24
_KEPT_BYTES = 4_000_000  # a smaller text file is parsed once and kept


def read_table(
    path: Path,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    once: bool = False,
    like: "DataTable | None" = None,
) -> "DataTable":
    """Open a table, whose kind is known by its content. Rows are read when a column is asked for.

    `sheet` names a workbook's sheet. `decimal` is "." or ",", for a file in which no number shows which.
    With `once`, a small file's cells are not kept for a second reading. A file whose header is that of the table
    `like` opens faster.
    """
    path = Path(path)
    with _file_errors(path):
        if not path.is_file():
            raise InputError(
                f"{path} {'is not a file' if path.exists() else 'does not exist'}. Check the path."
            )
        size = path.stat().st_size
        if size > MAX_BYTES:
            raise InputError(f"{path} holds {size / 1e9:.0f} GB, over the limit of {MAX_BYTES / 1e9:.0f} GB.")
        with path.open("rb") as file:
            start = file.read(4)
        if start == b"\xd0\xcf\x11\xe0":
            raise NoTableError(
                f"{path} is an old (.xls) or encrypted workbook. Save it as plain .xlsx or CSV."
            )
        if start.startswith(b"\x1f\x8b"):
            raise NoTableError(f"{path} is compressed with gzip. Unpack it first.")
        if start == b"PAR1":
            return DataTable(path, ParquetSource(path), decimal)
        if start == b"PK\x03\x04":
            return DataTable(path, ExcelSource(path, sheet), decimal)
        earlier = like._source if like is not None and isinstance(like._source, TextSource) else None
        return DataTable(path, TextSource(path, earlier), decimal, keep=size < _KEPT_BYTES and not once)


@contextmanager
def _file_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _read_ahead(blocks: Iterator[Block]) -> Iterator[Block]:
    """Parse the next block on another thread while the caller works on this one."""
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = reader.submit(next, blocks, None)
            yield block


class DataTable:
    """Columns are given as a `Column`, or by name or header in any letter case."""

    def __init__(self, path: Path, source: RowSource, decimal: str | None, keep: bool = False) -> None:
        self.path = path
        self.columns = source.columns
        self.heading = source.heading  # the rows above the data
        self.warnings = source.warnings
        self._source, self._decimal, self._keep = source, decimal, keep
        self._marks: dict[int, str | None] = {}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    def readings(self) -> Iterator[tuple[Column, ...]]:
        """`columns`, and then the same columns as named with more of the rows above the data."""
        yield self.columns
        yield from stacked_readings(self.heading, self.columns)

    @property
    def has_unit_row(self) -> bool:
        return any(map(holds_units, header_rows(self.heading)))

    def first_cells(self, column: Column) -> list[str]:
        """The text of a column's first cells, at no cost of a pass."""
        return [row.cells[column.index] for row in self._first_rows if column.index < len(row.cells)]

    @cached_property
    def _first_rows(self) -> Sequence[TableRow]:
        return self._source.first_rows(_FIRST_ROWS)

    def find(self, name: str) -> Column | None:
        """The column of that name, or None. Exact case wins, so that `d` and `D` stay apart."""
        name = " ".join(name.split())
        for fold in (str, str.casefold):
            for spelling in ("name", "header"):
                found = [each for each in self.columns if fold(getattr(each, spelling)) == fold(name)]
                if len(found) == 1 or (found and fold is str):
                    return found[0]
                if found:
                    choices = " and ".join(f"'{each.name}'" for each in found)
                    raise InputError(f"{self.path}: '{name}' fits the columns {choices}. Rename one.")
        return None

    def column(self, column: Column | str) -> Column:
        if isinstance(column, Column):
            return column
        if found := self.find(column):
            return found
        raise InputError(f"{self.path} has no column '{column}'. {suggestion(column, self.names[:50])}")

    def numbers(self, column: Column | str) -> np.ndarray:
        """Finite floats, with NaN for empty cells and for marks such as N/A."""
        return self.number_columns([column])[0]

    def number_columns(self, columns: Sequence[Column | str]) -> list[np.ndarray]:
        """As `numbers`, for several columns in one pass over the file."""
        parts = [[batch.numbers(column) for column in columns] for batch in self.batches(columns)]
        return [np.concatenate(pieces) for pieces in zip(*parts, strict=True)]

    def text(self, column: Column | str) -> list[str]:
        """Cells without their padding; "" for empty ones."""
        return [cell for batch in self.batches([column]) for cell in batch.text(column)]

    @cached_property
    def lines(self) -> np.ndarray:
        """Each row's line in the source, from 1: the row number in Excel and Parquet."""
        return np.concatenate([batch.lines for batch in self.batches(self.columns[:1])])

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, line: int, column: Column | str | None = None) -> str:
        """The start of an error message. `line` is one of `lines`."""
        place = f"{self.path}, {'line' if isinstance(self._source, TextSource) else 'row'} {line}"
        return place if column is None else f"{place}, column '{self.column(column).name}'"

    def batches(self, columns: Sequence[Column | str]) -> Iterator["Batch"]:
        """The rows of these columns, a few megabytes at a time."""
        indices = sorted({self.column(column).index for column in columns})
        rows = 0
        with _file_errors(self.path):
            for block in self._kept if self._keep else _read_ahead(self._source.blocks(indices)):
                rows += len(block.lines)
                if rows > MAX_ROWS:
                    raise InputError(f"{self.path} is over the limit of {MAX_ROWS:,} rows. Split it.")
                yield Batch(self, block)

    @cached_property
    def _kept(self) -> list[Block]:
        return list(self._source.blocks([column.index for column in self.columns]))

    def _column_decimal(self, index: int) -> str | None:
        if index not in self._marks:
            cells = (row.cells[index] for row in self._source.head if index < len(row.cells))
            self._marks[index] = self._decimal or decimal_mark(cells)
        return self._marks[index]

    @cached_property
    def _table_decimal(self) -> str | None:
        """The mark on which the other columns agree."""
        marks = {self._column_decimal(column.index) for column in self.columns} - {None}
        return marks.pop() if len(marks) == 1 else self._source.usual_decimal


@dataclass(frozen=True)
class Batch:
    """Consecutive rows of a table."""

    table: DataTable
    block: Block

    @property
    def lines(self) -> np.ndarray:
        return self.block.lines

    def cells(self, column: Column | str) -> Any:
        """The Arrow array as the file holds it: text, or Parquet's own type."""
        return self.block.cells[self.table.column(column).index]

    def text(self, column: Column | str) -> list[str]:
        try:
            cells = self.cells(column).to_pylist()
        except (ValueError, OverflowError):
            raise InputError(
                f"{self.table.path}: column '{self.table.column(column).name}' is damaged. Export it again."
            ) from None
        return ["" if cell is None else str(cell).replace("\u00a0", " ").strip() for cell in cells]

    def numbers(self, column: Column | str, *, allow_infinite: bool = False) -> np.ndarray:
        column = self.table.column(column)
        try:
            values = self._convert(column)
            if not allow_infinite and np.isinf(values).any():
                raise BadCell(int(np.argmax(np.isinf(values))), "is not finite. Correct it or remove the row")
        except BadCell as bad:
            raise self.error(bad.row, column, bad.problem) from None
        return values

    def error(self, row: int, column: Column | str, problem: str) -> InputError:
        """An error that names the file, line, column and value of this batch's `row`."""
        cell = self.cells(column)[row].as_py()
        value = "" if cell is None else str(cell).strip()[:60]
        return InputError(f"{self.table.where(self.lines[row], column)}: '{value}' {problem}.")

    def _convert(self, column: Column) -> np.ndarray:
        import pyarrow as pa
        import pyarrow.compute as pc

        cells = self.cells(column)
        if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type):
            return cells.to_numpy(zero_copy_only=False).astype(float, copy=False)
        decimal = "." if pa.types.is_decimal(cells.type) else self.table._column_decimal(column.index)
        try:
            cells = cells.cast(pa.string())
        except pa.ArrowException:
            raise BadCell(0, "is not a number. Choose another column") from None
        stored = self.block.stored.get(column.index)
        if stored is not None:
            cells = pc.if_else(np.isnan(stored), cells, None)
        values = parse_numbers(cells, decimal, None if decimal else self.table._table_decimal)
        return values if stored is None else np.where(np.isnan(stored), values, stored)
