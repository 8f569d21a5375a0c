"""Figures as outputs: a folder of them, or one file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from qgis.core import QgsProcessingParameterDefinition, QgsProcessingParameterFileDestination

from ..core.errors import VesError
from .run import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("png", "pdf", "svg")
_Subject = TypeVar("_Subject")


def figure_output(help_text: str) -> QgsProcessingParameterDefinition:
    filters = ";;".join(f"{name.upper()} files (*.{name})" for name in _FORMATS)
    parameter = QgsProcessingParameterFileDestination("FIGURE", "Figure", filters, optional=True)
    parameter.setHelp(help_text)
    return parameter


def write_figure(run: Run, figure: Figure) -> None:
    from .storage.staging import Staging

    path = run.folder("FIGURE")
    if path.suffix.lower()[1:] not in _FORMATS:
        raise VesError(f"Figure: end the name {path.name} in .png, .pdf or .svg.")
    with Staging(path.parent) as staging:
        figure.savefig(staging.path / path.name, dpi=figure.dpi)
    run.reporter.info(f"The figure is {path}")


def write_figures(
    run: Run,
    named: Sequence[tuple[str, _Subject]],
    draw: Callable[[_Subject], Figure],
    share: tuple[float, float],
) -> None:
    """Fill the folder FIGURES with a PNG of each subject."""
    from ..core.figures.plots import save_figures
    from .storage.staging import Staging

    with Staging(run.folder("FIGURES")) as staging:
        save_figures(named, draw, staging.path, run.reporter.part(*share))
