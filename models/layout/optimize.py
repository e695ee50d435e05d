"""Search, polish, check and rescore: from a study to a better layout."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..pipeline import analyze
from ..study.errors import StudyError
from ..study.study import Study
from ..study.units import Unit
from ..text import Message
from .checker import breaches
from .impossible import check_possible, no_layout_found
from .kernels.objective import evaluate
from .offer import Scored, scored
from .placement import Layout, layout_of, with_layout
from .polish import polished
from .problem import problem_of, to_layout, to_state
from .search import METHODS, Step

MAX_SECONDS = 120.0
RESCORED_WITHIN = 0.01
Method = Literal["annealing", "evolution"]
_CANDIDATES = 4
_POLISH_SHARE = 0.15


@dataclass(frozen=True, eq=False)
class Optimized:
    """`history` is (seconds, objective) at each improvement."""

    before: Scored
    after: Scored
    history: tuple[tuple[float, float], ...]
    iterations: int


@dataclass(eq=False)
class Search:
    """One search of one study. `start` may be an earlier result, to go on from there."""

    study: Study
    cost_only: bool = False
    start: Layout | None = None
    history: list[tuple[float, float]] = field(default_factory=list)
    iterations: int = 0

    def __post_init__(self) -> None:
        self.problem = problem_of(analyze(self.study), self.cost_only)
        check_possible(self.study, self.problem, self.cost_only)
        self.corner_m = np.array([self.study.site.x_m, self.study.site.y_m], dtype=float)
        self._runs: dict[int, Step] = {}
        self._began = time.perf_counter()

    def run(
        self,
        seconds: float,
        seed: int = 1,
        method: Method = "annealing",
        iterations: int | None = None,
        goes_on: Callable[[], bool] = lambda: True,
    ) -> None:
        """Search until the time is up, or for a number of iterations, which gives a repeatable result."""
        check_seconds(seconds)
        if not len(self.problem.movable):
            return
        state = self.problem.start.copy()
        if self.start is not None:
            state[self.problem.movable] = to_state(self.start, self.corner_m)[self.problem.movable]
        warm_up()
        self._began = time.perf_counter()
        deadline = self._began + (MAX_SECONDS if iterations else seconds)
        stop_at = deadline - (0 if iterations else min(_POLISH_SHARE * seconds, 1.0))
        for step in METHODS[method](self.problem, state, seed):
            self.iterations += step.iterations
            self._keep(step)
            if self.iterations >= (iterations or np.inf) or time.perf_counter() > stop_at or not goes_on():
                break
        for step in self._leaders(1.03) if method == "annealing" else ():
            self.add(polished(self.problem, step.state, 4, deadline), step.run)

    def add(self, state: Floats, run: int = -1) -> None:
        """Consider a state that came from elsewhere."""
        self._keep(Step(0, run, state, *evaluate(self.problem, state)))

    def start_objective_usd(self) -> float:
        """What a layout must beat: the objective of the study's own, or infinity if that breaks a limit."""
        cost, breach = evaluate(self.problem, self.problem.start)
        return np.inf if breach else cost

    def leader(self) -> Study | None:
        """The study with the cheapest layout so far, if the checker accepts it."""
        return next((study for step in self._leaders(1.0) if (study := self._checked(step))), None)

    def result(self) -> Optimized:
        """The best by the full cascade among the near-best; never worse than a feasible start."""
        before = scored(self.study)
        offers = [
            scored(study)
            for step in self._leaders(1.0 if self.cost_only else 1 + RESCORED_WITHIN)
            if (study := self._checked(step))
        ]
        if not breaches(analyze(self.study), self.cost_only):
            ceiling = before.costs.objective_usd(self.cost_only)
            unmoved = scored(with_layout(self.study, layout_of(self.study)))
            offers = [
                unmoved,
                *(offer for offer in offers if offer.costs.objective_usd(self.cost_only) < ceiling),
            ]
        if not offers:
            nearest = (
                min(self._runs.values(), key=lambda step: step.breach).state
                if self._runs
                else self.problem.start
            )
            raise no_layout_found(breaches(analyze(self._moved(nearest)), self.cost_only))
        after = min(offers, key=lambda offer: offer.costs.capital_usd if self.cost_only else offer.total_usd)
        return Optimized(before, after, tuple(self.history), self.iterations)

    def _keep(self, step: Step) -> None:
        kept = self._runs.get(step.run)
        if kept is None or (step.breach, step.cost) < (kept.breach, kept.cost):
            self._runs[step.run] = step
        if not step.breach and (not self.history or step.cost < self.history[-1][1]):
            self.history.append((time.perf_counter() - self._began, step.cost))

    def _leaders(self, within: float) -> list[Step]:
        feasible = sorted(
            (step for step in self._runs.values() if not step.breach), key=lambda step: step.cost
        )
        distinct = {
            f"{step.cost:.5e}": step for step in reversed(feasible) if step.cost <= within * feasible[0].cost
        }
        return list(distinct.values())[::-1][:_CANDIDATES]

    def _moved(self, state: Floats) -> Study:
        state = state.copy()
        is_square = self.problem.core[:, 0] == self.problem.core[:, 1]
        state[is_square, 2] = self.problem.start[is_square, 2]
        return with_layout(self.study, to_layout(state, self.corner_m))

    def _checked(self, step: Step) -> Study | None:
        study = self._moved(step.state)
        return None if breaches(analyze(study), self.cost_only) else study


def check_seconds(seconds: float) -> None:
    """Refuse a search time beyond the limit."""
    if not 0 < seconds <= MAX_SECONDS:
        raise StudyError(Message("The search time must be above 0 and at most {limit} s.", limit=MAX_SECONDS))


def optimize(
    study: Study,
    seconds: float = 2.0,
    seed: int = 1,
    cost_only: bool = False,
    method: Method = "annealing",
    iterations: int | None = None,
) -> Optimized:
    """The best layout found. Raises StudyError, naming the limit, if none meets the limits."""
    search = Search(study, cost_only)
    search.run(seconds, seed, method, iterations)
    return search.result()


@cache
def warm_up() -> None:
    """Compile the kernels and load HiGHS on a toy plant, so that no search spends its time on that."""
    toy = Study(
        units=tuple(Unit(id=name, x_m=x_m, y_m=10, diameter_m=2) for name, x_m in (("a", 10), ("b", 20)))
    )
    problem = problem_of(analyze(toy))
    for method in METHODS.values():
        for _ in zip(range(8), method(problem, problem.start, 1), strict=False):
            pass
    polished(problem._replace(has_risk=True), problem.start, 1)
