"""From traverses to stretches, picks and faults."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..reporter import Reporter, counted
from .faults import Fault, link_picks
from .picks import Pick, pick_traverse
from .stretches import Stretch
from .traverses import Traverse


@dataclass(frozen=True)
class Structure:
    stretches: tuple[tuple[Traverse, Stretch], ...]
    picks: tuple[Pick, ...]
    faults: tuple[Fault, ...]


def interpret_structure(
    traverses: Sequence[Traverse], least_contrast: float, fewest_picks: int, reporter: Reporter
) -> Structure:
    """`fewest_picks` is lowered to two where there are only two profiles."""
    stretches: list[tuple[Traverse, Stretch]] = []
    picks: list[Pick] = []
    for done, traverse in enumerate(traverses):
        reporter.progress(0.5 * done / len(traverses))
        its_stretches, its_picks = pick_traverse(traverse, least_contrast)
        stretches += [(traverse, stretch) for stretch in its_stretches]
        picks += its_picks
    needed = max(min(fewest_picks, len(traverses)), 2)
    faults = link_picks(picks, traverses, needed, reporter)
    reporter.info(
        f"{counted(len(picks), 'pick')} on {counted(len(traverses), 'profile')}; "
        f"{counted(len(faults), 'fault line')}."
    )
    if len(traverses) == 1:
        reporter.warn(
            "No fault line is drawn: one profile gives picks, but a strike needs two or more."
        )
    elif picks and not faults:
        reporter.warn(
            f"No fault line is drawn: no {needed} picks of one kind line up across neighbouring "
            "profiles."
        )
    return Structure(tuple(stretches), tuple(picks), tuple(faults))
