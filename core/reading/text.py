"""Bytes to cells: the encoding and the separator of a text table."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import VesError
from .numbers import is_number

MOST_BYTES = 100 * 2**20
MOST_COLUMNS = 20_000

SPACES = " "
_SEPARATORS = ("\t", ";", "|", ",", SPACES)  # the likelier first, where two would do
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_TIDY = {
    **dict.fromkeys(map(ord, "\u00a0\u2009\u202f"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\x1a"), ""),
    0x2212: "-",
    **{wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},  # East Asian full-width forms
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_NUMBERS_RUN_TOGETHER = re.compile(r"[\s.,;|+-]*[0-9][0-9\s.,;|+-]*")
_SAMPLE_LINES = 300


@dataclass(frozen=True)
class Row:
    number: int  # as an editor shows it
    cells: list[str]  # trimmed, and with no empty ones at the end


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # none of them empty
    separator: str
    guessed_encoding: str | None = None


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def read_sheet(path: Path, encoding: str | None = None) -> Sheet:
    """The cells of a text file. `encoding` applies only to a file that is not Unicode."""
    try:
        if not path.is_file():
            raise VesError("there is no such file")
        if path.stat().st_size > MOST_BYTES:
            raise VesError(f"it is over the limit of {MOST_BYTES >> 20} MB. Split it")
        data = path.read_bytes()
    except OSError as error:
        raise VesError(f"it cannot be opened ({error.strerror})") from error
    text, guessed = _decode(data, encoding)
    if _CONTROL.search(text):
        raise VesError("it is not a text table. Give a CSV, TXT or DAT file")
    lines = re.split(r"\r+\n|\r|\n", text.translate(_TIDY))
    separator = _separator(lines)
    rows = [row for row in _rows(lines, separator) if row.cells]
    if not rows:
        raise VesError("it is empty")
    return Sheet(rows, separator, guessed)


def _decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the encoding if it had to be guessed."""
    if data.startswith(_WORKBOOKS):
        raise VesError("it is a workbook or an archive. Save each sheet as CSV")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if not marked and 3 * head.count(0) > len(head):
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        return data.decode(marked, "replace"), None
    try:
        return data.decode(marked or "utf-8"), None
    except UnicodeDecodeError:
        if marked:
            raise VesError(f"it is damaged or cut short: it is not valid {marked}") from None
    try:
        return data.decode(encoding or "cp1252", "replace"), None if encoding else "Windows-1252"
    except (LookupError, UnicodeError):
        raise VesError(f"'{encoding}' is no text encoding. Give one such as cp1251") from None


def _separator(lines: list[str]) -> str:
    """The one that splits the most lines without leaving numbers run together."""
    sample = [line[:2000] for line in lines[: 10 * _SAMPLE_LINES] if re.search("[0-9]", line)]
    del sample[_SAMPLE_LINES:]

    def clean_lines(separator: str) -> int:
        count = 0
        for line in sample:
            cells = [cell for row in _rows([line], separator) for cell in row.cells]
            words = [cell for cell in cells if not is_number(cell)]
            jumbled = any(
                _NUMBERS_RUN_TOGETHER.fullmatch(word) and re.search(r"[\s,;|]", word)
                for word in words
            )
            count += len(cells) > 1 and not jumbled
        return count

    scores = [clean_lines(separator) for separator in _SEPARATORS]
    return next(s for s, score in zip(_SEPARATORS, scores) if score >= 0.7 * max(scores))


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    if separator == SPACES:
        lines = [line.replace("\t", " ").strip() for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for raw in reader:
            if len(raw) > MOST_COLUMNS:
                raise VesError(f"row {number} is over the limit of {MOST_COLUMNS:,} columns")
            if reader.line_num - number > 5:
                raise VesError(f'row {number} opens a quotation mark (") and does not close it')
            cells = [" ".join(cell.split()) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise VesError(f"row {number} cannot be split into cells ({error})") from error
