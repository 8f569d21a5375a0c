"""The VES Mapper menu and toolbar. Each form is imported when it is first opened."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

from qgis.gui import QgisInterface
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QMenu

from ..processing_provider.algorithm import VesAlgorithm, icon_path
from ..processing_provider.provider import ALGORITHMS
from ..translation import tr
from .running import TITLE, can_run, open_dialog, open_model

if TYPE_CHECKING:
    from .editor.dock import SoundingEditor
    from .importing.dialog import ImportDialog
    from .manual import Manual


class VesMenu:
    """The ways in, and under them the steps in the order of the work."""

    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.editor: SoundingEditor | None = None
        self.importer: ImportDialog | None = None
        self.manual: Manual | None = None
        bar = iface.mainWindow().menuBar()
        self._menu = menu = QMenu(TITLE, bar)
        menu.setObjectName("vesMapperMenu")
        main_job, *steps = (kind() for kind in ALGORITHMS)

        self._add(menu, "example", tr("Open the example survey"), self._open_example)
        menu.addSeparator()
        tools = [
            self._add(menu, "preview", tr("Check field files and map them…"), self._open_importer),
            self._add_algorithm(menu, main_job),
            self._add(menu, "editor", tr("Sounding editor"), self._open_editor),
        ]
        menu.addSeparator()
        for group, algorithms in groupby(steps, VesAlgorithm.group):
            members = list(algorithms)
            parent = menu.addMenu(members[0].icon(), group) if len(members) > 1 else menu
            for algorithm in members:
                self._add_algorithm(parent, algorithm)
        menu.addSeparator()
        self._add(menu, "model", tr("Open the batch model"), open_model)
        action = menu.addAction(QIcon(icon_path("help")), tr("Help"))
        action.setObjectName("ves_help")
        action.triggered.connect(self._open_manual)

        bar.insertMenu(iface.firstRightStandardMenu().menuAction(), menu)
        self._toolbar = iface.addToolBar(TITLE)
        self._toolbar.setObjectName("vesMapperToolbar")
        self._toolbar.addActions(tools)

    def remove(self) -> None:
        if self.editor is not None:
            self.editor.remove()
        window = self._iface.mainWindow()
        window.removeToolBar(self._toolbar)
        window.menuBar().removeAction(self._menu.menuAction())
        for widget in (self.importer, self.manual, self._toolbar, self._menu):
            if widget is not None:
                widget.close()
                widget.deleteLater()

    def _add(self, menu: QMenu, name: str, text: str, use: Callable[[], object]) -> QAction:
        action = menu.addAction(QIcon(icon_path(name)), text)
        action.setObjectName(f"ves_{name}")
        action.triggered.connect(lambda: can_run(self._iface) and use())
        return action

    def _add_algorithm(self, menu: QMenu, algorithm: VesAlgorithm) -> QAction:
        return self._add(
            menu,
            algorithm.NAME,
            f"{algorithm.displayName()}…",
            partial(open_dialog, algorithm.NAME),
        )

    def _open_example(self) -> None:
        from .example import open_example

        open_example(self._iface)

    def _open_importer(self) -> None:
        from .importing.dialog import ImportDialog

        self.importer = self.importer or ImportDialog(self._iface.mainWindow())
        self.importer.show()
        self.importer.raise_()

    def _open_editor(self) -> None:
        from .editor.dock import SoundingEditor

        self.editor = self.editor or SoundingEditor(self._iface)
        self.editor.open()

    def _open_manual(self) -> None:
        from .manual import Manual

        self.manual = self.manual or Manual(self._iface.mainWindow())
        self.manual.show()
        self.manual.raise_()
