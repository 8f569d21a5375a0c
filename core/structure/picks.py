"""Picks: the ramps, steps and narrow lows in a profile's fitted lines."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..aliases import Floats, Point
from .stretches import Stretch, fit_stretches, fitted_values, relative_scatter
from .traverses import Traverse

CONTACT, CONDUCTOR = "contact", "conductor"

_SIGNIFICANT = 4.0  # a change must be this many times the scatter of one reading
_STEEPER_THAN_USUAL = 3.0
_SHARE_OF_STEEPEST = 0.25
_FLANK_STATIONS = 6
# A low is one conductor, not two contacts, up to this many stations or this share of its line.
_CONDUCTOR_STATIONS, _CONDUCTOR_SHARE = 4, 0.12
_LONGEST_RAMP_SHARE = 0.45


@dataclass(frozen=True)
class Pick:
    traverse: Traverse
    kind: str
    chainage: float
    error: float  # standard error of the chainage, m
    width: float  # of the ramp or the low, m
    contrast: float  # higher over lower apparent resistivity
    rising: bool  # with chainage; False for a conductor

    @property
    def point(self) -> Point:
        return self.traverse.profile.point_at(self.chainage)


@dataclass(frozen=True)
class _Ramp:
    """From station `first` to station `last`, ln ρa changes by `change`."""

    first: int
    last: int
    change: float


def pick_traverse(traverse: Traverse, least_contrast: float) -> tuple[list[Stretch], list[Pick]]:
    """The traverse's straight stretches, and a pick wherever they change by `least_contrast`."""
    x, rhoa = traverse.profile.chainages, traverse.rhoa
    scatter = relative_scatter(x, rhoa)
    stretches = fit_stretches(x, rhoa, scatter)
    fitted = np.log(np.maximum(fitted_values(x, stretches), rhoa / 2))
    ramps = [
        ramp
        for ramp in _steep_runs(x, fitted)
        if abs(ramp.change)
        >= max(math.log(least_contrast), _SIGNIFICANT * scatter[ramp.first : ramp.last + 1].mean())
    ]
    picks = []
    i = 0
    while i < len(ramps):
        ramp, following = ramps[i], ramps[i + 1] if i + 1 < len(ramps) else None
        if following and _enclose_a_narrow_zone(x, ramp, following):
            if ramp.change < 0:
                picks.append(_conductor(traverse, fitted, ramp, following))
            i += 2  # a narrow high is a dyke, a boulder or a slip, and no fault
            continue
        start = max(ramp.first - _FLANK_STATIONS, ramps[i - 1].last if i else 0)
        stop = min(ramp.last + _FLANK_STATIONS, following.first if following else len(x) - 1)
        # With fewer than two stations on a flank, it may be a slip or the start of a trend.
        if ramp.first >= 1 and ramp.last <= len(x) - 2:
            picks.append(_contact(traverse, scatter, ramp, slice(start, stop + 1)))
        i += 1
    return stretches, picks


def _steep_runs(x: Floats, fitted: Floats) -> list[_Ramp]:
    """Runs of intervals that stand out from the regional slope, each grown from its steepest."""
    slopes = np.diff(fitted) / np.diff(x)
    threshold = max(_STEEPER_THAN_USUAL * float(np.quantile(np.abs(slopes), 0.4)), 1e-9)
    taken = np.zeros(len(slopes), dtype=bool)
    ramps = []
    for peak in np.argsort(-np.abs(slopes), kind="stable").tolist():
        if abs(slopes[peak]) <= threshold:
            break
        if taken[peak]:
            continue
        uphill = slopes * np.sign(slopes[peak])
        steep = ~taken & (uphill > max(threshold, _SHARE_OF_STEEPEST * uphill[peak]))
        first, last = peak, peak + 1
        while first > 0 and steep[first - 1]:
            first -= 1
        while last < len(slopes) and steep[last]:
            last += 1
        taken[first:last] = True
        beside = [uphill[i] for i in (first - 1, last) if 0 <= i < len(slopes)]
        shoulder = any(slope > uphill[peak] for slope in beside)  # the foot of a steeper ramp
        regional = last - first > 2 and x[last] - x[first] > _LONGEST_RAMP_SHARE * (x[-1] - x[0])
        if not shoulder and not regional:
            ramps.append(_Ramp(first, last, float(fitted[last] - fitted[first])))
    return sorted(ramps, key=lambda ramp: ramp.first)


