"""Inverting a survey: every sounding gets a model, or the reason that it has none."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..errors import NotEnoughData, VesError
from ..model import LayeredModel
from ..names import StationKey
from ..readings import Reading, by_station, join_notes, profiling_points
from ..reporter import DEFAULT_REPORTER, Reporter, counted, listed
from .appraisal import Ranges, depth_of_investigation, sample_ranges
from .batch import Batch, batch_shape
from .curve import Curve, build_curve
from .selection import MOST_LAYERS, Fit, fit_curves, most_layers

OK, POOR_FIT, FAILED = "ok", "poor fit", "failed"

FEWEST_SPREADS = 4
MOST_READINGS = 1_000
# A fit is poor above this misfit, or above three times the stated error if that is more.
POOR_FIT_PCT = 10.0
_LARGE_SHIFT = 1.5
_BATCH_SIZE = 24


@dataclass(frozen=True)
class FittedReading:
    reading: Reading  # with `used` and `note` as the inversion left them
    rhoa_fit: float | None = None  # the model's response times `shift`
    shift: float | None = None


@dataclass(frozen=True)
class Inversion:
    """One station's result. `model` is None when `status` is `failed`, and `note` says why."""

    key: StationKey
    status: str
    readings: tuple[FittedReading, ...]
    model: LayeredModel | None = None
    rms_pct: float | None = None
    doi: float | None = None  # depth of investigation, m
    ranges: Ranges | None = None
    note: str | None = None


@dataclass(frozen=True)
class _Sounding:
    key: StationKey
    readings: list[Reading]
    curve: Curve


def invert(
    readings: Iterable[Reading],
    *,
    n_layers: int = 0,
    error_pct: float = 3.0,
    fit_shifts: bool = True,
    uncertainty: bool = True,
    reporter: Reporter = DEFAULT_REPORTER,
) -> list[Inversion]:
    """Fit a layered model to each station's readings. No starting model is needed.

    `n_layers` 0 takes the fewest layers that the data justify. `error_pct` applies to readings
    that state no error of their own. Profiling points are not soundings and get no result.
    """
    if not 0 <= n_layers <= MOST_LAYERS:
        raise VesError(f"The number of layers must be 1 to {MOST_LAYERS}, or 0 to choose it.")
    if not error_pct > 0:
        raise VesError("The error of a reading must be above zero.")
    stations = _sounding_stations(readings, reporter)
    results: dict[StationKey, Inversion] = {}
    queues: dict[tuple[int, ...], list[_Sounding]] = defaultdict(list)

    def check_in() -> None:
        reporter.progress(len(results) / len(stations))

    def solve(queue: list[_Sounding]) -> None:
        fits = fit_curves([sounding.curve for sounding in queue], n_layers, check_in)
        for result in _appraise(queue, fits, uncertainty):
            results[result.key] = result
            check_in()
        queue.clear()

    prepare = partial(_curve, n_layers=n_layers, error_pct=error_pct, fit_shifts=fit_shifts)
    for key, station_readings in stations.items():
        checked = [_checked(reading) for reading in station_readings]
        try:
            curve = prepare(checked)
        except VesError as error:
            unfitted = tuple(FittedReading(reading) for reading in checked)
            results[key] = Inversion(key, FAILED, unfitted, note=str(error))
            continue
        queue = queues[batch_shape(curve)]
        queue.append(_Sounding(key, checked, curve))
        if len(queue) == _BATCH_SIZE:
            solve(queue)
    for queue in queues.values():
        solve(queue)
    return [results[key] for key in stations]


def _sounding_stations(
    readings: Iterable[Reading], reporter: Reporter
) -> dict[StationKey, list[Reading]]:
    stations = by_station(readings)
    profiling = profiling_points(stations)
    if len(profiling) == len(stations):
        raise NotEnoughData(
            "There are no soundings to invert"
            + (": every station is a profiling point." if profiling else ".")
        )
    if profiling:
        reporter.info(
            f"Not inverted, being no soundings: {counted(len(profiling), 'profiling point')}."
        )
    return {key: group for key, group in stations.items() if key not in profiling}


