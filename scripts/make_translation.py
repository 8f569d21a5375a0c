"""Write or update i18n/ves_mapper_<locale>.ts, for Qt Linguist to translate and release."""

from __future__ import annotations

import ast
import html
import re
import sys
from pathlib import Path

from checkout import ROOT, running_qgis


def interface_strings() -> list[str]:
    """Those written inside `tr`, and those that the algorithms pass to it. QGIS must be running."""
    from qgis.PyQt.QtCore import QCoreApplication, QTranslator

    from ves_mapper import translation
    from ves_mapper.processing_provider.provider import ALGORITHMS

    found: dict[str, None] = {}

    class Recorder(QTranslator):
        def isEmpty(self) -> bool:
            return False

        def translate(self, context: str, text: str, *_: object) -> None:
            if context == translation.CONTEXT:
                found[text] = None

    recorder = Recorder()
    QCoreApplication.installTranslator(recorder)
    for kind in ALGORITHMS:
        algorithm = kind()
        algorithm.initAlgorithm()
        for words in (algorithm.displayName, algorithm.group, algorithm.shortHelpString):
            words()
    QCoreApplication.removeTranslator(recorder)
    for path in sorted((*ROOT.glob("forms/**/*.py"), *ROOT.glob("processing_provider/**/*.py"))):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr":
                found.update({str(a.value): None for a in node.args if isinstance(a, ast.Constant)})
    return list(found)


def write_catalogue(path: Path, locale: str) -> None:
    """Translations that the file already has are kept."""
    earlier = path.read_text(encoding="utf-8") if path.exists() else ""
    pairs = re.findall(
        r"<source>(.*?)</source>\s*(<translation.*?)\s*</message>", earlier, re.DOTALL
    )
    done = {html.unescape(source): translation for source, translation in pairs}
    unfinished = '<translation type="unfinished"/>'
    messages = "".join(
        f"<message>\n<source>{html.escape(text, quote=False)}</source>\n"
        f"{done.get(text, unfinished)}\n</message>\n"
        for text in interface_strings()
    )
    path.parent.mkdir(exist_ok=True)
    path.write_text(
        f'<?xml version="1.0" encoding="utf-8"?>\n<TS version="2.1" language="{locale}">\n'
        f"<context>\n<name>VesMapper</name>\n{messages}</context>\n</TS>\n",
        encoding="utf-8",
    )


if __name__ == "__main__":
    with running_qgis():
        write_catalogue(ROOT / "i18n" / f"ves_mapper_{sys.argv[1]}.ts", sys.argv[1])
