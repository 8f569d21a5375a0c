"""Zones of like curve type: every spot takes the type of its nearest station."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import Voronoi, cKDTree
from shapely.geometry import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import linemerge, polygonize, unary_union
from shapely.prepared import prep

from ..aliases import Floats
from ..reporter import Reporter, listed
from .footprint import footprint, parts
from .sites import Site, placed_sites


@dataclass(frozen=True)
class Zone:
    curve_type: str
    n_stations: int
    polygon: Polygon


@dataclass(frozen=True)
class Boundary:
    curve_types: tuple[str, str]  # in alphabetical order
    line: LineString


def curve_type_zones(
    sites: Sequence[Site], reporter: Reporter
) -> tuple[list[Zone], list[Boundary]]:
    """Polygons that tile the survey's footprint, and the lines where two types meet."""
    sites, points = placed_sites(sites, reporter)
    # Ground that stations surround belongs to some zone, however far it is from them.
    area = unary_union([Polygon(part.exterior) for part in parts(footprint(points, reporter))])
    places, types = _type_at_each_place(sites, points, reporter)
    reporter.progress(0.3)
    borders = _borders(places, types, area)
    reporter.progress(0.6)

    # Faces cut from one set of lines cannot overlap or leave gaps, as dissolved cells can.
    linework = unary_union([area.boundary, *(line for lines in borders.values() for line in lines)])
    nearest_place, stations, inside = cKDTree(places), cKDTree(points), prep(area)
    zones = []
    for face in polygonize(linework):
        reporter.progress(0.8)
        spot = face.representative_point()
        if inside.contains(spot):
            curve_type = types[nearest_place.query(spot.coords[0])[1]]
            zones.append(Zone(curve_type, _count_inside(face, stations), face))
    zones.sort(key=lambda zone: (zone.curve_type, zone.polygon.bounds))
    boundaries = [
        Boundary(pair, line)
        for pair, lines in sorted(borders.items())
        for line in parts(linemerge(lines).intersection(area))
        if line.length > 0
    ]
    return zones, boundaries


def _type_at_each_place(
    sites: Sequence[Site], points: Floats, reporter: Reporter
) -> tuple[Floats, list[str]]:
    sharing: dict[tuple[float, ...], list[Site]] = defaultdict(list)
    for site, point in zip(sites, points.round(2).tolist()):
        sharing[tuple(point)].append(site)
    types = []
    for group in sharing.values():
        votes = Counter(site.model.curve_type for site in group)
        types.append(votes.most_common(1)[0][0])
        if len(votes) > 1:
            reporter.warn(
                f"Stations {listed(site.station.key for site in group)} share a spot but differ in "
                f"curve type; it is mapped as {types[-1]}."
            )
    return np.array(list(sharing)), types


def _borders(
    places: Floats, types: list[str], area: BaseGeometry
) -> dict[tuple[str, str], list[LineString]]:
    """The Voronoi edges between stations of unlike type, by pair of types."""
    west, south, east, north = area.bounds
    centre = np.array([west + east, south + north]) / 2
    # Four far corners close every cell without reaching into the area.
    corners = 10 * max(east - west, north - south) * np.array([[-1, -1], [-1, 1], [1, 1], [1, -1]])
    cells = Voronoi(np.vstack([places - centre, corners]))
    # Rounding joins the clusters of vertices that a regular grid of stations makes.
    vertices = (cells.vertices + centre).round(3)
    borders = defaultdict(list)
    for (a, b), (start, end) in zip(cells.ridge_points, cells.ridge_vertices):
        if (
            max(a, b) < len(places)
            and types[a] != types[b]
            and (vertices[start] != vertices[end]).any()
        ):
            first, second = sorted((types[a], types[b]))
            borders[first, second].append(LineString([vertices[start], vertices[end]]))
    return dict(borders)


def _count_inside(polygon: Polygon, stations: cKDTree) -> int:
    west, south, east, north = polygon.bounds
    centre, radius = ((west + east) / 2, (south + north) / 2), max(east - west, north - south) / 2
    prepared = prep(polygon)
    near = stations.data[stations.query_ball_point(centre, radius, p=np.inf)]
    return sum(prepared.contains(Point(point)) for point in near)
