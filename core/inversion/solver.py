"""Damped least squares from many starts, for a whole batch at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..aliases import Floats
from .batch import Batch
from .curve import Curve

_SCOUTING_STEPS = 6
_FINALISTS = 3
_FINISHING_STEPS = 40
_LARGEST_STEP = 1.5  # in ln units


def best_fit(batch: Batch, curves: Sequence[Curve]) -> Floats:
    """The best trial of each station, shaped (stations, 1, parameters)."""
    starts = np.stack([_starts(curve, batch.n_layers) for curve in curves])
    scouts = _cheapest(*descend(batch, starts, _SCOUTING_STEPS), _FINALISTS)
    return _cheapest(*descend(batch, scouts, _FINISHING_STEPS), 1)


def descend(
    batch: Batch, starts: Floats, steps: int, tolerance: float = 0.003
) -> tuple[Floats, Floats]:
    """Levenberg-Marquardt. Returns the trials and their costs.

    Each trial has its own damping and stops by itself, once a step gains less than `tolerance`,
    so its path does not depend on the rest of the batch.
    """
    trials = np.clip(starts, batch.lowest, batch.highest)
    response = batch.response(trials)
    cost = batch.cost(trials, response)
    damping = 0.1 + cost / 20
    moving = np.ones(cost.shape, dtype=bool)
    final_trials, final_cost = trials.copy(), cost.copy()
    stations = np.arange(len(trials))
    identity = np.eye(trials.shape[-1])
    for _ in range(steps):
        hessian, gradient = batch.normal_equations(trials, response)
        hessian += damping[..., None, None] * identity
        step = -np.linalg.solve(hessian, gradient[..., None])[..., 0]
        step /= np.maximum(np.abs(step).max(axis=-1, keepdims=True) / _LARGEST_STEP, 1)
        proposed = np.clip(trials + step, batch.lowest, batch.highest)
        proposed_response = batch.response(proposed)
        gain = cost - batch.cost(proposed, proposed_response)

        better = moving & (gain > 0)
        trials = np.where(better[..., None], proposed, trials)
        response = np.where(better[..., None], proposed_response, response)
        cost = np.where(better, cost - gain, cost)
        damping = np.where(better, damping / 4, damping * 4 + 1)
        moving &= np.abs(gain) >= tolerance
        final_trials[stations], final_cost[stations] = trials, cost

        active = np.asarray(moving.any(axis=1))
        if not active.any():
            break
        if not active.all():
            batch, stations = batch.select(active), stations[active]
            trials, response, cost = trials[active], response[active], cost[active]
            damping, moving = damping[active], moving[active]
    return final_trials, final_cost


def _cheapest(trials: Floats, cost: Floats, count: int) -> Floats:
    order = np.argsort(cost, axis=1, kind="stable")[:, :count]
    return np.take_along_axis(trials, order[..., None], axis=1)


def _starts(curve: Curve, n_layers: int) -> Floats:
    """Models read off the curve, with their boundaries at different depths."""
    trusted = curve.weight > 0
    log_reach, log_rhoa = np.log(curve.reach[trusted]), curve.log_rhoa[trusted]
    fractions, exaggeration = _start_pattern(n_layers)
    boundaries = log_reach[0] + fractions * max(log_reach[-1] - log_reach[0], 1.0)
    # Each layer takes the ρa at the end of the stretch of curve that it controls.
    seen_at = np.pad(boundaries, ((0, 0), (0, 1)), constant_values=log_reach[-1])
    if n_layers > 1:
        seen_at[:, 0] = log_reach[0]
    log_rho = np.interp(seen_at, log_reach, log_rhoa)
    # A curve understates every contrast.
    log_rho[:, 1:] += exaggeration * np.diff(log_rho, axis=1)
    thickness = np.diff(np.exp(boundaries) / 2.5, axis=1, prepend=0.0)
    return np.hstack([log_rho, np.log(thickness), np.zeros((len(log_rho), curve.n_shifts))])


@lru_cache(maxsize=16)
def _start_pattern(n_layers: int) -> tuple[Floats, Floats]:
    """Fixed draws: where along the curve each boundary lies, and how bold each start is."""
    count = (1, 4, 10, 16)[n_layers - 1] if n_layers <= 4 else 24
    random = np.random.RandomState(n_layers)  # its stream is frozen across numpy versions
    gaps = random.gamma(2.0, size=(count, n_layers)) + 0.1
    fractions = np.cumsum(gaps, axis=1)[:, :-1] / gaps.sum(axis=1, keepdims=True)
    return fractions, random.uniform(0.2, 1.2, size=(count, 1))
