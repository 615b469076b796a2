import json
import os
import shutil
from pathlib import Path

from drivetrain_fatigue import evaluate
from drivetrain_fatigue.cli.main import main
from drivetrain_fatigue.numerics.compiled import _code_folder
from tests.loads.cache.sets import packs, read_and_check, write_set


def cache_command(capsys, *flags):
    assert main(["cache", "--json", *flags]) == 0
    return json.loads(capsys.readouterr().out)


def files_under(folder):
    return {Path(parent, name) for parent, _, names in os.walk(folder) for name in names}


def test_an_absent_cache_is_empty_and_is_not_made(cache, capsys):
    assert cache_command(capsys, "--clear", "--out", "shown")["loads"] == {"files": 0, "bytes": 0}
    assert json.loads(Path("shown/cache.json").read_text())["folder"] == str(cache)
    assert main(["cache"]) == 0
    assert "converted loads" in capsys.readouterr().out
    assert not cache.exists()


def test_clearing_deletes_all_of_ours_and_nothing_else(cache, capsys):
    evaluate()  # so that there is compiled code
    code = shutil.copytree(_code_folder(), cache / "compiled" / _code_folder().name)
    write_set()
    read_and_check()
    ours, folder = files_under(cache), packs(cache)[0].parent
    shown = cache_command(capsys)
    assert shown["loads"]["bytes"] == sum(path.stat().st_size for path in packs(cache))
    assert shown["compiled"]["files"] == len(files_under(code)) > 0

    elsewhere = Path("elsewhere", packs(cache)[0].name).absolute()
    theirs = [
        elsewhere,
        cache / "notes.txt",
        cache / "loads/dlc12.outb",
        cache / "loads/mine" / elsewhere.name,
        cache / "compiled/program.nbi",
        folder / "mine.loadpack",
        next(code.iterdir()) / "notes.txt",
    ]
    for path in theirs:
        path.parent.mkdir(exist_ok=True)
        path.write_text("the user's")
    (cache / "loads" / ("0" * 16)).symlink_to(elsewhere.parent)

    assert cache_command(capsys, "--clear") == shown | {"cleared": True}
    assert not any(path.exists() for path in ours)
    assert all(path.read_text() == "the user's" for path in theirs)
    read_and_check()
