"""Write the plugin's zip, as QGIS's plugin repository wants it, into a folder (dist by default)."""

from __future__ import annotations

import configparser
import sys
import zipfile
from pathlib import Path

from checkout import PACKAGE, ROOT

# No tests or scripts: the repository's scanner refuses what they rightly contain.
_CONTENTS = (
    "*.py",
    "metadata.txt",
    "LICENSE",
    "README.md",
    "core/**/*.py",
    "forms/**/*.py",
    "processing_provider/**/*.py",
    "icons/*.svg",
    "i18n/*.qm",
    "models/*.model3",
    "docs/*.md",
    "docs/images/*.png",
    "examples/*.csv",
    "examples/survey/*",
)


def write_zip(folder: Path) -> Path:
    """The same files always give the same bytes."""
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{PACKAGE}-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for file in sorted(file for pattern in _CONTENTS for file in ROOT.glob(pattern)):
            member = zipfile.ZipInfo(f"{PACKAGE}/{file.relative_to(ROOT).as_posix()}")
            member.external_attr = 0o100644 << 16
            archive.writestr(member, file.read_bytes(), zipfile.ZIP_DEFLATED)
    return path


if __name__ == "__main__":
    print(write_zip(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist"))
