"""ves:importmodels"""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.errors import CrsNeeded
from ....core.inversion.invert import FAILED, OK
from ....core.model import LayeredModel
from ....core.reporter import counted
from ....core.survey.stations import station_of
from ... import parameters as p
from ...algorithm import SURVEY, VesAlgorithm
from ...field_files import reading_parameters, sources_of
from ...placing.dialog import position_parameters
from ...run import Run
from ...storage.features import Row, point_geometry
from ...storage.inputs import Survey, station_values
from ...storage.schemas import soundings as schemas


class ImportModels(VesAlgorithm):
    NAME = "importmodels"
    TITLE = "Import models"
    GROUP = SURVEY
    HELP = (
        "Turns existing interpretations into the layers table, from which every map is made.",
        "It reads IPI2Win .res, WinResist .RST and DINOloket files; tables with a row per layer "
        "(station, rho, and thickness or depth); and tables with a row per station (rho1, rho2, h1 "
        "and so on).",
        "Stations are placed as by 'Place stations'. A station whose layers make no model is "
        "marked 'failed' in the table of models, with the reason.",
    )
    NUMBERS: ClassVar = {
        "N_MODELS": "Models",
        "N_FAILED": "Stations with no model",
        "N_PLACED": "Stations placed",
        "N_UNREAD": "Files not read",
    }

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.files(
                "FILES",
                "Model files",
                "Text tables, workbooks and other programs' files. A table of positions may be "
                "among them.",
            ),
            *reading_parameters(),
            *position_parameters(),
            p.table_output(
                "OUTPUT",
                "Layers",
                "A row per layer of each model: the input of every map.",
                p.TABLE,
            ),
            p.table_output(
                "MODELS", "Models", "A row per station, with its curve type, S and T.", p.TABLE
            ),
        ]

    def work(self, run: Run) -> None:
        from ....core.reading.models import read_models
        from ...placing.place import place_stations

        sources = sources_of(run, run.reporter.part(0, 0.6))
        imported = {model.place.key: model for model in read_models(sources)}
        places = {key: [model.place] for key, model in imported.items()}
        survey = Survey(
            places, {key: station_of(key, rows, None) for key, rows in places.items()}, None
        )
        try:
            placing = place_stations(survey, run)
        except CrsNeeded as reason:
            run.reporter.warn(str(reason))
            placing = place_stations(survey, run, use_typed=False)

        layers: list[Row] = []
        models: list[Row] = []
        for key, station in placing.stations.items():
            each, point = imported[key], point_geometry(placing.shown[station.point])
            values = {
                **station_values(station),
                "doi": each.doi,
                "status": OK if each.model else FAILED,
            }
            if each.note:
                verdict = "" if each.model else " has no model"
                run.reporter.warn(f"{each.place.source}: station {key}{verdict}: {each.note}.")
            summary = model_values(each.model) if each.model else {}
            models.append(
                (point, {**values, **summary, "rms_pct": each.rms_pct, "note": each.note})
            )
            layers += [
                (point, {**values, **layer})
                for layer in (layer_values(each.model) if each.model else ())
            ]
        good = sum(each.model is not None for each in imported.values())
        run.reporter.info(f"{counted(good, 'model')}, with {counted(len(layers), 'layer')}.")
        run.reporter.progress(0.8)
        run.write_table("OUTPUT", schemas.LAYERS, layers, placing.crs)
        run.write_table("MODELS", schemas.MODELS, models, placing.crs)
        run.results.update(
            N_MODELS=good,
            N_FAILED=len(imported) - good,
            N_PLACED=placing.n_placed,
            N_UNREAD=len(sources.failures),
        )


def model_values(model: LayeredModel) -> dict[str, Any]:
    return {
        "n_layers": len(model.rho),
        "curve_type": model.curve_type,
        "s_total": model.conductance,
        "t_total": model.transverse_resistance,
    }


def layer_values(model: LayeredModel) -> list[dict[str, Any]]:
    return [
        {"layer": n, "rho": rho, "top": top, "thickness": h, "bottom": h and top + h}
        for n, (rho, top, h) in enumerate(
            zip(model.rho, model.tops, (*model.thickness, None)), start=1
        )
    ]
