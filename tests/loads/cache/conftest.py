import pytest

from drivetrain_fatigue.loads.cache import runs, stamps, store


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """An empty cache that takes even the smallest set, about three runs to a pack."""
    monkeypatch.setenv("DRIVETRAIN_FATIGUE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(runs, "SMALL_BYTES", 0)
    monkeypatch.setattr(runs, "IN_MEMORY_BYTES", 0)
    monkeypatch.setattr(store, "LEAST_PACK_BYTES", 43_000)
    monkeypatch.setattr(stamps, "SETTLING_SECONDS", 0.0)
    return tmp_path / "cache"


@pytest.fixture
def converted(monkeypatch):
    """The names of the files that this process converts for the cache."""
    names, convert_run = [], store.convert_run

    def spy(path, options):
        names.append(path.name)
        return convert_run(path, options)

    monkeypatch.setattr(store, "convert_run", spy)
    return names
