"""Registration with QGIS."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsApplication

from .processing_provider.provider import VesProvider
from .translation import install_translator

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .forms.menu import VesMenu


class VesMapperPlugin:
    """`iface` is None in qgis_process, which calls `initProcessing` alone."""

    def __init__(self, iface: QgisInterface | None) -> None:
        self._iface = iface
        self._translator = install_translator()
        self._provider: VesProvider | None = None
        self.menu: VesMenu | None = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = VesProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        from .forms.menu import VesMenu

        self.initProcessing()
        self.menu = VesMenu(self._iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self.menu = self._provider = self._translator = None
