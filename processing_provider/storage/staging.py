"""Filling a folder all at once, or not at all."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from types import TracebackType


class Staging:
    """Write under `path`; leaving the `with` block without an error moves it all into place.

    The files are staged inside the destination, so that each move is a rename on one disk.
    """

    def __init__(self, destination: Path) -> None:
        self.destination = destination
        destination.mkdir(parents=True, exist_ok=True)
        self._temporary = TemporaryDirectory(prefix=".ves-", dir=destination)
        self.path = Path(self._temporary.name, "new")
        self.scratch = self.path.with_name("scratch")  # for files that are not to be kept
        self.path.mkdir()
        self.scratch.mkdir()
        self._superseded: set[Path] = set()

    def supersedes(self, files: Iterable[Path]) -> None:
        """Earlier files to remove, whether or not new ones take their names."""
        self._superseded.update(files)

    def discard(self) -> None:
        self._temporary.cleanup()

    def __enter__(self) -> Staging:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        try:
            if error is None:
                self.commit()
        finally:
            self.discard()

    def commit(self) -> None:
        new = {
            file: self.destination / file.relative_to(self.path)
            for file in self.path.rglob("*")
            if file.is_file()
        }
        old = sorted(file for file in {*new.values(), *self._superseded} if file.is_file())
        moves = [(file, self.path.with_name(f"old-{n}")) for n, file in enumerate(old)] + list(
            new.items()
        )
        made = []
        try:
            for source, target in moves:
                target.parent.mkdir(exist_ok=True)
                source.rename(target)
                made.append((source, target))
        except OSError:
            for source, target in reversed(made):
                target.rename(source)
            raise
