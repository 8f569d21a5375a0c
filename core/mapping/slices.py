"""True resistivity at chosen depths."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import NotEnoughData, VesError
from ..reading.numbers import parse_number
from ..reporter import Reporter, counted, listed
from .grid import Surface
from .interpolation import Interpolator
from .sites import Site, placed_sites

MOST_SLICES = 50
MOST_VALUES = 100_000_000
_USUAL_DEPTHS = (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)
_USUAL_COUNT = 5
_HIGHEST_RHO = 1e6  # stands for the infinity of an insulator


@dataclass(frozen=True)
class Slice:
    depth: float
    surface: Surface


def parse_depths(text: str) -> list[float]:
    """Depths from `5, 10, 20`, in the order given and each once."""
    # With semicolons between them, a comma can be a decimal mark.
    words = re.split(r"[;\s]+" if ";" in text else r"[,\s]+", text)
    depths = []
    for word in filter(None, (word.strip(",").removesuffix("m") for word in words)):
        depth = parse_number(word)
        if depth is None or depth < 0:
            raise VesError(
                f"Depths: '{word}' is not a depth. Give metres below ground, such as 5, 10, 20."
            )
        depths.append(depth)
    if len(depths) > MOST_SLICES:
        raise VesError(f"Depths: {len(depths)} slices are over the limit of {MOST_SLICES}.")
    return list(dict.fromkeys(depths))


def depth_slices(
    sites: Sequence[Site], depths: Sequence[float], cell: float, reporter: Reporter
) -> list[Slice]:
    """A slice per depth, blank where the soundings do not see so deep. No depths chooses them."""
    sites, points = placed_sites(sites, reporter)
    depths = depths or usual_depths(sites)
    if not any(site.sees(min(depths)) for site in sites):
        deepest = max(site.doi or 0.0 for site in sites)
        raise NotEnoughData(
            f"No sounding sees down to {min(depths):g} m. Give depths of {deepest:.0f} m or less."
        )
    interpolator = Interpolator(points, cell, reporter)
    if len(depths) * interpolator.n_cells > MOST_VALUES:
        raise VesError(
            f"{len(depths)} slices of {interpolator.n_cells:,} cells are over the limit of "
            f"{MOST_VALUES:,} values. Give fewer depths or a larger cell size."
        )
    slices = []
    for done, depth in enumerate(depths):
        blind = [site.station.key for site in sites if not site.sees(depth)]
        if blind:
            reporter.warn(
                f"The {depth:g} m slice is blank around {counted(len(blind), 'station')} whose "
                f"depth of investigation is less: {listed(blind)}."
            )
        rho = [min(s.model.rho_at(depth), _HIGHEST_RHO) if s.sees(depth) else np.nan for s in sites]
        share = done / len(depths), (done + 1) / len(depths)
        slices.append(Slice(depth, interpolator.surface(np.array(rho), share)))
    return slices


def usual_depths(sites: Sequence[Site]) -> list[float]:
    """Round depths that most soundings see, down to about their deepest boundaries."""
    deepest = 1.5 * float(np.percentile([site.model.tops[-1] for site in sites], 75)) or 50.0
    seen = [
        float(depth)
        for depth in _USUAL_DEPTHS
        if depth <= deepest and 2 * sum(site.sees(depth) for site in sites) > len(sites)
    ]
    return seen[-_USUAL_COUNT:] or [0.0]
