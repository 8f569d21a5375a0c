"""Rows to readings."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..errors import VesError
from ..forward.electrodes import POLE_DIPOLE, SCHLUMBERGER, SIMPLE_ARRAYS, WENNER
from ..readings import Reading, join_notes
from .columns import NOT_A_NUMBER, Columns, Shape, measure
from .headings import array_named_in
from .implied import with_lines, with_names
from .numbers import is_missing
from .text import Row, cell_at
from .vocabulary import SPACINGS, SWITCHED_OFF, Meaning

_ARRAY_OF_HEADING = {Meaning.A: WENNER, Meaning.AO: POLE_DIPOLE}
_WGS84 = "EPSG:4326"


@dataclass(frozen=True)
class Origin:
    """Where a table came from, and what the user said of it."""

    file_name: str
    stem: str
    array: str | None


def table_readings(columns: Columns, origin: Origin) -> list[Reading]:
    """A reading per value in the table; for a table of positions, one with no value per row."""
    rows = list(_row_readings(columns, origin))
    if columns.shape is Shape.POSITIONS:
        return [reading for _, reading in rows]
    if columns.shape is Shape.COLUMN_PER_STATION:
        readings = list(_column_readings(columns, rows))
    else:
        readings = with_names(
            [_with_value(columns, row, r) for row, r in rows], columns, origin.stem
        )
    readings = with_lines(readings, columns, origin.stem)
    return [
        _checked(reading, needs_spacing=columns.first(*SPACINGS) is not None)
        for reading in readings
    ]


def _row_readings(columns: Columns, origin: Origin) -> Iterator[tuple[Row, Reading]]:
    """Everything but the value. A blank name, line or MN repeats the one above, as on paper."""
    spacing_meaning = columns.first(*SPACINGS)
    mn_meaning = columns.first(Meaning.MN2, Meaning.MN)
    projected = columns.has(Meaning.X) and columns.has(Meaning.Y)
    x_meaning, y_meaning = (
        (Meaning.X, Meaning.Y) if projected else (Meaning.LONGITUDE, Meaning.LATITUDE)
    )
    if projected and not columns.has(Meaning.CRS) and columns.has(Meaning.LONGITUDE):
        x_meaning, y_meaning = Meaning.LONGITUDE, Meaning.LATITUDE  # these need no CRS
    above = Reading("")
    for row in columns.table.rows:
        problems: list[str] = []
        station = columns.text(row, Meaning.STATION) or (above.station if spacing_meaning else "")
        line = columns.text(row, Meaning.LINE) or above.line
        array = _array(columns, row, spacing_meaning, origin)
        spacing = columns.number(row, spacing_meaning, problems)
        if spacing is not None and spacing_meaning is Meaning.AB:
            spacing /= 3 if array == WENNER else 2
        elif spacing is not None and spacing_meaning is Meaning.AB2 and array == WENNER:
            spacing /= 1.5
        mn2 = columns.number(row, mn_meaning, problems)
        if mn2 is not None and mn_meaning is Meaning.MN:
            mn2 /= 2
        if not columns.text(row, mn_meaning) and (station, line) == (above.station, above.line):
            mn2 = above.mn2
        geometry_read = not problems
        x = columns.number(row, x_meaning, problems)
        y = columns.number(row, y_meaning, problems)
        stated_crs = columns.text(row, Meaning.CRS)
        in_degrees = _WGS84 if x_meaning is Meaning.LONGITUDE else None
        above = Reading(
            station=station,
            line=line,
            array=array,
            spacing=spacing,
            mn2=mn2 or None,  # a 0 is how many programs say "not recorded"
            x=x,
            y=y,
            crs=None if x is None else _crs_id(stated_crs) or in_degrees,
            chainage=columns.number(row, Meaning.CHAINAGE, problems),
            elev=columns.number(row, Meaning.ELEVATION, problems),
            azimuth=columns.number(row, Meaning.AZIMUTH, problems),
            error_pct=_error_pct(columns, row, problems),
            used=geometry_read and columns.text(row, Meaning.USED).lower() not in SWITCHED_OFF,
            note=join_notes(*problems, columns.text(row, Meaning.NOTE)),
            source=f"{origin.file_name}, row {row.number}",
        )
        yield row, above


def _crs_id(text: str) -> str | None:
    return f"EPSG:{text}" if text.isdigit() else text or None


def _error_pct(columns: Columns, row: Row, problems: list[str]) -> float | None:
    """Only a column that says it is in per cent: a bare `error` may be a fraction, or ohm-m."""
    if not columns.has(Meaning.ERROR):
        return None
    text = columns.heading(Meaning.ERROR).text.lower()
    in_per_cent = columns.heading(Meaning.ERROR).unit == "%" or "pct" in text
    return columns.number(row, Meaning.ERROR, problems) if in_per_cent else None


def _array(columns: Columns, row: Row, spacing: Meaning | None, origin: Origin) -> str | None:
    stated = columns.text(row, Meaning.ARRAY)
    named = array_named_in(stated) if stated else None
    if stated and named not in SIMPLE_ARRAYS and not origin.array:
        raise VesError(
            f"row {row.number}: the array '{stated}' cannot be imported. Set 'Array' if it is "
            "Schlumberger, Wenner or half-Schlumberger"
        )
    if spacing is Meaning.A and named in (SCHLUMBERGER, POLE_DIPOLE) and not origin.array:
        raise VesError(
            f"row {columns.table.row_number}: 'a' is a Wenner spacing, but the array is {named}. "
            "Head the columns AB/2 and MN"
        )
    if named in SIMPLE_ARRAYS or spacing is None:
        return named or origin.array
    if spacing in _ARRAY_OF_HEADING:
        return _ARRAY_OF_HEADING[spacing]
    if origin.array:
        return origin.array
    if spacing is Meaning.SPACING and array_named_in(origin.stem) in SIMPLE_ARRAYS:
        return array_named_in(origin.stem)
    return SCHLUMBERGER


def _with_value(columns: Columns, row: Row, reading: Reading) -> Reading:
    problems: list[str] = []
    if columns.has(Meaning.RHOA):
        rhoa = columns.number(row, Meaning.RHOA, problems)
    else:
        resistance = _resistance(columns, row, problems)
        factor = _geometric_factor(columns, row, reading, problems)
        rhoa = None if resistance is None or factor is None else resistance * factor
    return replace(reading, rhoa=rhoa, note=join_notes(*problems, reading.note))


def _resistance(columns: Columns, row: Row, problems: list[str]) -> float | None:
    where = f"row {columns.table.row_number}"
    if columns.has(Meaning.RESISTANCE):
        return columns.number(row, Meaning.RESISTANCE, problems)
    if columns.has(Meaning.R):
        raise VesError(
            f"{where}: 'R' may be resistance or apparent resistivity. Head it 'R (ohm)' or 'rhoa'"
        )
    if not columns.has(Meaning.CURRENT):
        raise VesError(f"{where}: there is a voltage but no current. Head that column 'I (mA)'")
    if bool(columns.heading(Meaning.VOLTAGE).unit) != bool(columns.heading(Meaning.CURRENT).unit):
        raise VesError(f"{where}: give both units, as in 'V (mV)' and 'I (mA)'")
    voltage = columns.number(row, Meaning.VOLTAGE, problems)
    current = columns.number(row, Meaning.CURRENT, problems)
    return voltage / current if voltage is not None and current else None


def _geometric_factor(
    columns: Columns, row: Row, reading: Reading, problems: list[str]
) -> float | None:
    if reading.array == WENNER or reading.mn2 is not None:
        try:
            return reading.electrodes().geometric_factor
        except VesError:
            return None  # `_checked` gives the reason
    if not columns.first(Meaning.K, Meaning.MN2, Meaning.MN):
        raise VesError(
            f"row {columns.table.row_number}: a resistance needs MN or K to give an apparent "
            "resistivity. Add that column, or set 'Array' to Wenner"
        )
    return columns.number(row, Meaning.K, problems)


def _column_readings(columns: Columns, rows: list[tuple[Row, Reading]]) -> Iterator[Reading]:
    seen = set()
    for column in columns.unknown:
        heading = columns.headings[column]
        name = heading.text
        if not name or name in seen:
            raise VesError(
                f"row {columns.table.row_number}: column {column + 1} needs a station name of its "
                "own"
            )
        seen.add(name)
        resistances = re.fullmatch(r"R[\s_]?[0-9]+", name) or columns.has(Meaning.RESISTANCE_TITLE)
        if resistances and not heading.unit:
            raise VesError(
                f"row {columns.table.row_number}: the column '{name}' may hold resistances. If it "
                f"is a station's apparent resistivity, head it '{name} (ohm-m)'"
            )
        heading = replace(heading, meaning=Meaning.RHOA)
        if heading.factor is None or heading.unit in ("m", "ohm", "ω"):
            raise VesError(
                f"row {columns.table.row_number}: the column '{name}' is not known. Head apparent "
                "resistivity 'rhoa', or resistance 'R (ohm)'"
            )
        for row, reading in rows:
            cell = cell_at(row, column)
            if is_missing(cell):
                continue  # this station's spread was shorter
            value = measure(cell, heading, columns.mark)
            problem = (
                f"the apparent resistivity '{cell[:40]}' {NOT_A_NUMBER}" if value is None else None
            )
            yield replace(
                reading,
                station=name.split("(")[0].strip() if heading.unit else name,
                rhoa=value,
                note=join_notes(problem, reading.note),
                source=f"{reading.source}, column {column + 1}",
            )


def _checked(reading: Reading, needs_spacing: bool) -> Reading:
    """The reading with its electrode distances, or switched off with the reason."""
    problem = reading.problem() if needs_spacing else reading.value_problem()
    if problem:
        explained = reading.note and NOT_A_NUMBER in reading.note
        reading = replace(
            reading,
            used=False,
            note=reading.note if explained else join_notes(problem, reading.note),
        )
    if reading.array != WENNER and reading.mn2 is None:
        return reading
    try:
        layout = reading.electrodes()
    except VesError:
        return reading
    am, an, bm, bn = (d if math.isfinite(d) else None for d in layout.distances)
    mn2 = layout.am / 2 if reading.array == WENNER else reading.mn2
    return replace(reading, am=am, an=an, bm=bm, bn=bn, mn2=mn2)
