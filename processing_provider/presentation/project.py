"""The survey's own QGIS project. Main thread only."""

from __future__ import annotations

import zipfile
from collections.abc import Mapping, Sequence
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
        if any(map_layer.isSpatial() for map_layer in map_layers.values()):
            frame_survey(project, map_layers)
            for sheet in survey_sheets(list(entries)):
                reporter.progress(0.95)
                layout = build_layout(
                    project, sheet, [map_layers[entry] for entry in sheet.entries]
                )
                project.layoutManager().addLayout(layout)
                if pictures:
                    export_png(layout, folder / MAPS / f"{sheet.file_stem}.png")
        _write(project, folder / PROJECT)
    finally:
        project.clear()  # closes the files, which are about to be moved


def save_project(project: QgsProject, folder: Path) -> None:
    """Over survey.qgz, but only once it is whole. Written beside it, its relative paths hold."""
    new = folder / f".new-{PROJECT}"
    try:
        _write(project, new)
        new.replace(folder / PROJECT)
    finally:
        new.unlink(missing_ok=True)


def _write(project: QgsProject, path: Path) -> None:
    if not project.write(str(path)) or not zipfile.is_zipfile(path):
        raise VesError(f"{PROJECT} could not be saved. Check the free space on the disk.")


def frame_survey(project: QgsProject, by_entry: Mapping[Entry, QgsMapLayer]) -> None:
    """Open on the whole survey, in the CRS that its maps were made in."""
    map_layers = [m for m in by_entry.values() if m.isSpatial()]
    if any(entry.name == "zones" for entry in by_entry):
        # Zones outline the soundings less any stray, which would shrink the map to a dot.
        map_layers = [m for entry, m in by_entry.items() if entry.name in ("zones", "segments")]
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
