"""Annealing and differential evolution on pieces. Each scores its layouts in batches."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...evolution import POPULATION, Evolution
from .energy import Energy, Scores
from .moves import Moves
from .pieces import States

# It is told how many layouts were just scored, and gives the share of the run that is done.
Progress = Callable[[int], float]
_COLDEST, _BATCH = 4e-4, 24
_PAIRS_A_BATCH = 8000
_TIDINESS = 0.002


@dataclass(frozen=True, eq=False)
class Found:
    """A layout and its scores."""

    state: States
    scores: Scores

    @property
    def rank(self) -> tuple[float, float]:
        """The lower the better."""
        return float(self.scores.shortfall_m[0]), float(self.scores.cost_usd[0])


def anneal(
    energy: Energy, start: States, heat: float, random: np.random.Generator, progress: Progress
) -> Found:
    """Each step tries many places for one piece and draws one of them, the cheaper the likelier."""
    pieces, moves = energy.pieces, Moves(energy, random)
    best = now = Found(start, energy.scores(start))
    scale_usd, several = (
        energy.worth_usd / len(pieces.movable),
        int(np.clip(_PAIRS_A_BATCH // pieces.count**2, 3, 24)),
    )
    done, turn = progress(1), 0
    while done < 1:
        for piece in random.permutation(pieces.movable).tolist():
            warmth, turn = heat * (_COLDEST / heat) ** done, turn + 1
            # Overlaps and risks over a ceiling are cheap while the layout takes shape, and dear at the end.
            excused = 1 - 0.1 ** max(1 - 2 * done, 0)
            metre_usd = (
                scale_usd
                / moves.size_m
                * 0.5
                / heat**0.5
                * 300 ** (done**2)
                * (1 + 1e3 * max(done - 0.85, 0))
            )
            for one in (piece, None)[: 1 + (turn % (3 + pieces.count // 12) == 0)]:
                if one is None:
                    states = moves.of_several(now.state, several, warmth)
                    scores = energy.scores(states)
                else:
                    states = moves.of_piece(now.state, one, _BATCH, warmth)
                    scores = energy.scores(states, one, now.scores)
                count = len(states.place)
                cost_usd = scores.cost_usd + metre_usd * scores.shortfall_m - excused * scores.excess_usd
                drawn = (cost_usd - warmth * scale_usd * random.gumbel(size=count)).argmin()
                now, best, done = (
                    _taken(states, scores, drawn),
                    _better(best, states, scores),
                    progress(count),
                )
            if done >= 1:
                break
    return best


def evolve(
    energy: Energy, start: States, heat: float, random: np.random.Generator, progress: Progress
) -> Found:
    """DE/rand/1/bin with a tabu list, on the places. The start is one member, and the poses stay its own."""
    moves, site, movable = Moves(energy, random), energy.pieces.site, energy.pieces.movable
    members = moves.scattered(start, POPULATION)
    members.place[0] = start.place[0]
    scores = energy.scores(members)
    best = _better(_taken(members, scores, 0), members, scores)
    evolution = Evolution(members.place, scores.shortfall_m, scores.cost_usd, random, abs(site))
    while progress(POPULATION) < 1:
        trials = States(evolution.trials(movable), members.pose)
        scores = energy.scores(moves.on_site(trials))
        evolution.select(trials.place, evolution.are_new(trials.place), scores.shortfall_m, scores.cost_usd)
        best = _better(best, trials, scores)
    return best


def tidied(energy: Energy, found: Found) -> Found:
    """Bring pieces into line with each other, where that costs next to nothing."""
    pieces, lines = energy.pieces, np.array([energy.capital.manifold])
    allowed_usd = _TIDINESS * energy.worth_usd / len(pieces.movable) ** 0.5
    for piece in sorted(pieces.movable.tolist(), key=lambda piece: -len(pieces.members[piece])):
        units = pieces.members[piece][pieces.members[piece] < pieces.units]
        for axis in (1, 1j) if pieces.spread(found.state).is_moved[0, units[0]] else ():
            shifts = np.unique(((lines[:, None] - pieces.spread(found.state).at[0, units]) / axis).real)
            states = found.state.repeated(1 + len(shifts := shifts[np.argsort(np.abs(shifts))[:_BATCH]]))
            states.place[1:, piece] += axis * shifts
            scores = energy.scores(states, piece, found.scores)
            scores.cost_usd[0] += allowed_usd
            found = _taken(states, scores, int(np.lexsort((scores.cost_usd, scores.shortfall_m))[0]))
        lines = np.r_[lines, pieces.spread(found.state).at[0, units]]
    return Found(found.state, energy.scores(found.state))


METHODS = {"annealing": anneal, "evolution": evolve}


def _taken(states: States, scores: Scores, index: int) -> Found:
    return Found(states.take(index), scores.take(index))


def _better(best: Found, states: States, scores: Scores) -> Found:
    first = int(np.lexsort((scores.cost_usd, scores.shortfall_m))[0])
    return (
        _taken(states, scores, first)
        if (scores.shortfall_m[first], scores.cost_usd[first]) < best.rank
        else best
    )
