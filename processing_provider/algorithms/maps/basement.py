"""ves:basement"""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.errors import NotEnoughData
from ....core.reporter import counted, listed
from ... import parameters as p
from ...algorithm import MAPS, VesAlgorithm
from ...run import Run
from ...storage.features import Row, point_geometry
from ...storage.inputs import station_values
from ...storage.schemas import maps as schemas
from ...storage.sites import read_sites

if TYPE_CHECKING:
    from qgis.core import QgsCoordinateReferenceSystem

    from ....core.mapping.basement import Basement

_MAPS = ("CONDUCTANCE", "DEPTH", "CONTOURS", "CONDUCTANCE_CONTOURS")


class MapBasement(VesAlgorithm):
    NAME = "basement"
    TITLE = "Depth to basement and conductance"
    GROUP = MAPS
    HELP = (
        "Maps the depth to resistive basement, and the longitudinal conductance S of its cover.",
        "Basement is the unit under a model's deepest marked rise in resistivity. A station whose "
        "model does not end in such a unit has not reached basement: it is marked, gives no depth, "
        "and the rasters are blank around it.",
        "A sounding fixes S much better than depth. The points carry the depth's 90 % range.",
    )
    NUMBERS: ClassVar = {
        "N_REACHED": "Stations that reached basement",
        "N_NOT_REACHED": "Stations that did not",
    }

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.layers_input(),
            p.advanced(
                p.number(
                    "BASEMENT_RHO",
                    "Least resistivity of basement (Ω·m)",
                    "A deepest unit below this is taken for sediment or weathered rock.",
                    100.0,
                    (0.0, 1e6),
                )
            ),
            p.advanced(
                p.number(
                    "BASEMENT_CONTRAST",
                    "Least contrast of basement with its cover",
                    "How many times more resistive basement must be. Under about 5 a curve never "
                    "rises steeply.",
                    5.0,
                    (1.2, 1e4),
                )
            ),
            p.advanced(
                p.number(
                    "INTERVAL",
                    "Depth contour interval in metres (0 chooses)",
                    "0 gives about eight round levels.",
                    0.0,
                    (0.0, 1e4),
                )
            ),
            p.cell_size(),
            p.table_output(
                "OUTPUT",
                "Basement at stations",
                "S, depth, its range and elevation at each station.",
                p.TABLE,
            ),
            p.raster_output("CONDUCTANCE", "Conductance", "S of the cover, in siemens."),
            p.raster_output("DEPTH", "Depth to basement", "In metres below ground."),
            p.table_output("CONTOURS", "Depth contours", "Of the depth to basement.", p.LINES),
            p.table_output("CONDUCTANCE_CONTOURS", "Conductance contours", "Of S.", p.LINES),
        ]

    def work(self, run: Run) -> None:
        from ....core.mapping.basement import BasementRule, find_basement

        sites, crs = read_sites(run)
        rule = BasementRule(run.number("BASEMENT_RHO"), run.number("BASEMENT_CONTRAST"))
        stations = [find_basement(site, rule) for site in sites]
        missed = [station.site.station.key for station in stations if not station.reached]
        run.reporter.info(f"{counted(len(stations) - len(missed), 'station')} reached basement.")
        if missed:
            run.reporter.warn(
                f"No depth at {listed(missed)}: basement was not reached. The field 'note' says "
                "why."
            )

        if doubtful := [s.site.station.key for s in stations if s.reached and s.note]:
            run.reporter.warn(
                f"Two boundaries could be basement at {listed(doubtful)}. The field 'note' gives "
                "the other."
            )

        if any(map(run.given, _MAPS)):
            try:
                _write_maps(stations, crs, run)
            except NotEnoughData as reason:
                run.leave_out("basement rasters and contours", reason)
        run.write_table("OUTPUT", schemas.BASEMENT, map(_row, stations), crs)
        run.results.update(N_REACHED=len(stations) - len(missed), N_NOT_REACHED=len(missed))


def _write_maps(stations: list[Basement], crs: QgsCoordinateReferenceSystem, run: Run) -> None:
    from ....core.mapping.basement import basement_surfaces
    from ....core.mapping.contours import contour_levels
    from ...storage.rasters import contours

    conductance, depth = basement_surfaces(
        stations, run.number("CELL_SIZE"), run.reporter.part(0, 0.8)
    )
    depth_lines = contours(depth, contour_levels(depth, run.number("INTERVAL")))
    conductance_lines = contours(conductance, contour_levels(conductance))

    run.reporter.progress(0.9)
    run.write_raster("CONDUCTANCE", schemas.CONDUCTANCE, [("Conductance S", conductance)], crs)
    run.write_raster("DEPTH", schemas.DEPTH, [("Depth to basement", depth)], crs)
    run.write_table(
        "CONTOURS", schemas.DEPTH_CONTOURS, ((line, {"depth": d}) for d, line in depth_lines), crs
    )
    rows = ((line, {"s_total": s}) for s, line in conductance_lines)
    run.write_table("CONDUCTANCE_CONTOURS", schemas.CONDUCTANCE_CONTOURS, rows, crs)


def _row(basement: Basement) -> Row:
    low, high = basement.depth_range or (None, None)
    return point_geometry(basement.site.station.point), {
        **station_values(basement.site.station),
        "s_total": basement.conductance,
        "depth": basement.depth,
        "depth_lo": low,
        "depth_hi": high,
        "base_elev": basement.elevation,
        "base_rho": basement.rho,
        "reached": basement.reached,
        "note": basement.note,
    }
