"""A station's readings, fitted curve and model on one log-log plot."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from ..forward.electrodes import POLE_DIPOLE, WENNER
from ..inversion.invert import FittedReading, Inversion
from ..model import LayeredModel
from ..names import file_stems
from ..reporter import Reporter

_MODEL_COLOUR, _FIT_COLOUR = "#0072B2", "#D55E00"
_MARKERS = "os^Dv"
_SPACING_NAMES = {WENNER: "a", POLE_DIPOLE: "AO"}


def save_sounding_figures(results: Sequence[Inversion], folder: Path, reporter: Reporter) -> None:
    """A PNG for each station that has a model, named after it."""
    stems = file_stems(result.key.name for result in results)
    for done, (result, stem) in enumerate(zip(results, stems)):
        reporter.progress(done / len(results))
        if result.model:
            sounding_figure(result, result.model).canvas.print_png(folder / f"{stem}.png")


def sounding_figure(result: Inversion, model: LayeredModel) -> Figure:
    figure = Figure(figsize=(9.5, 5.2), dpi=130)
    FigureCanvasAgg(figure)
    plot = figure.add_axes((0.08, 0.11, 0.52, 0.77), xscale="log", yscale="log")
    points = [f for f in result.readings if f.rhoa_fit and f.reading.spacing]
    spacings = [f.reading.spacing or 1.0 for f in points] or [1.0]
    left = min(min(spacings), *model.tops[1:], np.inf) / 1.5
    right = max(*spacings, model.tops[-1]) * 1.5
    _draw_readings(plot, points)
    _draw_model(plot, result, model, left, right)

    shown = [*model.rho, *(f.reading.rhoa or 1.0 for f in points)]
    middle, half = (
        np.sqrt(min(shown) * max(shown)),
        max(np.sqrt(max(shown) / min(shown)) * 1.6, 4.0),
    )
    plot.set(xlim=(left, right), ylim=(middle / half, middle * half), ylabel="Resistivity (Ω·m)")
    plot.set_xlabel(
        f"{_SPACING_NAMES.get(result.readings[0].reading.array or '', 'AB/2')} and depth (m)"
    )
    for axis in (plot.xaxis, plot.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        low, high = axis.get_view_interval()
        axis.set_minor_formatter(
            FuncFormatter(_two_or_five) if high < 100 * low else NullFormatter()
        )
    plot.grid(which="both", color="0.92", linewidth=0.6)
    plot.set_axisbelow(True)
    figure.legend(loc="lower left", bbox_to_anchor=(0.62, 0.09), fontsize=8, frameon=False, ncol=2)

    figure.text(0.08, 0.945, _literal(result.key.name), fontsize=13, weight="bold")
    summary = (
        f"Type {model.curve_type}, misfit {result.rms_pct:.1f} % ({result.status}), "
        f"S = {model.conductance:.3g} siemens"
    )
    if result.key.line:
        summary = f"Line {result.key.line}. {summary}"
    figure.text(0.08, 0.90, _literal(summary), fontsize=9.5, color="0.25")
    _draw_table(figure.add_axes((0.63, 0.33, 0.35, 0.55)), result, model)
    return figure


def _literal(text: str) -> str:
    """A dollar sign would otherwise start a formula."""
    return text.replace("$", r"\$")


def _two_or_five(value: float, _position: int) -> str:
    return f"{value:g}" if f"{value:e}"[0] in "25" else ""


def _draw_readings(plot: Axes, points: list[FittedReading]) -> None:
    segments = defaultdict(list)
    for point in sorted(points, key=lambda point: point.reading.spacing or 0.0):
        segments[point.reading.segment or 1].append(point)
    for n, (number, members) in enumerate(sorted(segments.items())):
        fitted = np.array([(p.reading.spacing, p.rhoa_fit) for p in members], dtype=float)
        plot.plot(*fitted.T, color=_FIT_COLOUR, label=None if n else "Fitted curve")
        label = f"Segment {number}" if len(segments) > 1 else "Readings"
        style = {"marker": _MARKERS[n % len(_MARKERS)], "mfc": "white", "color": "0.1", "ms": 5}
        _scatter(
            plot,
            [p for p in members if p.reading.used],
            label if n < len(_MARKERS) else None,
            style,
        )
    _scatter(
        plot,
        [p for p in points if not p.reading.used],
        "Not fitted",
        {"marker": "x", "color": "red"},
    )


def _scatter(
    plot: Axes, points: list[FittedReading], label: str | None, style: dict[str, object]
) -> None:
    if points:
        measured = np.array([(p.reading.spacing, p.reading.rhoa) for p in points], dtype=float)
        plot.plot(*measured.T, linestyle="none", label=label, **style)


def _draw_model(
    plot: Axes, result: Inversion, model: LayeredModel, left: float, right: float
) -> None:
    edges = [left, *model.tops[1:], right]
    plot.stairs(model.rho, edges, baseline=None, color=_MODEL_COLOUR, linewidth=1.6, label="Model")
    if result.ranges:
        low, high = zip(*result.ranges.rho)
        shade = {"color": _MODEL_COLOUR, "alpha": 0.14, "linewidth": 0}
        plot.stairs(high, edges, baseline=low, fill=True, label="90 % range", **shade)
        for depths, above, below in zip(result.ranges.top[1:], model.rho, model.rho[1:]):
            plot.fill_between(depths, above, below, **shade)
    if result.doi:
        plot.axvline(result.doi, color="0.45", linestyle=":", label="Depth of investigation")


def _draw_table(panel: Axes, result: Inversion, model: LayeredModel) -> None:
    def short(value: float) -> str:
        return f"{float(f'{value:.3g}'):g}"

    def with_range(value: float, limits: tuple[float, float] | None) -> str:
        return short(value) + (
            f"  ({short(limits[0])}–{short(limits[1])})" if limits and value else ""
        )

    ranges = result.ranges
    rows = [
        [
            str(i + 1),
            with_range(rho, ranges.rho[i] if ranges else None),
            with_range(top, ranges.top[i] if ranges else None),
        ]
        for i, (rho, top) in enumerate(zip(model.rho, model.tops))
    ]
    panel.set_axis_off()
    table = panel.table(
        rows, colLabels=["", "Resistivity (Ω·m)", "Top (m)"], colWidths=[0.08, 0.5, 0.42],
        cellLoc="left", colLoc="left", loc="upper left", edges="horizontal",
    )  # fmt: skip
    table.auto_set_font_size(False)
    table.set_fontsize(8.5)
    table.scale(1, 1.4)
    for cell in table.get_celld().values():
        cell.set(linewidth=0.5, edgecolor="0.6")
