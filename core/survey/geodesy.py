"""Measurements on the ellipsoid. Points are (longitude, latitude) in WGS 84."""

from __future__ import annotations

from collections.abc import Sequence

from pyproj import Geod

from ..aliases import Point

_ELLIPSOID = Geod(ellps="WGS84")
# No survey is this wide, and no local grid in metres this narrow.
_WIDEST_SURVEY_DEGREES = 5.0


def ground_distance(start: Point, end: Point) -> float:
    """In metres."""
    return float(_ELLIPSOID.inv(*start, *end)[2])


def true_strike(start: Point, end: Point) -> float:
    """Degrees clockwise from true north, 0 to 180."""
    return float(_ELLIPSOID.inv(*start, *end)[0]) % 180


def utm_zone(point: Point) -> str:
    """The id of the WGS 84 UTM zone that holds the point."""
    longitude, latitude = point
    zone = int((longitude + 180) % 360 // 6) + 1
    return f"EPSG:{(32600 if latitude >= 0 else 32700) + zone}"


def look_like_degrees(points: Sequence[Point]) -> bool:
    """Whether coordinates under the headings x and y can only be longitudes and latitudes."""
    xs, ys = zip(*points)
    in_range = max(map(abs, xs)) <= 180 and max(map(abs, ys)) <= 90
    compact = max(max(xs) - min(xs), max(ys) - min(ys)) < _WIDEST_SURVEY_DEGREES
    return in_range and compact and any(value % 1 for value in (*xs, *ys))
