"""How far a model can be trusted: its ranges, and how deep the sounding sees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..aliases import Floats, Ints
from ..model import LayeredModel
from .batch import Batch, sum_of_squares
from .pacing import Pace, in_batches
from .sampling import CHAINS, sample_earths
from .solver import Fit, best_fits, stacked
from .starts import starting_trials

# Ground is seen if making it ten times more or less resistive raises χ² by this much.
_SEEN_CHI2 = 16.0
_DOI_CONTRAST = 10.0
_DOI_SHARES = np.geomspace(0.01, 2 / 3, 48)
# Chance alone often leaves this much χ² for each degree of freedom.
_USUAL_EXCESS = 1.2
# Where the count was chosen, one sample in this many has a layer that the curve does not show.
_HIDDEN_EVERY = 3
# The share of samples left out at each end. The prior is wider than most ground, so 5 % would
# hold the truth more often than nine times in ten; these come from trials on known earths.
_RHO_TAIL, _DEPTH_TAIL = 0.07, 0.06

Range = tuple[float, float]


@dataclass(frozen=True)
class Ranges:
    """90 % ranges, each (low, high). `top` is empty for a smooth model, whose depths are set."""

    rho: tuple[Range, ...]
    top: tuple[Range, ...]
    conductance: Range


@dataclass(frozen=True)
class Subject:
    """A model to put ranges on."""

    model: LayeredModel
    fit: Fit  # the layered fit to the station's own readings; of as many layers, unless `smooth`
    count_chosen: bool = False
    smooth: bool = False


def estimate_ranges(subjects: Sequence[Subject], pace: Pace) -> list[Ranges]:
    """The spread of the models that fit, widened to hold the subject."""

    def solve(members: list[Subject]) -> list[Ranges]:
        fits = [_for_sampling(subject.fit) for subject in members]
        samples = _samples(fits, 0, pace)
        # A constraint names its layer by number, which a further layer would put in doubt.
        open_count = [i for i, s in enumerate(members) if s.count_chosen and not s.fit.curve.bounds]
        richer = dict(zip(open_count, _samples([fits[i] for i in open_count], 1, pace)))
        return [
            (_smooth_ranges if s.smooth else _layered_ranges)(s.model, samples[i], richer.get(i))
            for i, s in enumerate(members)
        ]

    return in_batches(subjects, lambda subject: subject.fit.job(), solve, pace)


def _for_sampling(fit: Fit) -> Fit:
    """With no pull towards a starting model, and with errors that cover what is left unfitted."""
    excess = max(fit.chi2 / max(fit.freedom, 4) / _USUAL_EXCESS, 1.0)
    return replace(fit, curve=replace(fit.curve, start=None, weight=fit.curve.weight / excess**0.5))


def _samples(fits: Sequence[Fit], extra: int, pace: Pace) -> list[Floats]:
    """For each fit, (samples, ρ and h) of the models with as many layers, or with one `extra`."""
    if not fits:
        return []
    curves, n = [fit.curve for fit in fits], fits[0].n_layers
    batch, best = stacked(fits, rough=True)
    misfit = np.zeros_like(batch.log_rhoa)
    for i, fit in enumerate(fits):
        misfit[i, 0, : len(fit.misfit)] = fit.misfit
    # Moving the data by the rough kernel's error makes it exact at the best model.
    log_rhoa = batch.log_rhoa + batch.log_misfit(best, batch.response(best)) - misfit
    if extra:
        batch, best = Batch.of(curves, n + 1, rough=True), _split_layers(best, n)
    elif n > 2 and not curves[0].bounds:
        # A layer that the curve does not need could lie anywhere.
        _, simpler = stacked(best_fits([(curve, n - 1) for curve in curves], pace.still()), True)
        best = np.concatenate([best, _split_layers(simpler, n - 1)], axis=1)
    others = starting_trials(curves, n + extra)[:, : CHAINS // 3]
    near = best[:, np.arange(CHAINS - others.shape[1]) % best.shape[1]]
    starts, weight = np.concatenate([near, others], axis=1), batch.robust_weight(misfit)
    return list(np.exp(sample_earths(replace(batch, log_rhoa=log_rhoa), starts, weight, pace)))


def _split_layers(best: Floats, n: int) -> Floats:
    """The same earth in n + 1 layers, once for each layer that can be cut in two."""
    trials = []
    for layer in range(n):
        log_rho = np.insert(best[..., :n], layer, best[..., layer], axis=-1)
        log_h = best[..., n : 2 * n - 1]
        if layer < n - 1:
            log_h = np.insert(log_h, layer, log_h[..., layer], axis=-1)
            log_h[..., layer : layer + 2] -= np.log(2)
        else:
            depth = np.maximum(np.exp(log_h).sum(axis=-1, keepdims=True), 1.0)
            log_h = np.concatenate([log_h, np.log(depth)], axis=-1)
        trials.append(np.concatenate([log_rho, log_h, best[..., 2 * n - 1 :]], axis=-1))
    return np.concatenate(trials, axis=1)


def _columns(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """Each layer's resistivity, the depth to its top, and the conductance above it."""
    n = (samples.shape[1] + 1) // 2
    rho, thickness = samples[:, :n], samples[:, n:]
    tops, conductance = np.zeros((2, *rho.shape))
    tops[:, 1:], conductance[:, 1:] = thickness.cumsum(1), (thickness / rho[:, :-1]).cumsum(1)
    return rho, tops, conductance


