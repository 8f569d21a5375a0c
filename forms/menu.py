"""The VES Mapper menu and toolbar button."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsApplication
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QMenu

from ..processing_provider.provider import ALGORITHMS, PROVIDER_ID

_TITLE = "VES Mapper"


class VesMenu:
    """The main job, and under it the steps in the order of the work."""

    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        bar = iface.mainWindow().menuBar()
        self._menu = QMenu(_TITLE, bar)
        self._menu.setObjectName("vesMapperMenu")
        for kind in ALGORITHMS:
            algorithm = kind()
            action = self._menu.addAction(algorithm.icon(), f"{algorithm.displayName()}…")
            action.setObjectName(f"ves_{algorithm.name()}")
            action.triggered.connect(partial(self._open, f"{PROVIDER_ID}:{algorithm.name()}"))
        self._main_action, first_step = self._menu.actions()[:2]
        self._menu.insertSeparator(first_step)
        bar.insertMenu(iface.firstRightStandardMenu().menuAction(), self._menu)
        iface.addToolBarIcon(self._main_action)

    def remove(self) -> None:
        self._iface.removeToolBarIcon(self._main_action)
        self._iface.mainWindow().menuBar().removeAction(self._menu.menuAction())
        self._menu.deleteLater()

    def _open(self, algorithm_id: str, _checked: bool = False) -> None:
        import processing
        from qgis.utils import isPluginLoaded

        runnable, reason = (
            QgsApplication.processingRegistry().algorithmById(algorithm_id).canExecute()
        )
        if not isPluginLoaded("processing"):
            runnable, reason = (
                False,
                "Switch on 'Processing' under Plugins ▸ Manage and Install Plugins.",
            )
        if runnable:
            processing.execAlgorithmDialog(algorithm_id)
        else:
            self._iface.messageBar().pushWarning(_TITLE, reason)
