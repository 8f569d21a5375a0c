"""Electrode layouts."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..errors import VesError

SCHLUMBERGER = "schlumberger"
WENNER = "wenner"
POLE_DIPOLE = "pole-dipole"
NAMED_ARRAYS = (SCHLUMBERGER, WENNER, POLE_DIPOLE)

SHORTEST_M, LONGEST_M = 1e-3, 1e6

# MN/AB that stands for a vanishing MN. Its error goes as the square: under 1e-7.
_IDEAL_MN = 1e-4


@dataclass(frozen=True)
class Electrodes:
    """Distances in metres from current electrodes A, B to M, N. A remote one is `math.inf`."""

    am: float
    an: float = math.inf
    bm: float = math.inf
    bn: float = math.inf

    def __post_init__(self) -> None:
        if not all(SHORTEST_M <= d <= LONGEST_M or d == math.inf for d in self.distances):
            raise VesError("electrode distances must lie between 1 mm and 1,000 km")
        if abs(self._coupling) * min(self.distances) < 1e-7 or self._coupling == 0:
            raise VesError("M and N lie on one equipotential")

    @classmethod
    def of(cls, array: str, spacing: float, mn2: float | None = None) -> Electrodes:
        """A `schlumberger` (AB/2), `wenner` (a) or `pole-dipole` (AO) layout.

        Without `mn2`, half of MN, it is the ideal array.
        """
        if array not in NAMED_ARRAYS:
            raise VesError(f"the array '{array}' needs its distances am, an, bm and bn")
        if not spacing > 0:
            raise VesError(f"the spacing is {spacing:g}")
        if array == WENNER:
            return cls(spacing, 2 * spacing, 2 * spacing, spacing)
        if mn2 is None:
            mn2 = _IDEAL_MN * spacing
        if not 0 < mn2 < spacing:
            raise VesError(f"MN/2 ({mn2:g}) must lie between 0 and the spacing ({spacing:g})")
        near, far = spacing - mn2, spacing + mn2
        return cls(near, far, far, near) if array == SCHLUMBERGER else cls(near, far)

    @property
    def distances(self) -> tuple[float, float, float, float]:
        return self.am, self.an, self.bm, self.bn

    @property
    def geometric_factor(self) -> float:
        """K in metres, such that ρa = K·ΔV/I."""
        return 2 * math.pi / self._coupling

    @property
    def _coupling(self) -> float:
        return 1 / self.am - 1 / self.an - 1 / self.bm + 1 / self.bn
