import numpy as np
import pytest

from drivetrain_fatigue.physics.constants import SECONDS_PER_YEAR
from drivetrain_fatigue.physics.life.histogram import bearing_series, histograms
from drivetrain_fatigue.physics.samples import HUB_FEATURES, LoadSet

# One support that takes the hub's loads whole.
SERIES = bearing_series(-np.eye(5, 6)[None])


def run(**channels):
    return dict.fromkeys(HUB_FEATURES, 0.0) | {"rpm": 10.0, "dt": 0.1} | channels


def test_steady_runs_fall_in_their_classes():
    runs = [
        run(Fx=-250e3, Fy=303e3, Fz=404e3, rpm=-6.0),
        run(Fx=750e3, Fz=1505e3, rpm=0.0),
        run(Fx=9e9),  # it never happens
    ]
    (found,) = histograms(LoadSet.from_arrays(runs, [0.5, 0.25, 0.0]), SERIES, 10)
    assert found.lower.T.tolist() == [[500e3, -300e3, 0], [1500e3, 700e3, 0]]
    assert found.upper.T.tolist() == [[600e3, -200e3, 0], [1600e3, 800e3, 0]]
    assert pytest.approx(np.array([[505e3, -250e3, 0], [1505e3, 750e3, 0]])) == found.mean.T
    assert found.seconds / SECONDS_PER_YEAR == pytest.approx([0.5, 0.25])
    assert found.revolutions == pytest.approx([0.5 * SECONDS_PER_YEAR * 6 / 60, 0])


def test_one_constant_load_has_one_narrow_class():
    (found,) = histograms(LoadSet.from_arrays([run(Fz=np.full(5, 1e6))], [1.0]), SERIES, 30)
    assert found.middle.ravel() == pytest.approx([1e6, 0, 0], rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_counts_agree_with_numpy(seed):
    random = np.random.default_rng(seed)
    channels = {
        name: random.normal(1e5, 10 ** random.uniform(3, 7), 500).astype("f4") for name in HUB_FEATURES
    }
    loads = LoadSet.from_arrays([run(**channels, rpm=random.uniform(-3, 12, 500))], [0.9])
    (found,) = histograms(loads, SERIES, 8)
    (block,) = loads.blocks()
    widths = (found.upper - found.lower)[:, 0]
    edges = [
        np.arange(low.min(), high.max() + width / 2, width)
        for low, high, width in zip(found.lower, found.upper, widths, strict=True)
    ]
    fx, fy, fz, my, mz = block[:5].astype(float)
    weights = loads.repeats_per_year()[0] * loads.revolutions_of(block)
    counts, _ = np.histogramdd([np.hypot(fy, fz), fx, np.hypot(my, mz)], edges, weights=weights)
    assert max(counts.shape) <= 9
    assert found.revolutions == pytest.approx(counts[counts > 0])
    assert found.revolutions.sum() == pytest.approx(loads.revolutions_per_year())
