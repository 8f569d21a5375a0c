"""How far a fitted model can be trusted: its ranges, and how deep the sounding sees."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..aliases import Floats
from ..forward.transform import resistivity_transform
from .batch import Batch
from .solver import descend

_SAMPLES = 96
_SAMPLE_STEPS = 12
# Ground is seen if making it ten times more or less resistive raises χ² by this much.
_SEEN_CHI2 = 16.0
_DOI_CONTRAST = 10.0

Range = tuple[float, float]


@dataclass(frozen=True)
class Ranges:
    """90 % ranges, given the layer count. Each is (low, high)."""

    rho: tuple[Range, ...]
    top: tuple[Range, ...]
    conductance: Range


def sample_ranges(batch: Batch, best: Floats) -> list[Ranges]:
    """Fit again to data and priors drawn from their errors (randomised maximum likelihood).

    Unlike linearised errors, the refitted models follow the S and T equivalences as they bend.
    """
    random = np.random.RandomState(0)

    def paired_noise(width: int) -> Floats:
        half = random.standard_normal((_SAMPLES // 2, width))
        return np.vstack([half, -half]) / np.sqrt((half**2).mean(axis=0))

    drawn = batch.perturbed(paired_noise(batch.weight.shape[-1]), paired_noise(best.shape[-1]))
    samples, _ = descend(drawn, best.repeat(_SAMPLES, axis=1), _SAMPLE_STEPS, tolerance=0.03)
    rho, thickness, _ = batch.split(np.concatenate([best, samples], axis=1))
    tops = np.pad(thickness.cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
    conductance = (thickness / rho[..., :-1]).sum(axis=-1, keepdims=True)
    return [
        Ranges(rho_ranges, top_ranges, s_range)
        for rho_ranges, top_ranges, (s_range,) in zip(*map(_ranges, (rho, tops, conductance)))
    ]


def _ranges(values: Floats) -> list[tuple[Range, ...]]:
    """Per station, the range of each quantity, widened to hold the best model (sample 0)."""
    low, high = np.percentile(values, [5, 95], axis=1)
    low, high = np.minimum(low, values[:, 0]), np.maximum(high, values[:, 0])
    return [tuple(zip(lows, highs)) for lows, highs in zip(low.tolist(), high.tolist())]


def depth_of_investigation(batch: Batch, best: Floats, longest_reach: Floats) -> Floats:
    """The depth below which a tenfold change of resistivity would go unnoticed.

    Never more than two thirds of the longest AB/2.
    """
    rho, thickness, _ = batch.split(best)
    depths = longest_reach[:, None] * np.geomspace(0.01, 2 / 3, 48)
    # Cut each model at each depth; the layers on the wrong side of the cut get no thickness.
    boundaries = np.pad(thickness.cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
    cut = depths[..., None]
    tops = np.concatenate([np.minimum(boundaries, cut), np.maximum(boundaries, cut)], axis=-1)
    fitted = batch.response(best)
    change = np.zeros_like(depths)
    for factor in (_DOI_CONTRAST, 1 / _DOI_CONTRAST):
        altered = np.concatenate([rho, rho * factor], axis=-1)
        transform = resistivity_transform(altered, np.diff(tops), batch.wavenumbers)
        ratio = np.maximum(transform @ batch.kernel, 1e-12) / fitted
        change = np.maximum(change, ((np.log(ratio) * batch.weight) ** 2).sum(axis=-1))
    return np.asarray(np.where(change >= _SEEN_CHI2, depths, depths[:, :1]).max(axis=1))
