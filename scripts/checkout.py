"""Using the plugin straight from a checkout, whatever its folder is called."""

from __future__ import annotations

import importlib.util
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "ves_mapper"


def import_plugin() -> None:
    """Make the checkout importable as `ves_mapper`."""
    if PACKAGE in sys.modules:
        return
    spec = importlib.util.spec_from_file_location(PACKAGE, ROOT / "__init__.py")
    if spec is None or spec.loader is None:
        raise ImportError(f"{ROOT} is not a Python package")
    sys.modules[PACKAGE] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[PACKAGE])


def start_qgis(profile_folder: str) -> tuple[Any, Any]:
    """Start QGIS with no window, and load the plugin. Keep hold of the two objects returned."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ.setdefault("XDG_RUNTIME_DIR", profile_folder)
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile_folder
    from qgis.core import QgsApplication

    application = QgsApplication([], False)
    application.initQgis()
    sys.path.append(str(Path(QgsApplication.pkgDataPath(), "python", "plugins")))
    from processing.core.Processing import Processing

    Processing.initialize()
    import_plugin()
    plugin = sys.modules[PACKAGE].classFactory(None)
    plugin.initProcessing()
    return application, plugin


@contextmanager
def running_qgis() -> Iterator[Any]:
    """The same, with an empty profile, for as long as the block lasts."""
    with tempfile.TemporaryDirectory() as profile:
        application, plugin = start_qgis(profile)
        yield application
        plugin.unload()
        application.exitQgis()
