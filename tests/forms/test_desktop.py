import json
import os
import subprocess
from pathlib import Path

from support import EXAMPLE

from ves_mapper.processing_provider.provider import ALGORITHMS


def test_the_menu_opens_every_algorithm_and_the_main_job_fills_the_window(
    installed_profile, tmp_path
):
    environment = {
        **os.environ,
        "PATH": os.defpath,
        "QT_QPA_PLATFORM": "xcb",
        "SESSION_FOLDER": str(tmp_path),
        "SESSION_FILES": str(EXAMPLE / "survey"),
    }
    qgis = ["qgis", "--nologo", "--noversioncheck", "--profiles-path", str(installed_profile)]
    script = Path(__file__).with_name("desktop_session.py")
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24"]
    subprocess.run(
        [*screen, "timeout", "150", *qgis, "--code", str(script)], env=environment, check=True
    )

    report = json.loads((tmp_path / "report.json").read_text())
    assert "error" not in report, report["error"]
    assert report["opened"] == [f"ves:{kind.NAME}" for kind in ALGORITHMS]
    assert report["succeeded"]
    assert report["groups"][:3] == ["Survey", "Structure", "Basement"]
    assert report["basement"] == [
        "Basement at stations",
        "Depth contours",
        "Standard error of the depth",
        "Depth to basement",
    ]
    assert report["drawn"][-1] == "Depth to basement"
    assert report["crs"] == "EPSG:32637"
    assert (report["menus_left"], report["provider_left"]) == (0, False)
