"""ves:faults"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import geometric_mean
from typing import TYPE_CHECKING, ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.errors import NotEnoughData
from ... import parameters as p
from ...algorithm import STRUCTURE, VesAlgorithm
from ...run import Run
from ...storage.features import Row, line_geometry, point_geometry
from ...storage.inputs import read_survey
from ...storage.schemas import structure as schemas

if TYPE_CHECKING:
    from qgis.core import QgsCoordinateReferenceSystem

    from ....core.structure.interpretation import Structure


class FindFaults(VesAlgorithm):
    NAME = "faults"
    TITLE = "Faults from profiles"
    GROUP = STRUCTURE
    HELP = (
        "Picks the ramps in apparent resistivity along each profile, and fits straight fault lines "
        "through the picks of neighbouring profiles.",
        "Each profile is divided into least-squares lines. A ramp or step between two of them is "
        "a 'contact'; a narrow low between like flanks is a 'conductor'. A pick that lines up "
        "with no others stays a pick.",
        "It uses the profiling if there is any, and otherwise the soundings at one spacing. "
        "Resistivity alone cannot tell a fault from any other steep contact.",
    )
    NUMBERS: ClassVar = {"N_FAULTS": "Fault lines", "N_PICKS": "Picks"}

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.readings_input(
                "Located readings", "From 'Place stations'. The stations need a line."
            ),
            p.advanced(
                p.number(
                    "SPACING",
                    "Spacing to pick faults at, in metres (0 chooses)",
                    "AB/2, a or AO. 0 takes the profiling's longest, or one two thirds of the "
                    "way along the sounding curves.",
                    0.0,
                    (0.0, 1e6),
                )
            ),
            p.advanced(
                p.switch(
                    "USE_SOUNDINGS",
                    "Pick faults on the soundings even where there is profiling",
                    "For a survey whose profiling covers little of it.",
                    False,
                )
            ),
            p.advanced(
                p.number(
                    "FAULT_CONTRAST",
                    "Least contrast of a pick",
                    "The ratio of apparent resistivity across it. A pick must also stand well "
                    "clear of the profile's scatter.",
                    1.3,
                    (1.01, 1e3),
                )
            ),
            p.advanced(
                p.number(
                    "FEWEST_PICKS",
                    "Fewest picks in a fault line",
                    "Any two picks make a line, so three is the least that tests it. Two will do "
                    "on a survey of two profiles.",
                    3,
                    (2, 100),
                )
            ),
            p.table_output(
                "OUTPUT",
                "Faults",
                "Straight lines, with their strike and the scatter of their picks.",
                p.LINES,
            ),
            p.table_output(
                "PICKS", "Picks", "Where each profile crosses a contact or a conductor.", p.POINTS
            ),
            p.table_output(
                "SEGMENTS",
                "Profile stretches",
                "The lines ρa = a·x + b along each profile, x being chainage.",
                p.LINES,
            ),
        ]

    def work(self, run: Run) -> None:
        from ....core.structure.interpretation import interpret_structure
        from ....core.structure.traverses import find_traverses
        from ...projection import in_metres

        survey = read_survey(run)
        points, crs = in_metres([s.point for s in survey.stations.values()], survey.crs, run)
        if not any(points):
            raise NotEnoughData("No reading has a position. Run 'Place stations' first.")
        stations = {
            key: replace(s, point=point) for (key, s), point in zip(survey.stations.items(), points)
        }
        traverses = find_traverses(
            survey.readings,
            stations,
            run.number("SPACING") or None,
            run.switch("USE_SOUNDINGS"),
            run.reporter,
        )
        structure = interpret_structure(
            traverses, run.number("FAULT_CONTRAST"), int(run.number("FEWEST_PICKS")), run.reporter
        )

        run.write_table("OUTPUT", schemas.FAULTS, _fault_rows(structure, crs, run), crs)
        run.write_table("PICKS", schemas.PICKS, _pick_rows(structure), crs)
        run.write_table("SEGMENTS", schemas.SEGMENTS, _stretch_rows(structure), crs)
        run.results.update(N_FAULTS=len(structure.faults), N_PICKS=len(structure.picks))


def _fault_rows(structure: Structure, crs: QgsCoordinateReferenceSystem, run: Run) -> Iterator[Row]:
    from ...projection import strike

    for number, fault in enumerate(structure.faults, start=1):
        yield (
            line_geometry([fault.start, fault.end]),
            {
                "fault": number,
                "kind": fault.kind,
                "strike": strike(fault.start, fault.end, crs, run),
                "n_picks": len(fault.picks),
                "rms_m": fault.rms,
                "contrast": geometric_mean(pick.contrast for pick in fault.picks),
                "length_m": math.dist(fault.start, fault.end),
            },
        )


def _pick_rows(structure: Structure) -> Iterator[Row]:
    fault_of = {
        pick: number
        for number, fault in enumerate(structure.faults, start=1)
        for pick in fault.picks
    }
    for pick in structure.picks:
        yield (
            point_geometry(pick.point),
            {
                "line": pick.traverse.profile.line,
                "chainage": pick.chainage,
                "error_m": pick.error,
                "kind": pick.kind,
                "width": pick.width,
                "contrast": pick.contrast,
                "spacing": pick.traverse.spacing,
                "fault": fault_of.get(pick),
            },
        )


def _stretch_rows(structure: Structure) -> Iterator[Row]:
    for traverse, stretch in structure.stretches:
        profile, span = traverse.profile, slice(stretch.first, stretch.last + 1)
        yield (
            line_geometry(profile.ground_of(stretch.first, stretch.last)),
            {
                "line": profile.line,
                "start": profile.stations[stretch.first].chainage,
                "finish": profile.stations[stretch.last].chainage,
                "n_stations": stretch.last - stretch.first + 1,
                "a": stretch.slope,
                "b": stretch.intercept,
                "rhoa": traverse.rhoa[span].mean(),
                "scatter": stretch.scatter,
                "spacing": traverse.spacing,
            },
        )
