"""Accuracy of the forward model and the inversion."""

from statistics import median

import numpy as np
from earths import (
    FAMILIES,
    WAVY,
    cases,
    depth_error,
    readings_of,
    scores,
    spoiled_basement,
    thin_conductor,
    with_count_given,
)
from qgis_support import rows, run
from support import DATA, FIELD, read_csv

from ves_mapper.core import Constraint, Electrodes, LayeredModel, apparent_resistivity, invert


def forward():
    worst = 0.0
    for row in read_csv(DATA / "forward.csv"):
        layout = Electrodes(*(float(row[name] or "inf") for name in ("am", "an", "bm", "bn")))
        earth = LayeredModel(row["rho"].split(), row["thickness"].split())
        worst = max(worst, abs(apparent_resistivity(earth, [layout])[0] / float(row["rhoa"]) - 1))
    print(f"Forward model: worst relative error {worst:.0e}")


def random_soundings(count=600):
    for family in FAMILIES:
        survey = cases(family, count, 2025)
        modes = {"given": with_count_given(invert, survey), "chosen": invert(readings_of(survey))}
        for mode, results in modes.items():
            shares = ", ".join(f"{k} {v:.1%}" for k, v in scores(results, survey).items())
            print(f"{family}; count {mode}: {shares}")


def noisier_than_stated():
    survey = cases(next(iter(FAMILIES)), 300, 2025, noise=0.08)
    found = scores(invert(readings_of(survey)), survey)
    print("8 % noise stated as 3 %:", ", ".join(f"{k} {v:.1%}" for k, v in found.items()))


def basement_depths():
    readings, depths = spoiled_basement(300, 2025)
    error = depth_error(invert(readings, uncertainty=False), depths)
    print(f"12 % shifts and an outlier: median depth error {error:.1%}")
    ways = {
        "free": {},
        "resistivity fixed": {"constraints": [Constraint(2, rho=15)]},
        "aquifer held": {"aquifer_rho": 15},
        "LATERAL=1": {"lateral": 1},
    }
    for shape, thicknesses in (("3 to 9 m", WAVY), ("8 to 16 m", np.linspace(8, 16, 30))):
        lines = [thin_conductor(thicknesses, seed) for seed in range(10)]
        for way, options in ways.items():
            errors = [depth_error(invert(r, uncertainty=False, **options), d) for r, d in lines]
            print(
                f"Conductor of {shape}, {way}: median depth error {median(errors):.1%} "
                f"({min(errors):.1%} to {max(errors):.1%} over ten lines)"
            )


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
            f"Basiri, N_LAYERS={n_layers}: VES 1 {misfits['VES 1']:.1f} %, "
            f"VES 3 {misfits['VES 3']:.1f} %, median "
            f"{median(misfits.values()):.1f} %"
        )


def main(scratch):
    forward()
    random_soundings()
    noisier_than_stated()
    basement_depths()
    if FIELD.is_dir():
        basiri(scratch)
