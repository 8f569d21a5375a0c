"""True resistivity at chosen depths or elevations."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..errors import NotEnoughData
from ..reporter import Reporter, counted, listed
from .grid import Surface
from .levels import Level
from .methods import MapSettings
from .sites import Site, site_interpolator

_USUAL_DEPTHS = (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)
_USUAL_COUNT = 5


def resistivity_slices(
    sites: Sequence[Site],
    levels: Sequence[Level],
    settings: MapSettings,
    reporter: Reporter,
    errors: bool = False,
) -> list[tuple[str, Surface]]:
    """A named slice per level, blank where the soundings do not see it. No levels chooses them."""
    placed, interpolator = site_interpolator(sites, settings, reporter)
    sites = [sites[n] for n in placed]
    levels = levels or usual_levels(sites)
    interpolator.grid.check_bands(len(levels) * (1 + errors))
    values = np.array([[rho_at(site, level) for site in sites] for level in levels])
    if np.isnan(values).all():
        raise NotEnoughData(_why_blank(sites, levels))
    slices = []
    for done, (level, rho) in enumerate(zip(levels, values)):
        _name_blanks([site for site, value in zip(sites, rho) if np.isnan(value)], level, reporter)
        share = done / len(levels), (done + 1) / len(levels)
        surface = interpolator.surface(rho, f"Slice at {level}", share, errors=errors)
        slices.append((str(level), surface))
    return slices


def rho_at(site: Site, level: Level) -> float:
    """Over an interval, the geometric mean by thickness. NaN where the site does not see it all."""
    depths = level.depths(site.station.elev)
    if depths is None or not site.sees(depths[1]):
        return math.nan
    top, base = depths
    if top == base:
        return site.model.rho_at(top)
    within = np.diff(np.clip([*site.model.tops, math.inf], top, base))
    return math.exp(within @ np.log(site.model.rho) / (base - top))


def usual_levels(sites: Sequence[Site]) -> list[Level]:
    """Round depths that most soundings see, down to about their deepest boundaries."""
    deepest = 1.5 * float(np.percentile([site.seen.model.tops[-1] for site in sites], 75)) or 50.0
    seen = [
        float(depth)
        for depth in _USUAL_DEPTHS
        if depth <= deepest and 2 * sum(site.sees(depth) for site in sites) > len(sites)
    ]
    return [Level(depth, depth) for depth in seen[-_USUAL_COUNT:] or [0.0]]


def _why_blank(sites: Sequence[Site], levels: Sequence[Level]) -> str:
    if not levels[0].is_elevation:
        shallowest = min(level.high for level in levels if not level.is_elevation)
        deepest = math.floor(max(site.doi or 0.0 for site in sites))
        return f"No sounding sees down to {shallowest:g} m. Give depths of {deepest} m or less."
    ground = [site.station.elev for site in sites if site.station.elev is not None]
    if not ground:
        return "No station has an elevation. Fill in the field 'elev', or give depths instead."
    return (
        f"No sounding sees {listed(levels)}. The ground is at {min(ground):.0f} to "
        f"{max(ground):.0f} m: give elevations a little below it."
    )


def _name_blanks(blank: Sequence[Site], level: Level, reporter: Reporter) -> None:
    reasons: dict[str, list[object]] = {}
    for site in blank:
        if level.depths(site.station.elev) is not None:
            reason = "whose depth of investigation is less"
        else:
            reason = (
                "with no elevation" if site.station.elev is None else "where the ground is lower"
            )
        reasons.setdefault(reason, []).append(site.station.key)
    for reason, keys in reasons.items():
        reporter.warn(
            f"The {level} slice is blank around {counted(len(keys), 'station')} {reason}: "
            f"{listed(keys)}."
        )
