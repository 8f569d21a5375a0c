"""ves:mapsurvey"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
    QgsProcessingOutputFile,
    QgsProcessingParameterDefinition,
)

from ...core.errors import CrsNeeded, NotEnoughData
from .. import parameters as p
from ..algorithm import SURVEY, VesAlgorithm
from ..run import Run
from ..storage import survey_folder
from .soundings.invert import EARLIER, Invert
from .structure.faults import FindFaults
from .survey.georeference import Georeference
from .survey.import_files import ImportFiles
from .survey_maps import check_map_settings, draw_maps, survey_map_settings
from .survey_steps import STEPS, Steps, merged_settings

if TYPE_CHECKING:
    from ..storage.staging import Staging

# The user's own layers that the maps need again, if they are redrawn.
_KEPT_INPUTS = ("BARRIERS", "BOREHOLES", "PUMPING_TESTS", "SECTION_LINES")


class MapSurvey(VesAlgorithm):
    NAME = "mapsurvey"
    TITLE = "Map a survey"
    GROUP = SURVEY
    HELP = (
        "From field files to located stations, layered models, resistivity slices, basement maps, "
        "faults, curve-type zones, sections and ranked drilling sites, in one run.",
        "Pick the files. If their coordinates are eastings and northings, give their CRS; if they "
        "have none, give a layer of positions. Everything else has a default.",
        "The folder gets survey.gpkg, the GeoTIFFs, the sections, a log, and the project "
        "survey.qgz with a print layout of each map. What the survey cannot support is left out, "
        "and the log says why. An "
        "earlier survey in the folder is replaced only once the new one is complete.",
    )

    _staging: Staging
    _facts: dict[str, str]

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            *merged_settings(STEPS),
            *survey_map_settings(),
            p.text(
                "TITLE",
                "Name of the survey",
                "Names its group of layers, and is printed on its maps.",
            ),
            p.switch(
                "PICTURES",
                "Save a PNG of each map and sounding",
                "In the folders maps and soundings. It adds a few seconds per ten stations.",
                False,
            ),
            p.switch(
                "LOAD",
                "Add the results to the current project",
                "As one group of styled layers.",
                True,
            ),
            p.folder_output(
                "OUTPUT", "Survey folder", "Created if need be. Other files in it are left alone."
            ),
        ]

    def other_outputs(self) -> list[QgsProcessingOutputDefinition]:
        return [
            QgsProcessingOutputFile("SURVEY", "Survey GeoPackage"),
            QgsProcessingOutputFile("PROJECT", "QGIS project"),
            *(output for step in STEPS for output in step().other_outputs()),
        ]

    def prepareAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> bool:
        self._loaded = survey_folder.loaded_files(context.project())
        return True

    def work(self, run: Run) -> None:
        from ..storage.settings import record_run
        from ..storage.staging import Staging

        check_map_settings(run)  # a slip here should not wait for the inversion
        folder = run.folder("OUTPUT")
        survey_folder.check_replaceable(folder, self._loaded)
        self._staging = Staging(folder)
        try:
            _run_steps(Steps(run, self._staging.path), folder / survey_folder.GEOPACKAGE)
            run.reporter.step("Saving the survey")
            survey_folder.write_geopackage(self._staging.path, run)
            self._facts = record_run(self._staging.path, run, keep=_KEPT_INPUTS)
            run.reporter.progress(0.95)
        except BaseException:
            self._staging.discard()
            raise

    def finish(self, run: Run) -> None:
        from ..presentation.contents import survey_entries
        from ..presentation.loading import load_on_completion
        from ..presentation.project import write_project

        title = run.text("TITLE") or "VES survey"
        for layer_id in run.written.values():
            run.context.temporaryLayerStore().removeMapLayer(layer_id)
        with self._staging as staging:
            run.reporter.progress(0.95)
            entries = survey_entries(staging.path, run.written)
            write_project(staging.path, title, entries, run.switch("PICTURES"), run.reporter)
            if run.left_out:
                run.reporter.warn(f"The survey is saved without: {'; '.join(run.left_out)}.")
            survey_folder.write_info(staging.path, self._facts)
            survey_folder.write_log(staging.path, run.reporter.messages)
            staging.supersedes(survey_folder.earlier_files(staging.destination))
        folder = staging.destination
        run.reporter.info(f"Saved in {folder}")
        run.results.update(
            SURVEY=str(folder / survey_folder.GEOPACKAGE),
            PROJECT=str(folder / survey_folder.PROJECT),
        )
        if run.switch("LOAD"):
            load_on_completion(folder, title, entries, run.context)


def _run_steps(steps: Steps, earlier: Path) -> None:
    run = steps.run
    readings = steps.take(ImportFiles, (0.0, 0.05))["OUTPUT"]
    try:
        placing = steps.take(Georeference, (0.05, 0.1), INPUT=readings)
    except CrsNeeded as reason:
        run.reporter.warn(str(reason))
        placing = steps.take(Georeference, (0.05, 0.1), INPUT=readings, USE_TYPED=False)
    located, placed = placing["OUTPUT"], bool(placing["N_PLACED"])

    figures = str(steps.folder / survey_folder.SOUNDINGS) if run.switch("PICTURES") else None
    what = "layered models and their maps"
    given = {"INPUT": located, "FIGURES": figures, EARLIER: earlier}
    models = steps.attempt(what, Invert, (0.1, 0.55), **given)
    layers = models["OUTPUT"] if models and models["N_OK"] + models["N_POOR"] else None
    if models and not layers:
        run.leave_out("maps of the models", NotEnoughData("No sounding could be inverted."))
    faults = steps.attempt("faults", FindFaults, (0.55, 0.58), INPUT=located) if placed else {}
    draw_maps(steps, (0.58, 0.9), layers, located, faults.get("OUTPUT"), placed)
