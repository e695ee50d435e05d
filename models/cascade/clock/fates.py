"""Draw all that is random in an accident before it runs, given that it spreads or given that it does not."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...caching import stage
from ..model import FOAM, hazard
from ..sampler import first_to_fail, pick, streams_of
from .first_failure import Courses, FirstFailure, Shields, late_chances, most_exposed
from .model import NONE, ClockModel

_FOR_EACH_ACCIDENT, _FOR_EACH_UNIT = 4, 6
_FIRST_BLOW, _RESISTANCE, _ATTACKS, _OUTCOME, _SHIELD, _FOAM = range(_FOR_EACH_UNIT)


@dataclass(frozen=True, eq=False)
class Fates:
    """Arrays are [accident], and from `deluge` on [accident, unit]."""

    primary: Ints
    aim: Ints
    weather: Ints
    response_s: Floats
    has_lines: Flags
    has_teams: Flags
    deluge: Flags
    proofed: Flags
    foamed: Flags
    attacks: Floats  # that its fire would survive
    first_blow: Ints  # the primary's blow that fails it, or NONE
    resistance: Floats  # the hazard of later blows that it stands
    outcome: Floats  # from 0 to 1: picks what follows a blast
    direct: Flags  # whether the primary alone would fail it

    def take(self, rows: Ints) -> "Fates":
        """Some of the accidents."""
        return Fates(*(value[rows] for value in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Dice:
    """Each primary has its own stream of random numbers, and each unit its own column, by the ids."""

    even: Floats  # [draw, accident]: spread evenly over a primary's accidents, which takes out most noise
    by_unit: Floats  # [draw, accident, unit]


def dice_of(model: ClockModel, primary: Ints, each: int, seed: int) -> Dice:
    """The random numbers of `each` accidents from each of these primaries."""
    streams = streams_of(model.source, model.rank, seed)
    return _dice(np.array([streams[row] for row in primary]), model.rank, each)


@stage(entries=16, megabytes=16)
def _dice(streams: Ints, rank: Ints, each: int) -> Dice:
    even, by_unit = [], []
    for random in map(np.random.default_rng, streams.tolist()):
        strata, within = random.random((2, _FOR_EACH_ACCIDENT, each))
        even.append((strata.argsort(axis=1) + within) / each)
        by_unit.append(random.random((len(rank), _FOR_EACH_UNIT, each), dtype=np.float32))
    return Dice(np.hstack(even), np.concatenate(by_unit, axis=2).transpose(1, 2, 0)[..., rank])


def draw_fates(
    model: ClockModel,
    shields: Shields,
    courses: Courses,
    first: FirstFailure,
    primaries: Ints,
    dice: Dice,
    spreads: bool,
) -> Fates:
    """First the weather and the course of the fire, then the response and the shields, then the blows."""
    draws, each = dice.by_unit, dice.even.shape[1] // len(primaries)
    primary = primaries.repeat(each)
    aim, is_struck, course, weather = _circumstances(model, courses, first, dice.even[0], spreads)
    is_foamed, course = np.divmod(course, len(courses.attacks))
    late = late_chances(model, shields, courses, aim, weather, course) * (is_foamed == 0)[:, None]

    # The response is late for the most exposed unit, or in time for it; after a blow it may be either.
    order, first_chance = most_exposed(shields, late)
    ranked = np.take_along_axis(late, order, axis=1)
    least = np.zeros_like(ranked) if spreads else ranked
    most = np.where(is_struck[:, None], 1.0, ranked) if spreads else np.ones_like(ranked)
    at = np.arange(len(primary)), pick(first_chance * (most - least), dice.even[1])
    later_chance = least[at] + (most - least)[at] * (1 - dice.even[2])
    column = _shield_columns(model, shields, order, at[1], draws[_SHIELD])

    first_blow = _first_blows(model, primary, weather, is_struck, dice.even[3], draws[_FIRST_BLOW])
    own = at[0], model.source[primary]
    with np.errstate(divide="ignore"):
        attacks = np.floor(np.log1p(-draws[_ATTACKS]) / np.log(model.persistence, dtype=np.float32))
    survived = courses.attacks[course]
    attacks[own] = survived + attacks[own] * (survived == courses.attacks.max())
    foamed = draws[_FOAM] < model.barrier_works[:, FOAM]
    foamed[own] = is_foamed
    return Fates(
        primary=primary,
        aim=aim,
        weather=weather,
        response_s=model.brigade.time_s(later_chance),
        has_lines=courses.has_lines[course],
        has_teams=courses.has_teams[course],
        deluge=shields.deluge[column],
        proofed=shields.proofed[column],
        foamed=foamed,
        attacks=attacks,
        first_blow=first_blow,
        resistance=-np.log1p(-draws[_RESISTANCE]),
        outcome=draws[_OUTCOME],
        direct=(first_blow != NONE) | (np.take_along_axis(late, column, axis=1) >= later_chance[:, None]),
    )


def _circumstances(
    model: ClockModel, courses: Courses, first: FirstFailure, uniform: Floats, spreads: bool
) -> tuple[Ints, Flags, Ints, Ints]:
    """For each accident: a jet's aim, whether a blow lands, the course of its fire, and its weather."""
    prior, ends = (
        first.course_chance[:, :, None] * model.winds.share,
        np.r_[first.firsts[1:], len(first.aims)],
    )
    struck, late = first.struck.repeat(ends - first.firsts, axis=0)[:, None], first.late.transpose(0, 2, 1)
    ways = [(1 - struck) * late, struck] if spreads else [(1 - struck) * (1 - late)]
    # Teams and attacks come last, so that a barrier that adds such courses leaves each weather as it was.
    counts, drawn = int((courses.has_lines == courses.has_lines[0]).sum()), []
    weights = np.stack([prior * way for way in ways], axis=1)
    weights = weights.reshape(*weights.shape[:2], -1, counts, weights.shape[-1]).swapaxes(3, 4)
    for start, end, its in zip(first.firsts, ends, uniform.reshape(len(ends), -1), strict=True):
        cumulative = weights[start:end].cumsum()
        drawn.append(start * weights[0].size + cumulative.searchsorted((1 - its) * cumulative[-1]))
    aim, way, water, weather, rest = np.unravel_index(np.concatenate(drawn), weights.shape)
    return first.aims[aim], way == 1, water * counts + rest, weather


