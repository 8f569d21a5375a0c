"""Cells to tables: finding the headings, the rows under them and the labels above them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..errors import VesError
from .headings import Heading, array_named_in, plain, read_header, read_heading, regroup, with_unit
from .numbers import is_missing, is_number, parse_angle, parse_chainage, parse_number
from .text import SPACES, Row, Sheet, cell_at
from .vocabulary import KNOWN_UNITS, SPACINGS, VAGUE_NAMES, Meaning

VALUES = (Meaning.RHOA, Meaning.RESISTANCE, Meaning.R, Meaning.VOLTAGE)
COORDINATES = (Meaning.X, Meaning.Y, Meaning.LONGITUDE, Meaning.LATITUDE)
_NUMERIC_LABELS = (
    *COORDINATES,
    Meaning.ELEVATION,
    Meaning.AZIMUTH,
    Meaning.CHAINAGE,
    *SPACINGS,
    Meaning.MN2,
    Meaning.MN,
)
_TEXT_LABELS = (Meaning.STATION, Meaning.LINE, Meaning.CRS, Meaning.ARRAY)
_VALUE_AND_UNIT = re.compile(r"([0-9.,+ -]*[0-9])\s*([^0-9]+)")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?")
_SUMMARIES = ("total", "totals", "sum", "mean", "average")
_STATION_TITLE = re.compile(r"(VES|SEV)[\s_-]*[0-9]+[A-Z]?", re.IGNORECASE)
_BARE_HEADINGS = {2: ("spacing", "rhoa"), 3: ("AB/2", "MN/2", "rhoa")}
_TITLE_ROWS_OF_A_BARE_TABLE = 2


@dataclass(frozen=True)
class Label:
    """A value that holds for a whole table, such as `Easting: 790752` above it."""

    heading: Heading
    value: str


@dataclass
class Table:
    row_number: int
    headings: list[Heading]
    labels: dict[Meaning, Label]
    has_header: bool = True
    rows: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)  # rows among the data that hold no numbers

    def columns(self, *meanings: Meaning | None) -> list[int]:
        return [i for i, heading in enumerate(self.headings) if heading.meaning in meanings]


def find_tables(sheet: Sheet) -> list[Table]:
    """Each header row starts a table. Text just above a header belongs to the table below."""
    tables: list[Table] = []
    loose: list[Row] = []
    for row in sheet.rows:
        table = tables[-1] if tables else None
        if table and _is_data(row, table):
            table.remarks += loose
            table.rows.append(row)
            loose = []
        elif table and not table.rows and _is_units_row(row):
            _apply_units(table, row)
        elif headings := _header(row, sheet.separator):
            tables.append(Table(row.number, headings, _labels(loose, sheet.separator)))
            loose = []
        else:
            loose.append(row)
    if tables:
        tables[-1].remarks += loose
    tables = _join_pages([t for t in tables if t.rows]) if tables else [_bare_table(sheet)]
    if not tables:
        raise VesError("it has headings but no rows of numbers under them")
    for table in tables:
        _check_alignment(table, sheet.separator)
        _check_remarks(table, sheet.separator)
    return tables


def _join_pages(tables: list[Table]) -> list[Table]:
    """Headings repeated in the middle of a curve or a list start a page, not a table."""
    joined = tables[:1]
    for table in tables[1:]:
        above = joined[-1]
        spacings = table.columns(*SPACINGS)
        first, again = (
            parse_number(cell_at(t.rows[0], spacings[0])) if spacings else None
            for t in (above, table)
        )
        goes_on = bool(table.columns(Meaning.STATION)) or (again or 0) > (first or 0)
        if goes_on and table.headings == above.headings and not table.labels:
            above.rows += table.rows
            above.remarks += table.remarks
        else:
            joined.append(table)
    return joined


def _header(row: Row, separator: str) -> list[Heading] | None:
    cells = regroup(row.cells) if separator == SPACES else row.cells
    headings = read_header(cells)
    found = {heading.meaning for heading in headings}
    if sum(map(bool, cells)) < 2:
        return None
    spaced = bool(found.intersection(SPACINGS))
    valued = bool(found.intersection(VALUES))
    placed = {Meaning.X, Meaning.Y} <= found or {Meaning.LONGITUDE, Meaning.LATITUDE} <= found
    named = bool(found & {Meaning.STATION, Meaning.CHAINAGE})
    if any(map(is_number, cells)):
        # Stations may be numbered, but `AB/2, 75` is a label and its value.
        numbered = next(h for h in headings if h.text).meaning in SPACINGS
        return (
            headings
            if numbered
            and sum(map(is_number, cells)) > 1
            and not valued
            and not any(
                is_number(cell) and after.meaning for cell, after in zip(cells, headings[1:])
            )
            else None
        )
    if _is_comment(row.cells[0]) and not valued:
        return None
    if spaced or (valued and (placed or named)):
        return headings
    return headings if placed and named and not any(map(parse_angle, cells)) else None


def _is_data(row: Row, table: Table) -> bool:
    """Whether a row has numbers where the table's headings call for them."""
    first = next(cell for cell in row.cells if cell)
    if plain(first) in _SUMMARIES or (_is_comment(first) and not table.columns(Meaning.STATION)):
        return False
    if not is_number(first) and _as_label(row.cells):
        meaning = read_heading(re.split("[:=]", first)[0]).meaning
        # `A` or `VES` may well be a station's name, in a column of names.
        column = row.cells.index(first)
        names = table.columns(Meaning.STATION, Meaning.LINE)
        if meaning and (column not in names or sum(map(bool, row.cells)) < 3):
            return False
    for cell, heading in zip(row.cells, table.headings):
        if heading.meaning in (*SPACINGS, *VALUES) and is_number(split_unit(cell)[0]):
            return not is_number(heading.text) or row.cells != [h.text for h in table.headings]
        if heading.meaning in (*COORDINATES, Meaning.CHAINAGE) and _is_position(cell):
            return True
    return sum(map(is_number, row.cells)) > 1 or (
        is_number(row.cells[-1]) and len(row.cells) == len(table.headings)
    )


