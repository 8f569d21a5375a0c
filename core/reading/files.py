"""Many files to one survey."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import VesError
from ..forward.electrodes import SIMPLE_ARRAYS
from ..names import natural_order
from ..readings import Reading, by_station, number_segments
from ..reporter import DEFAULT_REPORTER, Reporter, listed
from .columns import Columns, Shape
from .merging import merge_stations
from .review import check_restarts, report_table
from .rows import Origin, table_readings
from .tables import find_tables
from .text import read_sheet

MOST_READINGS = 2_000_000
_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".ves", ".xlsx", ".xls", ".ods")


@dataclass(frozen=True)
class Imported:
    readings: tuple[Reading, ...]
    failures: tuple[str, ...]  # a message per file that could not be read


def read_files(
    paths: Iterable[str | os.PathLike[str]],
    *,
    array: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    reporter: Reporter = DEFAULT_REPORTER,
) -> Imported:
    """Read soundings, profiling lines and tables of positions from text files, or folders of them.

    The options apply to files that do not settle the matter themselves. A file that cannot be
    read is reported and skipped; `VesError` is raised only if there are no readings at all.
    """
    if array not in (None, *SIMPLE_ARRAYS):
        raise VesError(f"The array must be one of {listed(SIMPLE_ARRAYS)}.")
    files = _expand(paths)
    tables: list[tuple[Path, list[Reading]]] = []
    positions: list[Reading] = []
    failures = []
    count = 0
    for done, path in enumerate(files):
        reporter.progress(done / len(files))
        try:
            contents = _read_file(path, array, decimal_mark, encoding, reporter)
        except VesError as error:
            failures.append(f"{path.name or path}: {error}.")
            continue
        for shape, readings in contents:
            count += len(readings)
            if shape is Shape.POSITIONS:
                positions += readings
            else:
                tables.append((path, readings))
        if count > MOST_READINGS:
            raise VesError(
                f"{path.name}: the files hold over {MOST_READINGS:,} readings, the limit. Import "
                "fewer at a time."
            )
    if not tables:
        only_positions = [
            f"{name}: it gives positions, but no column of apparent resistivity."
            for name in dict.fromkeys(str(p.source).rpartition(", row ")[0] for p in positions)
        ]
        raise VesError("\n".join(failures + only_positions) or "There are no field files to read.")
    for failure in failures:
        reporter.warn(f"Not read. {failure}")
    return Imported(tuple(merge_stations(tables, positions, reporter)), tuple(failures))


def _expand(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """Each file once, in an order that does not depend on how they were picked."""
    files = {}
    for path in map(Path, paths):
        try:
            inside = [
                p for p in path.iterdir() if p.suffix.lower() in _SUFFIXES and p.name[0] not in ".~"
            ]
        except OSError:
            inside = [path]
        files.update({os.path.realpath(file): file for file in inside})
    return sorted(files.values(), key=lambda file: (natural_order(file.name), str(file)))


def _read_file(
    path: Path, array: str | None, mark: str | None, encoding: str | None, reporter: Reporter
) -> list[tuple[Shape, list[Reading]]]:
    sheet = read_sheet(path, encoding)
    origin = Origin(path.name, path.stem.strip() or path.name, array)
    tables = []
    for table in find_tables(sheet):
        reporter.progress(0.0)
        if table.holds_layers:
            reporter.info(f"{path.name}, row {table.row_number}: a table of layers; skipped.")
            continue
        columns = Columns(table, mark)
        tables.append((columns, _segmented(table_readings(columns, origin))))
        check_restarts(*tables[-1], reporter)
    for columns, readings in tables:
        report_table(origin, columns, readings, reporter)
    names = {name for _, readings in tables for r in readings for name in r.key}
    if sheet.guessed_encoding and not all(name.isascii() for name in names):
        reporter.warn(
            f"{path.name} is not Unicode and was read as {sheet.guessed_encoding}. If its station "
            "names look wrong, set 'Text encoding'."
        )
    return [(columns.shape, readings) for columns, readings in tables]


def _segmented(readings: list[Reading]) -> list[Reading]:
    segments = {key: iter(number_segments(group)) for key, group in by_station(readings).items()}
    return [replace(reading, segment=next(segments[reading.key])) for reading in readings]
