"""The one interpolator behind every raster."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.spatial import cKDTree

from ..aliases import Floats
from ..reporter import Reporter
from .footprint import footprint
from .grid import Grid, Surface

# Past this many stations each cell uses only its nearest, to keep time and memory linear.
_MOST_SOLVED_TOGETHER = 2_000
_NEIGHBOURS = 16
_CELLS_AT_A_TIME = 10_000


class Interpolator:
    """Ordinary kriging of logarithms, with a linear variogram, inside the stations' footprint.

    It passes through every station's value, never leaves their range, and needs no fitted range
    or sill, so it works from three stations up.
    """

    def __init__(self, points: Floats, cell: float, reporter: Reporter) -> None:
        area = footprint(points, reporter)
        self._reporter = reporter
        self._grid = Grid.over(area, cell)
        self.n_cells = self._grid.n_rows * self._grid.n_columns
        self._rows, self._columns = np.nonzero(self._grid.inside(area))
        self._cells = np.column_stack([self._grid.xs[self._columns], self._grid.ys[self._rows]])
        self._places, place_of = np.unique(points.round(2), axis=0, return_inverse=True)
        self._place_of = place_of.ravel()
        self._nearest = cKDTree(self._places).query(self._cells)[1]

    def surface(self, values: Floats, progress: tuple[float, float] = (0.0, 1.0)) -> Surface:
        """Map a positive value per point. Ground nearest to a point whose value is NaN is blank.

        Points on one spot count as their geometric mean.
        """
        given = np.isfinite(values)
        counts = np.bincount(self._place_of[given], minlength=len(self._places))
        sums = np.bincount(self._place_of[given], np.log(values[given]), len(self._places))
        known = counts > 0
        raster = np.full((self._grid.n_rows, self._grid.n_columns), np.nan, dtype=np.float32)
        if known.any():
            logs = sums[known] / counts[known]
            estimate = _kriging(self._places[known], logs)
            shown = np.flatnonzero(known[self._nearest])
            for start in range(0, len(shown), _CELLS_AT_A_TIME):
                self._reporter.progress(float(np.interp(start / len(shown), (0, 1), progress)))
                cells = shown[start : start + _CELLS_AT_A_TIME]
                bounded = np.clip(estimate(self._cells[cells]), logs.min(), logs.max())
                raster[self._rows[cells], self._columns[cells]] = np.exp(bounded)
        return Surface(self._grid, raster)


def _kriging(places: Floats, logs: Floats) -> Callable[[Floats], Floats]:
    if len(places) == 1:
        return lambda cells: np.full(len(cells), logs[0])
    neighbours = _NEIGHBOURS if len(places) > _MOST_SOLVED_TOGETHER else None
    origin = places.mean(axis=0)
    # A linear basis plus a constant is the dual form of this kriging.
    fitted = RBFInterpolator(places - origin, logs, neighbours, kernel="linear", degree=0)
    return lambda cells: fitted(cells - origin)
