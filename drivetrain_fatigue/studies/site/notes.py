"""What a reader must know before trusting a site's lives."""

from collections.abc import Iterator, Mapping, Sequence

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.physics.climate.life_map import Exposure
from drivetrain_fatigue.scada import Site, SiteTurbine
from drivetrain_fatigue.studies.site.grid import RunGrid

_NOTABLE = 0.005  # of the time: what rounds to 1 %
_NOTABLE_SCATTER = 0.03
_MOST_NAMES = 10

ASSUMPTIONS = (
    "The turbine runs whenever the wind is between cut-in and cut-out. Idling and event bins keep their own share "
    "of the year.",
    "Each simulated wind speed stands for its bin. Damage is interpolated linearly between turbulence levels, and "
    "held at the nearest level beyond them.",
)
RECORD_ASSUMPTIONS = (
    "The records do not show when a turbine stood still, so stopped periods count as running. Gaps count for nothing.",
    "Life used takes each record at its own scatter, but the fitted I_ref is the 90 % quantile of that scatter. "
    "Nine records in ten are calmer than the fit, so life used differs from recorded years over L10.",
)


def grid_warnings(runs: RunGrid) -> Iterator[str]:
    if runs.grid.spans_turbulence:
        return
    cure = "state their levels in fatigue_loads.turbulence"
    if runs.source == "unknown":
        yield Caution(
            "turbulence_unknown",
            "Not every run has a wind channel, so turbulence had no effect on the answer. "
            f"If the runs differ in turbulence, {cure}.",
        )
        return
    advice = "Add runs at other levels."
    if runs.pooled_scatter > _NOTABLE_SCATTER:
        advice = f"Their scatter of {runs.pooled_scatter:.0%} was taken for seeds. If it is not, {cure}."
    yield Caution(
        "one_turbulence_level",
        f"The runs have one turbulence level (I_ref about {runs.grid.turbulence.mean():.3f}), so turbulence had "
        f"no effect on the answer. {advice}",
    )


def site_warnings(runs: RunGrid, site: Site, turbines: Sequence[SiteTurbine]) -> Iterator[str]:
    """About the lives of these `turbines`."""
    yield from site.warnings
    yield Caution(
        "site_of_other_turbines",
        f"The lives are those of the case's turbine in the wind of {site.path.name}, with no change of height. If "
        "that file comes from other turbines than the load set's, they are not those turbines' lives.",
    )
    grid = runs.grid
    lowest, highest = (each.mean() for each in grid.outer_levels)
    exposures = {each.name: grid.at_site(each.wind, each.turbulence.reference) for each in turbines}
    if where := _where({name: each.beyond_wind for name, each in exposures.items()}):
        yield Caution(
            "wind_extrapolated",
            f"Extrapolated in wind speed for {where}: the runs cover {grid.reach[0]:.3g} to {grid.reach[1]:.3g} "
            "m/s, and the nearest one stands in.",
        )
    if where := _where({name: each.beyond_turbulence for name, each in exposures.items()}):
        yield Caution(
            "turbulence_extrapolated",
            f"Extrapolated in turbulence for {where}: the runs cover I_ref from about {lowest:.3f} to "
            f"{highest:.3f}, and the nearest level stands in.",
        )
    if rougher := [each.name for each in turbines if each.turbulence.reference > highest + 1e-6]:
        yield Caution(
            "site_more_turbulent",
            f"More turbulent than the runs, so the lives may be too long: {_listed(rougher)}.",
        )
    fullest = max(runs.probabilities(each.shares).sum() for each in exposures.values())
    if fullest > 1.0 + _NOTABLE:
        yield Caution(
            "site_overfills_year",
            f"With idling and events at their own shares, this site fills up to {fullest:.0%} of the year. "
            "Nothing was rescaled, which shortens the lives.",
        )


def record_warnings(recorded: Mapping[str, Exposure]) -> Iterator[str]:
    if where := _where({name: each.beyond_turbulence for name, each in recorded.items()}):
        yield Caution(
            "life_used_extrapolated",
            f"Life used is extrapolated in turbulence for {where}: the nearest level stands in.",
        )


def _where(shares: Mapping[str, float]) -> str:
    names = [name for name, share in shares.items() if share >= _NOTABLE]
    if not names:
        return ""
    listed = f"all {len(names)} turbines" if len(names) == len(shares) > 1 else _listed(names)
    return f"{'up to ' * (len(names) > 1)}{max(shares.values()):.0%} of the running time of {listed}"


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {more} more" if more > 0 else "")
