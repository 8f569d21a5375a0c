"""Piecewise least-squares lines ρa = a·x + b along a profile, as in the Chuko survey."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..aliases import Floats

_LEAST_SCATTER = 0.02
_NEIGHBOURHOOD = 7  # stations each side over which scatter is judged
_LONGEST_STRETCH = 1_000  # stations; keeps the search linear in the length of a line


@dataclass(frozen=True)
class Stretch:
    """Stations `first` to `last`, inclusive, and their line."""

    first: int
    last: int
    slope: float  # a, ohm-m per metre
    intercept: float  # b, ohm-m at chainage 0
    scatter: float  # root mean square residual, ohm-m


def relative_scatter(chainage: Floats, rhoa: Floats) -> Floats:
    """The noise in ln ρa at each station, from how far stations lie off their neighbours' chord.

    Medians keep steps and ramps out of it; the local one follows rough, fractured ground.
    """
    logs = np.log(rhoa)
    share = (chainage[1:-1] - chainage[:-2]) / (chainage[2:] - chainage[:-2])
    chord = (1 - share) * logs[:-2] + share * logs[2:]
    off = np.abs(logs[1:-1] - chord) / np.sqrt(1 + share**2 + (1 - share) ** 2)
    if len(off) <= _NEIGHBOURHOOD:
        # On so short a line a single step disturbs half the chords.
        quiet = np.sort(np.abs(np.diff(logs)))[:-1]
        return np.full(len(logs), max(float(np.sqrt(np.mean(quiet**2) / 2)), _LEAST_SCATTER))
    windows = sliding_window_view(
        np.pad(off, _NEIGHBOURHOOD + 1, "reflect"), 2 * _NEIGHBOURHOOD + 1
    )
    typical = np.maximum(np.median(windows, axis=1), np.median(off))
    return np.asarray(np.maximum(1.4826 * typical, _LEAST_SCATTER))


def fit_stretches(chainage: Floats, rhoa: Floats, scatter: Floats) -> list[Stretch]:
    """The best division into level and sloping stretches, by dynamic programming.

    Each unknown costs ln n in χ² (Schwarz's criterion), so the data choose how many there are.
    """
    count = len(rhoa)
    price = max(np.log(count), 3.0)
    weight = 1 / (scatter * rhoa) ** 2
    best_cost = np.zeros(count + 1)
    best_ending = []
    for last in range(count):
        firsts = np.arange(last, max(last - _LONGEST_STRETCH, -1), -1)
        # Sums about the last station stay small, and so stay accurate.
        x, y, w = chainage[firsts] - chainage[last], rhoa[firsts] - rhoa[last], weight[firsts]
        total, sx, sy, sxx, sxy, syy = np.cumsum(
            [w, w * x, w * y, w * x * x, w * x * y, w * y * y], axis=1
        )
        spread, covariance = sxx - sx * sx / total, sxy - sx * sy / total
        slope = np.divide(
            covariance, spread, out=np.zeros_like(x), where=(firsts < last - 1) & (spread > 0)
        )
        slope[slope * covariance < price] = 0.0
        chi2 = syy - sy * sy / total - slope * covariance
        cost = best_cost[firsts] + chi2 + price * np.where(slope == 0, 3, 4)
        i = int(np.argmin(cost))
        best_cost[last + 1] = cost[i]
        at_last = rhoa[last] + (sy[i] - slope[i] * sx[i]) / total[i]
        best_ending.append(
            (int(firsts[i]), float(slope[i]), float(at_last - slope[i] * chainage[last]))
        )

    stretches = []
    last = count - 1
    while last >= 0:
        first, a, b = best_ending[last]
        residuals = rhoa[first : last + 1] - (a * chainage[first : last + 1] + b)
        stretches.append(Stretch(first, last, a, b, float(np.sqrt(np.mean(residuals**2)))))
        last = first - 1
    return stretches[::-1]


def fitted_values(chainage: Floats, stretches: list[Stretch]) -> Floats:
    return np.concatenate(
        [s.slope * chainage[s.first : s.last + 1] + s.intercept for s in stretches]
    )
