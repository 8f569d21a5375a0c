"""Accuracy and speed of the forward model and the inversion."""

import time
from statistics import median

import numpy as np
from qgis_support import rows, run
from support import DATA, FIELD, SPREADS, random_earth, read_csv, sounding

from ves_mapper.core import Electrodes, LayeredModel, apparent_resistivity, invert


def forward():
    worst = 0.0
    for row in read_csv(DATA / "forward.csv"):
        layout = Electrodes(*(float(row[name] or "inf") for name in ("am", "an", "bm", "bn")))
        earth = LayeredModel(row["rho"].split(), row["thickness"].split())
        worst = max(worst, abs(apparent_resistivity(earth, [layout])[0] / float(row["rhoa"]) - 1))
    print(f"Forward model: worst relative error {worst:.0e}")


def random_soundings(count=600):
    random = np.random.default_rng(2024)
    earths = {str(n): random_earth(random) for n in range(count)}
    errors = {name: random.normal(0, 0.03, len(SPREADS)) for name in earths}
    readings = [
        r for name, earth in earths.items() for r in sounding(name, *earth, np.exp(errors[name]))
    ]

    def given(**options):
        groups = {n: [r for r in readings if len(earths[r.station][0]) == n] for n in (3, 4, 5)}
        return [
            result for n, group in groups.items() for result in invert(group, n_layers=n, **options)
        ]

    modes = {
        "count given, no ranges": lambda: given(uncertainty=False),
        "count given": given,
        "defaults": lambda: invert(readings),
    }
    for mode, solve in modes.items():
        start = time.perf_counter()
        results = solve()
        milliseconds = 1000 * (time.perf_counter() - start) / count
        fits = np.mean(
            [r.rms_pct <= 105 * np.sqrt(np.mean(errors[r.key.name] ** 2)) for r in results]
        )
        surplus = np.array([len(r.model.rho) - len(earths[r.key.name][0]) for r in results])
        print(
            f"Inversion, {mode}: {milliseconds:.1f} ms a station; fits as well as the truth "
            f"{fits:.1%}"
        )
        print(
            f"  layer count right {np.mean(surplus == 0):.0%}, too high {np.mean(surplus > 0):.1%}"
        )
        if results[0].ranges:
            coverage(results, earths, surplus)


def coverage(results, earths, surplus):
    rho_held, depth_held, last_held = [], [], []
    for result, extra in zip(results, surplus):
        rho, thickness = earths[result.key.name]
        low, high = result.ranges.top[-1]
        last_held.append(low <= thickness.sum() <= high)
        if extra == 0:
            rho_held += [lo <= v <= hi for v, (lo, hi) in zip(rho, result.ranges.rho)]
            depth_held += [
                lo <= v <= hi for v, (lo, hi) in zip(thickness.cumsum(), result.ranges.top[1:])
            ]
    print(
        f"  with the count right, ranges hold {np.mean(rho_held):.0%} of ρ, "
        f"{np.mean(depth_held):.0%} of depths"
    )
    print(f"  whatever the count, they hold {np.mean(last_held):.0%} of deepest boundaries")


def basiri(folder):
    for n_layers in (4, 0):
        run(
            "mapsurvey",
            FILES=list((FIELD / "basiri").glob("*.DAT")),
            OUTPUT=folder,
            N_LAYERS=n_layers,
        )
        misfits = {model["station"]: model["rms_pct"] for model in rows(folder, "models")}
        print(
            f"Basiri, N_LAYERS={n_layers}: VES 1 {misfits['VES 1']:.1f} %, median "
            f"{median(misfits.values()):.1f} %"
        )


def main(scratch):
    forward()
    random_soundings()
    if FIELD.is_dir():
        basiri(scratch)
