"""Run inside the QGIS window by test_desktop.py: use the menu as a user would, and report back."""

import json
import os
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtWidgets import QApplication

FOLDER = Path(os.environ["SESSION_FOLDER"])
window = utils.iface.mainWindow()
report = {}


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def our_menus():
    return [action.menu() for action in window.menuBar().actions() if action.text() == "VES Mapper"]


def use_dialog():
    dialog = next(
        w for w in QApplication.topLevelWidgets() if w.isVisible() and hasattr(w, "runAlgorithm")
    )
    name = dialog.algorithm().name()
    report.setdefault("opened", []).append(dialog.algorithm().id())
    if name == "mapsurvey":
        dialog.setParameters(
            {"FILES": [os.environ["SESSION_FILES"]], "OUTPUT": str(FOLDER / "survey")}
        )
    dialog.grab().save(str(FOLDER / f"{name}.png"))
    if name == "mapsurvey":
        finished = []
        dialog.algorithmFinished.connect(lambda ok, _: finished.append(ok))
        dialog.runButton().click()
        while not finished:
            pause(100)
        pause(500)
        report["succeeded"] = finished[0]
        dialog.grab().save(str(FOLDER / "log.png"))
    dialog.close()


def guarded(function):
    try:
        function()
    except Exception:
        finish(error=traceback.format_exc())


def finish(**more):
    (FOLDER / "report.json").write_text(json.dumps({**report, **more}))
    os._exit(0)


def session():
    window.resize(1366, 768)
    (menu,) = our_menus()
    for action in menu.actions():
        if not action.isSeparator():
            timer = QTimer()
            timer.setSingleShot(True)
            timer.timeout.connect(lambda: guarded(use_dialog))
            timer.start(300)
            action.trigger()
            pause(50)
    (survey,) = QgsProject.instance().layerTreeRoot().children()
    report["groups"] = [group.name() for group in survey.children()]
    report["basement"] = [node.name() for node in survey.findGroup("Basement").children()]
    report["drawn"] = [map_layer.name() for map_layer in utils.iface.mapCanvas().layers()]
    report["crs"] = QgsProject.instance().crs().authid()
    pause(1500)
    window.grab().save(str(FOLDER / "window.png"))
    utils.unloadPlugin("ves_mapper")
    provider = QgsApplication.processingRegistry().providerById("ves")
    finish(menus_left=len(our_menus()), provider_left=provider is not None)


QTimer.singleShot(500, lambda: guarded(session))
