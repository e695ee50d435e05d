"""Differential evolution with a tabu list, with the settings of Aviles Martinez (2018)."""

from ...arrays import Floats, Ints
from ...compiled import kernel
from ...evolution import CROSSOVER, MUTATION, TABU_RADIUS
from ..problem import Problem
from .objective import below, copy_rows, evaluate, keep_on_site, uniform


@kernel
def is_tabu(problem: Problem, trial: Floats, tabu: Floats) -> bool:
    """Whether a trial is within the radius of a recent one, with positions as shares of the site."""
    for point in range(tabu.shape[0]):
        squared = 0.0
        for unit in range(trial.shape[0]):
            for column in range(3):
                squared += (
                    (trial[unit, column] - tabu[point, unit, column])
                    / (problem.site[column] if column < 2 else 1.0)
                ) ** 2
            if squared > TABU_RADIUS**2:
                break
        if squared <= TABU_RADIUS**2:
            return True
    return False


@kernel
def evolve(
    problem: Problem,
    population: Floats,
    scores: Floats,
    tabu: Floats,
    trial: Floats,
    generations: int,
    random: Ints,
) -> None:
    """DE/rand/1/bin. `scores` is [member, (cost, breach)]; a smaller breach wins, and then a smaller cost."""
    size, written = population.shape[0], 0
    for _ in range(generations):
        for member in range(size):
            base, plus = below(random, size), below(random, size)
            minus = (plus + 1 + below(random, size - 1)) % size
            copy_rows(trial, population[member])
            forced = problem.movable[below(random, len(problem.movable))]
            for unit in problem.movable:
                for column in range(3):
                    if unit == forced or uniform(random) < CROSSOVER:
                        trial[unit, column] = population[base, unit, column] + MUTATION * (
                            population[plus, unit, column] - population[minus, unit, column]
                        )
                trial[unit, 2] = min(max(trial[unit, 2], 0.0), 1.0)
                keep_on_site(problem, trial, unit)
            if is_tabu(problem, trial, tabu):
                continue
            copy_rows(tabu[written % tabu.shape[0]], trial)
            written += 1
            cost, breach = evaluate(problem, trial)
            if breach < scores[member, 1] or (breach == scores[member, 1] and cost <= scores[member, 0]):
                scores[member, 0], scores[member, 1] = cost, breach
                copy_rows(population[member], trial)
