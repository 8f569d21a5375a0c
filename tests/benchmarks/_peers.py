"""pyGIMLi or SimPEG on a file of soundings. Runs in the peers' own environment.

    python _peers.py pygimli|simpeg soundings.json

Prints the processor time per station, and each station's misfit in per cent, as JSON.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np

ERROR = 0.03


def with_pygimli():
    from pygimli.physics import VESManager

    def fit(ab2, mn2, rhoa, n_layers):
        """The manager as its manual uses it, with its default start and damping."""
        manager = VESManager()
        errors = np.full(len(rhoa), ERROR)
        manager.invert(rhoa, errors, ab2=ab2, mn2=mn2, nLayers=n_layers, verbose=False)
        return np.array(manager.inv.response)

    return fit


def with_simpeg():
    from scipy.optimize import least_squares
    from simpeg import maps
    from simpeg.electromagnetics.static import resistivity as dc

    def fit(ab2, mn2, rhoa, n_layers):
        """SimPEG's response and Jacobian under SciPy's solver, from one start off the curve."""
        sources = []
        for s, m in zip(ab2, mn2):
            a, b, p, q = (np.array([x, 0.0, 0.0]) for x in (-s, s, -m, m))
            receiver = dc.receivers.Dipole(p, q, data_type="apparent_resistivity")
            sources.append(dc.sources.Dipole([receiver], a, b))
        wires = maps.Wires(("rho", n_layers), ("h", n_layers - 1))
        simulation = dc.Simulation1DLayers(
            survey=dc.Survey(sources),
            rhoMap=maps.ExpMap(nP=n_layers) * wires.rho,
            thicknessesMap=maps.ExpMap(nP=n_layers - 1) * wires.h,
        )
        order = np.argsort(ab2)
        spacings = np.geomspace(ab2.min(), ab2.max(), 2 * n_layers - 1)
        rho = np.interp(spacings[::2], ab2[order], rhoa[order])
        start = np.log([*rho, *np.diff(spacings[1::2] / 2, prepend=0)])
        found = least_squares(
            lambda m: np.log(np.abs(simulation.dpred(m)) / rhoa),
            start,
            lambda m: simulation.getJ(m) / simulation.dpred(m)[:, None],
            bounds=(start - 7, start + 7),
            ftol=1e-3,
        )
        return simulation.dpred(found.x)

    return fit


def main(peer, path):
    fit = {"pygimli": with_pygimli, "simpeg": with_simpeg}[peer]()
    soundings = [(*map(np.array, curve), n) for *curve, n in json.loads(Path(path).read_text())]
    fit(*soundings[0])  # what a first call loads is not timed
    start = time.process_time()
    ratios = [fit(*sounding) / sounding[2] for sounding in soundings]
    seconds = (time.process_time() - start) / len(soundings)
    misfits = [100 * float(np.sqrt(np.mean(np.log(ratio) ** 2))) for ratio in ratios]
    print(json.dumps({"seconds": seconds, "misfits": misfits}))


if __name__ == "__main__":
    main(*sys.argv[1:])
