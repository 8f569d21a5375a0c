"""The ground that a set of stations can speak for."""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay, cKDTree
from shapely.geometry import MultiPoint, Point
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ..aliases import Floats
from ..reporter import Reporter

# Stations lie on one line when they spread across it by less than this share of its length.
_ONE_LINE = 0.03


def footprint(points: Floats, reporter: Reporter) -> BaseGeometry:
    """The stations' hull and a margin of half their spacing, less what is far from them all."""
    places = np.unique(points, axis=0)
    centred = places - places.mean(axis=0)
    along, across = np.ptp(centred @ np.linalg.svd(centred, full_matrices=False)[2].T, axis=0)
    spacing = float(np.median(cKDTree(places).query(places, k=2)[0][:, 1]))
    if across < _ONE_LINE * along:
        reporter.warn(
            "The stations lie on one line, so the map is a strip along it and says nothing of the "
            "ground to either side."
        )
        gap = max(spacing, along / (len(places) - 1))
        reach = 3 * gap
    else:
        gap = _usual_gap(centred)
        reach = 1.25 * gap
    hull = MultiPoint(places).convex_hull.buffer(max(spacing / 2, gap / 5), 8)
    # One disc stands for all the stations that nearly coincide at this scale.
    _, distinct = np.unique(np.floor(centred / (reach / 4)), axis=0, return_index=True)
    return hull.intersection(unary_union([Point(p).buffer(reach, 8) for p in places[distinct]]))


def _usual_gap(points: Floats) -> float:
    """How far a map must usually bridge: between lines, say, and not along them."""
    corners = Delaunay(points).simplices
    following = np.roll(corners, 1, axis=1)
    sides = np.linalg.norm(points[corners] - points[following], axis=-1)
    # Triangles also span the inside of a bend in a single road, which no two lines enclose.
    edges = coo_matrix((sides.ravel(), (corners.ravel(), following.ravel())), (len(points),) * 2)
    widest_link = minimum_spanning_tree(edges).max()
    return float(min(np.median(sides.max(axis=1)), 2 * widest_link))


def parts(geometry: BaseGeometry) -> list[BaseGeometry]:
    """The single geometries in any geometry."""
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in parts(member)]
    return [] if geometry.is_empty else [geometry]
