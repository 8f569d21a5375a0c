"""Choosing the layer count, and learning how noisy a curve really is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..aliases import Floats
from .batch import Batch
from .curve import EXPECTED_SHIFT, Curve
from .solver import best_fit

MOST_LAYERS = 10
# A further layer must lower χ² by this much. Noise alone does that about once in thirty.
LAYER_PRICE = 7.0
_LAYERS_BEFORE_BLAMING_NOISE = 6
_FREEDOM_TO_JUDGE_NOISE = 4
# An outlier misses by more than this many times the scatter, and by more than 25 %.
_OUTLIER_SCATTERS = 5.0
_OUTLIER_MISS = np.log(1.25)


@dataclass(frozen=True, eq=False)
class Fit:
    """The best model of one curve with a certain number of layers."""

    n_layers: int
    trial: Floats
    misfit: Floats  # ln(fitted / measured)
    chi2: float

    @property
    def log_shifts(self) -> Floats:
        return self.trial[2 * self.n_layers - 1 :]


def most_layers(curve: Curve) -> int:
    """A model may not have more unknowns than the curve has points."""
    return min((curve.n_spreads + 1) // 2, MOST_LAYERS)


def fit_curves(
    curves: Sequence[Curve], n_layers: int, check_in: Callable[[], None]
) -> list[tuple[Curve, Fit]]:
    """Fit curves of one batch shape, and again those whose stated errors prove wrong.

    Each curve comes back with the weights that its fit used. `n_layers` 0 chooses.
    """
    tried = _search(curves, n_layers, check_in)
    revised = [_reweighted(curve, _closest(curve, fits)) for curve, fits in zip(curves, tried)]
    again = [i for i, curve in enumerate(curves) if revised[i] is not curve]
    for i, fits in zip(again, _search([revised[i] for i in again], n_layers, check_in)):
        tried[i] = fits
    return [(curve, _simplest_adequate(curve, fits)) for curve, fits in zip(revised, tried)]


def _search(
    curves: Sequence[Curve], n_layers: int, check_in: Callable[[], None]
) -> list[list[Fit]]:
    """For each curve, its fit with each layer count that is worth trying."""
    if n_layers:
        return [[fit] for fit in _fit(curves, n_layers)]
    fits: list[list[Fit]] = [[] for _ in curves]
    unsettled = list(range(len(curves)))
    for count in range(1, MOST_LAYERS + 1):
        check_in()
        for i, fit in zip(unsettled, _fit([curves[i] for i in unsettled], count)):
            fits[i].append(fit)
        unsettled = [i for i in unsettled if _worth_another_layer(curves[i], fits[i])]
    return fits


def _fit(curves: Sequence[Curve], n_layers: int) -> list[Fit]:
    if not curves:
        return []
    batch = Batch.of(curves, n_layers)
    trials = best_fit(batch, curves)
    response = batch.response(trials)
    misfit, chi2 = batch.log_misfit(trials, response), batch.data_cost(trials, response)
    return [
        Fit(n_layers, trials[i, 0], misfit[i, 0, : len(curve.reach)], float(chi2[i, 0]))
        for i, curve in enumerate(curves)
    ]


def _freedom(curve: Curve, fit: Fit) -> int:
    unknowns = 2 * fit.n_layers - 1 + max(curve.n_shifts - 1, 0)
    return int(np.count_nonzero(curve.weight)) - unknowns


def _closest(curve: Curve, fits: list[Fit]) -> Fit:
    """The fit that leaves the least scatter per degree of freedom: the rest is noise."""
    free = [fit for fit in fits if _freedom(curve, fit) >= _FREEDOM_TO_JUDGE_NOISE]
    if len(free) < min(len(fits), 3):
        return fits[-1]  # too short a curve to tell noise from layering
    return min(free, key=lambda fit: fit.chi2 / _freedom(curve, fit))


def _simplest_adequate(curve: Curve, fits: list[Fit]) -> Fit:
    def price(fit: Fit) -> float:
        # Shifts are charged for, or they would stand in for a missing layer.
        shifts = float(fit.log_shifts @ fit.log_shifts) / curve.shift_sd**2
        return fit.chi2 + shifts + LAYER_PRICE * fit.n_layers

    return min(fits, key=price)


def _worth_another_layer(curve: Curve, fits: list[Fit]) -> bool:
    latest = fits[-1]
    if latest.n_layers >= most_layers(curve) or latest.chi2 < LAYER_PRICE:
        return False
    beyond_best = latest.n_layers - _simplest_adequate(curve, fits).n_layers
    if latest.chi2 < 1.2 * _freedom(curve, latest):
        return beyond_best < 1
    # A wavy curve can look like noise until there is a layer for every turn of it.
    return beyond_best < 2 or latest.n_layers < _LAYERS_BEFORE_BLAMING_NOISE


def _reweighted(curve: Curve, fit: Fit) -> Curve:
    """The curve with errors, outliers and shift size as its fit found them; itself if it can."""
    freedom, count = _freedom(curve, fit), len(curve.reach)
    if freedom < _FREEDOM_TO_JUDGE_NOISE:
        return curve
    residuals = np.abs(fit.misfit) * curve.weight
    scatter = max(1.4826 * float(np.median(residuals)) * (count / freedom) ** 0.5, 1.0)
    outliers = (residuals > _OUTLIER_SCATTERS * scatter) & (np.abs(fit.misfit) > _OUTLIER_MISS)
    n_outliers = int(outliers.sum())
    if n_outliers > min(max(count // 10, 1), freedom - 3):
        outliers[:], n_outliers = False, 0  # so many are no slips: the ground is not layered
    noise = float(np.sqrt((residuals[~outliers] ** 2).sum() / (freedom - n_outliers)))
    shifts = fit.log_shifts
    shift_sd = float(np.sqrt((EXPECTED_SHIFT**2 + shifts @ shifts) / max(len(shifts), 1)))
    if not n_outliers and noise < 1.15 and shift_sd < 1.3 * EXPECTED_SHIFT:
        return curve
    return replace(
        curve,
        weight=np.where(outliers, 0.0, curve.weight / max(noise, 1.0)),
        shift_sd=max(shift_sd, EXPECTED_SHIFT),
    )
