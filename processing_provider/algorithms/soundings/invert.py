"""ves:invert"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import zip_longest
from statistics import median
from typing import Any, ClassVar

from qgis.core import QgsProcessingParameterDefinition

from ....core.inversion.invert import FAILED, OK, POOR_FIT, Inversion, invert
from ....core.inversion.constraints import MOST_LAYERS
from ....core.reporter import counted
from ... import parameters as p
from ...algorithm import SOUNDINGS, VesAlgorithm
from ...run import Run
from ...storage.features import Row, point_geometry
from ...storage.inputs import read_survey, station_values
from ...storage.schemas import soundings as schemas
from ...storage.staging import Staging

Values = Iterator[dict[str, Any]]


class Invert(VesAlgorithm):
    NAME = "invert"
    TITLE = "Invert soundings"
    GROUP = SOUNDINGS
    HELP = (
        "Fits a layered model to each sounding. No starting model is needed.",
        "The real MN is used wherever it was recorded. Each station gets its curve type, misfit, "
        "conductance S, transverse resistance T, depth of investigation and 90 % ranges.",
        "Look at the ranges before you drill: a thin layer's thickness and resistivity can trade "
        "against each other with no change in the curve. A station that cannot be inverted is "
        "marked 'failed' with the reason, and the rest go on.",
    )
    NUMBERS: ClassVar = {
        "N_OK": "Soundings fitted",
        "N_POOR": "Soundings fitted poorly",
        "N_FAILED": "Soundings not inverted",
        "MEDIAN_RMS": "Median misfit (%)",
    }

    def dialog(self) -> list[QgsProcessingParameterDefinition]:
        return [
            p.readings_input(
                "Located readings",
                "From 'Place stations', or with no positions from 'Import field files'. Rows "
                "whose 'used' is 0 are not fitted.",
            ),
            p.number(
                "N_LAYERS",
                "Number of layers (0 chooses)",
                "Counting the half-space. 0 takes, at each station, the fewest that its curve "
                "justifies.",
                0,
                (0, MOST_LAYERS),
            ),
            p.advanced(
                p.number(
                    "ERROR_PCT",
                    "Error of a reading (%)",
                    "For readings with no error of their own. Lower values allow more layers. A "
                    "curve that proves noisier is treated as such.",
                    3.0,
                    (0.1, 50.0),
                )
            ),
            p.advanced(
                p.switch(
                    "FIT_SHIFTS",
                    "Fit a shift for each MN segment",
                    "The ground at M and N offsets each segment. The factors are fitted with the "
                    "model, held near 1.",
                    True,
                )
            ),
            p.advanced(
                p.switch(
                    "UNCERTAINTY",
                    "Estimate 90 % ranges",
                    "For each resistivity and depth, and for S. Clear it for a faster run.",
                    True,
                )
            ),
            p.table_output(
                "OUTPUT",
                "Layers",
                "A row per layer of each model: the input of every map.",
                p.TABLE,
            ),
            p.table_output(
                "MODELS",
                "Models",
                "A row per sounding, with its status, curve type, misfit, S and T.",
                p.TABLE,
            ),
            p.table_output(
                "FIT", "Fit", "The soundings' readings, beside the fitted values.", p.TABLE
            ),
            p.folder_output(
                "FIGURES", "Figures", "A folder for a PNG of each station's curve and model."
            ),
        ]

    def work(self, run: Run) -> None:
        survey = read_survey(run)
        share = 0.2 if run.given("FIGURES") else 0.9
        results = invert(
            survey.all_readings(),
            n_layers=int(run.number("N_LAYERS")),
            error_pct=run.number("ERROR_PCT"),
            fit_shifts=run.switch("FIT_SHIFTS"),
            uncertainty=run.switch("UNCERTAINTY"),
            reporter=run.reporter.part(0, share),
        )
        _summarise(results, run)
        if run.given("FIGURES"):
            from ....core.figures.sounding import save_sounding_figures

            with Staging(run.folder("FIGURES")) as staging:
                save_sounding_figures(results, staging.path, run.reporter.part(share, 0.9))

        def rows(values_of: Callable[[Inversion], Values]) -> Iterator[Row]:
            for result in results:
                station = survey.stations[result.key]
                for values in values_of(result):
                    yield point_geometry(station.point), {**station_values(station), **values}

        run.write_table("OUTPUT", schemas.LAYERS, rows(_layer_values), survey.crs)
        run.write_table("MODELS", schemas.MODELS, rows(_model_values), survey.crs)
        run.write_table("FIT", schemas.FIT, rows(_fit_values), survey.crs)


def _summarise(results: list[Inversion], run: Run) -> None:
    for result in results:
        if result.note:
            verdict = {OK: "", POOR_FIT: " is a poor fit", FAILED: " was not inverted"}[
                result.status
            ]
            run.reporter.warn(f"Station {result.key}{verdict}: {result.note}.")
    ok, poor, failed = (
        sum(r.status == status for r in results) for status in (OK, POOR_FIT, FAILED)
    )
    misfits = [result.rms_pct for result in results if result.rms_pct is not None]
    typical = f" Median misfit {median(misfits):.1f} %." if misfits else ""
    run.reporter.info(
        f"{counted(len(results), 'sounding')}: {ok} ok, {poor} poor, {failed} failed.{typical}"
    )
    run.results.update(
        N_OK=ok, N_POOR=poor, N_FAILED=failed, MEDIAN_RMS=median(misfits) if misfits else None
    )


def _layer_values(result: Inversion) -> Values:
    model, ranges = result.model, result.ranges
    if model is None:
        return
    for i, (rho, top, thickness) in enumerate(zip_longest(model.rho, model.tops, model.thickness)):
        values = {
            "layer": i + 1,
            "rho": rho,
            "top": top,
            "doi": result.doi,
            "status": result.status,
        }
        if thickness is not None:
            values.update(thickness=thickness, bottom=top + thickness)
        if ranges:
            values.update(
                zip(("rho_lo", "rho_hi", "top_lo", "top_hi"), (*ranges.rho[i], *ranges.top[i]))
            )
        yield values


def _model_values(result: Inversion) -> Values:
    values: dict[str, Any] = {
        "status": result.status,
        "rms_pct": result.rms_pct,
        "doi": result.doi,
        "note": result.note,
    }
    if model := result.model:
        values.update(
            n_layers=len(model.rho),
            curve_type=model.curve_type,
            s_total=model.conductance,
            t_total=model.transverse_resistance,
        )
    if result.ranges:
        values["s_lo"], values["s_hi"] = result.ranges.conductance
    yield values


def _fit_values(result: Inversion) -> Values:
    for fitted in result.readings:
        yield {**vars(fitted.reading), "rhoa_fit": fitted.rhoa_fit, "shift": fitted.shift}
