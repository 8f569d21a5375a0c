"""The editor's place in QGIS: its survey, its map tool, saving, and updating the maps."""

from __future__ import annotations

import html
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface, QgsDockWidget
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QDialog

from ...core.errors import VesError
from ...core.inversion.terms import POOR_FIT
from ...core.reporter import listed
from ...processing_provider.presentation.survey_project import open_surveys
from ...translation import tr
from ..running import TITLE, run_in_dialog
from .commands import Commands
from .map_link import StationTool
from .panel import Panel
from .session import Session

_WIDTH = 450


class SoundingEditor(QgsDockWidget):
    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(tr("Sounding editor"), iface.mainWindow())
        self.setObjectName("vesSoundingEditor")
        self._iface = iface
        self.session: Session | None = None
        self._paths: list[Path] = []
        self.panel = Panel()
        self.setWidget(self.panel)
        self.commands = commands = Commands(self.panel)
        self.tool = StationTool(iface.mapCanvas())
        pick = commands.add(
            self.panel.going,
            "pick",
            "mActionSelect",
            tr("Pick a station on the map"),
            lambda _: self._take_map(),
        )
        pick.setCheckable(True)
        self.tool.setAction(pick)
        commands.add(
            self.panel.going,
            "save",
            "mActionFileSave",
            tr("Save every edited station"),
            self._save,
            "Ctrl+S",
            tr("Save"),
        )
        commands.add(
            self.panel.editing,
            "update",
            "updatemaps",
            tr("Save, and redraw the survey's maps from its models"),
            self._update_maps,
            text=tr("Update maps"),
        )
        for bar in (self.panel.going, self.panel.editing):
            bar.setIconSize(iface.iconSize(True))
        self.tool.picked.connect(commands.guarded(commands.go_to))
        commands.station_shown.connect(self._station_shown)
        self.panel.surveys.activated.connect(lambda index: self._use(self._paths[index]))
        self.closed.connect(self._let_go_of_map)

        # A project's layers come and go one by one, so look once they have settled.
        self._settled = QTimer(self)
        self._settled.setSingleShot(True)
        self._settled.timeout.connect(self._find_surveys)
        QgsProject.instance().layersAdded.connect(self._layers_changed)
        QgsProject.instance().layersRemoved.connect(self._layers_changed)
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self)
        iface.mainWindow().resizeDocks([self], [_WIDTH], Qt.Orientation.Horizontal)
        self._use(None)

    def open(self) -> None:
        self.setUserVisible(True)
        self._find_surveys()
        self._take_map()

    def remove(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._layers_changed)
        QgsProject.instance().layersRemoved.disconnect(self._layers_changed)
        self._settled.stop()
        self.closed.disconnect(self._let_go_of_map)
        self._use(None)
        self.tool.remove()
        self._iface.removeDockWidget(self)
        self.deleteLater()

    def _layers_changed(self) -> None:
        self._settled.start(0)

    def _find_surveys(self) -> None:
        self._paths = list(open_surveys(QgsProject.instance()))
        current = self.session.survey.path if self.session else None
        if current not in self._paths:
            current = next(iter(self._paths), None)
            self._use(current)
            if self.session and self.isVisible():
                self._take_map()
        self.panel.surveys.clear()
        self.panel.surveys.addItems(str(path.parent) for path in self._paths)
        self.panel.surveys.setCurrentIndex(self._paths.index(current) if current else -1)
        self.panel.surveys.setVisible(len(self._paths) > 1)

    def _use(self, path: Path | None) -> None:
        if self.session and (unsaved := self.session.unsaved):
            text = tr(
                "The edits to {stations} are not saved in the survey. They will be back when you "
                "next open it in the editor."
            )
            self._warn(text.format(stations=listed(unsaved)))
        self.session, notice = None, ""
        self._let_go_of_map()
        try:
            if path is not None:
                self.session = Session(path)
                restored, stale = self.session.recover()
                if restored:
                    notice = tr("Unsaved edits are back at {stations}.").format(
                        stations=listed(restored)
                    )
                if stale:
                    self._warn(
                        tr(
                            "{stations} had unsaved edits, but the survey no longer has them."
                        ).format(stations=listed(stale))
                    )
        except VesError as error:
            notice = str(error)
        if self.session:
            points = {key: s.point for key, s in self.session.survey.stations.items() if s.point}
            self.tool.use(points, QgsCoordinateReferenceSystem(self.session.survey.crs_wkt))
        self.commands.use(self.session)
        self._station_shown()
        if notice or not self.session:
            self.panel.say(notice)

    def _warn(self, text: str) -> None:
        self._iface.messageBar().pushWarning(TITLE, html.escape(text))

    def _take_map(self) -> None:
        if self.session:
            self._iface.mapCanvas().setMapTool(self.tool)
            self.commands.actions["pick"].setChecked(True)
            self.tool.mark(self.session.key)

    def _let_go_of_map(self) -> None:
        self.tool.mark(None)
        if self._iface.mapCanvas().mapTool() is self.tool:
            self._iface.mapCanvas().unsetMapTool(self.tool)
            self._iface.actionPan().trigger()

    def _station_shown(self) -> None:
        count = len(self.session.unsaved) if self.session else 0
        self.commands.actions["save"].setEnabled(count > 0)
        self.setWindowTitle(
            tr("Sounding editor")
            + (tr(" ({count} not saved)").format(count=count) if count else "")
        )
        if self.session and self.isVisible():
            self.tool.mark(self.session.key, follow=True)

    def _save(self, session: Session) -> None:
        map_layers = open_surveys(QgsProject.instance()).get(session.survey.path, [])
        if busy := [
            m.name() for m in map_layers if isinstance(m, QgsVectorLayer) and m.isEditable()
        ]:
            raise VesError(
                tr("First finish editing the layer {names}. Your edits here are kept.").format(
                    names=listed(busy)
                )
            )
        keys = session.unsaved
        try:
            session.save()
        except VesError as error:
            raise VesError(f"{error} {tr('Your edits are kept.')}") from None
        for map_layer in map_layers:
            map_layer.reload()
            map_layer.triggerRepaint()
        self.commands.relist(session, keys)
        self.panel.say(tr("Saved. The maps show the earlier models until you update them."))
        if poor := [key for key in keys if session.survey.summaries[key]["status"] == POOR_FIT]:
            text = tr(
                "{stations}: saved, but the fit is poor, and by default the maps leave poor fits "
                "out."
            )
            self._warn(text.format(stations=listed(poor)))

    def _update_maps(self, session: Session) -> None:
        if session.unsaved:
            self._save(session)
        self.panel.say("")
        run_in_dialog("updatemaps", {"INPUT": str(session.survey.path)}, _close_if_done)


def _close_if_done(dialog: QDialog, succeeded: bool) -> None:
    if succeeded:
        dialog.close()
