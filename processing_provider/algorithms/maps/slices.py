"""ves:slices"""

from __future__ import annotations

from typing import ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.reporter import listed
from ... import parameters as p
from ...algorithm import MAPS, VesAlgorithm
from ...run import Run
from ...storage.schemas.maps import SLICES
from ...storage.sites import read_sites


class MapSlices(VesAlgorithm):
    NAME = "slices"
    TITLE = "Resistivity slices"
    GROUP = MAPS
    HELP = (
        "Maps the true resistivity at chosen depths, interpolated in logarithms between the "
        "stations.",
        "The raster has a named band per depth, and opens on the first; choose another under "
        "Symbology. It is blank far from the stations, and where the soundings do not see so deep.",
    )
    NUMBERS: ClassVar = {"N_SLICES": "Slices"}

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.layers_input(),
            p.text(
                "DEPTHS",
                "Depths of the slices in metres",
                "Below ground, such as 5, 10, 20. Empty takes up to five round depths that suit "
                "the models.",
            ),
            p.cell_size(),
            p.raster_output("OUTPUT", "Resistivity slices", "In ohm-m, a band per depth."),
        ]

    def work(self, run: Run) -> None:
        from ....core.mapping.slices import depth_slices, parse_depths

        depths = parse_depths(run.text("DEPTHS"))
        sites, crs = read_sites(run)
        slices = depth_slices(sites, depths, run.number("CELL_SIZE"), run.reporter)

        bands = [(f"{item.depth:g} m", item.surface) for item in slices]
        run.reporter.info(f"Slices at {listed(name for name, _ in bands)}.")
        run.write_raster("OUTPUT", SLICES, bands, crs)
        run.results["N_SLICES"] = len(bands)
