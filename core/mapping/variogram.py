"""Variograms, and the fitting of one to the stations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtrs
from scipy.spatial.distance import cdist

from ..aliases import Floats
from .footprint import Spread

_SHAPES = {0.5: "exponential", 1.5: "Matérn 3/2", 2.5: "Matérn 5/2"}
_NUGGETS = (0.001, 0.03, 0.2, 1.0, 6.0)
_NUGGET_RANGE = 0.2  # of the stations' spacing
_FEWEST_TO_FIT = 8
# What a fitted shape must gain in log-likelihood over the linear one: one for each parameter.
_PRICE_OF_FITTING = 3.0


@dataclass(frozen=True)
class Variogram:
    """A Matérn variogram and a nugget, in units of the Matérn part at the stations' spacing.

    The nugget has a short range of its own, so that a map meets each station's value without
    a spike.
    """

    spacing: float
    smoothness: float = 0.5
    length: float = math.inf  # linear, if infinite
    nugget: float = 0.0

    def __call__(self, distances: Floats) -> Floats:
        values = self.structure(distances)
        if self.nugget:
            values += self.nugget * self.scatter(distances)
        return values

    def __str__(self) -> str:
        if self.length == math.inf:
            return "linear variogram"
        return (
            f"{_SHAPES[self.smoothness]} variogram, length {float(f'{self.length:.2g}'):,.0f} m, "
            f"nugget {self.nugget / (1 + self.nugget):.0%} at the stations' spacing"
        )

    def structure(self, distances: Floats) -> Floats:
        if self.length == math.inf:
            return distances / self.spacing
        values = self._matern(distances / self.length)
        values /= self._matern(np.array([self.spacing / self.length]))
        return values

    def scatter(self, distances: Floats) -> Floats:
        return 1 - np.exp(np.maximum(distances * (-1 / (_NUGGET_RANGE * self.spacing)), -40))

    def _matern(self, x: Floats) -> Floats:
        correlation = np.exp(-x)
        if self.smoothness > 1:
            correlation *= 1 + x if self.smoothness < 2 else 1 + x * (1 + x / 3)
        return 1 - correlation


def fit_variogram(groups: Sequence[tuple[Floats, Floats]], spread: Spread) -> Variogram:
    """By restricted maximum likelihood, over groups of (places, values) with a mean each."""
    linear = Variogram(spread.spacing)
    samples = [(cdist(at, at), values[1:] - values[0]) for at, values in groups if len(values) > 1]
    count = sum(len(steps) for _, steps in samples)
    if count + 1 < _FEWEST_TO_FIT or max(np.abs(steps).max() for _, steps in samples) < 1e-9:
        return linear

    def likelihood(covariances: Sequence[Floats]) -> float:
        squares = log_determinant = 0.0
        for covariance, (_, steps) in zip(covariances, samples):
            factor, failed = dpotrf(covariance, lower=True)
            if failed:
                return -math.inf
            squares += float((dtrtrs(factor, steps, lower=True)[0] ** 2).sum())
            log_determinant += 2 * float(np.log(factor.diagonal()).sum())
        return -(count * math.log(squares / count) + log_determinant) / 2

    best = linear
    highest = likelihood([_of_steps(linear(apart)) for apart, _ in samples]) + _PRICE_OF_FITTING
    scatters = [_of_steps(linear.scatter(apart)) for apart, _ in samples]
    lengths = np.geomspace(spread.spacing / 2, 20 * spread.gap, 8).tolist()
    for smoothness, length in product(_SHAPES, lengths):
        shape = Variogram(spread.spacing, smoothness, length)
        structures = [_of_steps(shape.structure(apart)) for apart, _ in samples]
        for nugget in _NUGGETS:
            score = likelihood([a + nugget * b for a, b in zip(structures, scatters)])
            if score > highest:
                best, highest = Variogram(spread.spacing, smoothness, length, nugget), score
    return best


def _of_steps(semivariance: Floats) -> Floats:
    """The covariance of each value's difference from the first."""
    return semivariance[1:, :1] + semivariance[:1, 1:] - semivariance[1:, 1:]
