"""Load series as tables: delimited text, Excel and Parquet."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from drivetrain_fatigue.loads.formats.base import LoadFormat
from drivetrain_fatigue.loads.quantities import is_known_name
from drivetrain_fatigue.loads.raw import RawFile
from drivetrain_fatigue.loads.units import parse_unit


def read_tabular(path: Path) -> RawFile:
    from drivetrain_fatigue.files.tables.reader import read_table  # its libraries are slow to load

    table = read_table(path)
    kept: dict[int, np.ndarray] = {}

    def fetch(indices: Sequence[int]) -> None:
        if wanted := sorted(set(indices) - set(kept)):
            kept.update(zip(wanted, table.number_columns([table.columns[i] for i in wanted]), strict=True))

    def column(index: int) -> np.ndarray:
        fetch([index])
        return kept[index]

    # Without the table's own numbering, namesakes are seen as such.
    labels = [name_and_unit(re.sub(r" #\d+$", "", each.name), each.unit) for each in table.columns]
    with path.open("rb") as file:
        checksum = hashlib.file_digest(file, "sha256").hexdigest()
    names, units = tuple(name for name, _ in labels), tuple(unit for _, unit in labels)
    return RawFile(
        path,
        "table",
        names,
        units,
        column,
        checksum,
        prefetch=fetch,
        notes=tuple(table.warnings),
        text=lambda index: table.text(table.columns[index]),
    )


def name_and_unit(name: str, unit: str | None) -> tuple[str, str]:
    """A known name may also carry its unit without brackets, as Fx_kN does."""
    if unit is None and not is_known_name(name):
        for split in re.finditer(r"[_ ,/]+", name[:100]):
            head, tail = name[: split.start()], name[split.end() :]
            if is_known_name(head) and parse_unit(tail):
                return head, tail
    return name, unit or ""


TABLE = LoadFormat("table", (".parquet", ".csv", ".tsv", ".xlsx"), read_tabular, is_table=True)
