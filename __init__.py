"""VES Mapper: resistivity soundings to maps, in QGIS."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .plugin import VesMapperPlugin


def classFactory(iface: QgisInterface | None) -> VesMapperPlugin:
    """QGIS's entry point. The import waits until here so that `core` works without QGIS."""
    from .plugin import VesMapperPlugin

    return VesMapperPlugin(iface)
