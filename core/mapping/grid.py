"""Raster grids."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ..aliases import Bools, Floats
from ..errors import VesError
from ..steps import round_step
from .footprint import parts

MOST_CELLS = 16_000_000
_USUAL_CELLS_ACROSS = 400


@dataclass(frozen=True)
class Grid:
    """Square cells, in rows from the north."""

    west: float
    north: float
    cell: float
    n_rows: int
    n_columns: int

    @classmethod
    def over(cls, area: BaseGeometry, cell: float = 0.0) -> Grid:
        """A grid on multiples of the cell size, which 0 leaves to the size of the area."""
        west, south, east, north = area.bounds
        widest = max(east - west, north - south)
        cell = cell or round_step(widest / _USUAL_CELLS_ACROSS)
        extent = f"a survey {east - west:,.0f} by {north - south:,.0f} m"
        if (east - west) * (north - south) > MOST_CELLS * cell * cell or widest > MOST_CELLS * cell:
            raise VesError(
                f"Cells of {cell:g} m on {extent} are over the limit of {MOST_CELLS:,} cells. "
                "Give a larger cell size, or 0 to have one chosen."
            )
        if cell > widest / 2:
            raise VesError(
                f"Cells of {cell:g} m are too large for {extent}. Give 0 to have a size chosen."
            )
        west, north = math.floor(west / cell) * cell, math.ceil(north / cell) * cell
        return cls(
            west, north, cell, math.ceil((north - south) / cell), math.ceil((east - west) / cell)
        )

    @property
    def xs(self) -> Floats:
        return self.west + (np.arange(self.n_columns) + 0.5) * self.cell

    @property
    def ys(self) -> Floats:
        return self.north - (np.arange(self.n_rows) + 0.5) * self.cell

    def inside(self, area: BaseGeometry) -> Bools:
        """Which cells have their centre in the area, by counting edge crossings along each row."""
        rings = [np.array(ring.coords) for part in parts(area) for ring in parts(part.boundary)]
        x0, y0, x1, y1 = np.vstack([np.hstack([ring[:-1], ring[1:]]) for ring in rings]).T
        xs = self.xs
        mask = np.empty((self.n_rows, self.n_columns), dtype=bool)
        for row, y in enumerate(self.ys):
            cut = (y0 > y) != (y1 > y)
            crossings = x0[cut] + (y - y0[cut]) * (x1 - x0)[cut] / (y1 - y0)[cut]
            mask[row] = np.searchsorted(np.sort(crossings), xs) % 2 == 1
        return mask


@dataclass(frozen=True, eq=False)
class Surface:
    grid: Grid
    values: NDArray[np.float32]  # (rows, columns); NaN where blank
