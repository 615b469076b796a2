"""Reading the example's ten .outb files: this package against openfast-io (`pip install openfast-io`)."""

import time
from collections.abc import Callable
from pathlib import Path

from openfast_io.FAST_output_reader import load_binary_output

import drivetrain_fatigue
from drivetrain_fatigue.loads.convert import convert_run
from drivetrain_fatigue.loads.formats import open_raw
from drivetrain_fatigue.loads.options import ReadOptions

FILES = sorted((Path(drivetrain_fatigue.__file__).parent / "example/loads").glob("*.outb"))
ROUNDS = 5


def decode_every_channel(path: Path) -> object:
    raw = open_raw(path)
    return [raw.column(index) for index in range(len(raw.names))]


def convert(path: Path) -> object:
    """All that a case does with a file: checksum, hub loads, checks, statistics and extremes."""
    return convert_run(path, ReadOptions())


def seconds_a_file(read: Callable[[Path], object]) -> float:
    start = time.perf_counter()
    for path in FILES:
        read(path)
    return (time.perf_counter() - start) / len(FILES)


def measure() -> dict[str, float]:
    """The best of several rounds, with the readers taking turns."""
    readers = (load_binary_output, decode_every_channel, convert)
    rounds = [[seconds_a_file(read) for read in readers] for _ in range(ROUNDS)]
    theirs, decoding, converting = map(min, zip(*rounds, strict=True))
    return {
        "openfast_io_ms": 1e3 * theirs,
        "decode_ms": 1e3 * decoding,
        "convert_ms": 1e3 * converting,
        "decode_speedup": theirs / decoding,
        "convert_speedup": theirs / converting,
    }


if __name__ == "__main__":
    for name, value in measure().items():
        print(f"{name:16} {value:6.1f}")
