"""`ves:invert` beside pyGIMLi and SimPEG, and on large surveys. Times are the processor's."""

import json
import os
import resource
import subprocess
import time
from itertools import cycle
from pathlib import Path

import numpy as np
from earths import FAMILIES, cases, readings_of
from qgis_support import TEMPORARY, UTM, Feedback, memory_layer, rows, run
from support import SPREADS, schlumberger

FIELDS = "field=station:string&field=spacing:double&field=mn2:double&field=rhoa:double"
CURVES = 200, 100  # of the first two families


def timed(table, feedback=None, **parameters):
    start = time.process_time()
    results = run("invert", feedback, INPUT=table, MODELS=TEMPORARY, **parameters)
    return time.process_time() - start, results


def table_of(readings):
    values = [(None, r.station, float(r.spacing), float(r.mn2), r.rhoa) for r in readings]
    return memory_layer(f"None?{FIELDS}", values)


def ours(survey, count_given, **parameters):
    seconds, misfits = 0.0, {}
    for count in (3, 4, 5) if count_given else (0,):
        table = table_of(readings_of(survey, count or None))
        spent, results = timed(table, N_LAYERS=count, **parameters)
        seconds += spent
        misfits.update((model["station"], model["rms_pct"]) for model in rows(results["MODELS"]))
    return {"seconds": seconds / len(survey), "misfits": [misfits[name] for name in survey]}


def typical(survey, count_given, **parameters):
    """The median of five runs: one is too short to time, and the first has modules to load."""
    runs = [ours(survey, count_given, **parameters) for _ in range(5)]
    return sorted(runs, key=lambda result: result["seconds"])[2]


def peer(name, survey, scratch):
    curves = [
        [*zip(*((float(r.spacing), float(r.mn2), r.rhoa) for r in case.readings)), len(case.rho)]
        for case in survey.values()
    ]
    (scratch / "curves.json").write_text(json.dumps(curves))
    threads = ("OPENBLAS", "OMP", "MKL", "NUMBA", "BERT")
    settings = {**os.environ, **{f"{library}_NUM_THREADS": "1" for library in threads}}
    script = Path(__file__).with_name("_peers.py")
    command = [os.environ["PEERS_PYTHON"], script, name, scratch / "curves.json"]
    done = subprocess.run(command, env=settings, check=True, stdout=subprocess.PIPE, text=True)
    return json.loads(done.stdout.splitlines()[-1])


def beside_the_peers(scratch):
    for family, count in zip(FAMILIES, CURVES):
        survey = cases(family, count, 2025)
        results = {
            "pyGIMLi": peer("pygimli", survey, scratch),
            "SimPEG": peer("simpeg", survey, scratch),
            "ves:invert, count given, no ranges": typical(survey, True, UNCERTAINTY=False),
            "ves:invert, defaults": typical(survey, False),
        }
        truths = np.array([case.true_misfit for case in survey.values()])
        print(f"{count} curves, {family}")
        for name, result in results.items():
            print(
                f"  {name}: {1000 * result['seconds']:.1f} ms a station, "
                f"{results['pyGIMLi']['seconds'] / result['seconds']:.0f} times pyGIMLi's speed; "
                f"fits as well as the truth {np.mean(result['misfits'] <= 1.05 * truths):.1%}"
            )


def grid_survey(count):
    random = np.random.default_rng(count)
    depths = 30 + 15 * np.sin(np.arange(50) / 8)
    curves = [[schlumberger((200, 20, 2000), (4, h), *s) for s in SPREADS] for h in depths]
    features = (
        ((420_000 + 100 * (n % 50), 725_000 + 100 * (n // 50)), str(n), s, mn2, float(value))
        for n, curve in zip(range(count), cycle(curves))
        for (s, mn2), value in zip(SPREADS, curve * np.exp(random.normal(0, 0.03, len(SPREADS))))
    )
    return memory_layer(f"Point?crs={UTM}&{FIELDS}", features)


class Watch(Feedback):
    """Finds the longest that a click on Cancel would have gone unanswered."""

    def __init__(self):
        super().__init__()
        self.last, self.longest = time.process_time(), 0.0

    def isCanceled(self):
        now = time.process_time()
        self.last, self.longest = now, max(self.longest, now - self.last)
        return False


def large_surveys():
    for count, lateral in ((1_000, 0), (1_000, 1), (10_000, 0)):
        table, watch = grid_survey(count), Watch()
        seconds, _ = timed(table, watch, LATERAL=lateral, FIT=TEMPORARY)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"{count:,} stations, LATERAL={lateral}: {seconds:.1f} s, peak {peak:.0f} MB with "
            "QGIS; "
            f"Cancel waits at most {watch.longest:.2f} s until the tables are written"
        )


def main(scratch):
    beside_the_peers(scratch)
    large_surveys()
