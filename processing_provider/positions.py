"""Finding each station's position: in a layer, on its sheet, or where it already is."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsPointXY, QgsRasterLayer

from ..core.aliases import Point
from ..core.errors import CrsNeeded, VesError
from ..core.names import StationKey, bare_name
from ..core.reading.headings import read_header
from ..core.reading.vocabulary import Meaning
from ..core.reporter import counted, listed
from ..core.survey.geodesy import look_like_degrees
from ..core.survey.matching import match_stations
from ..core.survey.stations import Station, commonest
from .projection import metric_crs, reproject, wgs84
from .run import Run
from .storage.features import InputTable
from .storage.inputs import Survey


@dataclass(frozen=True)
class Placed:
    """Stations whose points are in one CRS, by their keys in the readings table."""

    stations: dict[StationKey, Station]
    crs: Crs


def locate(survey: Survey, run: Run) -> tuple[dict[StationKey, Station], Crs | None]:
    """Every station, with its point in a metric CRS if it has one, and that CRS."""
    sources = [_from_layer(survey, run)] if run.given("POSITIONS") else []
    found = {key for source in sources for key in source.stations}
    if run.switch("USE_TYPED"):
        sources += _from_sheets(survey, [key for key in survey.stations if key not in found], run)
    if survey.crs is not None:
        sources.append(
            Placed({key: s for key, s in survey.stations.items() if s.point}, survey.crs)
        )
    sources = [source for source in sources if source.stations]
    stations = {key: replace(station, point=None) for key, station in survey.stations.items()}
    if not sources:
        return stations, None

    main = max(sources, key=lambda source: len(source.stations))
    crs = metric_crs([s.point for s in main.stations.values() if s.point], main.crs, run)
    for source in reversed(sources):
        points = reproject([s.point for s in source.stations.values()], source.crs, crs, run)
        for (key, station), point in zip(source.stations.items(), points):
            if point is None:
                run.reporter.warn(
                    f"Station {key}: its coordinates do not exist in {source.crs.authid()}."
                )
            else:
                stations[key] = replace(station, point=point)
    return stations, crs


def _from_sheets(survey: Survey, keys: list[StationKey], run: Run) -> list[Placed]:
    by_crs: dict[str, dict[StationKey, Station]] = defaultdict(dict)
    conflicting = []
    for key in keys:
        typed = [
            (r.x, r.y, r.crs or "")
            for r in survey.readings[key]
            if r.x is not None and r.y is not None
        ]
        # 0, 0 is what a GPS with no fix, or an empty formula, leaves behind.
        if (position := commonest(t for t in typed if t[:2] != (0, 0) or not t[2])) is not None:
            x, y, stated = position
            by_crs[stated][key] = replace(survey.stations[key], point=(x, y))
        if len(set(typed)) > 1:
            conflicting.append(key)
    if conflicting:
        run.reporter.warn(
            f"More than one position is typed for {listed(conflicting)}; the commonest is used. "
            "Check that no name serves two stations."
        )
    return [
        Placed(stations, _typed_crs(stated, stations, run)) for stated, stations in by_crs.items()
    ]


def _typed_crs(stated: str, stations: dict[StationKey, Station], run: Run) -> Crs:
    """What the file states; else what the user gave; else degrees, if they can be nothing else."""
    points = [station.point for station in stations.values() if station.point]
    given, in_file = run.crs("CRS"), Crs(stated)
    in_range = 2 * sum(abs(x) <= 360 and abs(y) <= 90 for x, y in points) > len(points)
    if in_file.isValid() and (in_range or not in_file.isGeographic()):
        # Headings say that coordinates are degrees, but not on which datum.
        if given is not None and given.isGeographic() and in_file == wgs84():
            return given
        if given is not None and given != in_file:
            run.reporter.info(
                f"{counted(len(points), 'station')} kept the CRS that their file states, {stated}."
            )
        return in_file
    if look_like_degrees(points) and (given is None or not given.isGeographic()):
        run.reporter.warn(
            "The typed x and y can only be degrees, and were taken as longitude and latitude in "
            "WGS 84."
        )
        return wgs84()
    if given is None:
        key, (x, y) = next(iter(stations)), points[0]
        raise CrsNeeded(
            f"Station {key} is at {x:.10g}, {y:.10g}, and its file does not say in which system. "
            "Set 'CRS of typed coordinates' (CRS), for example to the survey's UTM zone."
        )
    return given


def _from_layer(survey: Survey, run: Run) -> Placed:
    table = run.table("POSITIONS")
    headings = read_header(table.field_names)
    heading_of = {h.meaning: h for h in reversed(headings)}
    named = {meaning: h.text.lower() for meaning, h in heading_of.items()}
    axes = next(
        (
            pair
            for pair in ((Meaning.LONGITUDE, Meaning.LATITUDE), (Meaning.X, Meaning.Y))
            if set(pair) <= set(named)
        ),
        None,
    )
    if table.crs is None and axes is None:
        raise VesError(
            f"The positions '{table.name}' have neither points nor columns x and y. Choose a "
            "point layer."
        )
    numeric = {
        m: named[m]
        for m in (
            *(axes if axes and table.crs is None else ()),
            Meaning.CHAINAGE,
            Meaning.ELEVATION,
        )
        if m in named
    }
    name_field = run.text("NAME_FIELD").lower() or _name_field(table, survey)
    line_field = named.get(Meaning.LINE, "")

    positions = []
    for record in table.records(
        {**dict.fromkeys(numeric.values(), float), name_field: str, line_field: str}
    ):
        value = {meaning: record.values[field] for meaning, field in numeric.items()}
        point = (value[axes[0]], value[axes[1]]) if axes and table.crs is None else record.point
        if record.values[name_field] and point and None not in point:
            if axes and table.crs is None:
                x, y = (heading_of[axis].signed(value[axis]) for axis in axes)
                point = x, y
            key = StationKey(record.values[line_field] or "", record.values[name_field])
            elev = value.get(Meaning.ELEVATION)
            positions.append(Station(key, point, value.get(Meaning.CHAINAGE), elev))

    typed_names = {key: group[0].typed_name or key.name for key, group in survey.readings.items()}
    matches = match_stations(typed_names, [(p.key, p.point) for p in positions], run.reporter)
    run.reporter.info(
        f"{counted(len(matches), 'station')} found in '{table.name}', by its field {name_field}."
    )
    stations = {
        key: _combined(survey.stations[key], positions[index]) for key, index in matches.items()
    }
    if not stations or (table.crs is not None and table.crs.isValid()):
        return Placed(stations, table.crs or wgs84())
    return Placed(
        stations,
        _typed_crs("EPSG:4326" if axes and axes[0] is Meaning.LONGITUDE else "", stations, run),
    )


def _combined(sheet: Station, position: Station) -> Station:
    """The sheet's line, chainage and elevation stand; the position fills in what it lacks."""
    return Station(
        StationKey(sheet.key.line or position.key.line, sheet.key.name),
        position.point,
        position.chainage if sheet.chainage is None else sheet.chainage,
        position.elev if sheet.elev is None else sheet.elev,
    )


