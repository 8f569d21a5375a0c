"""Families of synthetic soundings, and how an inversion scores on them.

The curves come from the quadrature in support.py, not from the plugin.
"""

from dataclasses import dataclass, replace

import numpy as np
from support import SPREADS, potential, random_earth, sounding

from ves_mapper.core import Reading


@dataclass
class Case:
    rho: np.ndarray
    thickness: np.ndarray
    readings: list
    true_misfit: float  # %, of the true model


def free_earth(random):
    """Resistivities of 5 to 3,000 ohm-m with contrasts from 2, and layers that may be thin."""
    count = random.integers(3, 6)
    while True:
        logs = random.uniform(0.7, 3.5, count)
        if (np.abs(np.diff(logs)) > 0.3).all():
            return 10**logs, np.sort(10 ** random.uniform(0, 1.7, count - 1))


def thickening_earth(random):
    """Contrasts of 2.5 to 10, and each layer 1.5 to 4 times as thick as all above it."""
    count = random.integers(3, 6)
    steps = random.choice([-1, 1], count - 1) * random.uniform(0.4, 1, count - 1)
    depths = random.uniform(0.8, 3) * np.cumprod([1, *random.uniform(2.5, 5, count - 2)])
    return 10 ** (random.uniform(1.5, 2.7) + np.cumsum([0, *steps])), np.diff(depths, prepend=0)


def own_spreads(random):
    """Spacings that no other station has, with MN a tenth of AB."""
    count = random.integers(18, 29)
    spacings = np.geomspace(random.uniform(1, 2), random.uniform(250, 600), count)
    return [(s, s / 10) for s in spacings]


def wenner_spreads(_random):
    return [(1.5 * a, 0.5 * a) for a in np.geomspace(1, 300, 18)]


FAMILIES = {
    "distinct layers, three MN segments": (random_earth, lambda _: SPREADS),
    "thin layers, own spacings": (free_earth, own_spreads),
    "thickening layers, Wenner": (thickening_earth, wenner_spreads),
}


def cases(family, count, seed, noise=0.03):
    random = np.random.default_rng(seed)
    make_earth, make_spreads = FAMILIES[family]
    found = {}
    for name in map(str, range(count)):
        earth, spreads = make_earth(random), make_spreads(random)
        errors = random.normal(0, noise, len(spreads))
        readings = sounding(name, *earth, np.exp(errors), spreads)
        found[name] = Case(*earth, readings, 100 * np.sqrt(np.mean(errors**2)))
    return found


def readings_of(survey, n_layers=None):
    return [r for c in survey.values() if n_layers in (None, len(c.rho)) for r in c.readings]


def with_count_given(solve, survey, **options):
    return [r for n in (3, 4, 5) for r in solve(readings_of(survey, n), n_layers=n, **options)]


def scores(results, survey):
    """Shares. Ranges are scored where the layer count is right, but `deepest` everywhere."""
    tally = {name: [] for name in ("fits", "right", "too many", "rho", "depth", "S", "deepest")}
    for result in results:
        case, ranges = survey[result.key.name], result.ranges
        surplus = len(result.model.rho) - len(case.rho)
        tally["fits"].append(result.rms_pct <= 1.05 * case.true_misfit)
        tally["right"].append(surplus == 0)
        tally["too many"].append(surplus > 0)
        if ranges:
            tally["deepest"] += _held([case.thickness.sum()], ranges.top[-1:])
        if ranges and not surplus:
            tally["rho"] += _held(case.rho, ranges.rho)
            tally["depth"] += _held(case.thickness.cumsum(), ranges.top[1:])
            tally["S"] += _held([(case.thickness / case.rho[:-1]).sum()], [ranges.conductance])
    return {name: float(np.mean(values)) for name, values in tally.items() if values}


def _held(values, ranges):
    return [low <= value <= high for value, (low, high) in zip(values, ranges)]


def spoiled_basement(count, seed):
    """Regolith on basement, with 12 % shifts and one reading 2 to 10 times out; and its depths."""
    random = np.random.default_rng(seed)
    readings, depths = [], {}
    for name in map(str, range(count)):
        rho = 10 ** random.uniform([2, 1.2, 3], [2.8, 1.8, 3.7])
        thickness = random.uniform([1, 10], [5, 50])
        shifts = {mn2: random.normal(0, 0.12) for mn2 in (0.5, 6, 45)}
        logs = random.normal([shifts[mn2] for _, mn2 in SPREADS], 0.03)
        logs[random.integers(len(logs))] += random.choice([-1, 1]) * random.uniform(0.7, 2.3)
        readings += sounding(name, rho, thickness, np.exp(logs))
        depths[name] = thickness.sum()
    return readings, depths


WAVY = 6 + 3 * np.sin(np.arange(30) / 4)


def thin_conductor(thicknesses, seed, rho=(300, 15, 3000), cover=10.0):
    """A line of stations 50 m apart over a conductor of these thicknesses; and its depths."""
    random = np.random.default_rng(seed)
    readings, depths = [], {}
    for n, thickness in enumerate(thicknesses):
        noise = np.exp(random.normal(0, 0.03, len(SPREADS)))
        curve = sounding(str(n), rho, (cover, thickness), noise)
        readings += [replace(reading, line="L", chainage=50.0 * n) for reading in curve]
        depths[str(n)] = cover + thickness
    return readings, depths


def depth_error(results, depths):
    """The median relative error of the deepest boundary."""
    return float(np.median([abs(r.model.tops[-1] / depths[r.key.name] - 1) for r in results]))


def four_electrodes(name, rho, thickness, array, a, b, m, n):
    """A reading known only by its distances. Electrodes are at x + yj; None is remote."""
    pairs = {"am": (a, m, 1), "an": (a, n, -1), "bm": (b, m, -1), "bn": (b, n, 1)}
    present = {k: (abs(p - q), sign) for k, (p, q, sign) in pairs.items() if None not in (p, q)}
    voltage = sum(sign * potential(rho, thickness, r) for r, sign in present.values())
    rhoa = voltage / sum(sign / r for r, sign in present.values())
    return Reading(name, rhoa=rhoa, array=array, **{k: r for k, (r, _) in present.items()})
