"""An event tree with its probabilities worked out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..study.kinds import HARMLESS, Kind
from ..study.trees import Branch
from .ignition import ignition_probability

_BURSTS = ("fireball", "vessel_burst")


@dataclass(frozen=True)
class Fork:
    """A branch with its chance given its parent (`probability`) and given the release (`share`).

    Where a leak's own fire bursts its vessel, `instead` is the same fork for a vessel that holds.
    """

    label: str
    probability: float
    share: float
    kind: Kind | None
    forks: tuple["Fork", ...]
    instead: tuple["Fork", ...] = ()


def solve_tree(
    branches: tuple[Branch, ...],
    rate_kg_s: float,
    ignition: float,
    judged: Mapping[str | None, float],
    share: float = 1.0,
    by_rule: Mapping[str, float] | None = None,
) -> tuple[Fork, ...]:
    """Work a tree out for a leak's rate, the ignition slider and the panel's answers.

    `by_rule` has the chances of the rules that need to know more of the leak than its rate.
    """
    chances = _with_ignition(branches, _stated(branches, rate_kg_s, judged, by_rule or {}), ignition)
    holds = tuple(branch for branch in branches if branch.rule != "own_fire")
    instead: tuple[Fork, ...] = ()
    if 0 < len(holds) < len(branches) and by_rule and by_rule["own_fire"]:
        instead = solve_tree(holds, rate_kg_s, ignition, judged, 1.0, {**by_rule, "own_fire": 0.0})
    return tuple(
        Fork(
            branch.label,
            chance,
            share * chance,
            branch.kind,
            solve_tree(branch.branches, rate_kg_s, ignition, judged, share * chance, by_rule)
            if branch.branches
            else (),
            instead if branch.rule == "own_fire" else (),
        )
        for branch, chance in zip(branches, chances, strict=True)
    )


def outcome_shares(forks: tuple[Fork, ...]) -> dict[Kind, float]:
    """The chance of each outcome, over all the paths that end in it."""
    shares: dict[Kind, float] = {}
    for kind, share in _ends(forks):
        shares[kind] = shares.get(kind, 0) + share
    return shares


def earlier_outcomes(forks: tuple[Fork, ...]) -> dict[Kind, dict[Kind, float]]:
    """For each burst by a leak's own fire: the outcomes that come before it, and their chance with it.

    A tree gives a path one outcome. Yet a cloud has flashed before its fire bursts the vessel, just as it
    does if the vessel holds.
    """
    found: dict[Kind, dict[Kind, float]] = {}
    for burst, earlier, share in _pairs(forks):
        if burst in _BURSTS and earlier not in (*_BURSTS, *HARMLESS):
            shares = found.setdefault(burst, {})
            shares[earlier] = shares.get(earlier, 0) + share
    return found


def _pairs(forks: tuple[Fork, ...]) -> Iterator[tuple[Kind, Kind, float]]:
    for fork in forks:
        if not fork.instead:
            yield from _pairs(fork.forks)
            continue
        for end, share in _ends((fork,)):
            yield from ((end, earlier, share * chance) for earlier, chance in _ends(fork.instead))


def _ends(forks: tuple[Fork, ...]) -> Iterator[tuple[Kind, float]]:
    for fork in forks:
        if fork.kind:
            yield fork.kind, fork.share
        yield from _ends(fork.forks)


def _stated(
    branches: tuple[Branch, ...],
    rate_kg_s: float,
    judged: Mapping[str | None, float],
    by_rule: Mapping[str, float],
) -> list[float]:
    def own(branch: Branch) -> float:
        if branch.rule in ("purple_book", "own_fire"):
            return by_rule[branch.rule]
        return ignition_probability(branch.rule, rate_kg_s) if branch.rule else branch.probability or 0

    chances = [judged.get(branch.question, own(branch)) for branch in branches]
    total = sum(chances)
    if total <= 1 and any(branch.takes_the_rest for branch in branches):
        return [
            1 - total if branch.takes_the_rest else chance
            for branch, chance in zip(branches, chances, strict=True)
        ]
    return _share_out(branches, chances, [branch.is_computed for branch in branches])


def _with_ignition(branches: tuple[Branch, ...], chances: list[float], ignition: float) -> list[float]:
    if ignition == 1:
        return chances
    ignites = [branch.ignition for branch in branches]
    return _share_out(
        branches,
        [chance * ignition if held else chance for chance, held in zip(chances, ignites, strict=True)],
        ignites,
    )


def _share_out(branches: tuple[Branch, ...], chances: list[float], held: list[bool]) -> list[float]:
    """Keep the held chances, up to a sum of 1, and give the others what is left in proportion."""
    kept = sum(chance for chance, is_held in zip(chances, held, strict=True) if is_held)
    shares = [0.0 if is_held else chance for chance, is_held in zip(chances, held, strict=True)]
    if not any(shares):
        # What is left must not invent an accident that the tree rules out, so it goes to a harmless end.
        free = [at for at, is_held in enumerate(held) if not is_held]
        heir = max(
            free, key=lambda at: (branches[at].kind in HARMLESS, branches[at].takes_the_rest), default=None
        )
        shares = [float(at == heir) for at in range(len(held))]
    left = max(0.0, 1 - kept) / (sum(shares) or 1)
    return [
        chance / max(1, kept) if is_held else left * share
        for chance, is_held, share in zip(chances, held, shares, strict=True)
    ]