def _name_field(table: InputTable, survey: Survey) -> str:
    """The field that holds most of the stations' names. Row numbers match only as a last resort."""
    wanted = {
        bare_name(name)
        for r in survey.all_readings()
        for name in (r.station, r.typed_name or r.station)
    }
    headings = {
        h.text.lower(): h.meaning for h in read_header(table.field_names) if h.text.lower() != "fid"
    }
    found: dict[str, set[tuple[str, ...]]] = {field: set() for field in headings}
    for record in table.records(dict.fromkeys(headings, str)):
        for field, value in record.values.items():
            if value and (name := bare_name(value)) in wanted:
                found[field].add(name)
    if not headings:
        raise VesError(f"The positions '{table.name}' have no field of station names. Add one.")
    return max(
        headings,
        key=lambda f: (
            bool(found[f]),
            headings[f] is Meaning.STATION,
            headings[f] is None,
            len(found[f]),
        ),
    )


def with_dem_elevations(
    stations: dict[StationKey, Station], crs: Crs, dem: QgsRasterLayer, run: Run
) -> dict[StationKey, Station]:
    """Fill in the elevations that are missing."""
    provider = dem.dataProvider().clone()  # the layer's own belongs to the main thread
    wanting = {key: s for key, s in stations.items() if s.point and s.elev is None}
    points: list[Point | None] = reproject([s.point for s in wanting.values()], crs, dem.crs(), run)
    filled, outside = dict(stations), []
    for (key, station), point in zip(wanting.items(), points):
        elevation, sampled = provider.sample(QgsPointXY(*point), 1) if point else (None, False)
        if sampled:
            filled[key] = replace(station, elev=elevation)
        else:
            outside.append(key)
    if outside:
        run.reporter.warn(f"The DEM '{dem.name()}' has no elevation at {listed(outside)}.")
    return filled
