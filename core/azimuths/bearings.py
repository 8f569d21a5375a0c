"""Directions in degrees clockwise from north."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..aliases import Floats


def strike_difference(strike: float, other: float) -> float:
    """From −90 to 90, since a line at 179° is next to one at 1°."""
    return (strike - other + 90) % 180 - 90


def heading(bearing: ArrayLike) -> Floats:
    """The unit vector (east, north) of each bearing."""
    radians = np.radians(bearing)
    return np.stack([np.sin(radians), np.cos(radians)], axis=-1)
