"""Models, from any layer that has the fields of a layers table."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsCoordinateReferenceSystem

from ...core.inversion.invert import POOR_FIT
from ...core.names import StationKey
from ...core.survey.stations import Station
from .inputs import named_records
from .schemas.soundings import LAYERS

if TYPE_CHECKING:
    from ...core.mapping.sites import Site
    from ..run import Run


def read_sites(run: Run) -> tuple[list[Site], QgsCoordinateReferenceSystem | None]:
    """The models of a layers table, and the metric CRS that their points have been put in."""
    from ...core.mapping.sites import LayerRow, assemble_sites
    from ..projection import in_metres

    table = run.table("INPUT")
    table.require(("station", "layer", "rho", "thickness"), "Invert soundings")
    records = named_records(run, table, LAYERS)
    points, crs = in_metres([record.point for record in records], table.crs, run)
    rows = []
    for record, point in zip(records, points):
        v = record.values
        station = Station(
            StationKey(v["line"] or "", v["station"]), point, v["chainage"], v["elev"]
        )
        limits = v["top_lo"], v["top_hi"], v["doi"]
        rows.append(
            LayerRow(
                station, v["layer"], v["rho"], v["thickness"], *limits, v["status"] == POOR_FIT
            )
        )
    return assemble_sites(rows, run.reporter), crs
