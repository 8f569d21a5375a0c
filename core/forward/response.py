"""Apparent resistivity as one matrix product: ρa = T(λ) · W.

W is designed, not tabulated. A transform exp(−λz) has the potential 1/√(r² + z²), so W is the
least-squares solution that reproduces those pairs for every depth z. The transform of a layered
earth is a sum of such exponentials.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..aliases import Floats
from ..model import LayeredModel
from .electrodes import Electrodes
from .transform import resistivity_transform

# Ten a decade misses 1e-4 where 10,000 ohm-m lies on 1 ohm-m.
_PER_DECADE = 12
_MARGIN_DECADES = 2
# A lone potential, unlike a difference, feels the longest wavelengths.
_POLE_POLE_MARGIN_DECADES = 8
_SIGNS = np.array([1.0, -1.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Kernel:
    """All that the forward model needs to know of a set of readings."""

    wavenumbers: Floats  # (λ,) in 1/m
    weights: Floats  # (λ, readings)


def apparent_resistivity(model: LayeredModel, layouts: Sequence[Electrodes]) -> Floats:
    """The apparent resistivity, in ohm-m, that each layout measures over the model.

    >>> earth = LayeredModel(rho=(10, 1000), thickness=(5,))
    >>> apparent_resistivity(earth, [Electrodes.of("schlumberger", 50)]).round(1).tolist()
    [91.5]
    """
    if not layouts:
        return np.empty(0)
    kernel = design_kernel(tuple(layouts))
    # An insulator, written as infinity, is as good as this to a part in a million.
    rho = np.minimum(model.rho, 1e12)
    transform = resistivity_transform(rho, np.array(model.thickness), kernel.wavenumbers)
    return transform @ kernel.weights


@lru_cache(maxsize=64)
def design_kernel(layouts: tuple[Electrodes, ...]) -> Kernel:
    """The grid depends on these layouts alone, so no station's result depends on another's."""
    distances = np.array([layout.distances for layout in layouts])
    finite = np.isfinite(distances)
    pole_pole = (finite @ _SIGNS != 0).any()
    below = _POLE_POLE_MARGIN_DECADES if pole_pole else _MARGIN_DECADES
    # Half-decade ends let stations with similar spreads share a batch.
    first = math.floor(2 * (-below - math.log10(distances[finite].max()))) / 2
    last = math.ceil(2 * (_MARGIN_DECADES - math.log10(distances.min()))) / 2
    wavenumbers, depths, left, right = _exponential_basis(round((last - first) * _PER_DECADE) + 1)

    scaled = distances * 10.0**first
    potentials = (1 / np.hypot(scaled, depths[:, None, None])) @ _SIGNS
    return Kernel(wavenumbers * 10.0**first, right @ (left @ (potentials / potentials[0])))


@lru_cache(maxsize=32)
def _exponential_basis(count: int) -> tuple[Floats, Floats, Floats, Floats]:
    """Wavenumbers from 1 up, test depths, and the pseudo-inverse of exp(−λz) in two factors.

    Multiplied out, the factors would lose the small singular values to rounding.
    """
    wavenumbers = 10.0 ** (np.arange(count) / _PER_DECADE)
    depths = np.concatenate([[0.0], np.geomspace(0.01 / wavenumbers[-1], 30.0, 3 * count)])
    u, singular, vt = np.linalg.svd(np.exp(-np.outer(depths, wavenumbers)), full_matrices=False)
    kept = singular > 1e-13 * singular[0]
    return wavenumbers, depths, u[:, kept].T, vt[kept].T / singular[kept]
