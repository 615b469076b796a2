"""Delimited text, streamed in blocks: Arrow parses the regular ones, the csv module the rest."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables.layout import (
    HEAD_ROWS,
    TOTAL,
    Block,
    NoTableError,
    TableLayout,
    TableRow,
    find_layout,
    is_value,
)
from drivetrain_fatigue.files.text import marked_encoding

BLOCK_BYTES = 8_000_000
MAX_LINE_BYTES = 1_000_000
_HEAD_BYTES = 2_000_000
_FEW_ROWS = 25  # to check a layout that is already known
_SEPARATORS = "\t;|, "  # in order of preference; the blank stands for any white space
_COMMENT = re.compile(r"\s*(#(?!N/A|VALUE!|DIV/0!|REF!|NUM!|NAME\?|[,;\t])|```|//|%(?![,;\t])|!)+")
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|([^\s\[(]\S*(?: [\[(][^\])]*[\])])?|[\[(][^\])]*[\])]|\S+)')


def _utf8_blocks(path: Path, size: int) -> Iterator[bytes]:
    """Whole lines as UTF-8 with Unix line ends."""
    with path.open("rb") as file:
        encoding = marked_encoding(file.read(400))
        file.seek(len(codecs.BOM_UTF8) if encoding == "utf-8-sig" else 0)
        wide = encoding not in (None, "utf-8-sig")
        decoder = codecs.getincrementaldecoder(encoding or "utf-8")("replace")
        rest = b""
        while data := file.read(size):
            data = rest + (decoder.decode(data).encode() if wide else data)
            end = _end_of_rows(data)
            block, rest = data[:end], data[end:]
            if len(rest) > MAX_LINE_BYTES:
                raise InputError(f"{path} has a line over the limit of {MAX_LINE_BYTES / 1e6:.0f} MB.")
            if block:
                yield _tidy(block + rest) if not file.peek(1) else _tidy(block)
                rest = rest if file.peek(1) else b""
        if rest:
            yield _tidy(rest)


def _count(data: bytes, byte: bytes, end: int | None = None) -> int:
    """Several times as fast as `bytes.count`, and other threads can run meanwhile."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8)[:end] == byte[0]))


def _end_of_rows(data: bytes) -> int:
    end = (data.rfind(b"\n") + 1) or (data.rfind(b"\r", 0, -1) + 1)
    if b'"' in data and _count(data, b'"', end) % 2:  # a quoted cell may hold a line break
        start = data.rfind(b"\n", 0, data.rfind(b'"', 0, end)) + 1
        return start if end - start < MAX_LINE_BYTES // 2 else end
    return end


def _tidy(block: bytes) -> bytes:
    if b"\r" in block:
        block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not block.isascii():
        # Only what is not UTF-8 is taken as Windows-1252, so that one stray byte spoils nothing else.
        text = block.decode(errors="surrogateescape")
        return _NOT_UTF8.sub(lambda run: _as_windows(run[0]), text).encode()
    return block


def _as_windows(escaped: str) -> str:
    return escaped.encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _rows(text: str, separator: str, first_line: int = 1) -> Iterator[TableRow]:
    """Rows that are not empty. Raises csv.Error with the line as its argument."""
    lines = enumerate(io.StringIO(text), first_line)
    for number, line in lines:
        comment = _COMMENT.match(line)
        line = line[comment.end() :] if comment else line
        if separator == " ":
            cells = [quoted or word for quoted, word in _WORD.findall(line)]
        elif '"' in line and not comment:
            cells = _quoted_cells(line, lines, separator, number)
        elif '"' in line and line.count('"') % 2 == 0:  # a comment never runs on, but may be a header
            cells = next(csv.reader([line.rstrip("\n")], delimiter=separator, skipinitialspace=True), [])
        else:
            cells = line.split(separator)
        cells = [cell.strip() for cell in cells]
        if any(cells):
            yield TableRow(number, cells, bool(comment))


