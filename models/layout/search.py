"""The searches, as endless streams of short steps. For one seed the stream is always the same."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from ..arrays import Floats
from ..evolution import POPULATION, TABU_POINTS
from .kernels.evolution import evolve
from .kernels.objective import evaluate, keep_on_site
from .kernels.packing import anneal_packing
from .kernels.positions import BEST, COOLING, HARDENING, PENALTY, STEP, TEMPERATURE, anneal_positions
from .problem import Problem, own_units

_PAIRS_A_STEP = 1_500_000
_LARGEST_PACKED = 30
# Packing keeps safety distances along one axis, which is more than a diagonal pair needs. So some runs
# keep only a share of them, and leave the rest to the penalty.
_CAUTION = (1.0, 0.0, 0.7)


@dataclass(frozen=True, eq=False)
class Step:
    """A few hundredths of a second of search, and the best state so far of the run that it belongs to."""

    iterations: int
    run: int
    state: Floats
    cost: float
    breach: float


class _Annealer:
    """Runs of annealing that grow longer: fresh ones of both kinds, and reheats of the best so far."""

    def __init__(self, problem: Problem, start: Floats, seed: int) -> None:
        self.problem, self.units, self.runs = problem, len(start), count()
        self.random = np.random.default_rng(seed)
        self.bits = self.random.integers(1, 1 << 63, size=1, dtype=np.uint64)
        self.best = Step(0, next(self.runs), start, *evaluate(problem, start))
        self.size_m = float(np.mean((problem.core.sum(axis=1) + 2 * problem.radius)[own_units(problem)]))

    def steps(self) -> Iterator[Step]:
        yield self.best
        yield from self._positions(self.best.state, 300, 0.02)
        packs = self.units <= _LARGEST_PACKED and not self.problem.locked.any()
        loose = packed = math.inf
        for turn in count():
            effort = 600 * 2 ** min(turn, 4 + turn // 12)
            if turn < 2 or turn % 6 == 5 or loose <= packed:
                loose = min(loose, (yield from self._positions(self._scattered(), effort, 0.3)))
            if packs and (turn < 2 or turn % 6 == 5 or packed < 1.02 * loose):
                packed = min(packed, (yield from self._packing(effort // 2, _CAUTION[turn % 3])))
            yield from self._positions(
                self.best.state, effort // (2 if loose <= packed else 8), 0.1 * 0.3 ** (turn % 3)
            )

    def _scale_usd(self) -> float:
        """The cost that one unit accounts for, which sets temperatures and penalties."""
        return max(self.best.cost, 1e-6) / self.units

    def _scattered(self) -> Floats:
        state = self.best.state.copy()
        state[self.problem.movable, :2] = (
            self.random.random((len(self.problem.movable), 2)) * self.problem.site
        )
        for unit in self.problem.movable:
            keep_on_site(self.problem, state, unit)
        return state

    def _report(self, iterations: int, run: int, state: Floats) -> Step:
        step = Step(iterations, run, state.copy(), *evaluate(self.problem, state))
        if (step.breach, step.cost) < (self.best.breach, self.best.cost):
            self.best = step
        return step

    def _positions(self, start: Floats, effort: int, heat: float) -> Generator[Step, None, float]:
        moves, scale, number = effort * self.units, self._scale_usd(), next(self.runs)
        state, best, run = start.copy(), start.copy(), np.zeros(6)
        space = np.empty((self.units, self.units, 2)), np.empty((2, self.units, 2)), np.empty_like(state)
        run[[TEMPERATURE, PENALTY, STEP, BEST]] = (
            heat * scale,
            0.3 / heat**0.5 * scale / self.size_m,
            self.size_m,
            math.inf,
        )
        # Most moves go to the range where the layout takes shape; the rest freeze it and clear every breach.
        for share, coldest, hardest in ((0.75, 1e-3, 30), (0.25, 1e-6, 1e5)):
            length = max(1, int(share * moves))
            run[COOLING] = (coldest * scale / run[TEMPERATURE]) ** (1 / length)
            run[HARDENING] = (hardest * scale / self.size_m / run[PENALTY]) ** (1 / length)
            for chunk in _chunks(length, _PAIRS_A_STEP // self.units):
                anneal_positions(self.problem, state, best, run, chunk, self.bits, *space)
                yield (step := self._report(chunk, number, best if run[BEST] < math.inf else state))
        return math.inf if step.breach else step.cost

    def _packing(self, effort: int, caution: float) -> Generator[Step, None, float]:
        moves, scale, number = effort * self.units, self._scale_usd(), next(self.runs)
        state, best, run = self.best.state.copy(), self.best.state.copy(), np.zeros(6)
        orders = np.array([self.random.permutation(self.units) for _ in range(2)])
        piped = self.problem.pipe_price > 0
        neighbours = np.ascontiguousarray(np.c_[np.argsort(~piped, axis=1, kind="stable"), piped.sum(axis=1)])
        run[[TEMPERATURE, COOLING, PENALTY, BEST]] = (
            0.25 * scale,
            0.3 ** (1 / moves),
            2 * scale / self.size_m,
            math.inf,
        )
        least = caution * np.maximum(self.problem.least, self.problem.least.T)
        for chunk in _chunks(moves, 2 * _PAIRS_A_STEP // self.units**2):
            anneal_packing(
                self.problem,
                orders,
                state,
                best,
                run,
                chunk,
                self.bits,
                neighbours,
                least,
                np.empty((self.units, self.units)),
            )
            yield (step := self._report(chunk, number, best))
        return math.inf if step.breach else step.cost


def annealing(problem: Problem, start: Floats, seed: int) -> Iterator[Step]:
    """Simulated annealing on positions and on sequence pairs."""
    return _Annealer(problem, start, seed).steps()


def evolution(problem: Problem, start: Floats, seed: int) -> Iterator[Step]:
    """Differential evolution with a tabu list. The start is one member of the population."""
    random = np.random.default_rng(seed)
    population = np.tile(start, (POPULATION, 1, 1))
    population[1:, problem.movable] = (
        random.random((POPULATION - 1, len(problem.movable), 3)) * np.r_[problem.site, 1]
    )
    scores = np.array([evaluate(problem, member) for member in population])
    tabu, bits = (
        np.full((TABU_POINTS, *start.shape), np.inf),
        random.integers(1, 1 << 63, size=1, dtype=np.uint64),
    )
    generations = max(1, _PAIRS_A_STEP // (POPULATION * (len(start) ** 2 + 200)))
    while True:
        evolve(problem, population, scores, tabu, np.empty_like(start), generations, bits)
        fittest = np.lexsort(scores.T)[0]
        state = population[fittest].copy()
        state[:, 2] = state[:, 2] > 0.5
        yield Step(generations * POPULATION, 0, state, *scores[fittest])


METHODS = {"annealing": annealing, "evolution": evolution}


def _chunks(total: int, most: int) -> Iterator[int]:
    return (min(max(most, 1), total - done) for done in range(0, total, max(most, 1)))
