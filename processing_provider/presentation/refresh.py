"""Changing a survey's files under the projects that show them. Main thread only."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from qgis.core import QgsDataProvider, QgsMapLayer, QgsProject, QgsRasterLayer

from ..storage.survey_folder import source_of
from .contents import Entry
from .legends import refresh_legends
from .loading import save_style
from .survey_project import add_missing, has_our_style, layers_of, saved_entries


@contextmanager
def refreshed(projects: Sequence[QgsProject], folder: Path) -> Iterator[None]:
    """Replace the files inside the block. Styles follow the data, unless they are the user's."""
    before = saved_entries(folder)
    shown = [layers_of(project, folder, before) for project in projects]
    ours = [
        {m.id() for e, m in found.items() if _follows_data(e) and has_our_style(m, e, folder)}
        for found in shown
    ]
    rasters = {folder.resolve() / f"{entry.name}.tif" for entry in before if entry.is_raster}
    held = [
        m
        for p in projects
        for m in p.mapLayers().values()
        if isinstance(m, QgsRasterLayer) and source_of(m)[0] in rasters
    ]
    with _let_go(held):
        yield
    after = saved_entries(folder)
    known = {(entry.name, entry.band) for entry in before}
    for project, earlier, unchanged in zip(projects, shown, ours):
        project.removeMapLayers([m.id() for m in earlier.values() if not m.isValid()])
        new = [entry for entry in after if (entry.name, entry.band) not in known] if earlier else []
        present = add_missing(project, folder, new, after)
        for entry, map_layer in present.items():
            map_layer.reload()
            if map_layer.id() in unchanged:
                entry.style(map_layer)
            map_layer.triggerRepaint()
        refresh_legends(project.layoutManager().printLayouts())
    for entry in after:
        if entry.leads and (_follows_data(entry) or (entry.name, entry.band) not in known):
            map_layer = entry.open(folder)
            entry.style(map_layer)
            save_style(map_layer)


def _follows_data(entry: Entry) -> bool:
    return entry.is_raster or entry.name == "zones"


@contextmanager
def _let_go(rasters: Sequence[QgsMapLayer]) -> Iterator[None]:
    """Windows will not replace an open file, and elsewhere the layer would keep the old one."""
    sources = [(m, m.source(), m.renderer().clone() if m.renderer() else None) for m in rasters]
    options = QgsDataProvider.ProviderOptions()
    for map_layer in rasters:
        map_layer.setDataSource(_PLACEHOLDER, map_layer.name(), "gdal", options)
    try:
        yield
    finally:
        for map_layer, source, renderer in sources:
            map_layer.setDataSource(source, map_layer.name(), "gdal", options)
            if renderer and map_layer.isValid():
                map_layer.setRenderer(renderer)


_PLACEHOLDER = (
    '<VRTDataset rasterXSize="1" rasterYSize="1"><SRS>EPSG:4326</SRS>'
    '<VRTRasterBand dataType="Float32" band="1"/></VRTDataset>'
)
