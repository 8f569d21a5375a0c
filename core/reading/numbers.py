"""Numbers, angles and chainages as people type them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from ..errors import VesError

_LONGEST_NUMBER = 40
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MISSING = {
    "",
    "-",
    "--",
    "---",
    "–",
    "—",
    "n/a",
    "#n/a",
    "na",
    "n.a.",
    "nan",
    "null",
    "none",
    "nd",
}

_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_ANGLE = re.compile(
    rf"([NSEW-])?\s*{_PART}(?:[°ºo:d\s]+{_PART}(?:['′’:m\s]+{_PART})?)?[°º'′’\"″”\s]*([NSEW])?"
)
_COMPASS_CHAINAGE = re.compile(rf"{_PART}\s*([NSEW])")
_ROAD_CHAINAGE = re.compile(r"(?:PK|CH)?\s*([0-9]+)\+([0-9]{3}(?:[.,][0-9]+)?)")
_PEG_CHAINAGE = re.compile(rf"PK\s*{_PART}")


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    return len(cell) <= _LONGEST_NUMBER and bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that a table's numbers use, or None if they use both.

    It is what says whether `1,250` is one and a quarter.
    """
    marks = set()
    doubtful = None
    for cell in cells:
        if ("." not in cell and "," not in cell) or not is_number(cell):
            continue
        if _EITHER_WAY.fullmatch(cell):
            doubtful = doubtful or (cell if "," in cell else None)
        elif _PLAIN.fullmatch(cell):
            marks.add("," if "," in cell else ".")
        elif grouped := _GROUPED.fullmatch(cell):
            marks.add(grouped[2] or ("." if grouped[1] == "," else ","))
    if doubtful and not marks:
        raise VesError(
            f"the comma in '{doubtful}' could mark decimals or thousands. Set 'Decimal mark'"
        )
    return None if len(marks) > 1 else next(iter(marks), ".")


def parse_number(cell: str, mark: str | None = None) -> float | None:
    """The cell's value, or None if it is not a number."""
    if len(cell) > _LONGEST_NUMBER:
        return None
    thousands = mark is not None and mark not in cell and _EITHER_WAY.fullmatch(cell)
    if not thousands and _PLAIN.fullmatch(cell):
        value = float(cell.replace(",", "."))
        return value if math.isfinite(value) else None
    grouped = _GROUPED.fullmatch(cell)
    return float(cell.replace(grouped[1], "").replace(",", ".")) if grouped else None


def parse_angle(cell: str) -> float | None:
    """Signed degrees from `7°36'15.2"N`, `W 5 12.5` or `38.3E`."""
    match = _ANGLE.fullmatch(cell) if len(cell) <= _LONGEST_NUMBER else None
    if not match:
        return None
    before, *parts, after = match.groups()
    degrees, minutes, seconds = (float(part.replace(",", ".")) if part else 0.0 for part in parts)
    if degrees > 180 or minutes >= 60 or seconds >= 60:
        return None
    sign = -1 if {before, after} & {"S", "W", "-"} else 1
    return sign * (degrees + minutes / 60 + seconds / 3600)


def parse_chainage(cell: str) -> float | None:
    """Metres along a line from `2000W` (west and south are negative), `0+250` or `PK10`."""
    text = cell.upper().replace(",", ".")[: _LONGEST_NUMBER + 1]
    if match := _COMPASS_CHAINAGE.fullmatch(text):
        return 0.0 - float(match[1]) if match[2] in "SW" else float(match[1])
    if match := _ROAD_CHAINAGE.fullmatch(text):
        return 1000 * float(match[1]) + float(match[2])
    if match := _PEG_CHAINAGE.fullmatch(text):
        return float(match[1])
    return None


def is_position(cell: str) -> bool:
    return is_number(cell) or parse_angle(cell) is not None or parse_chainage(cell) is not None
