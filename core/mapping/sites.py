"""Stations with their models, from the rows of a layers table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..aliases import Floats
from ..errors import NotEnoughData, VesError
from ..model import LayeredModel
from ..names import StationKey
from ..reporter import Reporter, counted, listed
from ..survey.stations import Station, strays

MOST_SITES = 50_000
_FEWEST_PLACES = 3
# A station this many times further out than most would shrink the survey to a few cells.
_OFF_THE_MAP = 20.0


@dataclass(frozen=True)
class LayerRow:
    station: Station
    layer: float | None
    rho: float | None
    thickness: float | None
    top_lo: float | None = None
    top_hi: float | None = None
    doi: float | None = None
    poor_fit: bool = False


@dataclass(frozen=True)
class Site:
    station: Station
    model: LayeredModel
    top_ranges: tuple[tuple[float, float] | None, ...]
    doi: float | None = None

    def sees(self, depth: float) -> bool:
        return self.doi is None or depth <= self.doi


def assemble_sites(rows: Iterable[LayerRow], reporter: Reporter) -> list[Site]:
    """A site per station. One whose rows make no model is named and left out."""
    stations: dict[StationKey, list[LayerRow]] = defaultdict(list)
    for row in rows:
        stations[row.station.key].append(row)
    if len(stations) > MOST_SITES:
        raise VesError(
            f"{len(stations):,} stations are over the limit of {MOST_SITES:,} for one map."
        )
    sites, poor = [], []
    for key in sorted(stations, key=StationKey.order):
        try:
            sites.append(_site(stations[key]))
        except VesError as error:
            reporter.warn(
                f"Station {key} is left out: {error}. Correct its rows in the layers table."
            )
            continue
        if stations[key][0].poor_fit:
            poor.append(key)
    if not sites:
        raise NotEnoughData("There is no station with a usable layered model.")
    if poor:
        reporter.warn(
            f"Distrust the results at and near these poorly fitted stations: {listed(poor)}."
        )
    return sites


def _site(rows: list[LayerRow]) -> Site:
    rows = sorted(rows, key=lambda row: row.layer or 0)
    if [row.layer for row in rows] != list(range(1, len(rows) + 1)):
        raise VesError("its layers are not numbered 1, 2, 3 and so on, once each")
    model = LayeredModel(
        tuple(row.rho or 0.0 for row in rows), tuple(row.thickness or 0.0 for row in rows[:-1])
    )
    # A range that does not hold its value was left behind by an edit.
    ranges = tuple(
        (row.top_lo, row.top_hi)
        if row.top_lo is not None
        and row.top_hi is not None
        and row.top_lo - 1e-3 <= top <= row.top_hi + 1e-3
        else None
        for row, top in zip(rows, model.tops)
    )
    return Site(rows[0].station, model, ranges, rows[0].doi)


def placed_sites(sites: Sequence[Site], reporter: Reporter) -> tuple[list[Site], Floats]:
    """The sites that can go on a map, and their points."""
    far = {station.key for station in strays((site.station for site in sites), _OFF_THE_MAP)}
    if far:
        reporter.warn(
            f"Not on the maps, being very far from all other stations: {listed(sorted(far))}. "
            "Correct the coordinates, or map them separately."
        )
    placed = [site for site in sites if site.station.point and site.station.key not in far]
    places = len({site.station.point for site in placed})
    if places < _FEWEST_PLACES:
        raise NotEnoughData(
            f"A map needs models at {_FEWEST_PLACES} or more positions; there "
            f"{'is' if places == 1 else 'are'} {counted(places, 'position')}."
        )
    if unplaced := listed(site.station.key for site in sites if not site.station.point):
        reporter.warn(f"Not on the map, having no position: {unplaced}.")
    return placed, np.array([site.station.point for site in placed], dtype=float)
