"""Search, polish, check and rescore: from a study to a better layout."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..pipeline import analyze
from ..study.errors import StudyError
from ..study.study import Study
from ..study.units import Unit
from ..text import Message
from .checker import breaches
from .gate import Gate
from .guide import Guide
from .impossible import check_possible, no_layout_found, only_deadlier_layouts
from .kernels.objective import evaluate
from .offer import Scored, scored
from .placement import Layout, layout_of, pinned, with_layout
from .polish import polished
from .problem import problem_of, to_layout, to_state
from .search import METHODS, Step

MAX_SECONDS = 120.0
RESCORED_WITHIN = 0.01
Method = Literal["annealing", "evolution"]
_CANDIDATES = 4
_ROUNDING = 1e-6
_POLISH_SHARE = 0.15
# With people, each round of a search ends in a full analysis, which corrects the price put on them.
_ROUND_S, _MOST_ROUNDS, _COUNTED_ROUNDS = 0.25, 10, 5
_SEEDS_APART = 1_000_003


@dataclass(frozen=True, eq=False)
class Optimized:
    """`history` is (seconds, objective) at each improvement. `note` explains no move, or more deaths."""

    before: Scored
    after: Scored
    history: tuple[tuple[float, float], ...]
    iterations: int
    note: Message | None = None


@dataclass(eq=False)
class Search:
    """One search of one study. `start` may be an earlier result, to go on from there.

    Deaths are measured against `baseline`, where the study is itself a draft of that one.
    """

    study: Study
    cost_only: bool = False
    start: Layout | None = None
    history: list[tuple[float, float]] = field(default_factory=list)
    iterations: int = 0
    baseline: Study | None = None

    def __post_init__(self) -> None:
        analysis, baseline = analyze(self.study), self.baseline or self.study
        self.problem = problem_of(analysis, self.cost_only)
        check_possible(self.study, self.problem, self.cost_only)
        self.corner_m = np.array([self.study.site.x_m, self.study.site.y_m], dtype=float)
        self._gate = Gate(scored(baseline), not breaches(analyze(baseline), self.cost_only), self.cost_only)
        self._guide = Guide(analysis, self.problem, self._gate)
        self._runs: dict[int, Step] = {}
        self._offers: list[Scored] = []  # from the rounds of a steered search, whose costs do not compare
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
        rounds = 1
        if self._guide.is_steered:
            rounds = _COUNTED_ROUNDS if iterations else int(np.clip(seconds / _ROUND_S, 1, _MOST_ROUNDS))
            if self.start is not None:
                self.add(state)
        budget = -(-iterations // rounds) if iterations else None
        for done in range(rounds):
            share_s = (deadline - time.perf_counter()) / (1 if iterations else rounds - done)
            search = partial(self._round, state, share_s, seed + _SEEDS_APART * done, method, budget, goes_on)
            search()
            is_stuck = not (self._offers or self._leaders(1.0)) and self.start_objective_usd() == np.inf
            if is_stuck and self._guide.drop_clearances():
                search()
            if self._guide.is_steered and (found := self._offer_leader()):
                self._guide.learn(found)
                state = to_state(layout_of((self._best() or found).study), self.corner_m)
            if not goes_on() or time.perf_counter() > deadline:
                break

    def add(self, state: Floats, run: int = -1) -> None:
        """Consider a state that came from elsewhere."""
        step = Step(0, run, state, *evaluate(self._guide.problem, state))
        if not self._guide.is_steered:
            self._keep(step)
        elif not step.breach:
            self._offer(step)

    def start_objective_usd(self) -> float:
        """What a layout must beat: the objective of the study's own, or infinity if that breaks a limit."""
        cost, breach = evaluate(self.problem, self.problem.start)
        return np.inf if breach else cost

    def leader(self) -> Study | None:
        """The study with the cheapest layout so far, if the checker accepts it and deaths allow."""
        if self._guide.is_steered:
            return best.study if (best := self._best()) else None
        return next((study for step in self._leaders(1.0) if (study := self._checked(step))), None)

    def result(self) -> Optimized:
        """The best by the full cascade among the near-best; never worse than a feasible start."""
        before, offers = scored(self.study), self._offers
        if not self._guide.is_steered:
            steps = self._leaders(1.0 if self.cost_only else 1 + RESCORED_WITHIN)
            offers = [scored(study) for step in steps if (study := self._checked(step))]
        unmoved = self._unmoved()
        offers = [*unmoved, *self._cheaper(offers, unmoved)]
        if not offers:
            nearest = (
                min(self._runs.values(), key=lambda step: step.breach).state
                if self._runs
                else self.problem.start
            )
            raise no_layout_found(breaches(analyze(self._moved(nearest)), self.cost_only))
        if (after := self._gate.best(offers)) is None:
            raise only_deadlier_layouts()
        note = self._why_unmoved(after, offers) if after in unmoved else None
        if not self._gate.keeps_deaths(after):
            note = Message(
                "The current layout breaks a limit, and every layout found that meets them all raises the "
                "expected deaths or someone's risk."
            )
        return Optimized(before, after, tuple(self.history), self.iterations, note)

    def _round(
        self,
        state: Floats,
        seconds: float,
        seed: int,
        method: Method,
        iterations: int | None,
        goes_on: Callable[[], bool],
    ) -> None:
        problem, deadline = self._guide.problem, time.perf_counter() + seconds
        state = np.where(problem.locked[:, None], problem.start, state)
        stop_at = deadline - (0 if iterations else min(_POLISH_SHARE * seconds, 1.0))
        last, self._runs = (
            self.iterations + (iterations or np.inf),
            {} if self._guide.is_steered else self._runs,
        )
        for step in METHODS[method](problem, state, seed):
            self.iterations += step.iterations
            self._keep(step)
            if self.iterations >= last or time.perf_counter() > stop_at or not goes_on():
                break
        for step in self._leaders(1.0 if self._guide.is_steered else 1.03) if method == "annealing" else ():
            better = polished(problem, step.state, 4, deadline)
            self._keep(Step(0, step.run, better, *evaluate(problem, better)))

    def _keep(self, step: Step) -> None:
        kept = self._runs.get(step.run)
        if kept is None or (step.breach, step.cost) < (kept.breach, kept.cost):
            self._runs[step.run] = step
        if not (step.breach or self._guide.is_steered):
            self._record(step.cost)

    def _record(self, objective_usd: float) -> None:
        if not self.history or objective_usd < self.history[-1][1]:
            self.history.append((time.perf_counter() - self._began, objective_usd))

    def _offer_leader(self) -> Scored | None:
        return next((offer for step in self._leaders(1.0) if (offer := self._offer(step))), None)

    def _offer(self, step: Step) -> Scored | None:
        if (study := self._checked(step)) is None:
            return None
        self._offers.append(scored(study))
        if best := self._best():
            self._record(best.costs.objective_usd(self.cost_only))
        return self._offers[-1]

    def _best(self) -> Scored | None:
        return self._gate.best(self._offers)

    def _unmoved(self) -> list[Scored]:
        """The study's own layout, and the baseline's where deaths rule that out, if they meet the limits."""
        found = []
        if not breaches(analyze(self.study), self.cost_only):
            found.append(scored(pinned(self.study)))
        if self.baseline and self._gate.is_feasible and not any(map(self._gate.keeps_deaths, found)):
            own, held = to_state(layout_of(self.baseline), self.corner_m), self.problem.locked
            if np.allclose(own[held], self.problem.start[held], rtol=0, atol=1e-5):
                found.append(scored(with_layout(self.study, layout_of(self.baseline))))
        return found

    def _cheaper(self, offers: list[Scored], unmoved: list[Scored]) -> list[Scored]:
        """Those that beat, on the objective, every unmoved layout that could be offered."""
        kept = filter(self._gate.keeps_deaths, unmoved)
        ceiling = min((one.costs.objective_usd(self.cost_only) for one in kept), default=np.inf)
        ceiling *= 1 - _ROUNDING * self._guide.is_steered
        return [offer for offer in offers if offer.costs.objective_usd(self.cost_only) < ceiling]

    def _why_unmoved(self, kept: Scored, offers: list[Scored]) -> Message:
        if not len(self.problem.movable):
            return Message("The layout is kept: every unit is locked, in a shared bund, or a neighbour.")
        if any(self._gate.cost_usd(offer) < self._gate.cost_usd(kept) for offer in offers):
            return Message("The layout is kept: every cheaper one found is worse for people.")
        if self._guide.is_steered:
            return Message("The layout is kept: none was found that is cheaper and as safe for people.")
        return Message("The layout is kept: no cheaper one was found.")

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
    walled = problem._replace(has_risk=True, walls=np.zeros((1, problem.walls.shape[1])))
    polished(walled, problem.start, 1)
