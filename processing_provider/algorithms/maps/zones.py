"""ves:zones"""

from __future__ import annotations

from collections import Counter
from typing import ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.reporter import counted, listed
from ... import parameters as p
from ...algorithm import MAPS, VesAlgorithm
from ...run import Run
from ...storage.features import wkb_geometry
from ...storage.schemas import maps as schemas
from ...storage.sites import read_sites


class MapZones(VesAlgorithm):
    NAME = "zones"
    TITLE = "Curve-type zones"
    GROUP = MAPS
    HELP = (
        "Divides the survey into polygons of like curve type, with no gap or overlap.",
        "Each letter describes three layers: H has a conductive middle, K a resistive one, A rises "
        "and Q falls. Every spot takes the type of its nearest station, so a boundary is known "
        "only to lie somewhere between two stations. A long, straight one may mark a fault.",
    )
    NUMBERS: ClassVar = {"N_ZONES": "Zones"}

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.layers_input(),
            p.table_output(
                "OUTPUT", "Curve-type zones", "A polygon per connected zone.", p.POLYGONS
            ),
            p.table_output(
                "BOUNDARIES", "Zone boundaries", "The lines where two types meet.", p.LINES
            ),
        ]

    def work(self, run: Run) -> None:
        from ....core.mapping.zones import curve_type_zones

        sites, crs = read_sites(run)
        zones, boundaries = curve_type_zones(sites, run.reporter)
        types = Counter(site.model.curve_type for site in sites).most_common()
        tally = listed(f"{curve_type} {count}" for curve_type, count in types)
        run.reporter.info(f"{counted(len(zones), 'zone')}. Stations by type: {tally}.")

        zone_rows = (
            (
                wkb_geometry(z.polygon.wkb),
                {
                    "curve_type": z.curve_type,
                    "n_stations": z.n_stations,
                    "area_km2": z.polygon.area / 1e6,
                },
            )
            for z in zones
        )
        boundary_rows = (
            (wkb_geometry(b.line.wkb), dict(zip(("type_a", "type_b"), b.curve_types)))
            for b in boundaries
        )
        run.write_table("OUTPUT", schemas.ZONES, zone_rows, crs)
        run.write_table("BOUNDARIES", schemas.BOUNDARIES, boundary_rows, crs)
        run.results["N_ZONES"] = len(zones)
