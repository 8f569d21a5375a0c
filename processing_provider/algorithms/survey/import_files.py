"""ves:import"""

from __future__ import annotations

from typing import ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.forward.electrodes import POLE_DIPOLE, SCHLUMBERGER, WENNER
from ....core.reading.files import read_files
from ....core.reporter import counted
from ... import parameters as p
from ...algorithm import SURVEY, VesAlgorithm
from ...run import Run
from ...storage.schemas import survey as schemas

_ARRAYS = {
    "As the files say": None,
    "Schlumberger": SCHLUMBERGER,
    "Wenner": WENNER,
    "Half-Schlumberger (pole-dipole)": POLE_DIPOLE,
}
_DECIMAL_MARKS = {"As the files show": None, "Point": ".", "Comma": ","}


class ImportFiles(VesAlgorithm):
    NAME = "import"
    TITLE = "Import field files"
    GROUP = SURVEY
    HELP = (
        "Reads soundings and profiling lines from CSV and text tables into one table of readings.",
        "A table may have a row per reading, a column per station, or hold a single station. MN "
        "and coordinates are optional, and a table of station positions may be among the files.",
        "The log says what each column was taken for. A bad reading is kept, switched off and "
        "explained in its note. A file that cannot be read is named, and the rest go on.",
    )
    NUMBERS: ClassVar = {
        "N_READINGS": "Readings",
        "N_STATIONS": "Stations",
        "N_UNREAD": "Files not read",
    }

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.files(
                "FILES",
                "Field files",
                "CSV, TXT or DAT tables with headings such as station, AB/2, MN/2 and rhoa.",
            ),
            p.advanced(
                p.choice(
                    "ARRAY",
                    "Array",
                    "For files that do not name their array. Otherwise a column AB/2, or no "
                    "heading, means Schlumberger; a means Wenner; and AO half-Schlumberger.",
                    _ARRAYS,
                )
            ),
            p.advanced(
                p.choice(
                    "DECIMAL_MARK",
                    "Decimal mark",
                    "Needed only where nothing in a file tells whether 1,250 is above a thousand.",
                    _DECIMAL_MARKS,
                )
            ),
            p.advanced(
                p.text(
                    "ENCODING",
                    "Text encoding",
                    "For files that are not Unicode, such as cp1251 for Russian. Empty means "
                    "cp1252.",
                )
            ),
            p.table_output(
                "OUTPUT", "Readings", "A row per measurement, in metres and ohm-m.", p.TABLE
            ),
        ]

    def work(self, run: Run) -> None:
        imported = read_files(
            run.files("FILES"),
            array=run.choice("ARRAY", _ARRAYS),
            decimal_mark=run.choice("DECIMAL_MARK", _DECIMAL_MARKS),
            encoding=run.text("ENCODING") or None,
            reporter=run.reporter.part(0, 0.7),
        )
        readings = imported.readings
        n_stations = len({reading.key for reading in readings})
        run.reporter.info(
            f"{counted(len(readings), 'reading')} at {counted(n_stations, 'station')}."
        )

        run.reporter.progress(0.7)
        run.write_table("OUTPUT", schemas.READINGS, ((None, vars(r)) for r in readings), None)
        run.results.update(
            N_READINGS=len(readings), N_STATIONS=n_stations, N_UNREAD=len(imported.failures)
        )
