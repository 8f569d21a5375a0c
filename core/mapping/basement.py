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
    """Basement lies under the deepest distinct step in resistivity, if that is a great rise."""
    model = site.model

    def missed(reason: str) -> Basement:
        return Basement(site, model.conductance, note=f"not reached: {reason}")

    rho = model.rho
    step = min(_DISTINCT_STEP, rule.least_contrast)
    distinct = [
        i for i in range(1, len(rho)) if rho[i] >= step * rho[i - 1] or rho[i - 1] >= step * rho[i]
    ]
    if not distinct or rho[distinct[-1]] < rho[distinct[-1] - 1]:
        return missed("the model does not end in a marked rise of resistivity")
    first = distinct[-1]
    cover = LayeredModel(rho[: first + 1], model.thickness[:first])
    depth, weakest = cover.tops[-1], min(rho[first:])
    contrast = weakest / min(rho[first - 1], depth / (cover.conductance or 1e-12))
    if weakest < rule.least_rho:
        return missed(f"the deepest unit has only {weakest:.3g} ohm-m")
    if contrast < rule.least_contrast:
        return missed(f"the deepest unit is only {contrast:.1f} times as resistive as its cover")
    if not site.sees(depth):
        return missed("the resistive unit lies below the depth of investigation")
    return Basement(site, cover.conductance, depth, site.top_ranges[first], rho[first])


def basement_surfaces(
    stations: Sequence[Basement], cell: float, reporter: Reporter
) -> tuple[Surface, Surface]:
    """Conductance and depth, blank around the stations that did not reach basement.

    There it is likely deepest, and filling in from shallower neighbours would hide that.
    """
    _, points = placed_sites([station.site for station in stations], reporter)
    placed = [station for station in stations if station.site.station.point]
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