def _shield_columns(model: ClockModel, shields: Shields, order: Ints, first: Ints, uniform: Floats) -> Ints:
    """[accident, unit]: the column at `first` is so, those before it are not, and the rest are drawn."""
    starts = shields.first_columns[model.rank]
    found = np.tile(starts, (len(order), 1))
    if (some := np.flatnonzero(shields.chance[starts] < 1)).size:
        is_open = np.empty(order.shape, dtype=bool)
        np.put_along_axis(is_open, order, np.arange(order.shape[1]) > first[:, None], axis=1)
        states = np.c_[starts[some], shields.others[starts[some]]]
        chance = shields.chance[states] * ((states != states[:, :1]) | (np.arange(states.shape[1]) == 0))
        found[:, some] = states[np.arange(len(some)), pick(is_open[:, states] * chance, uniform[:, some])]
        rows = np.arange(len(order))
        found[rows, shields.unit[order[rows, first]]] = order[rows, first]
    return found


def _first_blows(
    model: ClockModel, primary: Ints, weather: Ints, is_struck: Flags, even: Floats, uniform: Floats
) -> Ints:
    """[accident, unit]: the blow that fails it. The first by id is drawn, so that one surely is struck."""
    found, rows = np.full(uniform.shape, NONE, dtype=np.int8), np.flatnonzero(is_struck)
    stacked = model.first_blows(primary[rows], weather[rows]).astype(float).cumsum(axis=1)
    total = stacked[:, -1]
    first_rank = pick(first_to_fail(total[:, model.by_id]), even[rows])[:, None]
    resistance = hazard(uniform[rows] * np.where(model.rank == first_rank, -np.expm1(-total), 1))
    is_hit = (resistance < total) & (model.rank >= first_rank)
    found[rows] = np.where(is_hit, (stacked <= resistance[:, None]).sum(axis=1), NONE)
    return found
