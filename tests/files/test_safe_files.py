import os
from pathlib import Path

import pytest

from drivetrain_fatigue import InputError
from drivetrain_fatigue.files import yaml_io
from drivetrain_fatigue.files.atomic import write_files
from drivetrain_fatigue.files.yaml_io import dump_yaml, parse_yaml, read_yaml

LAUGHS = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}]\n" for n in range(1, 30)
)


def test_numbers_are_yaml_1_2s_and_survive_a_round_trip():
    document = parse_yaml("a: [3e10, 1.5E-3, 010, '1e3', 1:50, 2024-01-01]", "text")
    assert document == {"a": [3e10, 1.5e-3, 10, "1e3", "1:50", "2024-01-01"]}
    assert parse_yaml(dump_yaml(document), "text") == document


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: !!python/object/apply:os.getcwd []", "line 1: not valid YAML"),
        ("a: 1\nb: 2\na: 3", "line 3: not valid YAML: the key 'a' stands twice"),
        ("a:\n\tb: 1", "Indent with spaces"),
        ("[" * 60 + "]" * 60, "deeper than the limit of 50"),
        ("[" * 100_000, "nest"),
        (LAUGHS, "expands past the limit"),
        ("&a [*a]", "contains itself"),
        ("a: !!bool maybe", "cannot be read as YAML"),
        ("a: !!int {b: 1}", "YAML"),
    ],
    ids=lambda value: value[:20],
)
def test_yaml_that_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "text")


def test_a_file_past_the_size_limit_is_refused():
    with Path("large.yaml").open("wb") as file:
        file.truncate(yaml_io.MAX_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 20 MB"):
        read_yaml(Path("large.yaml"))


def test_a_full_disk_leaves_every_earlier_file_whole(monkeypatch, tmp_path):
    files = [Path("first"), Path("second")]
    write_files(dict.fromkeys(files, "old"))
    calls = iter([None, OSError(28, "No space left on device")])

    def fsync(_):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match="second cannot be written: No space left"):
        write_files(dict.fromkeys(files, "new"))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"first": "old", "second": "old"}


def test_an_input_is_never_replaced():
    Path("loads.csv").write_text("mine")
    with pytest.raises(InputError, match="is an input"):
        write_files({Path("loads.csv"): "result"}, [Path("loads.csv").resolve()])
    assert Path("loads.csv").read_text() == "mine"


def refuse_renames(monkeypatch, refused, error=None):
    """As Windows does for a file that is open elsewhere. `refused` takes the source and the target."""
    replace = Path.replace

    def guarded(source, target):
        if refused(source, target):
            raise error or PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", guarded)


@pytest.mark.parametrize("locked", ["first", "second", "third"])
@pytest.mark.parametrize("interrupted", [False, True])
def test_a_file_that_cannot_be_replaced_leaves_all_as_they_were(monkeypatch, tmp_path, locked, interrupted):
    before = dict.fromkeys(["first", "second", "third"], "old")
    write_files({Path(name): text for name, text in before.items()})
    refuse_renames(monkeypatch, lambda _, to: to.name == locked, KeyboardInterrupt() if interrupted else None)
    expected = pytest.raises(InputError, match=f"{locked} cannot be written.*Close any program")
    with pytest.raises(KeyboardInterrupt) if interrupted else expected:
        write_files(dict.fromkeys(map(Path, ["first", "added", "second", "third"]), "new"))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == before


def test_a_folder_in_a_files_place_changes_nothing(tmp_path):
    Path("first").write_text("old")
    Path("second").mkdir()
    with pytest.raises(InputError, match="second cannot be written"):
        write_files(dict.fromkeys([Path("first"), Path("second")], "new"))
    assert Path("first").read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {"first", "second"}


def test_an_earlier_file_that_cannot_be_put_back_is_kept_and_named(monkeypatch, tmp_path):
    files = [Path("first"), Path("second")]
    write_files(dict.fromkeys(files, "old"))
    refuse_renames(monkeypatch, lambda source, target: target.name == "second" or source.suffix == ".old")
    with pytest.raises(InputError, match="Only these files are new: first") as refusal:
        write_files(dict.fromkeys(files, "new"))
    (kept,) = tmp_path.glob(".*")
    assert kept.read_text() == "old"
    assert kept.name in str(refusal.value)
