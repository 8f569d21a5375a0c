"""A table's shape, and its values by meaning, in SI units."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from enum import Enum

from ..errors import VesError
from ..reporter import listed
from .headings import Heading, plain, split_unit
from .numbers import decimal_mark, is_missing, is_number, parse_angle, parse_chainage, parse_number
from .tables import Table
from .text import Row, cell_at
from .vocabulary import COORDINATES, DITTO_MARKS, SPACINGS, UNITS, VAGUE_NAMES, VALUES, Meaning

NOT_A_NUMBER = "is not a number"

_TEXT = (Meaning.STATION, Meaning.LINE, Meaning.NOTE, Meaning.CRS, Meaning.ARRAY, Meaning.OTHER)
_REPEATABLE = (None, Meaning.OTHER, Meaning.NOTE)


class Shape(Enum):
    ROW_PER_READING = "a row per reading"
    COLUMN_PER_STATION = "a column per station"
    POSITIONS = "positions"


class Columns:
    """Looks a meaning up in a row's own cell, or else in the labels above the table."""

    def __init__(self, table: Table, mark: str | None) -> None:
        self.table = table
        self.headings = _settled(table)
        self.index = {
            h.meaning: i for i, h in reversed(list(enumerate(self.headings))) if h.meaning
        }
        self.unknown = [
            i
            for i, heading in enumerate(self.headings)
            if heading.meaning is None
            and any(is_number(_number_part(cell_at(row, i))) for row in table.rows)
        ]
        self.shape = self._shape()
        wide = self.shape is Shape.COLUMN_PER_STATION
        self.station_headings = dict.fromkeys(self.headings[i] for i in self.unknown if wide)
        self._check_units()
        numeric = [i for i, heading in enumerate(self.headings) if heading.meaning not in _TEXT]
        self.mark = mark or decimal_mark(
            _number_part(cell_at(row, i)) for row in table.rows for i in numeric
        )

    def has(self, meaning: Meaning) -> bool:
        return meaning in self.index or meaning in self.table.labels

    def first(self, *meanings: Meaning) -> Meaning | None:
        """The first of these to have a column, or failing that a label."""
        in_columns = (meaning for meaning in meanings if meaning in self.index)
        return next(in_columns, None) or next(filter(self.has, meanings), None)

    def heading(self, meaning: Meaning) -> Heading:
        if meaning in self.index:
            return self.headings[self.index[meaning]]
        return self.table.labels[meaning].heading

    def text(self, row: Row, meaning: Meaning | None) -> str:
        if meaning in self.index:
            cell = cell_at(row, self.index[meaning])
            return "" if cell.lower() in DITTO_MARKS else cell
        return self.table.labels[meaning].value if meaning in self.table.labels else ""

    def number(self, row: Row, meaning: Meaning | None, problems: list[str]) -> float | None:
        """The value in SI units. A cell that holds something else adds to `problems`."""
        cell = self.text(row, meaning)
        if meaning is None or is_missing(cell):
            return None
        # No latitude has thousands, so there a comma or a point is always the decimal mark.
        mark = None if meaning in (Meaning.LONGITUDE, Meaning.LATITUDE) else self.mark
        value = measure(cell, self.heading(meaning), mark)
        if value is not None:
            return self.heading(meaning).signed(value)
        if meaning in COORDINATES:
            value = parse_angle(cell)
            value = value and self.heading(meaning).signed(value)
        elif meaning is Meaning.CHAINAGE:
            value = parse_chainage(cell)
        if value is None:
            problems.append(f"the {meaning.value} '{cell[:40]}' {NOT_A_NUMBER}")
        return value

    def describe(self) -> str:
        """What each column was taken for."""
        parts = [
            f"'{h.text}' ignored"
            if h.meaning is None or h.meaning is Meaning.OTHER
            else f"'{h.text}' as {h.meaning.value}"
            for h in self.headings
            if h.text and h not in self.station_headings
        ]
        if self.station_headings:
            parts.append(f"and as stations {listed(h.text for h in self.station_headings)}")
        parts += [
            f"{m.value} '{label.value}'"
            for m, label in self.table.labels.items()
            if m not in self.index
        ]
        return ", ".join(parts)

    def _shape(self) -> Shape:
        where = f"row {self.table.row_number}"
        if Meaning.N in self.index:
            raise VesError(
                f"{where}: the columns a and n describe a dipole array. Only Schlumberger, Wenner "
                "and half-Schlumberger readings can be imported"
            )
        counts = Counter(h.meaning for h in self.headings if h.meaning not in _REPEATABLE)
        for meaning, count in counts.items():
            if count > 1 and meaning:
                raise VesError(
                    f"{where}: {count} columns hold the {meaning.value}. Keep one, or head each "
                    "station's resistivities with its name beside one column of spacings"
                )
        if any(meaning in self.index for meaning in VALUES):
            return Shape.ROW_PER_READING
        spaced = any(meaning in self.index for meaning in SPACINGS)
        if spaced and self.unknown and Meaning.STATION not in self.index:
            return Shape.COLUMN_PER_STATION
        if not spaced and Meaning.STATION in self.index:
            return Shape.POSITIONS
        raise VesError(f"{where}: no column holds the apparent resistivity. Head it 'rhoa'")

    def _check_units(self) -> None:
        labels = [label.heading for label in self.table.labels.values()]
        for heading in (*self.headings, *labels):
            if heading.factor is None and heading.meaning and heading.meaning not in COORDINATES:
                raise VesError(
                    f"row {self.table.row_number}: the unit in '{heading.text}' is not known. "
                    f"Use one such as {', '.join(list(UNITS[heading.meaning])[:2])}"
                )


def measure(cell: str, heading: Heading, mark: str | None) -> float | None:
    """The cell's number in SI units. A unit typed in the cell overrules the heading's."""
    value = parse_number(cell, mark)
    if value is not None:
        return value * (heading.factor or 1.0)
    text, unit = split_unit(cell)
    value, factor = parse_number(text, mark), replace(heading, unit=unit).factor
    return None if value is None or factor is None else value * factor


def _number_part(cell: str) -> str:
    return cell if cell[-1:].isdigit() else split_unit(cell)[0]


def _settled(table: Table) -> list[Heading]:
    """The headings, less the meanings that their company rules out."""
    headings = list(table.headings)
    found = {heading.meaning for heading in headings}
    letters = {h.text.upper() for h in headings if len(h.text) == 1}
    if found.intersection(SPACINGS) and {"B", "C"} <= letters:
        # Stations lettered A, B, C and on, not an easting, a current and a geometric factor.
        return [Heading(h.text) if len(h.text) == 1 and h.text.isupper() else h for h in headings]
    named = [h for h in headings if h.meaning is Meaning.STATION]
    specific = [h for h in named if plain(h.text) not in VAGUE_NAMES]
    if len(named) > 1 and len(specific) == 1:
        return [
            replace(h, meaning=Meaning.OTHER) if h in named and h not in specific else h
            for h in headings
        ]
    if not named and not found.intersection(SPACINGS):
        return [
            replace(h, meaning=Meaning.STATION) if plain(h.text) == "id" else h for h in headings
        ]
    return headings
