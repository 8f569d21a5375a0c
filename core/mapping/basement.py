"""Depth to basement, and the longitudinal conductance of its cover."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model import LayeredModel
from ..reporter import Reporter
from .grid import Surface
from .interpolation import Interpolator
from .sites import Site, placed_sites

# A smaller change of resistivity than this is variation within one unit.
_DISTINCT_STEP = 3.0
# A unit above a deeper rise may itself be basement from this many times the least resistivity.
_ROCK = 3.0


@dataclass(frozen=True)
class BasementRule:
    """What counts as basement: at least this resistive, and this many times its cover."""

    least_rho: float
    least_contrast: float


@dataclass(frozen=True)
class Basement:
    """What one station says of the basement."""

    site: Site
    conductance: float  # of the cover; where basement was not reached, only of the layers seen
    depth: float | None = None
    depth_range: tuple[float, float] | None = None
    rho: float | None = None
    note: str | None = None

    @property
    def reached(self) -> bool:
        return self.depth is not None

    @property
    def elevation(self) -> float | None:
        ground = self.site.station.elev
        return None if ground is None or self.depth is None else ground - self.depth


def find_basement(site: Site, rule: BasementRule) -> Basement:
    """Basement lies under the deepest distinct step in resistivity, if that is a great rise.

    Layers that begin below the depth of investigation have no say.
    """
    model = site.model
    rho = model.rho[: max(sum(map(site.sees, model.tops)), 1)]
    step = min(_DISTINCT_STEP, rule.least_contrast)
    distinct = [
        i for i in range(1, len(rho)) if rho[i] >= step * rho[i - 1] or rho[i - 1] >= step * rho[i]
    ]
    first = distinct.pop() if distinct else 0

    def conductance_above(layer: int) -> float:
        return LayeredModel(rho[: layer + 1], model.thickness[:layer]).conductance

    def objection(layer: int) -> str | None:
        if layer == 0 or rho[layer] < rho[layer - 1]:
            return "down to the depth of investigation, the model ends in no marked rise"
        weakest = min(rho[layer:])
        longitudinal = model.tops[layer] / (conductance_above(layer) or 1e-12)
        contrast = weakest / min(rho[layer - 1], longitudinal)
        if weakest < rule.least_rho:
            return f"the deepest unit has only {weakest:.3g} ohm-m"
        if contrast < rule.least_contrast:
            return f"the deepest unit is only {contrast:.1f} times as resistive as its cover"
        return None

    # Two rises in a row leave open whether the unit between is cover or weathered basement.
    upper = distinct[-1] if distinct and rho[first] > rho[first - 1] else 0
    two_rises = not objection(upper) and rho[upper] >= _ROCK * rule.least_rho
    if two_rises and (
        objection(first) or rho[upper] / rho[upper - 1] > 2 * rho[first] / rho[first - 1]
    ):
        note = f"resistivity rises again at {model.tops[first]:.3g} m"
        first = upper
    elif reason := objection(first):
        return Basement(site, model.conductance, note=f"not reached: {reason}")
    else:
        note = (
            f"basement may begin at {model.tops[upper]:.3g} m, with {rho[upper]:.0f} ohm-m"
            if two_rises
            else ""
        )
    return Basement(
        site,
        conductance_above(first),
        model.tops[first],
        site.top_ranges[first],
        rho[first],
        note or None,
    )


def basement_surfaces(
    stations: Sequence[Basement], cell: float, reporter: Reporter
) -> tuple[Surface, Surface]:
    """Conductance and depth, blank around the stations that did not reach basement.

    There it is likely deepest, and filling in from shallower neighbours would hide that.
    """
    by_key = {station.site.station.key: station for station in stations}
    sites, points = placed_sites([station.site for station in stations], reporter)
    placed = [by_key[site.station.key] for site in sites]
    interpolator = Interpolator(points, cell, reporter)
    # A sum that stops short of basement would show as a false low among those that reach it.
    none_reached = not any(station.reached for station in placed)
    if none_reached:
        reporter.warn(
            "No placed station reached basement, so there are no depths, and the conductance is "
            "that of the layers above the half-space. If the basement here is less resistive than "
            "usual, lower its least resistivity or contrast."
        )
    conductance = np.array(
        [s.conductance if (s.reached or none_reached) and s.conductance else np.nan for s in placed]
    )
    depth = np.array([s.depth for s in placed], dtype=float)
    return interpolator.surface(conductance, (0.0, 0.5)), interpolator.surface(depth, (0.5, 1.0))
