"""How long work talks to whoever started it."""

from __future__ import annotations

import logging
from collections.abc import Iterable

_LOG = logging.getLogger("ves_mapper")
_NAMES_SHOWN = 30


class Reporter:
    """Sends messages to `logging`. Subclass it to show progress or to cancel."""

    def info(self, message: str) -> None:
        _LOG.info(message)

    def warn(self, message: str) -> None:
        _LOG.warning(message)

    def progress(self, fraction: float) -> None:
        """Called often with 0 to 1. Raise `Cancelled` here to stop."""


DEFAULT_REPORTER = Reporter()


def counted(count: int, noun: str) -> str:
    """`1 station`, `2 stations`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[object]) -> str:
    """Names for a message, cut short when there are too many to read."""
    texts = [str(name) for name in names]
    rest = len(texts) - _NAMES_SHOWN
    return ", ".join(texts[:_NAMES_SHOWN]) + (f" and {rest:,} more" if rest > 0 else "")
