"""The demo, in a process of its own."""

import shutil
import subprocess
import sys

from support import DATA, ROOT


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
