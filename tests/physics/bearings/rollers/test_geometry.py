"""Ratings, size and mass from the rollers, against standards and catalogues."""

from dataclasses import replace

import numpy as np
import pytest

from drivetrain_fatigue.physics.bearings.rollers.geometry import Proportions, family_of, geometry_factor
from drivetrain_fatigue.physics.bearings.rollers.inference import infer_rollers
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES
from tests.physics.bearings.rollers.designs import REFERENCE, bearing, supports_of

KINDS = ("CRB", "TRB", "TRB2", "SRB", "CARB")


def test_fc_is_the_standards_table():
    table = REFERENCE["fc_table"]
    gamma, expected = np.transpose(list(table["by_gamma"].items()))
    assert geometry_factor(gamma) == pytest.approx(expected, rel=table["tolerance"])


def test_a_bearing_with_printed_internals():
    known = REFERENCE["timken_210"]
    own = known["bearing"]
    contact = supports_of("CRB", own["Dwe"], 0.9 * own["roller_length"], own["Z"], own["Dpw"]).contacts[0]
    for name in ("C", "C0"):
        rating = getattr(contact.model.size(0.05), name)
        assert rating == pytest.approx(known[name]["value"], rel=known[name]["tolerance"])
        assert rating == pytest.approx(known[name]["trial"], rel=1e-4)


@pytest.mark.parametrize("case", REFERENCE["single_cases"], ids=lambda case: case["bearing"]["kind"])
def test_ratings_of_the_single_cases(case):
    size = supports_of(**case["bearing"]).contacts[0].model.size(1.0)
    assert [size.C, size.C0, size.Cu] == pytest.approx(case["C_C0_Cu"], rel=1e-4)


@pytest.mark.parametrize(("maker", "tolerance"), [("NTN", 0.02), ("SKF", 0.10)])
def test_inferred_rollers_touch_the_catalogues_raceway(maker, tolerance):
    for d, outer, _, rating, static, raceway, _ in REFERENCE["cylindrical_catalogues"][maker]:
        sheet = {"bore": 1e-3 * d, "outer_diameter": 1e-3 * outer, "C": 1e3 * rating, "C0": 1e3 * static}
        rollers = infer_rollers(bearing("mb1", "CRB", sheet=sheet).roller_model)
        assert rollers.inferred
        assert 1e3 * rollers.diameter == pytest.approx(0.5 * (d + outer) - raceway, rel=tolerance)


def from_envelope(kind, d, outer, width, angle=0.0, shares=None):
    """The size that the proportions give a bearing of this bore, outside and width in mm."""
    family = family_of(BEARING_TYPES[kind])
    shares = shares or family.proportions
    length = 1e-3 * width / family.rows * shares.width / np.cos(np.radians(angle))
    sheet = {"bore": 1e-3 * d, "outer_diameter": 1e-3 * outer}
    taper = family.tapered * length * (np.sin(np.radians(angle)) - np.sin(np.radians(13.0)))
    own = bearing(
        "mb1",
        kind,
        (0.5e-3 * (outer - d) - taper) * shares.height,
        length,
        angle,
        sheet=sheet,
        proportions=shares,
    )
    size = own.size(1e-3 * d)
    assert size.width == pytest.approx(1e-3 * width)
    return size


def angle_of(e):
    return np.degrees(np.arctan((e or 0.4) / 1.5))


@pytest.mark.parametrize("maker", ["NTN", "SKF"])
def test_cylindrical_calibration(maker):
    for d, outer, width, rating, _, _, mass in REFERENCE["cylindrical_catalogues"][maker]:
        size = from_envelope("CRB", d, outer, width)
        assert pytest.approx(1e3 * rating, rel=0.30) == size.C
        assert size.bare_mass == pytest.approx(mass, rel=0.07)


@pytest.mark.parametrize("maker", ["NTN", "DriveSE"])
def test_tapered_calibration_and_where_it_fails(maker):
    for d, outer, width, rating, _, e, mass in REFERENCE["double_row_tapered_catalogues"][maker]:
        size = from_envelope("TRB2", d, outer, width, angle_of(e), Proportions(0.46, 0.68, 0.73, 0.85))
        low, high = (0.90, 1.50) if d < 2000 else (1.30, 2.16)
        assert low <= round(size.C / (1e3 * rating), 2) <= high
        assert size.bare_mass == pytest.approx(mass, rel=0.12)


def test_spherical_calibration():
    known = REFERENCE["spherical_catalogue"]
    for d, outer, width, rating, _, e, mass in known["KRW"]:
        size = from_envelope("SRB", d, outer, width, angle_of(e))
        assert [size.C, size.bare_mass] == pytest.approx([1e3 * rating, mass], rel=known["tolerance"])


@pytest.mark.parametrize("kind", KINDS)
def test_inference_undoes_the_ratings(kind):
    size = bearing("mb1", kind, 0.07, 0.13).size(2.0)
    model = bearing("mb1", kind, sheet={"bore": 2.0, "C": float(size.C), "C0": float(size.C0)}).roller_model
    rollers = infer_rollers(model)
    assert [rollers.diameter, rollers.length] == pytest.approx([0.07, 0.13], rel=1e-5)
    assert infer_rollers(replace(model, datasheet=replace(model.datasheet, C=1e-3 * size.C))) is None


@pytest.mark.parametrize("name", ["C", "C0", "Cu", "width", "bare_mass", "mass", "outer_diameter"])
def test_a_makers_value_comes_first(name):
    stated = 1.05 * float(getattr(bearing("mb1", "TRB2").size(3.0), name))
    own = bearing("mb1", "TRB2", sheet={"bore": 3.0, name: stated})
    assert getattr(own.size(2.0), name) == stated
    assert own.has_fixed_rollers


def test_each_proportion_reaches_one_at_its_limit():
    def limits(*sizes, bore=3.0, **stated):
        return bearing("mb1", "CRB", *sizes, **stated).size(bore).proportions

    assert limits(0.1, 0.15).max() < 0.85
    assert limits(0.1, 0.1)[0] == pytest.approx(1.0)
    assert limits(0.1, 0.25)[1] == pytest.approx(1.0)
    assert limits(0.1, 0.15, bore=4.0)[2] == pytest.approx(1.0)
    assert limits(0.12, 0.15, pitch_diameter=3.2)[3] == pytest.approx(1.0)
    assert limits(0.1, 0.15, count=0.95 * np.pi * 32)[4] == pytest.approx(1.0)
