"""The figures in the manual: `make bench`, or `make bench ONLY=inversion`.

Each module here has a `main(scratch)`, and gets a process of its own so that its peak memory is
its own.
"""

import importlib
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
sys.path[:1] = [str(HERE.parent), str(HERE.parents[1] / "scripts")]
from checkout import running_qgis


def measure(name):
    with running_qgis(), tempfile.TemporaryDirectory() as scratch:
        importlib.import_module(f"benchmarks.{name}").main(Path(scratch))


if sys.argv[1:]:
    measure(sys.argv[1])
else:
    for module in sorted(HERE.glob("[!_]*.py")):
        subprocess.run([sys.executable, __file__, module.stem], check=True)
