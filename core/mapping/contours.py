"""Which contours to draw."""

from __future__ import annotations

import math

import numpy as np

from ..errors import VesError
from ..steps import round_step
from .grid import Surface

_USUAL_LEVELS = 8
MOST_LEVELS = 500


def contour_levels(surface: Surface, interval: float = 0.0) -> list[float]:
    """Multiples of the interval within the surface's range. An interval of 0 is chosen."""
    values = surface.values[np.isfinite(surface.values)]
    if not values.size or np.ptp(values) <= 1e-3 * values.max():
        return []
    low, high = float(values.min()), float(values.max())
    interval = interval or round_step((high - low) / _USUAL_LEVELS)
    if high - low > MOST_LEVELS * interval:
        raise VesError(
            f"A contour interval of {interval:g} between {low:.3g} and {high:.3g} is over the "
            f"limit of {MOST_LEVELS} levels. Give a larger one, or 0 to have one chosen."
        )
    return [
        round(n * interval, 9)
        for n in range(math.floor(low / interval) + 1, math.ceil(high / interval))
    ]
