"""The survey's own QGIS project. Main thread only."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    QgsCoordinateTransform,
    QgsMapLayer,
    QgsProject,
    QgsReferencedRectangle,
)

from ...core.errors import VesError
from ...core.reporter import Reporter
from ..storage.survey_folder import MAPS, PROJECT
from .contents import Entry, survey_sheets
from .layouts import build_layout, export_png
from .loading import add_to_tree, save_style


def write_project(
    folder: Path, title: str, entries: Sequence[Entry], pictures: bool, reporter: Reporter
) -> None:
    """Its paths are relative, so the folder can be moved. Each file also gets its style."""
    project = QgsProject()
    try:
        project.setTitle(title)
        map_layers = {entry: project.addMapLayer(entry.open(folder), False) for entry in entries}
        for entry, map_layer in map_layers.items():
            entry.style(map_layer)
            if entry.leads:
                save_style(map_layer)
            add_to_tree(project.layerTreeRoot(), map_layer, entry, entries)
        drawn = [map_layer for map_layer in map_layers.values() if map_layer.isSpatial()]
        if drawn:
            # Zones outline the soundings less any stray, which would shrink the map to a dot.
            outlines = [m for e, m in map_layers.items() if e.name in ("zones", "segments")]
            _frame(project, outlines if any(e.name == "zones" for e in entries) else drawn)
            for sheet in survey_sheets(list(entries)):
                reporter.progress(0.95)
                layout = build_layout(
                    project, sheet, [map_layers[entry] for entry in sheet.entries]
                )
                project.layoutManager().addLayout(layout)
                if pictures:
                    export_png(layout, folder / MAPS / f"{sheet.file_stem}.png")
        if not project.write(str(folder / PROJECT)):
            raise VesError(f"{PROJECT} could not be saved: {project.error()}")
    finally:
        project.clear()  # closes the files, which are about to be moved


def _frame(project: QgsProject, map_layers: list[QgsMapLayer]) -> None:
    """Open on the whole survey, in the CRS that its maps were made in."""
    crs = next((m.crs() for m in map_layers if not m.crs().isGeographic()), map_layers[0].crs())
    project.setCrs(crs)
    extent, *others = (
        QgsCoordinateTransform(m.crs(), crs, project).transformBoundingBox(m.extent())
        for m in map_layers
    )
    for other in others:
        extent.combineExtentWith(other)
    extent.grow(
        0.05 * max(extent.width(), extent.height()) or (1e-3 if crs.isGeographic() else 100)
    )
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(extent, crs))
