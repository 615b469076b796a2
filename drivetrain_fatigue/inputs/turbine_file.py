"""The modeling and analysis files that size a windIO turbine's nacelle, made from that turbine alone."""

import math
from collections.abc import Mapping
from typing import Any

from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.inputs.schema import look_up

Content = dict[str, Any]

_DIRECT = ("direct", "direct_drive", "pm_direct_drive")
# Sizes below are shares of the hub flange's diameter, which is 4.76 m at 15 MW. They are first choices, to edit.
_PRELOAD = (1.2e-4, 0.6e-4)
_GAP, _TAIL = 0.03, 0.1
_CONTACT_PRESSURE = 2.828e9  # Pa: a static safety of 2
_LAYERS = {
    "spar_cap_ss": ("spar", "ss"),
    "spar_cap_ps": ("spar", "ps"),
    "te_ss": ("te", "ss"),
    "te_ps": ("te", "ps"),
}


def _size(geometry: Mapping[str, Any], key: str, place: Place, default: float | None = None) -> float:
    value = look_up(geometry, key) or default
    if not isinstance(value, int | float) or not 0 < value < 1e3:
        (place / key).refuse(
            "is missing or is no positive number. A case that is made from the turbine alone needs it."
        )
    return float(value)


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


def _varied(lower: float, upper: float) -> Content:
    return {"flag": True, "lower_bound": _rounded(lower), "upper_bound": _rounded(upper)}


def files_for_turbine(geometry: Mapping[str, Any], place: Place) -> tuple[Content, Content, Content]:
    """The modeling file, the analysis file, and the changes to the geometry that give a sound start.

    `geometry` is checked. The bearings are a preloaded tapered pair, which suits both layouts.
    """
    hub = _size(geometry, "components.hub.diameter", place)
    flange = hub * _size(geometry, "components.hub.flange_OD2hub_D", place, 0.6)
    drivetrain = geometry["components"]["drivetrain"]
    tilt = math.radians(drivetrain["outer_shape"]["uptilt"])
    to_tower = (
        _size(geometry, "components.drivetrain.outer_shape.overhang", place, 5.0) / math.cos(tilt) - 0.5 * hub
    )
    is_direct = geometry["assembly"]["drivetrain"].lower() in _DIRECT
    rollers = {"diameter": _rounded(0.025 * flange), "length": _rounded(0.04 * flange), "contact_angle": 18.0}
    section: Content = {
        "scope": "turbine",
        "bearings": {
            "play": [-_rounded(share * flange) for share in _PRELOAD],
            **{name: {"type": "TRB", "rollers": dict(rollers)} for name in ("mb1", "mb2")},
        },
        "fatigue_loads": {"estimate": {}},
    }
    variables = {
        "distance_hub_mb": _varied(0.1, 0.5 * flange),
        "lss_wall_thickness": _varied(0.005 * flange, 0.15 * flange),
        "roller_diameter": _varied(0.008 * flange, max(0.032 * flange, 0.11)),
        "roller_length": _varied(0.008 * flange, max(0.075 * flange, 0.25)),
        "contact_angle": _varied(10.0, 30.0),
    }
    checks = (
        "lss",
        "mb1_life",
        "mb2_life",
        "shaft_fatigue",
        "shaft_buckling",
        "seat_stress",
        "mountable",
        "roller_proportions",
    )
    constraints: Content = {name: {"flag": True} for name in (*checks, "bedplate", "length", "height")} | {
        "bearing_spacing": {"flag": True, "lower_bound": _rounded(_GAP * flange)},
        "contact_pressure": {"flag": True, "upper_bound": _CONTACT_PRESSURE},
    }
    if is_direct:
        generator = drivetrain["generator"]["length"]
        variables |= {
            "distance_mb_mb": _varied(0.1 * generator, generator),
            # Wider bounds give steep cones, which a beam does not describe.
            "lss_diameter": _varied(0.85 * flange, 1.05 * flange),
            "nose_diameter": _varied(0.65 * flange, 0.95 * flange),
            "nose_wall_thickness": _varied(0.02, 0.3),
            "bedplate_wall_thickness": _varied(0.02, 0.3),
        }
        start = {
            "distance_mb_mb": 0.6 * generator,
            "distance_hub_mb": 0.1 * flange,
            "lss.diameter": [flange] * 2,
            "nose.diameter": [0.8 * flange] * 2,
        }
    else:
        section["shaft"] = {"gearbox_offset": _rounded(_TAIL * flange)}
        constraints["shaft_length"] = {"flag": True, "upper_bound": _rounded(to_tower)}
        variables |= {
            "distance_mb_mb": _varied(0.1 * flange, max(to_tower, flange)),
            "lss_diameter": _varied(0.15 * flange, flange),
            "bedplate_flange_width": _varied(0.1, 0.4 * flange),
            "bedplate_flange_thickness": _varied(0.02, 0.3),
            "bedplate_web_thickness": _varied(0.02, 0.3),
        }
        start = {
            "distance_mb_mb": 0.55 * to_tower,
            "distance_hub_mb": 0.1 * flange,
            "lss.diameter": [0.7 * flange] * 2,
        }
    start["lss.wall_thickness"] = [0.035 * flange] * 2
    modules = {
        "RotorSE": {"flag": True, **_named_layers(geometry)},
        **{name: {"flag": True} for name in ("DriveSE", "TowerSE", "LCOE")},
        **{name: {"flag": False} for name in ("FixedBottomSE", "FloatingSE", "BOS", "OpEx")},
    }
    is_offshore = geometry["components"].keys() & {"monopile", "jacket", "floating_platform"}
    modeling = {
        "General": {"verbosity": False},
        "Environment": {"shear_exp": 0.14 if is_offshore else 0.2},  # of IEC 61400-3 and 61400-1
        "WISDEM": modules,
        "DrivetrainFatigue": section,
    }
    analysis = {
        "general": {"folder_output": "outputs", "fname_output": "nacelle"},
        "merit_figure": "nacelle_mass",
        "design_variables": {"drivetrain": variables},
        "constraints": {"drivetrain": constraints},
        "driver": {"optimization": {"flag": True, "solver": "SLSQP", "tol": 1e-6, "max_iter": 200}},
    }
    changes: Content = {
        f"{'outer_shape.' * key.startswith('distance')}{key}": [*map(_rounded, value)]
        if isinstance(value, list)
        else _rounded(value)
        for key, value in start.items()
    }
    if look_up(geometry, "components.drivetrain.elastic_properties.mass"):  # it would fix the nacelle's mass
        changes["drivetrain.elastic_properties"] = None
    return modeling, analysis, changes


def _named_layers(geometry: Mapping[str, Any]) -> dict[str, str]:
    """The blade's layers that WISDEM's strain checks look for, where their names show them."""
    layers = look_up(geometry, "components.blade.structure.layers")
    names = (
        [str(layer.get("name")) for layer in layers if isinstance(layer, dict)]
        if isinstance(layers, list)
        else []
    )
    return {
        key: name
        for key, (start, end) in _LAYERS.items()
        for name in reversed(names)
        if name.lower().startswith(start) and name.lower().endswith(end)
    }
