"""Straight fault lines through the picks of neighbouring profiles."""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..aliases import Bools, Floats, Ints, Point
from ..errors import VesError
from ..reporter import Reporter
from .picks import CONTACT, Pick
from .traverses import Traverse

MOST_PICKS = 3_000
_PARTNERS = 12  # nearest picks on other profiles that each is tried with
# A profile that runs nearer than this to the strike cannot place the fault.
_LEAST_CROSSING = math.sin(math.radians(20))
# Faults wander: a pick may lie off the line by this share of the distance between profiles.
_WANDER = 0.12


@dataclass(frozen=True)
class Fault:
    kind: str
    picks: tuple[Pick, ...]
    start: Point
    end: Point
    rms: float  # distance of the picks from the line, m


@dataclass(frozen=True, eq=False)
class _Line:
    origin: Floats
    direction: Floats

    @property
    def normal(self) -> Floats:
        return np.array([self.direction[1], -self.direction[0]])

    def along(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.direction

    def across(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.normal


def link_picks(
    picks: Sequence[Pick], traverses: Sequence[Traverse], fewest_picks: int, reporter: Reporter
) -> list[Fault]:
    """Lines through picks of one kind and sense, the best supported first. A pick serves one."""
    if len(picks) > MOST_PICKS:
        raise VesError(
            f"{len(picks):,} picks are over the limit of {MOST_PICKS:,}. Raise the least contrast."
        )
    if len(picks) < fewest_picks:
        return []
    linker = _Linker(picks, traverses)
    queue = []
    for done, pair in enumerate(pairs := linker.pairs()):
        reporter.progress(0.5 + 0.5 * done / len(pairs))
        members = linker.chain(*pair)
        if len(members) >= fewest_picks:
            queue.append((-linker.support(members), pair, members.tolist()))
    heapq.heapify(queue)
    faults = []
    while queue:
        _, pair, listed = heapq.heappop(queue)
        if linker.free[listed].all():
            linker.free[listed] = False
            faults.append(linker.fault(np.array(listed)))
        elif linker.free[list(pair)].all() and len(members := linker.chain(*pair)) >= fewest_picks:
            heapq.heappush(queue, (-linker.support(members), pair, members.tolist()))
    return faults


class _Linker:
    def __init__(self, picks: Sequence[Pick], traverses: Sequence[Traverse]) -> None:
        number = {traverse: i for i, traverse in enumerate(traverses)}
        self.picks = picks
        self.free: Bools = np.ones(len(picks), dtype=bool)
        self.points = np.array([pick.point for pick in picks])
        self.traverse = np.array([number[pick.traverse] for pick in picks])
        self.is_contact = np.array([pick.kind == CONTACT for pick in picks])
        self.uphill = np.array([_uphill(pick) for pick in picks])
        self.slack = np.array([max(2.5 * pick.error, pick.width / 2) for pick in picks])
        self.length = np.array([traverse.profile.length for traverse in traverses])
        self.ends = np.array([traverse.profile.points[[0, -1]] for traverse in traverses])

    def pairs(self) -> list[tuple[int, int]]:
        nearest = cKDTree(self.points).query(self.points, k=min(8 * _PARTNERS, len(self.points)))[1]
        pairs = set()
        for i, others in enumerate(nearest):
            alike = (self.traverse[others] != self.traverse[i]) & (
                self.is_contact[others] == self.is_contact[i]
            )
            pairs |= {(min(i, j), max(i, j)) for j in others[alike][:_PARTNERS].tolist()}
        return sorted(pairs)

    def chain(self, i: int, j: int) -> Ints:
        """The picks that line up with these two, in order along the line."""
        members = np.array([i, j])
        gap = math.dist(self.points[i], self.points[j])
        for _ in range(4):
            if gap == 0:
                return members[:0]
            line = self._fit(members)
            found = self._unbroken(self._near(line, i, gap), line, i)
            if len(found) < 2 or set(found) == set(members):
                return found
            members = found
            gap = float(np.median(np.diff(line.along(self.points[members]))))
        return members

    def support(self, members: Ints) -> float:
        line = self._fit(members)
        offsets = line.across(self.points[members]) / self.slack[members]
        missed = len(self._missed(line, members))
        return len(members) - missed / 2 - float(np.mean(offsets**2 / (1 + offsets**2)))

    def fault(self, members: Ints) -> Fault:
        line = self._fit(members)
        along = line.along(self.points[members])
        (x0, y0), (x1, y1) = (line.origin + t * line.direction for t in (along.min(), along.max()))
        rms = float(np.sqrt(np.mean(line.across(self.points[members]) ** 2)))
        picks = tuple(self.picks[i] for i in members)
        return Fault(picks[0].kind, picks, (float(x0), float(y0)), (float(x1), float(y1)), rms)

    def _fit(self, members: Ints) -> _Line:
        """Orthogonal least squares, the direction pointing north."""
        points = self.points[members]
        direction = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]
        return _Line(points.mean(axis=0), direction if direction[1] >= 0 else -direction)

    def _near(self, line: _Line, seed: int, gap: float) -> Ints:
        """On each profile, the free pick like the seed that is nearest the line, if near enough."""
        offset = np.abs(line.across(self.points))
        crossing = self.uphill @ line.normal
        same_sense = (crossing * crossing[seed] > 0) | ~self.is_contact
        fits = self.free & (self.is_contact == self.is_contact[seed]) & same_sense
        fits &= (np.abs(crossing) >= _LEAST_CROSSING) & (
            offset <= np.maximum(self.slack, _WANDER * gap)
        )
        candidates = np.flatnonzero(fits)[np.argsort(offset[fits], kind="stable")]
        chosen = candidates[np.unique(self.traverse[candidates], return_index=True)[1]]
        return chosen[np.argsort(line.along(self.points[chosen]), kind="stable")]

    def _unbroken(self, members: Ints, line: _Line, seed: int) -> Ints:
        """The seed's run: a fault bridges one profile that shows nothing, but not two."""
        if seed not in members:
            return members[:0]
        along = line.along(self.points[members])
        silent = np.diff(np.searchsorted(self._missed(line, members), along))
        lengths = self.length[self.traverse[members]]
        too_far = np.diff(along) > 2 * np.maximum(lengths[1:], lengths[:-1])
        run = np.concatenate([[0], np.cumsum((silent > 1) | too_far)])
        return np.asarray(members[run == run[members == seed]])

    def _missed(self, line: _Line, members: Ints) -> Floats:
        """Where along the line, between its picks, it crosses a profile that gave it none."""
        across, along = line.across(self.ends), line.along(self.ends)
        crossed = across[:, 0] * across[:, 1] < 0
        crossed[self.traverse[members]] = False
        (a, b), (start, end) = across[crossed].T, along[crossed].T
        at = np.sort(start + (end - start) * a / (a - b))
        span = line.along(self.points[members])
        return np.asarray(at[(at > span.min()) & (at < span.max())])


def _uphill(pick: Pick) -> Floats:
    """The unit vector along the profile toward the more resistive side."""
    profile = pick.traverse.profile
    reach = max(pick.width, profile.length / 10)
    heading = np.subtract(
        profile.point_at(pick.chainage + reach), profile.point_at(pick.chainage - reach)
    )
    return np.asarray(heading / max(float(np.hypot(*heading)), 1e-12) * (1 if pick.rising else -1))
