"""How long QGIS takes to load and start the plugin."""

import time

from desktop import FOLDER, run
from qgis import utils


def measure():
    start = time.perf_counter()
    assert utils.loadPlugin("ves_mapper") and utils.startPlugin("ves_mapper")
    milliseconds = 1000 * (time.perf_counter() - start)
    (FOLDER / "timing.txt").write_text(f"Loading the plugin: {milliseconds:.0f} ms")


run(measure)
