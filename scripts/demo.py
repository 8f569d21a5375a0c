"""Map a survey with no window, leave a PNG of each map and sounding, and write its report."""

from __future__ import annotations

import argparse
import glob
import os
import sys
from pathlib import Path
from typing import Any

from checkout import ROOT, running_qgis


def field_files(words: list[str]) -> list[str]:
    """Expand patterns, and mend paths with spaces that `make` or a shell has split."""
    files: list[str] = []
    while words:
        spans = (" ".join(words[:n]) for n in range(min(len(words), 8), 0, -1))
        text = next((span for span in spans if os.path.exists(span) or glob.glob(span)), words[0])
        files += [text] if os.path.exists(text) else sorted(glob.glob(text)) or [text]
        count = next(n for n in range(1, len(words) + 1) if " ".join(words[:n]) == text)
        words = words[count:]
    return [os.path.abspath(file) for file in files]


def run(parameters: dict[str, Any]) -> int:
    import processing
    from qgis.core import QgsProcessingException, QgsProcessingFeedback

    class Console(QgsProcessingFeedback):
        def setProgressText(self, text: str) -> None:
            print(f"\n{text}", flush=True)

        def pushInfo(self, info: str) -> None:
            if not info.startswith("Results: "):  # Processing's own dump of the outputs
                print(f"  {info}", flush=True)

        def pushWarning(self, warning: str) -> None:
            print(f"  Warning: {warning}", flush=True)

    try:
        survey = processing.run("ves:mapsurvey", parameters, feedback=Console())
        Console().setProgressText("Write the report")
        report = {"INPUT": survey["SURVEY"], "OUTPUT": survey["OUTPUT"]}
        processing.run("ves:report", report, feedback=Console())
    except QgsProcessingException as error:
        print(f"\nError: {error}", file=sys.stderr)
        return 1
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="*", help="field files or folders; none runs the synthetic example"
    )
    parser.add_argument("--out", default="demo-output", help="the survey folder")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="any other parameter"
    )
    arguments = parser.parse_args()
    settings = dict(setting.partition("=")[::2] for setting in arguments.set)
    parameters = {
        "FILES": field_files(arguments.files) or [str(ROOT / "examples" / "survey")],
        "OUTPUT": str(Path(arguments.out).resolve()),
        "TITLE": "" if arguments.files else "Synthetic example survey",
        "PICTURES": True,
        "LOAD": False,
        **{name: value for name, value in settings.items() if value},
    }
    with running_qgis():
        return run(parameters)


if __name__ == "__main__":
    sys.exit(main())
