"""ves:mapsurvey"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
    QgsProcessingOutputFile,
    QgsProcessingParameterDefinition,
)

from ...core.errors import CrsNeeded, NotEnoughData
from .. import parameters as p
from ..algorithm import PLUGIN_ICON, SURVEY, VesAlgorithm, icon_path
from ..presentation.contents import survey_entries
from ..presentation.loading import load_on_completion
from ..presentation.project import write_project
from ..run import Run
from ..storage import survey_folder
from ..storage.schemas import maps as schemas
from ..storage.staging import Staging
from .maps.basement import MapBasement
from .maps.slices import MapSlices
from .maps.zones import MapZones
from .soundings.invert import Invert
from .structure.faults import FindFaults
from .survey.georeference import Georeference
from .survey.import_files import ImportFiles

# Each step, and the outputs of it that a survey keeps. No other is asked for.
_STEPS: dict[type[VesAlgorithm], tuple[str, ...]] = {
    ImportFiles: ("OUTPUT",),
    Georeference: ("OUTPUT", "STATIONS", "PROFILES"),
    Invert: ("OUTPUT", "MODELS", "FIT"),
    MapSlices: ("OUTPUT",),
    MapBasement: ("OUTPUT", "CONDUCTANCE", "DEPTH", "CONTOURS", "CONDUCTANCE_CONTOURS"),
    FindFaults: ("OUTPUT", "PICKS", "SEGMENTS"),
    MapZones: ("OUTPUT", "BOUNDARIES"),
}
# Inputs that are a survey's own results, and so no part of its dialog.
_INTERMEDIATE = ("INPUT", "READINGS", "ZONES", "BASEMENT", "PICKS_IN")
_RASTER_FILES = {
    (MapSlices, "OUTPUT"): schemas.SLICES,
    (MapBasement, "DEPTH"): schemas.DEPTH,
    (MapBasement, "CONDUCTANCE"): schemas.CONDUCTANCE,
}


class MapSurvey(VesAlgorithm):
    NAME = "mapsurvey"
    TITLE = "Map a survey"
    GROUP = SURVEY
    HELP = (
        "From field files to located stations, layered models, resistivity slices, basement maps, "
        "faults and curve-type zones, in one run.",
        "Pick the files. If their coordinates are eastings and northings, give their CRS; if they "
        "have none, give a layer of positions. Everything else has a default.",
        "The folder gets survey.gpkg, the GeoTIFFs, a log, and the project survey.qgz with a print "
        "layout of each map. What the survey cannot support is left out, and the log says why. An "
        "earlier survey in the folder is replaced only once the new one is complete.",
    )

    _staging: Staging

    def svgIconPath(self) -> str:
        return icon_path(PLUGIN_ICON)

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        settings = {
            parameter.name(): parameter
            for step in _STEPS
            for parameter in step().dialog()
            if parameter.name() not in _INTERMEDIATE and not parameter.isDestination()
        }
        return [
            *settings.values(),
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
            *(output for step in _STEPS for output in step().other_outputs()),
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
        from ...core.mapping.slices import parse_depths

        parse_depths(run.text("DEPTHS"))  # a slip here should not wait for the inversion
        folder = run.folder("OUTPUT")
        survey_folder.check_replaceable(folder, self._loaded)
        self._staging = Staging(folder)
        try:
            self._run_steps(run)
            run.reporter.step("Saving the survey")
            survey_folder.write_geopackage(self._staging.path, run)
            run.reporter.progress(0.95)
        except BaseException:
            self._staging.discard()
            raise

    def finish(self, run: Run) -> None:
        title = run.text("TITLE") or "VES survey"
        for layer_id in run.written.values():
            run.context.temporaryLayerStore().removeMapLayer(layer_id)
        with self._staging as staging:
            run.reporter.progress(0.95)
            entries = survey_entries(staging.path, run.written)
            write_project(staging.path, title, entries, run.switch("PICTURES"), run.reporter)
            if run.left_out:
                run.reporter.warn(f"The survey is saved without: {'; '.join(run.left_out)}.")
            survey_folder.write_info(staging.path)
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

    def _run_steps(self, run: Run) -> None:
        readings = self._step(run, ImportFiles, (0.0, 0.05))["OUTPUT"]
        try:
            placing = self._step(run, Georeference, (0.05, 0.1), INPUT=readings)
        except CrsNeeded as reason:
            run.reporter.warn(str(reason))
            placing = self._step(run, Georeference, (0.05, 0.1), INPUT=readings, USE_TYPED=False)
        located = placing["OUTPUT"]

        figures = (
            str(self._staging.path / survey_folder.SOUNDINGS) if run.switch("PICTURES") else None
        )
        models = self._optional(
            run, "layered models and their maps", Invert, (0.1, 0.7), INPUT=located, FIGURES=figures
        )
        layers = models["OUTPUT"] if models and models["N_OK"] + models["N_POOR"] else None
        if models and not layers:
            run.leave_out("maps of the models", NotEnoughData("No sounding could be inverted."))
        if not placing["N_PLACED"]:
            run.leave_out("all maps", NotEnoughData("No station has a position."))
            if layers:
                self._step(run, MapBasement, (0.7, 0.9), INPUT=layers, only="OUTPUT")
            return
        if layers:
            self._optional(run, "resistivity slices", MapSlices, (0.7, 0.78), INPUT=layers)
            basement = self._step(run, MapBasement, (0.78, 0.84), INPUT=layers)
            if not basement["N_REACHED"] and schemas.DEPTH in run.written:
                Path(run.written.pop(schemas.DEPTH)).unlink()  # wholly blank
                run.leave_out("the depth map", NotEnoughData("No station reached basement."))
            self._optional(run, "curve-type zones", MapZones, (0.84, 0.87), INPUT=layers)
        self._optional(run, "faults", FindFaults, (0.87, 0.9), INPUT=located)

    def _optional(
        self,
        run: Run,
        what: str,
        kind: type[VesAlgorithm],
        share: tuple[float, float],
        **inputs: Any,
    ) -> dict[str, Any] | None:
        try:
            return self._step(run, kind, share, **inputs)
        except NotEnoughData as reason:
            run.leave_out(what, reason)
            return None

    def _step(
        self,
        run: Run,
        kind: type[VesAlgorithm],
        share: tuple[float, float],
        only: str | None = None,
        **inputs: Any,
    ) -> dict[str, Any]:
        """Run a step with this dialog's settings. Tables go to memory, rasters to the folder."""
        step = kind()
        step.initAlgorithm()
        parameters = {n: value for n, value in run.parameters.items() if n not in _INTERMEDIATE}
        for output in step.destinationParameterDefinitions():
            raster = _RASTER_FILES.get((kind, output.name()))
            wanted = output.name() in _STEPS[kind] and only in (None, output.name())
            destination = (
                str(self._staging.path / f"{raster}.tif")
                if raster
                else f"memory:{output.description()}"
            )
            parameters[output.name()] = destination if wanted else None
        run.reporter.step(step.displayName())
        child = Run(step, {**parameters, **inputs}, run.context, run.reporter.part(*share))
        child.left_out = run.left_out
        step.work(child)
        run.written.update(child.written)
        run.results.update({name: child.results[name] for name in kind.NUMBERS})
        return child.results
