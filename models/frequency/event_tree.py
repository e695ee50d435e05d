"""An event tree with its probabilities worked out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..study.kinds import Kind
from ..study.trees import Branch
from .ignition import ignition_probability


@dataclass(frozen=True)
class Fork:
    """A branch with its chance given its parent (`probability`) and given the release (`share`)."""

    label: str
    probability: float
    share: float
    kind: Kind | None
    forks: tuple["Fork", ...]


def solve_tree(
    branches: tuple[Branch, ...],
    rate_kg_s: float,
    ignition: float,
    judged: Mapping[str | None, float],
    share: float = 1.0,
) -> tuple[Fork, ...]:
    """Work a tree out for a leak's rate, the ignition slider and the panel's answers."""
    chances = _with_ignition(branches, _stated(branches, rate_kg_s, judged), ignition)
    return tuple(
        Fork(
            branch.label,
            chance,
            share * chance,
            branch.kind,
            solve_tree(branch.branches, rate_kg_s, ignition, judged, share * chance)
            if branch.branches
            else (),
        )
        for branch, chance in zip(branches, chances, strict=True)
    )


def outcome_shares(forks: tuple[Fork, ...]) -> dict[Kind, float]:
    """The chance of each outcome, over all the paths that end in it."""
    shares: dict[Kind, float] = {}
    for kind, share in _ends(forks):
        shares[kind] = shares.get(kind, 0) + share
    return shares


def _ends(forks: tuple[Fork, ...]) -> Iterator[tuple[Kind, float]]:
    for fork in forks:
        if fork.kind:
            yield fork.kind, fork.share
        yield from _ends(fork.forks)


def _stated(
    branches: tuple[Branch, ...], rate_kg_s: float, judged: Mapping[str | None, float]
) -> list[float]:
    chances = [
        judged.get(
            branch.question,
            ignition_probability(branch.rule, rate_kg_s) if branch.rule else branch.probability or 0,
        )
        for branch in branches
    ]
    total = sum(chances)
    if total <= 1 and any(branch.takes_the_rest for branch in branches):
        return [
            1 - total if branch.takes_the_rest else chance
            for branch, chance in zip(branches, chances, strict=True)
        ]
    return _share_out(chances, [branch.is_computed for branch in branches])


def _with_ignition(branches: tuple[Branch, ...], chances: list[float], ignition: float) -> list[float]:
    if ignition == 1:
        return chances
    ignites = [branch.ignition for branch in branches]
    return _share_out(
        [chance * ignition if held else chance for chance, held in zip(chances, ignites, strict=True)],
        ignites,
    )


def _share_out(chances: list[float], held: list[bool]) -> list[float]:
    """Keep the held chances, up to a sum of 1, and give the others what is left in proportion."""
    kept = sum(chance for chance, is_held in zip(chances, held, strict=True) if is_held)
    others = [chance for chance, is_held in zip(chances, held, strict=True) if not is_held]
    left, total = max(0.0, 1 - kept), sum(others)
    return [
        chance / max(1, kept) if is_held else left * (chance / total if total else 1 / len(others))
        for chance, is_held in zip(chances, held, strict=True)
    ]