def _quoted_cells(line: str, lines: Iterator[tuple[int, str]], separator: str, number: int) -> list[str]:
    def continued() -> Iterator[str]:
        yield line
        yield from (more for _, more in islice(lines, 50))
        raise csv.Error

    try:
        return next(csv.reader(continued(), delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise csv.Error(number) from None


def _choose_separator(text: str) -> str:
    """The one that yields the most numbers and dates from rows of equal width."""
    lines = [line for line in text.split("\n", HEAD_ROWS)[:HEAD_ROWS] if line.strip()]
    lines = [line for line in lines if not _COMMENT.match(line)][-30:]

    def score(separator: str) -> tuple[float, int]:
        rows = []
        for line in lines:
            try:
                rows += [row.cells for row in _rows(line, separator) if len(row.cells) > 1]
            except csv.Error:
                continue
        widths = Counter(map(len, rows))
        if 3 * len(rows) < len(lines) or not rows:
            return 0, 0
        values: Counter[int] = Counter()
        for cells in rows:
            values[len(cells)] += sum(map(is_value, cells))
        # Blanks and commas also stand inside numbers, so they must win clearly.
        return max(values.values()) * {" ": 0.45, ",": 0.7}.get(separator, 1), max(widths.values())

    return max(_SEPARATORS, key=score)


class TextSource:
    warnings: tuple[str, ...] = ()

    def __init__(self, path: Path, like: "TextSource | None" = None) -> None:
        self.path = path
        layout, rows = (like and self._laid_out_like(like)) or self._laid_out()
        self.layout: TableLayout = layout
        self.usual_decimal = "." if self.separator == " " else None
        self.columns, self.first_line = layout.columns, layout.first_line
        self.heading: Sequence[TableRow] = layout.heading
        self.head: Sequence[TableRow] = [
            row for row in rows if row.line >= self.first_line and not row.comment
        ]
        self.header = layout.header.cells if layout.header else None
        self.needed = self.columns[-1].index + 1
        self.width = max(self.needed, Counter(len(row.cells) for row in self.head).most_common(1)[0][0])
        if self.separator == "," and not any(
            "," in cell for row in self.head for cell in row.cells if is_value(cell)
        ):
            self.usual_decimal = "."

    def _start(self, size: int) -> str:
        text = next(_utf8_blocks(self.path, size), b"").decode()
        if "\0" in text[:10_000]:
            raise NoTableError(f"{self.path} is not a text table. Save it as CSV, .xlsx or Parquet.")
        return text

    def _laid_out(self) -> tuple[TableLayout, list[TableRow]]:
        text = self._start(_HEAD_BYTES)
        if stated := _SEP_LINE.match(text):
            text = text[stated.end() - 1 :]
        self.separator: str = stated[1] if stated else _choose_separator(text)
        rows = list(islice(self._rows(text, 1), HEAD_ROWS))
        return find_layout(self.path, rows), rows

    def _laid_out_like(self, like: "TextSource") -> tuple[TableLayout, list[TableRow]] | None:
        """The other file's layout, if this one has its header rows on the same lines and data below them."""
        known = like.layout
        if known.header is None:
            return None
        self.separator, count = like.separator, len(known.heading) + _FEW_ROWS
        longest = max(
            sum(map(len, row.cells)) + 3 * len(row.cells) for row in (*known.heading, *like.head[:1])
        )
        try:
            rows = list(islice(_rows(self._start(2 * count * longest), self.separator), count))
        except csv.Error:
            return None
        heading = tuple(row for row in rows if row.line < known.first_line)
        own, theirs = (
            [row for row in top if row.line >= known.header.line] for top in (heading, known.heading)
        )
        body = [row for row in rows[len(heading) :] if not row.comment]
        named = {column.index for column in known.columns}
        if own != theirs or not body or not any(map(is_value, body[0].cells)):
            return None
        if any(cell and index not in named for row in body for index, cell in enumerate(row.cells)):
            return None
        return replace(known, heading=heading), rows

    def _rows(self, text: str, first_line: int) -> Iterator[TableRow]:
        try:
            yield from _rows(text, self.separator, first_line)
        except csv.Error as error:
            raise InputError(
                f"{self.path}, line {error.args[0]}: a quotation mark is never closed. "
                "Close it, or export the file again if it is cut off."
            ) from None

    def first_rows(self, count: int) -> Sequence[TableRow]:
        return self.head[:count]

    def blocks(self, indices: Sequence[int]) -> Iterator[Block]:
        line = 1
        for data in _utf8_blocks(self.path, BLOCK_BYTES):
            if line < self.first_line:
                *skipped, data = data.split(b"\n", self.first_line - line)
                line += len(skipped)
            if not data:
                continue
            if not data.endswith(b"\n"):
                self._check_last_row(data, line)
                data += b"\n"
            count = _count(data, b"\n")
            data, rows = self._without_total(data, count)
            yield self._regular(data, line, rows, indices) or self._irregular(data, line, indices)
            line += count

    def _without_total(self, data: bytes, count: int) -> tuple[bytes, int]:
        tail = data[-10_000:].rstrip()
        last = tail[tail.rfind(b"\n") + 1 :].decode(errors="replace").strip(self.separator + " ")
        if TOTAL.fullmatch(last.split(self.separator)[0].strip('" ')):
            data = data[: data.rstrip().rfind(b"\n") + 1]
            return data, data.count(b"\n")
        return data, count

    def _check_last_row(self, data: bytes, line: int) -> None:
        """With no final line break, a number shorter than a column of equal ones has lost digits."""
        last = data[data.rfind(b"\n") + 1 :].decode()
        if '"' in last or not (row := next(self._rows(last, line + data.count(b"\n")), None)) or row.comment:
            return
        shapes = {_shape(each.cells[-1]) for each in self.head if each.line < row.line}
        if len(self.head) > 20 and len(shapes) == 1:
            shape, found = shapes.pop(), _shape(row.cells[-1])
            if shape != found and shape.startswith(found) and shape.startswith(".0"):
                raise InputError(
                    f"{self.path}, line {row.line}: the last row is cut off at '{row.cells[-1]}'. "
                    "Export the file again, or delete that row."
                )

    def _regular(self, data: bytes, line: int, count: int, indices: Sequence[int]) -> Block | None:
        """The block, if each of its lines is one full row."""
        import pyarrow as pa
        import pyarrow.compute as pc
        from pyarrow import csv as arrow_csv

        separator = self.separator
        if separator == " ":
            data, separator = b"\n".join(b"\t".join(row.split()) for row in data.split(b"\n")), "\t"
        names = [str(index) for index in range(self.width)]
        wanted = list(dict.fromkeys(["0", *map(str, indices), *names[self.needed :]]))
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(data),
                arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
                arrow_csv.ParseOptions(delimiter=separator),
                arrow_csv.ConvertOptions(
                    include_columns=wanted,
                    column_types=dict.fromkeys(wanted, pa.string()),
                    null_values=[""],
                    strings_can_be_null=True,
                    check_utf8=False,
                ),
            )
        except (pa.ArrowInvalid, ValueError):
            return None
        if table.num_rows != count or any(table[name].null_count < count for name in names[self.needed :]):
            return None
        if b'"' in data and b' "' in data:  # Arrow would keep a quotation mark that follows padding
            return None
        # Comments, empty rows and repeated headers all show in the first cell.
        first = pc.ascii_ltrim_whitespace(table["0"])
        starts = set(pc.unique(pc.binary_slice(first.cast(pa.binary()), 0, 1)).to_pylist())
        if starts & {None, b"", b"#", b"/", b"%", b"!", b"`"}:
            return None
        if self.header and pc.any(pc.equal(first, self.header[0])).as_py():
            return None
        cells = {index: table[str(index)].combine_chunks() for index in indices}
        return Block(np.arange(line, line + count), cells)

    def _irregular(self, data: bytes, line: int, indices: Sequence[int]) -> Block:
        import pyarrow as pa

        rows = [
            row for row in self._rows(data.decode(), line) if not row.comment and row.cells != self.header
        ]
        for row in rows:
            if len(row.cells) < self.needed or any(row.cells[self.needed :]):
                cure = (
                    "The row is cut off or has lost a separator: complete it or delete it."
                    if len(row.cells) < self.needed
                    else "Name every column, and put quotes round cells that hold the separator."
                )
                raise InputError(
                    f"{self.path}, line {row.line}: {len(row.cells)} cells where the table has "
                    f"{self.needed} columns. {cure}"
                )
        cells = {
            index: pa.array([row.cells[index] or None for row in rows], pa.string()) for index in indices
        }
        return Block(np.array([row.line for row in rows], dtype=np.int64), cells)


def _shape(cell: str) -> str:
    """What follows a number's whole part, with every digit and sign alike."""
    return re.sub(r"\d", "0", cell.lstrip("+-0123456789")).replace(",", ".").replace("-", "+")