def _is_comment(cell: str) -> bool:
    return cell.startswith(("#", "!")) and not _SPREADSHEET_ERROR.fullmatch(cell)


def split_unit(cell: str) -> tuple[str, str]:
    """`75 m` as its number and its unit; any other cell as itself and no unit."""
    measured = _VALUE_AND_UNIT.fullmatch(cell[:60])
    if measured and not _is_position(cell) and plain(measured[2]) in KNOWN_UNITS:
        return measured[1], plain(measured[2])
    return cell, ""


def _is_position(cell: str) -> bool:
    return is_number(cell) or parse_angle(cell) is not None or parse_chainage(cell) is not None


def _is_units_row(row: Row) -> bool:
    units = [plain(cell) for cell in row.cells if not is_missing(cell)]
    return 2 * sum(unit in KNOWN_UNITS for unit in units) >= max(len(units), 1)


def _apply_units(table: Table, row: Row) -> None:
    for i, cell in enumerate(row.cells[: len(table.headings)]):
        if not is_missing(cell):
            table.headings[i] = with_unit(table.headings[i], plain(cell))


def _as_label(cells: list[str]) -> list[Label]:
    """The labels in a row: `Station: VES 1` in one cell, or in two."""
    parts = [
        part.strip() for cell in cells for part in re.split(r"(?<!EPSG)[:=]", cell, maxsplit=1)
    ]
    parts = [part for part in parts if part]
    labels = []
    while len(parts) > 1:
        heading = read_heading(parts.pop(0))
        value = parts[0]
        if heading.meaning in _NUMERIC_LABELS:
            value, unit = split_unit(value)
            heading = with_unit(heading, unit) if unit else heading
            if not _is_position(value):
                continue
        elif heading.meaning not in _TEXT_LABELS:
            continue
        labels.append(Label(heading, value))
        del parts[0]
    return labels


def _labels(rows: list[Row], separator: str) -> dict[Meaning, Label]:
    labels = {}
    for row in rows:
        text = " ".join(cell for cell in row.cells if cell).lstrip("#! ")
        cells = [text] if separator == SPACES and re.search("[:=]", text) else row.cells
        if array := array_named_in(text):
            labels[Meaning.ARRAY] = Label(Heading("array", Meaning.ARRAY), array)
        if _STATION_TITLE.fullmatch(text):
            labels[Meaning.STATION] = Label(Heading("station", Meaning.STATION), text)
            continue
        for label in _as_label(cells):
            if label.heading.meaning and plain(label.heading.text) not in VAGUE_NAMES:
                labels[label.heading.meaning] = label
    return labels


def _bare_table(sheet: Sheet) -> Table:
    """Two or three columns of numbers with no headings."""
    rows = [row for row in sheet.rows if not _is_comment(row.cells[0])]
    start = next((i for i, row in enumerate(rows) if all(map(is_number, row.cells))), len(rows))
    data = rows[start:]
    widths = {len(row.cells) for row in data}
    if (
        len(data) < 2
        or start > _TITLE_ROWS_OF_A_BARE_TABLE
        or widths not in ({2}, {3})
        or not all(is_number(cell) or is_missing(cell) for row in data for cell in row.cells)
    ):
        raise VesError(
            "no table of readings was found. Head the columns, for example AB/2, MN/2 and rhoa"
        )
    width = widths.pop()
    if start and len(rows[start - 1].cells) == width and (sheet.separator != SPACES or width > 2):
        raise VesError(
            f"row {rows[start - 1].number}: the headings '{', '.join(rows[start - 1].cells)}' are "
            "not known. Rename them, for example to AB/2, MN/2 and rhoa"
        )
    above = [row for row in sheet.rows if row.number < data[0].number]
    headings = read_header(list(_BARE_HEADINGS[width]))
    return Table(data[0].number, headings, _labels(above, sheet.separator), False, data)


def _check_alignment(table: Table, separator: str) -> None:
    """Refuse a table whose cells may have slipped into the wrong columns."""
    width = len(table.headings)
    for row in table.rows:
        if any(map(is_number, row.cells[width:])) or (
            separator == SPACES and len(row.cells) != width
        ):
            cure = (
                "Separate the columns with tabs or semicolons"
                if separator == SPACES
                else "Head every column, and check for commas inside numbers"
            )
            raise VesError(
                f"row {row.number} has {len(row.cells)} cells under {width} headings. {cure}"
            )


def _check_remarks(table: Table, separator: str) -> None:
    """A new name among the rows would silently join two stations."""
    for row in _inside(table):
        if Meaning.STATION in _labels([row], separator):
            raise VesError(
                f"row {row.number} names a station in the middle of a table. Repeat the headings "
                "below it, or give the names in a column headed 'station'"
            )


def _inside(table: Table) -> Iterator[Row]:
    return (row for row in table.remarks if row.number < table.rows[-1].number)
