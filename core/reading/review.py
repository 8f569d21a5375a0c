"""Telling the user how a table was understood, and what in it looks wrong."""

from __future__ import annotations

import re

from ..errors import VesError
from ..readings import Reading, by_station
from ..reporter import Reporter, counted, listed
from .columns import NOT_A_NUMBER, Columns, Shape
from .rows import Origin
from .vocabulary import SPACINGS, Meaning

_WORDS = re.compile(r"[^0-9]{4,}")
_ROWS_NAMED = 20
_RESTART_ROWS = 3


def check_restarts(columns: Columns, readings: list[Reading], reporter: Reporter) -> None:
    """A curve that starts again is a repeat, or another station under the same name."""
    for key, group in by_station(readings).items():
        spreads = [(r.spacing, r.mn2, r.azimuth) for r in group]
        start = spreads[:_RESTART_ROWS]
        later = range(_RESTART_ROWS, len(group)) if len(set(start)) == _RESTART_ROWS else ()
        again = next((i for i in later if spreads[i : i + _RESTART_ROWS] == start), None)
        if again is None:
            continue
        if not columns.has(Meaning.STATION) and columns.shape is Shape.ROW_PER_READING:
            row = str(group[again].source).rpartition(", ")[2]
            raise VesError(
                f"{row}: the spacings start again, and no column names the stations. Add one "
                "headed 'station'"
            )
        reporter.warn(
            f"{group[again].source}: the spacings of {key} start again, and are fitted as one "
            "curve. If this is another station, rename it."
        )


def report_table(
    origin: Origin, columns: Columns, readings: list[Reading], reporter: Reporter
) -> None:
    name, table = origin.file_name, columns.table
    stations = counted(len({reading.key for reading in readings}), "station")
    arrays = listed(sorted({reading.array or "no spacing given" for reading in readings}))
    found = (
        stations
        if columns.shape is Shape.POSITIONS
        else f"{stations}, {counted(len(readings), 'reading')}, {arrays}"
    )
    reporter.info(f"{name}: {columns.shape.value}; {found}. Read {columns.describe()}.")
    if not table.has_header:
        reporter.warn(
            f"{name} has no headings. Its columns were read as "
            f"{listed(heading.text for heading in table.headings)} ({arrays}); add headings if "
            "they are not."
        )
    elif columns.first(*SPACINGS) is Meaning.SPACING and not (
        origin.array or columns.has(Meaning.ARRAY)
    ):
        reporter.warn(
            f"{name} does not name its array and was read as {arrays}. Set 'Array' if it is not."
        )
    if columns.station_headings:
        _report_station_columns(name, columns, reporter)
    for row in table.remarks[:_ROWS_NAMED]:
        tell = reporter.warn if row.number < table.rows[-1].number else reporter.info
        tell(
            f"{name}, row {row.number}: '{' '.join(row.cells).strip()[:60]}' is no reading; "
            "skipped."
        )
    if rest := table.remarks[_ROWS_NAMED:]:
        reporter.warn(
            f"{name}: also skipped, being no readings: row {listed(r.number for r in rest)}."
        )
    flagged = [r for r in readings if not r.used or NOT_A_NUMBER in (r.note or "")]
    for reading in flagged[:_ROWS_NAMED]:
        outcome = "" if reading.used else "; reading not used"
        reporter.warn(f"{reading.source}: {reading.note or 'switched off'}{outcome}.")
    if len(flagged) > _ROWS_NAMED:
        reporter.warn(
            f"{name}: {len(flagged) - _ROWS_NAMED:,} more such rows; see the field 'note'."
        )


def _report_station_columns(file_name: str, columns: Columns, reporter: Reporter) -> None:
    stations = columns.station_headings
    # A word, or any heading beside a geometric factor, is as likely some other quantity.
    doubtful = [h.text for h in stations if _WORDS.fullmatch(h.text) or columns.has(Meaning.K)]
    if doubtful:
        reporter.warn(
            f"{file_name}: the columns {listed(doubtful)} were taken as stations' apparent "
            "resistivities. If they are not, head the apparent resistivity 'rhoa'."
        )
    empty = [h.text for h in columns.headings if h.text and not h.meaning and h not in stations]
    if empty:
        reporter.warn(f"{file_name}: no numbers under {listed(empty)}, so no such station.")
