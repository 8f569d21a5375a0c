"""Learning from its fits how noisy a curve really is, and which readings are slips."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .curve import EXPECTED_SHIFT, Curve
from .solver import Fit

_FREEDOM_TO_JUDGE_NOISE = 4
# An outlier misses by more than this many times the scatter, and by more than 25 %.
_OUTLIER_SCATTERS = 5.0
_OUTLIER_MISS = np.log(1.25)


def reweighted(fits: Sequence[Fit]) -> Curve:
    """The curve with errors, outliers and shift size as its fits found them; itself if it can."""
    fit = _closest(fits)
    curve, freedom, count = fit.curve, fit.freedom, len(fit.misfit)
    if freedom < _FREEDOM_TO_JUDGE_NOISE:
        return curve
    residuals = np.abs(fit.misfit) * curve.weight
    middle = float(np.sort(residuals)[(count - 1) // 2 : count // 2 + 1].mean())
    scatter = max(1.4826 * middle * (count / freedom) ** 0.5, 1.0)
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


def _closest(fits: Sequence[Fit]) -> Fit:
    """The fit that leaves the least scatter per degree of freedom: the rest is noise."""
    free = [fit for fit in fits if fit.freedom >= _FREEDOM_TO_JUDGE_NOISE]
    if len(free) < min(len(fits), 3):
        return fits[-1]  # too short a curve to tell noise from layering
    return min(free, key=lambda fit: fit.chi2 / fit.freedom)
