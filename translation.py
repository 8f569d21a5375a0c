"""The interface's words in the user's language. `make translation LOCALE=fr` starts a new one."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator

CONTEXT = "VesMapper"
FOLDER = Path(__file__).resolve().parent / "i18n"


def tr(text: str) -> str:
    # PyQt 5 takes only ASCII from a str.
    return str(QCoreApplication.translate(CONTEXT, text.encode()))


def install_translator() -> QTranslator | None:
    """None where there is no translation for QGIS's language. Keep hold of it."""
    translator = QTranslator()
    if not translator.load(QLocale(QgsApplication.locale()), "ves_mapper", "_", str(FOLDER)):
        return None
    QCoreApplication.installTranslator(translator)
    return translator
