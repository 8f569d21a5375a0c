"""Cells to tables: finding the headings, the rows under them and the labels above them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..errors import VesError
from .headings import Heading, plain, read_header, regroup, split_unit, with_unit
from .labels import Label, labels_in, read_labels
from .numbers import is_missing, is_number, is_position, parse_angle, parse_number
from .text import SPACES, Row, Sheet, cell_at
from .vocabulary import COORDINATES, KNOWN_UNITS, SPACINGS, VALUES, Meaning

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?")
_SUMMARIES = ("total", "totals", "sum", "mean", "average")
_BARE_HEADINGS = {2: ("spacing", "rhoa"), 3: ("AB/2", "MN/2", "rhoa")}
_TITLE_ROWS_OF_A_BARE_TABLE = 2


@dataclass
class Table:
    row_number: int
    headings: list[Heading]
    labels: dict[Meaning, Label]
    has_header: bool = True
    rows: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)  # rows among the data that hold no numbers

    @property
    def remarks_inside(self) -> list[Row]:
        return [row for row in self.remarks if row.number < self.rows[-1].number]

    @property
    def holds_layers(self) -> bool:
        """Whether this is an interpretation, as often typed under a sounding, and not readings."""
        return bool(self.columns(Meaning.MODEL)) and not self.columns(*SPACINGS)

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
            tables.append(Table(row.number, headings, read_labels(loose, sheet.separator)))
            loose = []
        else:
            loose.append(row)
    if tables:
        tables[-1].remarks += loose
    tables = _join_pages([t for t in tables if t.rows]) if tables else [_bare_table(sheet)]
    if not tables:
        raise VesError("it has headings but no rows of numbers under them")
    if all(table.holds_layers for table in tables):
        raise VesError("it holds a table of layers, not of readings")
    for table in (table for table in tables if not table.holds_layers):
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
    if numbers := sum(map(is_number, cells)):
        # Stations may be numbered, but `AB/2, 75, MN/2, 15` is a row of labels.
        beside_spacings = next(h for h in headings if h.text).meaning in SPACINGS and not valued
        labelled = any(
            is_number(cell) and after.meaning for cell, after in zip(cells, headings[1:])
        )
        return headings if beside_spacings and numbers > 1 and not labelled else None
    if _is_comment(row.cells[0]) and not valued:
        return None
    if spaced or Meaning.MODEL in found or (valued and (placed or named)):
        return headings
    return headings if placed and named and not any(map(parse_angle, cells)) else None


def _is_data(row: Row, table: Table) -> bool:
    """Whether a row has numbers where the table's headings call for them."""
    first = next(cell for cell in row.cells if cell)
    if plain(first) in _SUMMARIES or (_is_comment(first) and not table.columns(Meaning.STATION)):
        return False
    if not is_number(first) and (labels := labels_in(row.cells)):
        # `A` or `VES` may as well be a station's name, but then the row is more than labels.
        filled = sum(map(bool, row.cells))
        if filled <= 2 * len(labels) and (
            filled != len(table.headings)
            or not table.columns(Meaning.STATION)
            or re.search("[:=]", first)
        ):
            return False
    for cell, heading in zip(row.cells, table.headings):
        if heading.meaning in (*SPACINGS, *VALUES) and is_number(split_unit(cell)[0]):
            return not is_number(heading.text) or row.cells != [h.text for h in table.headings]
        if heading.meaning in (*COORDINATES, Meaning.CHAINAGE) and is_position(cell):
            return True
    return sum(map(is_number, row.cells)) > 1 or (
        is_number(row.cells[-1]) and len(row.cells) == len(table.headings)
    )


def _is_comment(cell: str) -> bool:
    return cell.startswith(("#", "!")) and not _SPREADSHEET_ERROR.fullmatch(cell)


def _is_units_row(row: Row) -> bool:
    units = [plain(cell) for cell in row.cells if not is_missing(cell)]
    return 2 * sum(unit in KNOWN_UNITS for unit in units) >= max(len(units), 1)


def _apply_units(table: Table, row: Row) -> None:
    for i, cell in enumerate(row.cells[: len(table.headings)]):
        if not is_missing(cell):
            table.headings[i] = with_unit(table.headings[i], plain(cell))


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
            "not known. Rename them, for example to AB/2 or chainage, and rhoa"
        )
    above = [row for row in sheet.rows if row.number < data[0].number]
    headings = read_header(list(_BARE_HEADINGS[width]))
    return Table(data[0].number, headings, read_labels(above, sheet.separator), False, data)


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
    for row in table.remarks_inside:
        if Meaning.STATION in read_labels([row], separator):
            raise VesError(
                f"row {row.number} names a station in the middle of a table. Repeat the headings "
                "below it, or give the names in a column headed 'station'"
            )
