"""ves:georeference"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.aliases import Point
from ....core.names import StationKey
from ....core.readings import profiling_points
from ....core.reporter import counted, listed
from ....core.survey.stations import Profile, Station, find_profiles, strays, with_chainages
from ... import parameters as p
from ...algorithm import SURVEY, VesAlgorithm
from ...run import Run
from ...storage.features import Row, line_geometry, point_geometry
from ...storage.inputs import Survey, read_survey, station_values
from ...storage.schemas import survey as schemas

Stations = dict[StationKey, Station]


class Georeference(VesAlgorithm):
    NAME = "georeference"
    TITLE = "Place stations"
    GROUP = SURVEY
    HELP = (
        "Puts readings on the map, and draws the stations and the profiles with their chainages.",
        "A station takes its position from the layer of positions if it is there, and otherwise "
        "from the coordinates in its file. Names match despite case, spaces and leading zeros.",
        "A station that cannot be placed is kept without a point, and named in the log.",
    )
    NUMBERS: ClassVar = {"N_PLACED": "Stations placed", "N_UNPLACED": "Stations not placed"}

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.readings_input("Readings", "The table from 'Import field files'."),
            p.table(
                "POSITIONS",
                "Station positions",
                "Points in any CRS, or a table with coordinates, with a field of station names. "
                "Its line, chainage and elevation are used where the field files have none.",
                optional=True,
            ),
            p.crs(
                "CRS",
                "CRS of typed coordinates",
                "The system of the eastings and northings in the files; it is never guessed. "
                "Longitudes and latitudes need none, unless they are not WGS 84.",
            ),
            p.advanced(
                p.field(
                    "NAME_FIELD",
                    "Field of station names",
                    "In the positions. Empty takes the field that matches.",
                    "POSITIONS",
                )
            ),
            p.advanced(
                p.switch(
                    "USE_TYPED",
                    "Use coordinates typed in the files",
                    "Clear it to place stations by the layer of positions alone.",
                    True,
                )
            ),
            p.advanced(
                p.crs(
                    "TARGET_CRS",
                    "CRS of the stations",
                    "Empty keeps the positions' own CRS if it is in true metres, and otherwise "
                    "takes the survey's UTM zone.",
                )
            ),
            p.advanced(
                p.raster(
                    "DEM", "Elevation model", "In metres. Fills in the elevations that are missing."
                )
            ),
            p.table_output("OUTPUT", "Located readings", "The readings, as points.", p.POINTS),
            p.table_output("STATIONS", "Stations", "A point per station.", p.POINTS),
            p.table_output(
                "PROFILES", "Profiles", "A line through the stations of each line.", p.LINES
            ),
        ]

    def work(self, run: Run) -> None:
        from ...positions import locate, with_dem_elevations
        from ...projection import reproject

        survey = read_survey(run, needed=("station",))
        stations, metric = locate(survey, run)
        run.reporter.progress(0.4)
        if metric is not None and (dem := run.raster("DEM")) is not None:
            stations = with_dem_elevations(stations, metric, dem, run)
        stations = with_chainages(stations)
        profiles = find_profiles(stations.values())
        unplaced = _report(stations, profiles, run)

        crs = None if metric is None else run.crs("TARGET_CRS") or metric
        points = [station.point for station in stations.values()]
        shown = dict(zip(points, points if crs is None else reproject(points, metric, crs, run)))
        run.reporter.progress(0.6)
        run.write_table("OUTPUT", schemas.READINGS, _reading_rows(survey, stations, shown), crs)
        run.write_table("STATIONS", schemas.STATIONS, _station_rows(survey, stations, shown), crs)
        run.write_table("PROFILES", schemas.PROFILES, _profile_rows(profiles, shown), crs)
        run.results.update(N_PLACED=len(stations) - unplaced, N_UNPLACED=unplaced)


def _report(stations: Stations, profiles: list[Profile], run: Run) -> int:
    """Returns how many stations have no position."""
    unplaced = [key for key, station in stations.items() if not station.point]
    run.reporter.info(
        f"{counted(len(stations) - len(unplaced), 'station')} placed; "
        f"{counted(len(profiles), 'profile')}."
    )
    if unplaced:
        run.reporter.warn(
            f"No position for {counted(len(unplaced), 'station')}, kept without a point: "
            f"{listed(unplaced)}. Give 'Station positions' with these names, or add coordinates "
            "to the files."
        )
    if far := strays(stations.values()):
        run.reporter.warn(
            f"Far from all the other stations: {listed(s.key for s in far)}. Check those "
            "coordinates."
        )
    for line, count in Counter(profile.line for profile in profiles).items():
        if count > 1:
            starts = [q.stations[0].key.name for q in profiles if q.line == line][1:]
            run.reporter.warn(
                f"Line {line} is drawn in {count} parts, because its positions jump before "
                f"{listed(starts)}. If it is one line, check those coordinates."
            )
    return len(unplaced)


def _reading_rows(
    survey: Survey, stations: Stations, shown: dict[Point | None, Point | None]
) -> Iterator[Row]:
    for key, station in stations.items():
        geometry, values = point_geometry(shown[station.point]), station_values(station)
        for reading in survey.readings[key]:
            yield geometry, {**vars(reading), **values}


def _station_rows(
    survey: Survey, stations: Stations, shown: dict[Point | None, Point | None]
) -> Iterator[Row]:
    profiling = profiling_points(survey.readings)
    for key, station in stations.items():
        yield (
            point_geometry(shown[station.point]),
            {
                **station_values(station),
                "n_readings": len(survey.readings[key]),
                "kind": "profiling" if key in profiling else "sounding",
                "note": None if station.point else "no position",
            },
        )


def _profile_rows(
    profiles: list[Profile], shown: dict[Point | None, Point | None]
) -> Iterator[Row]:
    for profile in profiles:
        yield (
            line_geometry(point for s in profile.stations if (point := shown[s.point])),
            {
                "line": profile.line,
                "part": profile.part,
                "n_stations": len(profile.stations),
                "start": profile.stations[0].chainage,
                "finish": profile.stations[-1].chainage,
                "length_m": profile.length,
            },
        )
