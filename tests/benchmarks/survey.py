"""Whole surveys, from files to maps."""

import resource
import time

import numpy as np
from qgis_support import example_scores, run
from support import EXAMPLE, SPREADS, schlumberger


def timed_survey(folder, files, **parameters):
    start = time.perf_counter()
    run("mapsurvey", FILES=files, OUTPUT=folder, **parameters)
    return time.perf_counter() - start


def example(folder):
    seconds = timed_survey(folder, [EXAMPLE / "survey"])
    in_true_zone, depth_error, (fault_offset,) = example_scores(folder)
    print(
        f"Example: {seconds:.1f} s; in a zone of the true type {in_true_zone:.0%}; median depth "
        f"error {depth_error:.1%}; one fault, at most {fault_offset:.0f} m off"
    )


def large_surveys(folder):
    random = np.random.default_rng(1)
    curves = [[schlumberger((200, 20, 2000), (4, h), *s) for s in SPREADS] for h in range(20, 70)]
    for count in (500, 5000):
        lines = ["station,line,x,y,AB/2,MN/2,rhoa"]
        for n in range(count):
            line, peg = divmod(n, 50)
            values = curves[peg] * np.exp(random.normal(0, 0.03, len(SPREADS)))
            place = f"S{n},L{line},{400_000 + 100 * peg},{700_000 + 200 * line}"
            lines += [f"{place},{s},{mn2},{v:.4g}" for (s, mn2), v in zip(SPREADS, values)]
        (folder / "large.csv").write_text("\n".join(lines))
        seconds = timed_survey(folder / "large", [folder / "large.csv"], CRS="EPSG:32637")
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"{count:,} soundings, files to maps: {seconds:.0f} s, peak {peak:.0f} MB with QGIS")


def main(scratch):
    example(scratch / "example")
    large_surveys(scratch)