def _layered_ranges(model: LayeredModel, samples: Floats, richer: Floats | None) -> Ranges:
    rho, tops, conductance = _columns(samples)
    if richer is not None:
        more_rho, more_tops, more_conductance = _columns(richer[:: _HIDDEN_EVERY - 1])
        kept = _matching_tops(model, more_rho, more_tops)
        tops = np.vstack([tops, np.take_along_axis(more_tops, kept, axis=1)])
        conductance = np.vstack([conductance, np.take_along_axis(more_conductance, kept, axis=1)])
    (total,) = _ranges(conductance[:, -1:], [model.conductance])
    return Ranges(_ranges(rho, model.rho), _ranges(tops, model.tops, _DEPTH_TAIL), total)


def _matching_tops(model: LayeredModel, rho: Floats, tops: Floats) -> Ints:
    """Which tops of each sample, with its one boundary more, answer to those of the model."""
    n = len(model.rho)
    options = np.array([np.delete(np.arange(n + 1), dropped) for dropped in range(1, n + 1)])
    below = options[:, 1:]
    unlike = (
        sum_of_squares(np.log(tops[:, below] / model.tops[1:]))
        + sum_of_squares(np.log(rho[:, below] / model.rho[1:]))
        + sum_of_squares(np.log(rho[:, below - 1] / model.rho[:-1]))
    )
    return options[unlike.argmin(axis=1)]


def _smooth_ranges(model: LayeredModel, samples: Floats, richer: Floats | None) -> Ranges:
    """What the layered models have at the middle of each of the smooth model's layers."""
    edges = np.array([*model.tops, model.tops[-1] * 1.3])
    middles = (edges[:-1] + edges[1:]) / 2
    found, totals = [], []
    for group in (samples, *([] if richer is None else [richer[:: _HIDDEN_EVERY - 1]])):
        rho, tops, _ = _columns(group)
        layer = (tops[:, None, :] <= middles[:, None]).sum(axis=-1) - 1
        found.append(np.take_along_axis(rho, layer, axis=1))
        within = np.diff(np.minimum(tops, model.tops[-1]), append=model.tops[-1])
        totals.append((within / rho).sum(axis=1, keepdims=True))
    (total,) = _ranges(np.vstack(totals), [model.conductance])
    return Ranges(_ranges(np.vstack(found), model.rho), (), total)


def _ranges(samples: Floats, best: Sequence[float], share: float = _RHO_TAIL) -> tuple[Range, ...]:
    ordered, tail = np.sort(samples, axis=0), int(len(samples) * share)
    low, high = np.minimum(ordered[tail], best), np.maximum(ordered[-1 - tail], best)
    fixed = high <= low * (1 + 1e-4)  # all that is left is the samples' rounding
    return tuple(zip(np.where(fixed, best, low).tolist(), np.where(fixed, best, high).tolist()))


def depths_of_investigation(fits: Sequence[Fit], pace: Pace) -> list[float]:
    """The depth below which a tenfold change of resistivity would go unnoticed.

    Never more than two thirds of the longest AB/2.
    """

    def solve(members: list[Fit]) -> list[float]:
        batch, best = stacked(members, rough=True)
        rho, thickness, _ = batch.split(best)
        depths = np.array([fit.curve.reach[-1] for fit in members])[:, None] * _DOI_SHARES
        # Cut each model at each depth; the layers on the wrong side of the cut get no thickness.
        boundaries = np.pad(thickness.cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
        cut = depths[..., None].astype(rho.dtype)
        tops = np.concatenate([np.minimum(boundaries, cut), np.maximum(boundaries, cut)], axis=-1)
        fitted = batch.response(best)
        change = np.zeros_like(depths)
        for factor in (_DOI_CONTRAST, 1 / _DOI_CONTRAST):
            altered = batch.response_of(np.concatenate([rho, rho * factor], axis=-1), np.diff(tops))
            change = np.maximum(change, sum_of_squares(np.log(altered / fitted) * batch.weight))
        return np.where(change >= _SEEN_CHI2, depths, depths[:, :1]).max(axis=1).tolist()

    return in_batches(fits, Fit.job, solve, pace)
