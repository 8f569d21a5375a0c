"""Work done off the main thread, whose result comes back on it."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event
from typing import Any

from qgis.PyQt.QtCore import QObject, QThread, pyqtSignal

from ..core.errors import Cancelled
from ..core.reporter import Reporter


class _Job(QThread, Reporter):
    def __init__(self, work: Callable[[Reporter], Any], parent: QObject) -> None:
        super().__init__(parent)
        self._work = work
        self.abandoned = Event()
        self.result: Any = None
        self.error: Exception | None = None

    def progress(self, fraction: float) -> None:
        if self.abandoned.is_set():
            raise Cancelled

    def run(self) -> None:
        try:
            self.result = self._work(self)
        except Exception as error:  # handed to the main thread, which alone can show it
            self.error = error


class Background(QObject):
    """One job at a time: starting another abandons the last, whose result is then dropped."""

    done = pyqtSignal(object)
    failed = pyqtSignal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Reporter], Any]) -> None:
        self.abandon()
        self._job = _Job(work, self)
        self._job.finished.connect(self._finished)
        self._job.start()

    def abandon(self) -> None:
        """It waits for the job to notice, as Qt aborts if a running thread is deleted."""
        job, self._job = self._job, None
        if job is not None:
            job.abandoned.set()
            job.wait()
            job.deleteLater()

    def _finished(self) -> None:
        job = self._job
        if job is None or self.sender() is not job:
            return
        self.abandon()
        if job.error is None:
            self.done.emit(job.result)
        else:
            self.failed.emit(job.error)
