"""The plugin as installed in a profile, and the demo, each in a process of its own."""

import json
import os
import shutil
import subprocess
import sys

from qgis_support import rows
from support import DATA, ROOT


def test_qgis_process_runs_the_main_job(small_survey, tmp_path, installed_profile):
    # Debian 12's launcher script is broken; the program behind it works.
    program = shutil.which("qgis_process.bin") or "qgis_process"
    environment = {
        **os.environ,
        "QGIS_CUSTOM_CONFIG_PATH": str(installed_profile),
        "PATH": os.defpath,
    }
    files = [f"--FILES={path}" for path in small_survey]
    command = [program, "--json", "run", "ves:mapsurvey", *files, f"--OUTPUT={tmp_path / 'out'}"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["results"]["N_FAULTS"] == 1
    assert len(rows(tmp_path / "out", "models")) == 9


def test_the_demo_takes_the_users_files_even_with_spaces_in_their_names(tmp_path):
    shutil.copy(DATA / "table_xvi_profile.csv", tmp_path / "my soundings.csv")
    command = ["make", "demo", "PACKAGES=", f"PYTHON={sys.executable}", f"OUT={tmp_path}/out"]
    done = subprocess.run(
        [*command, f"FILES={tmp_path}/my soundings.csv"], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert len(list((tmp_path / "out" / "soundings").glob("*.png"))) == 5
    failed = subprocess.run([*command, "FILES=gone.csv"], cwd=ROOT, capture_output=True, text=True)
    assert failed.returncode != 0
    assert "gone.csv: there is no such file" in failed.stderr and "Traceback" not in failed.stderr
