"""ves:curves"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import ClassVar

import numpy as np
from qgis.core import QgsProcessingParameterDefinition

from ....core.classical import theory
from ....core.classical.theory import Album, Spread
from ....core.errors import VesError
from ....core.forward.electrodes import LONGEST_M, NAMED_ARRAYS, SHORTEST_M
from ....core.model import LayeredModel
from ....core.reading.numbers import parse_number
from ....core.readings import HIGHEST_RHOA, LOWEST_RHOA
from ... import parameters as p
from ...algorithm import SOUNDINGS, VesAlgorithm
from ...figure_outputs import figure_output, write_figure
from ...run import Run
from ...storage.features import Row
from ...storage.schemas import classical as schemas

MOST_VALUES, MOST_SPACINGS = 30, 500
_PER_DECADE = 20
_LENGTHS = SHORTEST_M, LONGEST_M
_RESISTIVITIES = LOWEST_RHOA, HIGHEST_RHOA
_ARRAYS = {name: name for name in NAMED_ARRAYS}


def _numbers(
    run: Run,
    name: str,
    limits: tuple[float, float],
    insulator: bool = False,
    most: int = MOST_VALUES,
) -> list[float]:
    """From `5, 10, 20`. With semicolons between them, a comma can be a decimal mark."""
    text, label = run.text(name), run.algorithm.parameterDefinition(name).description()
    numbers = []
    for word in filter(None, re.split(r"[;\s]+" if ";" in text else r"[,\s]+", text)):
        infinite = insulator and word.lower() in ("inf", "∞")
        number = math.inf if infinite else parse_number(word)
        if number is None or not (infinite or limits[0] <= number <= limits[1]):
            raise VesError(
                f"{label}: '{word[:40]}' is not a number from {limits[0]:g} to {limits[1]:g}."
            )
        numbers.append(number)
    if len(numbers) > most:
        raise VesError(f"{label}: {len(numbers)} values are over the limit of {most}.")
    return numbers


def _resistivities(run: Run, fewest: int) -> list[float]:
    rho = _numbers(run, "RHO", _RESISTIVITIES, insulator=True)
    if len(rho) < fewest or math.inf in rho[: max(len(rho) - 1, 1)]:
        raise VesError(
            f"Give {fewest} or more resistivities, of which only the last, under a layer, may be "
            "inf."
        )
    return rho


def _model(run: Run) -> LayeredModel:
    rho, thickness = _resistivities(run, 1), _numbers(run, "THICKNESS", _LENGTHS)
    if len(rho) != len(thickness) + 1:
        raise VesError(
            f"Every layer but the last needs a thickness: give {len(rho) - 1}, not "
            f"{len(thickness)}."
        )
    return LayeredModel(tuple(rho), tuple(thickness))


def _spread(run: Run, as_profile: bool = False) -> Spread:
    spacings = sorted(
        set(_numbers(run, "SPACINGS", _LENGTHS, most=MOST_VALUES if as_profile else MOST_SPACINGS))
    )
    if not spacings:
        shortest, longest = run.number("SHORTEST"), run.number("LONGEST")
        if shortest >= longest and not as_profile:
            raise VesError("The longest spacing must be longer than the shortest.")
        count = max(math.ceil(_PER_DECADE * math.log10(longest / shortest)), 1) + 1
        spacings = [longest] if as_profile else np.geomspace(shortest, longest, count).tolist()
    sizes = run.number("MN2") or None, run.number("AB") or None, run.number("DIPOLE_ANGLE")
    return Spread(run.choice("ARRAY", _ARRAYS), np.array(spacings), *sizes)


def _family(run: Run) -> Album:
    values = _numbers(run, "VALUES", (SHORTEST_M, HIGHEST_RHOA), insulator=True)
    return theory.master_curves(_model(run), _spread(run), run.text("VARY"), values)


def _contact(run: Run, as_profile: bool) -> Album:
    rho1, rho2, *_ = _resistivities(run, 2)
    spread, angles = _spread(run, as_profile), _numbers(run, "ANGLES", (0, 90))
    if as_profile:
        return theory.contact_profiles(rho1, rho2, spread, angles)
    return theory.contact_soundings(rho1, rho2, spread, run.number("DISTANCE"), angles)


def _dipping(run: Run) -> Album:
    depths = _numbers(run, "THICKNESS", _LENGTHS)
    if not depths:
        raise VesError("Give the depth to the dipping basement as the first thickness.")
    dips = _numbers(run, "ANGLES", (0, 90))
    return theory.dipping_basement(_resistivities(run, 1)[0], depths[0], _spread(run), dips)


# Models store the position of a choice, so new ones go at the end.
_KINDS: dict[str, Callable[[Run], Album]] = {
    "Sounding curve": lambda run: theory.sounding_curve(_model(run), _spread(run)),
    "Family of master curves": _family,
    "Auxiliary points (H, A, K, Q)": lambda run: theory.auxiliary_points(_model(run), _spread(run)),
    "Equivalence limits (Pylaev)": lambda run: theory.equivalent_models(
        _model(run), _spread(run), run.number("TOLERANCE")
    ),
    "Soundings near a vertical contact": lambda run: _contact(run, False),
    "Profiles across a vertical contact": lambda run: _contact(run, True),
    "Soundings over a dipping basement": _dipping,
}


class TheoreticalCurves(VesAlgorithm):
    NAME = "curves"
    TITLE = "Theoretical curves"
    GROUP = SOUNDINGS
    HELP = (
        "Computes what a survey would read over ground that you describe, as a table and a figure: "
        "for teaching, and for choosing an array and the length of a spread.",
        "A vertical contact lies between the first two resistivities. Profiles across it use the "
        "longest spacing, or those listed. A dipping basement is an insulator under the first "
        "layer, with the spread along its strike.",
    )
    NUMBERS: ClassVar = {"N_CURVES": "Curves"}

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        spacing = "AB/2, Wenner's a, AO, or the distance between dipoles."
        rarely_needed = [
            p.text("SPACINGS", "Spacings (m)", "A list, in place of the shortest and the longest."),
            p.number("MN2", "MN/2 (m; 0 is the ideal array)", "Half of MN.", 0.0, (0.0, 1e6)),
            p.number(
                "AB",
                "Length of AB in a dipole or an L (m)",
                "An L needs it. At 0 a dipole is as long as MN.",
                0.0,
                (0.0, 1e6),
            ),
            p.number(
                "DIPOLE_ANGLE",
                "Angle of an oblique dipole array (°)",
                "From AB to the line of centres. Only the parallel array's curve depends on it.",
                30.0,
                (0.0, 90.0),
            ),
            p.text("VARY", "Family: what to vary", "Such as rho2 or h2. Empty chooses."),
            p.text("VALUES", "Family: its values", "In Ω·m or metres. Empty gives the usual set."),
            p.number(
                "TOLERANCE",
                "Equivalence: tolerance (%)",
                "The most that an equivalent curve may differ by, at any spacing.",
                5.0,
                (0.1, 50.0),
            ),
            p.number(
                "DISTANCE",
                "Contact: distance from the sounding (m)",
                "From the centre of the spread, square to the trace.",
                20.0,
                (0.01, 1e6),
            ),
            p.text(
                "ANGLES",
                "Contact or dip: angles (°)",
                "Between the spread and the contact's trace, or the dips of the basement. Empty "
                "gives a set from 0 to 90.",
            ),
        ]
        return [
            p.choice(
                "KIND",
                "What to compute",
                "Each kind has a few more settings under Advanced.",
                _KINDS,
            ),
            p.text(
                "RHO",
                "Resistivities, from the top (Ω·m)",
                "The last is the half-space, and may be inf for an insulator.",
                "100, 10, 1000",
            ),
            p.text("THICKNESS", "Thicknesses (m)", "One for each layer but the last.", "5, 20"),
            p.choice("ARRAY", "Array", "A pole-dipole is a half-Schlumberger.", _ARRAYS),
            p.number("SHORTEST", "Shortest spacing (m)", spacing, 1.0, (0.01, 1e5)),
            p.number("LONGEST", "Longest spacing (m)", spacing, 1000.0, (0.01, 1e5)),
            *map(p.advanced, rarely_needed),
            p.table_output("OUTPUT", "Curves", "A row per point of each curve.", p.TABLE),
            p.table_output(
                "MODELS",
                "Models of the curves",
                "Their layers. An auxiliary point is the first layer of its curve's model.",
                p.TABLE,
            ),
            figure_output("The curves, as PNG, PDF or SVG."),
        ]

    def work(self, run: Run) -> None:
        run.reporter.progress(0.1)
        album = run.choice("KIND", _KINDS)(run)
        run.reporter.progress(0.5)
        for finding in album.findings:
            run.reporter.info(finding)
        if run.given("FIGURE"):
            from ....core.figures.chart import chart_figure

            write_figure(run, chart_figure(album.chart))
        run.write_table(
            "OUTPUT", schemas.CURVES, _points(album, run.choice("ARRAY", _ARRAYS)), None
        )
        run.write_table("MODELS", schemas.CURVE_MODELS, _layers(album), None)
        run.results.update(N_CURVES=len(album.curves))


def _points(album: Album, array: str) -> Iterator[Row]:
    for curve in album.curves:
        offsets = () if curve.offsets is None else curve.offsets
        for point in zip_longest(curve.spacings, curve.rhoa, offsets):
            values = dict(zip(("spacing", "rhoa", "offset"), point))
            yield None, {"curve": curve.name, "array": array, **values}


def _layers(album: Album) -> Iterator[Row]:
    for curve in album.curves:
        if model := curve.model:
            for number, (rho, h) in enumerate(zip_longest(model.rho, model.thickness), start=1):
                yield None, {"curve": curve.name, "layer": number, "rho": rho, "thickness": h}