def _checked(reading: Reading) -> Reading:
    problem = reading.problem() if reading.used else None
    if problem is None:
        return reading
    return replace(reading, used=False, note=join_notes(reading.note, problem))


def _curve(readings: list[Reading], n_layers: int, error_pct: float, fit_shifts: bool) -> Curve:
    rows = [row for row, reading in enumerate(readings) if reading.used]
    if len(rows) > MOST_READINGS:
        raise VesError(
            f"{len(rows):,} readings are over the limit of {MOST_READINGS:,} for one station; "
            "check that the station names differ"
        )
    if not rows:
        reasons = listed(sorted({reading.note or "switched off" for reading in readings}))
        raise VesError(f"no usable readings ({reasons})")
    curve = build_curve(readings, rows, error_pct, fit_shifts)
    found = counted(curve.n_spreads, "usable spacing")
    if curve.n_spreads < FEWEST_SPREADS:
        raise VesError(f"only {found}; a sounding needs at least {FEWEST_SPREADS}")
    if n_layers > most_layers(curve):
        raise VesError(
            f"{found} cannot fix {n_layers} layers; ask for {most_layers(curve)} or fewer"
        )
    return curve


def _appraise(
    soundings: Sequence[_Sounding], fits: Sequence[tuple[Curve, Fit]], uncertainty: bool
) -> Iterator[Inversion]:
    for count in sorted({fit.n_layers for _, fit in fits}):
        members = [i for i, (_, fit) in enumerate(fits) if fit.n_layers == count]
        curves = [fits[i][0] for i in members]
        batch = Batch.of(curves, count)
        best = np.stack([fits[i][1].trial for i in members])[:, None]
        doi = depth_of_investigation(batch, best, np.array([curve.reach[-1] for curve in curves]))
        ranges = sample_ranges(batch, best) if uncertainty else None
        for n, i in enumerate(members):
            result = _describe(soundings[i], *fits[i])
            yield replace(result, doi=float(doi[n]), ranges=ranges[n] if ranges else None)


def _describe(sounding: _Sounding, curve: Curve, fit: Fit) -> Inversion:
    earth = np.exp(fit.trial[: 2 * fit.n_layers - 1]).tolist()
    shifts = np.exp(fit.log_shifts[curve.segment]) if curve.n_shifts else np.ones(len(curve.rows))
    rhoa_fit = np.exp(curve.log_rhoa + fit.misfit)
    trusted = curve.weight > 0
    fitted = [FittedReading(reading) for reading in sounding.readings]
    for i, row in enumerate(curve.rows.tolist()):
        reading = sounding.readings[row]
        if not trusted[i]:
            note = f"outlier: {np.exp(-fit.misfit[i]):.2g} times the fitted value"
            reading = replace(reading, used=False, note=join_notes(reading.note, note))
        fitted[row] = FittedReading(reading, float(rhoa_fit[i]), float(shifts[i]))

    rms_pct = 100 * float(np.sqrt(np.mean(fit.misfit[trusted] ** 2)))
    poor = rms_pct > max(POOR_FIT_PCT, 300 / float(np.median(sounding.curve.weight)))
    notes = []
    if poor:
        notes.append(f"misfit {rms_pct:.1f} %, so look for slips, or a contact near the spread")
    if not trusted.all():
        at = listed(
            f"{sounding.readings[row].spacing or reach:g} m"
            for row, reach in zip(curve.rows[~trusted], curve.reach[~trusted])
        )
        notes.append(f"{counted(int((~trusted).sum()), 'outlier')} not fitted, at spacing {at}")
    if shifts.max() / shifts.min() > _LARGE_SHIFT:
        notes.append(f"MN segments are offset by up to {shifts.max() / shifts.min():.1f} times")
    return Inversion(
        key=sounding.key,
        status=POOR_FIT if poor else OK,
        readings=tuple(fitted),
        model=LayeredModel(tuple(earth[: fit.n_layers]), tuple(earth[fit.n_layers :])),
        rms_pct=rms_pct,
        note=join_notes(*notes),
    )
