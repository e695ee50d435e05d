"""The private problem that a search runs on: the study's own, with clearances and a price on harm."""

import math
from dataclasses import dataclass

import numpy as np

from ..pipeline import Analysis, analyze
from ..text import NEGLIGIBLE_PER_YR
from .clearances import pressure_vessels, with_clearances
from .gate import Gate
from .offer import Scored
from .problem import Problem
from .steering import Steering

_FIRST_SHARE, _LEAST_SHARE = 0.5, 0.15
_CAUTIOUS_ROUNDS, _CAUTIOUS_SHARE = 2, 1.0
# Stands in for a start at which nobody dies.
_FEWEST_DEATHS_PER_YR = 1e-12


@dataclass(eq=False)
class _Price:
    """What the start's deaths, or its fence risk, count for, as a share of the start's objective."""

    share: float = _FIRST_SHARE
    too_low: float = 0.0
    enough: float = math.inf

    def learn(self, was_enough: bool, ratio: float) -> None:
        """Close in on the lowest price that keeps the figure from rising. `ratio` is new over old."""
        if was_enough:
            self.enough = self.share
            self.share = max(math.sqrt(self.too_low * self.share), self.share / 2, _LEAST_SHARE)
        else:
            # The other price has moved too, so what once was enough may no longer be.
            self.too_low, self.enough = self.share, max(self.enough, 2 * self.share)
            step = min(max(20 * (ratio - 1), 1.5), 5)
            self.share = min(math.sqrt(self.enough * self.share), step * self.share)


class Guide:
    """`problem` changes as the prices learn. With no people and no bunds it is the study's own."""

    def __init__(self, analysis: Analysis, problem: Problem, gate: Gate) -> None:
        self._gate, self._plain = gate, problem
        has_people = any(unit.occupants for unit in analysis.study.units)
        self._limited = with_clearances(problem, analysis, for_people=has_people and not gate.cost_only)
        self._steering = Steering(analysis, problem) if has_people and len(problem.movable) else None
        self._deaths, self._fence = _Price(), _Price(0 if gate.cost_only else _FIRST_SHARE)
        if self._steering:
            self._steering.watch_fence(analyze(gate.baseline.study))
        self._cautious_deaths = _Price(_CAUTIOUS_SHARE)
        self._with_vessels = problem.locked | pressure_vessels(analysis)
        can_hold = gate.is_feasible and problem.locked.sum() < self._with_vessels.sum() < len(problem.locked)
        self._cautious_left, self._is_cautious = _CAUTIOUS_ROUNDS * bool(can_hold), False
        self.problem = self._priced()

    @property
    def is_steered(self) -> bool:
        """Whether the problem's costs are more than the objective."""
        return self._steering is not None

    @property
    def _start_deaths_per_yr(self) -> float:
        return max(self._gate.baseline.expected_deaths_per_yr or 0, _FEWEST_DEATHS_PER_YR)

    @property
    def _start_fence_per_yr(self) -> float:
        return max(self._gate.baseline.fence_risk_per_yr, NEGLIGIBLE_PER_YR)

    def learn(self, found: Scored) -> None:
        """Raise the price of what this layout made worse, and lower that of what it did not."""
        keeps_deaths, keeps_fence = self._gate.keeps_deaths(found), self._gate.keeps_fence(found)
        deaths = self._cautious_deaths if self._is_cautious else self._deaths
        deaths.learn(keeps_deaths, (found.expected_deaths_per_yr or 0) / self._start_deaths_per_yr)
        if self._steering and not self._gate.cost_only:
            if not self._is_cautious:
                self._fence.learn(keeps_fence, found.fence_risk_per_yr / self._start_fence_per_yr)
            if not keeps_fence:
                self._steering.watch_fence(analyze(found.study))
            # A BLEVE reaches every fence, so the surest way to keep that risk is to leave the vessels alone.
            self._is_cautious = self._cautious_left > 0 and not (keeps_deaths and keeps_fence)
            self._cautious_left = self._cautious_left - 1 if self._is_cautious else 0
        self.problem = self._priced()

    def drop_clearances(self) -> bool:
        """Keep only the study's own limits from now on. Returns whether there was anything to drop."""
        had_any, self._limited = self._limited is not self._plain, self._plain
        self.problem = self._priced()
        return had_any

    def _priced(self) -> Problem:
        if self._steering is None:
            return self._limited
        start, held = self._gate.baseline, self._with_vessels if self._is_cautious else self._plain.locked
        deaths = self._cautious_deaths if self._is_cautious else self._deaths
        worth_usd = max(start.costs.objective_usd(self._gate.cost_only), 1.0)
        return self._steering.priced(
            self._limited._replace(locked=held, movable=np.flatnonzero(~held)),
            deaths.share * worth_usd / self._start_deaths_per_yr,
            self._fence.share * worth_usd / self._start_fence_per_yr,
        )
