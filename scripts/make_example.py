"""Write the synthetic example survey and its truth: `python3 scripts/make_example.py [FOLDER]`.

The layout follows the Chuko survey: seven profiles, 6 km long and 1 km apart, across a base line
bearing N20°E. The ground, the readings and the place on the map are invented.
"""

from __future__ import annotations

import csv
import math
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from pyproj import Geod

sys.path.insert(0, str(Path(__file__).resolve().parent))
from checkout import import_plugin

import_plugin()
from ves_mapper.core import Electrodes, LayeredModel, apparent_resistivity

ORIGIN = (38.30, 6.55)  # longitude and latitude of the base line's south end
BEARING = 20.0
LINES = {f"P{n}": 1000.0 * n for n in range(7)}
SOUNDING_PEGS = range(-3000, 3001, 500)
PROFILING_PEGS = range(-3000, 3001, 100)
SEGMENTS = {
    0.5: (1.5, 2.1, 3, 4.2, 6, 9, 13.5, 20, 30),
    6: (20, 30, 45, 66, 100, 150, 220),
    45: (150, 220, 330, 500),
}
PROFILING_AO, PROFILING_MN2 = 75, 15
SOUNDING_NOISE, SEGMENT_SHIFT, PROFILING_NOISE = 0.03, 0.05, 0.05


def fault_chainage(north: float) -> float:
    """The fault strikes 9° east of the base line."""
    return -330 + 0.16 * north


def earth(east: float, north: float) -> LayeredModel:
    """The true model, `east` metres along a profile and `north` metres up the base line."""
    wave = math.sin(east / 900 + 1) * math.cos(north / 1300)
    beyond = east - fault_chainage(north)
    if beyond < 0:  # a clay-filled half graben, deepest against the fault in the north
        depth = 42 + (38 + north / 110) * math.exp(beyond / 1900) + 5 * wave
        soil = 4 + wave
        return LayeredModel((160 + 30 * wave, 16 - 2 * wave, 2000), (soil, depth - soil))
    depth = 38 + north / 400 + beyond / 260 + 4 * wave
    if north + 1.3 * east > 6700:  # damp soil on sand
        return LayeredModel(
            (18 + 3 * wave, 85 + 8 * wave, 3000), (3 + wave / 2, depth - 3 - wave / 2)
        )
    soil, tuff = 1.4 + 0.2 * wave, 5 - wave  # dry tuff over an aquifer
    return LayeredModel(
        (90 + 15 * wave, 620, 55 + 5 * wave, 3000), (soil, tuff, depth - soil - tuff)
    )


def position(east: float, north: float) -> tuple[float, float]:
    bearing = BEARING + math.degrees(math.atan2(east, north))
    longitude, latitude, _ = Geod(ellps="WGS84").fwd(*ORIGIN, bearing, math.hypot(east, north))
    return round(longitude, 6), round(latitude, 6)


def peg_name(east: int) -> str:
    return f"{abs(east)}{'W' if east < 0 else 'E'}"


def profiling_value(east: float, north: float) -> float:
    """The layered response, averaged over the spread so that the fault shows as a ramp."""
    layout = [Electrodes.of("pole-dipole", PROFILING_AO, PROFILING_MN2)]
    offsets = np.linspace(-PROFILING_AO, PROFILING_AO, 7)
    values = [apparent_resistivity(earth(east + offset, north), layout)[0] for offset in offsets]
    return float(np.exp(np.mean(np.log(values))))


def write(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def make_example(folder: Path, seed: int = 1) -> None:
    random = np.random.RandomState(seed)
    soundings, profiling, positions, truth = [], [], [], []
    for line, north in LINES.items():
        for east in SOUNDING_PEGS:
            name, model = f"{line}-{peg_name(east)}", earth(east, north)
            for mn2, spacings in SEGMENTS.items():
                layouts = [Electrodes.of("schlumberger", spacing, mn2) for spacing in spacings]
                noise = random.normal(0, SEGMENT_SHIFT) + random.normal(
                    0, SOUNDING_NOISE, len(spacings)
                )
                values = apparent_resistivity(model, layouts) * np.exp(noise)
                soundings += [(name, s, mn2, f"{v:.4g}") for s, v in zip(spacings, values)]
            elevation = round(1840 + east / 70 - north / 200)
            positions.append((name, line, east, *position(east, north), elevation))
            layers = (
                " ".join(f"{v:.4g}" for v in values) for values in (model.rho, model.thickness)
            )
            truth.append((name, model.curve_type, f"{model.tops[-1]:.2f}", *layers))
        for east in PROFILING_PEGS:
            value = profiling_value(east, north) * math.exp(random.normal(0, PROFILING_NOISE))
            spread = PROFILING_AO, PROFILING_MN2
            profiling.append(
                (line, peg_name(east), *position(east, north), *spread, f"{value:.4g}")
            )

    survey = folder / "survey"
    write(survey / "soundings.csv", "Station,AB/2 (m),MN/2 (m),App. Res. (ohm m)", soundings)
    write(
        survey / "positions.csv",
        "Station,Line,Chainage (m),Longitude,Latitude,Elevation (m)",
        positions,
    )
    write(
        survey / "profiling.csv",
        "Line,Station,Longitude,Latitude,AO (m),MN/2 (m),App. Res. (ohm m)",
        profiling,
    )
    write(folder / "truth" / "models.csv", "station,curve_type,basement_depth,rho,thickness", truth)
    trace = [position(fault_chainage(north), north) for north in (0.0, max(LINES.values()))]
    write(folder / "truth" / "fault.csv", "longitude,latitude", trace)


if __name__ == "__main__":
    make_example(
        Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "examples"
    )
