"""The result of `site`: one design's life map and, given a site, its turbines and its fleet."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, cast

import numpy as np

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.parallel.pools import threads
from drivetrain_fatigue.physics.climate.life_map import Exposure
from drivetrain_fatigue.physics.climate.wind import TurbulenceFits
from drivetrain_fatigue.physics.life.lubrication import KAPPA_RANGE
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.results.site import Fleet, MapPoint, SiteResult, TurbineResult
from drivetrain_fatigue.scada import Site, SiteTurbine
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.result import result_of
from drivetrain_fatigue.studies.site import notes
from drivetrain_fatigue.studies.site.fleet import CONFIDENCE, Observed, fleet_failures
from drivetrain_fatigue.studies.site.grid import RunGrid, place_runs
from drivetrain_fatigue.studies.site.lives import BASIC, MODIFIED, REFERENCE, Lives
from drivetrain_fatigue.studies.site.maps import extrapolated, life_map

_FITS = ("sigma_fixed_b", "sigma_free_b", "intensity_fixed_b", "intensity_free_b")
_USED = {BASIC: "life_used", REFERENCE: "reference_life_used", MODIFIED: "modified_life_used"}


def rate_site(case: Case, loads: LoadSet, site: Site | None, observed: Observed | None = None) -> SiteResult:
    """`bearings` holds the lives on the case's own bins, as `evaluate` gives them without a site."""
    runs = place_runs(case.load_request, loads)
    model = RatedDesign(case, runs.loads)
    model.check({})
    rated, lives = result_of(model), Lives.of(model, runs)
    result: SiteResult = {
        "format": rated["format"],
        "name": rated["name"],
        "design": rated["design"],
        "bearings": rated["bearings"],
        "model": rated["model"],
        "inputs": rated["inputs"],
        "versions": rated["versions"],
        "turbines": [],
        "life_map": life_map(runs, lives),
        "warnings": [],
        "assumptions": [],
    }
    warnings = [*notes.grid_warnings(runs), *_lubrication_warnings(result["life_map"]["points"])]
    assumptions = list(notes.ASSUMPTIONS)
    if site:
        recorded = _over_records(runs, site)
        result["turbines"] = _turbines(runs, lives, site, recorded)
        result["fleet"] = _fleet(lives, result["turbines"], observed)
        result["site"] = {
            "file": site.path.name,
            "columns": dict(site.columns),
            "dropped": {name: dict(reasons) for name, reasons in site.dropped.items()},
        }
        warnings += [*notes.site_warnings(runs, site, site.turbines), *notes.record_warnings(recorded)]
        assumptions += notes.RECORD_ASSUMPTIONS if recorded else ()
    result["warnings"] = warnings + rated["warnings"]
    result["assumptions"] = assumptions + rated["assumptions"]
    return result


def _over_records(runs: RunGrid, site: Site) -> dict[str, Exposure]:
    records = {each.name: each.records for each in site.turbines if each.records}
    with threads() as mapper:
        exposures = mapper(lambda each: runs.grid.over_records(each.wind, each.std), list(records.values()))
        return dict(zip(records, exposures, strict=True))


def _lubrication_warnings(points: list[MapPoint]) -> Iterator[str]:
    """The case's own bins may give these points no time, while a site does."""
    for name in points[0]["bearings"]:
        thin = [each for each in points if each["bearings"][name].get("kappa", np.inf) < KAPPA_RANGE[0]]
        if thin:
            yield Caution(
                "thin_film_in_map",
                f"{name.upper()}'s viscosity ratio is under {KAPPA_RANGE[0]:g}, outside ISO 281's method, at "
                f"{len(thin)} of the map's {len(points)} points.",
            )


def _turbines(runs: RunGrid, lives: Lives, site: Site, recorded: dict[str, Exposure]) -> list[TurbineResult]:
    entries = [_turbine(runs, lives, each, recorded.get(each.name)) for each in site.turbines]
    for rank, entry in enumerate(sorted(entries, key=lambda each: each["life_margin"]), 1):
        entry["rank"] = rank
    return entries


def _turbine(runs: RunGrid, lives: Lives, turbine: SiteTurbine, recorded: Exposure | None) -> TurbineResult:
    exposure = runs.grid.at_site(turbine.wind, turbine.turbulence.reference)
    probabilities = runs.probabilities(exposure.shares)
    entry: dict[str, Any] = {
        "name": turbine.name,
        "V_ave": turbine.wind.mean,
        "I_ref": turbine.turbulence.reference,
        "weibull_shape": turbine.wind.shape,
        "bearings": lives.by_bearing(probabilities),
        **{f"system_{kind}": float(lives.years(probabilities, "system", kind)) for kind in lives.yearly},
        "life_margin": float(lives.margin(probabilities)),
        "extrapolated": extrapolated(runs, exposure),
        "position": asdict(turbine.position) if turbine.position else None,
    }
    if turbine.records and turbine.fits and recorded:
        years = turbine.records.recorded_years
        for name, as_recorded in lives.by_bearing(runs.probabilities(recorded.shares)).items():
            entry["bearings"][name] |= {_USED[kind]: years / life for kind, life in as_recorded.items()}
        entry["turbulence_fits"] = _fits(turbine.fits)
        entry["records"] = {
            "count": len(turbine.records),
            "years": years,
            "elapsed_years": turbine.records.elapsed_years,
            "extrapolated": extrapolated(runs, recorded),
        }
    return cast(TurbineResult, entry)  # its rank follows


def _fits(fits: TurbulenceFits) -> dict[str, Any]:
    models = {name: getattr(fits, name) for name in _FITS}
    return {
        **{name: each and {"I_ref": each.reference, "b": each.offset} for name, each in models.items()},
        "bins": {"wind_speed": fits.bins.wind.tolist(), "sigma": fits.bins.sigma.tolist()},
    }


def _fleet(lives: Lives, turbines: list[TurbineResult], observed: Observed | None) -> Fleet:
    bearings = [bearing for each in turbines for bearing in each["bearings"].values()]
    design_life = float(lives.case.values["design_life"])
    fleet: Fleet = {
        "bearing_count": len(bearings),
        "confidence": CONFIDENCE,
        "basic": fleet_failures(np.array([own["L10_years"] for own in bearings]), design_life, observed),
    }
    if REFERENCE in lives.yearly:
        fleet["reference"] = fleet_failures(
            np.array([own["L10r_years"] for own in bearings]), design_life, observed
        )
    if MODIFIED in lives.yearly:
        fleet["modified"] = fleet_failures(
            np.array([own["L10m_years"] for own in bearings]), design_life, observed
        )
    return fleet
