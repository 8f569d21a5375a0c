"""A sounding as the arrays that the solver works on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..aliases import Floats, Ints
from ..forward.electrodes import Electrodes
from ..forward.response import Kernel, design_kernel
from ..readings import Reading, number_segments

# Before the data speak, a change of MN is expected to shift the curve by about this much (in ln).
EXPECTED_SHIFT = 0.08
MOST_SEGMENTS = 24


@dataclass(frozen=True, eq=False)
class Curve:
    """One station's usable readings, from the shortest spread to the longest."""

    rows: Ints  # where each came in the station's readings
    kernel: Kernel
    reach: Floats  # the AB/2 of a Schlumberger spread that sees as deep, m
    log_rhoa: Floats
    weight: Floats  # 1 / standard error of ln ρa; 0 for an outlier
    segment: Ints  # from 0
    shift_sd: float = EXPECTED_SHIFT

    @property
    def n_shifts(self) -> int:
        """Shifts are relative, so a single segment has none to fit."""
        count = int(self.segment.max()) + 1
        return count if count > 1 else 0

    @property
    def n_spreads(self) -> int:
        """How many different lengths of spread were read; an overlap counts once."""
        return len(np.unique(self.reach.round(6)))


def build_curve(
    readings: Sequence[Reading], rows: Sequence[int], error_pct: float, fit_shifts: bool
) -> Curve:
    """The curve of those `rows` of a station's readings, the same in whatever order they come."""
    chosen = [readings[row] for row in rows]
    layouts = [reading.electrodes() for reading in chosen]
    reach = np.array([_reach(layout) for layout in layouts])
    log_rhoa = np.log([reading.rhoa or np.nan for reading in chosen])
    errors = np.array([max(r.error_pct or 0.0, 0.0) or error_pct for r in chosen]) / 100
    segment = _segments(chosen) if fit_shifts else np.zeros(len(chosen), dtype=np.intp)
    nearest = np.array([layout.am for layout in layouts])
    order = np.lexsort((errors, log_rhoa, segment, nearest, reach.round(6)))
    return Curve(
        rows=np.asarray(rows)[order],
        kernel=design_kernel(tuple(layouts[i] for i in order)),
        reach=reach[order],
        log_rhoa=log_rhoa[order],
        weight=1 / np.clip(errors[order], 1e-3, 10.0),
        segment=segment[order],
    )


def _reach(layout: Electrodes) -> float:
    finite = [distance for distance in layout.distances if distance < np.inf]
    return sum(finite) / len(finite)


def _segments(readings: list[Reading]) -> Ints:
    numbers = [reading.segment for reading in readings if reading.segment is not None]
    if len(numbers) < len(readings):
        # Overlaps tell segments apart only by row order, which a table need not keep.
        has_mn = any(reading.mn2 is not None for reading in readings)
        numbers = number_segments(readings) if has_mn else [1] * len(readings)
    labels, segment = np.unique(numbers, return_inverse=True)
    if len(labels) > min(MOST_SEGMENTS, len(readings) // 2):
        segment[:] = 0
    return segment