def _middle(x: Floats, ramp: _Ramp) -> float:
    return float(x[ramp.first] + x[ramp.last]) / 2


def _enclose_a_narrow_zone(x: Floats, ramp: _Ramp, following: _Ramp) -> bool:
    similar_flanks = 0.4 <= -following.change / ramp.change <= 2.5
    floor = x[following.first] - x[ramp.last]
    step = float(np.median(np.diff(x)))
    widest = min(max(_CONDUCTOR_STATIONS * step, _CONDUCTOR_SHARE * np.ptp(x)), np.ptp(x) / 5)
    return similar_flanks and bool(floor <= widest)


def _conductor(traverse: Traverse, fitted: Floats, fall: _Ramp, rise: _Ramp) -> Pick:
    x = traverse.profile.chainages
    zone = slice(fall.first, rise.last + 1)
    flanks = np.interp(x[zone], x[[fall.first, rise.last]], fitted[[fall.first, rise.last]])
    deficit = np.maximum(flanks - np.log(traverse.rhoa[zone]), 1e-9)
    centre = float(np.average(x[zone], weights=deficit**2))
    error = float(np.diff(x[zone]).mean()) / math.sqrt(12)
    contrast = math.exp((rise.change - fall.change) / 2)
    return Pick(
        traverse, CONDUCTOR, centre, error, _middle(x, rise) - _middle(x, fall), contrast, False
    )


def _contact(traverse: Traverse, scatter: Floats, ramp: _Ramp, window: slice) -> Pick:
    """Try level, ramp, level at every centre and width, and average them by likelihood."""
    chainage = traverse.profile.chainages
    x, rhoa, noise = chainage[window], traverse.rhoa[window], scatter[window]
    start, stop = (
        chainage[max(ramp.first - 1, window.start)],
        chainage[min(ramp.last + 1, window.stop - 1)],
    )
    centres, widths = (
        grid.ravel()
        for grid in np.meshgrid(
            np.linspace(start, stop, 61), (stop - start) * np.geomspace(0.01, 1.5, 16)
        )
    )
    across = (x - centres[:, None]) / widths[:, None]

    # A ramp may be straight or rounded, in ρa or in ln ρa; assuming wrongly shifts its middle.
    chi2 = np.array(
        [
            _misfit(shape, values, errors)
            for shape in (np.clip(across, -0.5, 0.5), np.tanh(2.5 * across))
            for values, errors in ((rhoa, noise * rhoa), (np.log(rhoa), noise))
        ]
    )
    variance = max(float(chi2.min()) / max(len(x) - 4, 1), 1.0)
    likelihood = np.exp((chi2.min() - chi2) / (2 * variance)).sum(axis=0)
    centre = float(np.average(centres, weights=likelihood))
    error = math.sqrt(np.average((centres - centre) ** 2, weights=likelihood))
    step = float(np.diff(x).mean())
    width = max(float(np.average(widths, weights=likelihood)), step)
    return Pick(
        traverse,
        CONTACT,
        centre,
        max(error, step / 10),
        width,
        math.exp(abs(ramp.change)),
        ramp.change > 0,
    )


def _misfit(shapes: Floats, values: Floats, errors: Floats) -> Floats:
    """χ² of the best `level + height × shape`, for each shape."""
    weight = 1 / errors**2
    shapes = shapes - (shapes @ weight / weight.sum())[:, None]
    values = values - values @ weight / weight.sum()
    explained = (shapes @ (weight * values)) ** 2 / np.maximum(shapes**2 @ weight, 1e-300)
    return np.asarray(values**2 @ weight - explained)
