"""A budget's plan: what to do, what it costs, and what each step buys."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain

from ...pipeline import analyze
from ...study.errors import StudyError
from ...study.study import Study
from ...text import Message
from ..checker import breaches
from ..gate import Gate
from ..offer import Scored, rises, spent_usd
from ..optimize import Method, Search
from ..placement import Layout
from .layouts import Layouts, layouts_for
from .measures import Measure, moves_to, protections, with_measures
from .mix import Mix, Mixer, rough_gains_usd

MOST_SECONDS = 60.0
_USUAL_RUNS, _SORTINGS = 60, 3


@dataclass(frozen=True, eq=False)
class Step:
    """One measure, with the plant just before it and just after."""

    measure: Measure
    before: Scored
    after: Scored
    cost_usd: float

    @property
    def loss_avoided_usd(self) -> float:
        """A year."""
        return self.before.expected_annual_loss_usd - self.after.expected_annual_loss_usd

    @property
    def deaths_avoided_per_yr(self) -> float | None:
        """None if the study has no people."""
        old, new = self.before.expected_deaths_per_yr, self.after.expected_deaths_per_yr
        return None if old is None or new is None else old - new

    @property
    def benefit_usd(self) -> float:
        """The present value of both."""
        return self.before.risk_usd - self.after.risk_usd


@dataclass(frozen=True, eq=False)
class Plan:
    """`curve` has the least risk found for each sum, also beyond the budget. `next_best` was left out.

    If the plan leaves breaches or an intolerable risk, `mending_usd` and `tolerable` are their cures.
    """

    before: Scored
    after: Scored
    steps: tuple[Step, ...]
    curve: tuple[Scored, ...]
    next_best: Step | None
    iterations: int
    note: Message | None
    mending_usd: float | None
    tolerable: Scored | None


def plan_budget(
    study: Study,
    seconds: float = 2.0,
    seed: int = 1,
    method: Method = "annealing",
    iterations: int | None = None,
    goes_on: Callable[[], bool] = lambda: True,
    progress: Callable[[float], object] = lambda share: None,
    baseline: Study | None = None,
    start: Layout | None = None,
) -> Plan:
    """The best mix found within the study's budget. `seconds` or `iterations` bound the search for moves."""
    standing, deadline, counted = baseline or study, time.perf_counter() + seconds + MOST_SECONDS, 0

    def run(search: Search, searches: int) -> None:
        nonlocal counted
        search.run(seconds / searches, seed, method, iterations and -(-iterations // searches), goes_on)
        counted += search.iterations

    def planned(is_frugal: bool) -> Plan:
        layouts = layouts_for(study, standing, start, run, is_frugal)
        return replace(_plan_on(layouts, study, standing, deadline, goes_on, progress), iterations=counted)

    plan = planned(is_frugal=False)
    if (
        plan.tolerable
        and not study.layout.existing
        and plan.after.costs.capital_usd > plan.before.costs.capital_usd
    ):
        # The land may have taken the money that a tolerable plan needs.
        with suppress(StudyError):
            plan = min(plan, planned(is_frugal=True), key=lambda one: one.after.is_intolerable)
    return plan


def _plan_on(
    layouts: Layouts,
    study: Study,
    standing: Study,
    deadline: float,
    goes_on: Callable[[], bool],
    progress: Callable[[float], object],
) -> Plan:
    runs = 0

    def may_run(until: float = deadline) -> bool:
        nonlocal runs
        runs += 1
        progress(min(runs / (len(options) + _USUAL_RUNS), 0.99))
        return goes_on() and time.perf_counter() < until

    gate, base = (
        Gate(standing, study=study, counts_standing=layouts.mends),
        frozenset(moves_to(standing, layouts.settled)),
    )
    packages = [
        [one for one in moves_to(standing, other) if one not in base and not any(map(one.clashes_with, base))]
        for other in layouts.others
    ]
    settled = with_measures(standing, base)
    options = [*dict.fromkeys(chain(*packages)), *protections(analyze(settled))]
    mixer, halfway = Mixer(gate, base, may_run), deadline - MOST_SECONDS / 2
    for package in ([], *packages):
        mixer.score(base.union(package))
    gains_usd = rough_gains_usd(settled, options, lambda: may_run(halfway))
    is_cut_short = time.perf_counter() > halfway
    mixer.take_greedily(gains_usd)
    mixer.refine()
    best = mixer.polished()
    after, curve = mixer.score(best), _curve(mixer)
    note = layouts.note if gate.open_breaches(after.study) or not gate.keeps_people(after) else None
    if not goes_on():
        note = Message("The search was stopped, so a better plan may exist.")
    elif is_cut_short:
        note = Message(
            "The plant is large, so there was time to try barriers only on its most critical units."
        )
    elif gate.baseline.is_intolerable and not after.is_intolerable and note is None:
        # The verdict says this itself of a plan that costs more than it saves.
        if not rises(gate.baseline.total_usd, after.total_usd):
            note = Message(
                "It brings the risk under the limit of the criteria, which comes before what pays."
            )
    elif not best and gate.capital_weight == 1:
        note = Message("Nothing within this budget was found to save more than it costs.")
    elif not best:
        note = Message("Nothing within this budget was found to lower the risk.")
    tolerable = _cheapest_tolerable(mixer) if after.is_intolerable else None
    return Plan(
        gate.baseline,
        after,
        _steps(mixer, best, base),
        curve,
        _next_best(mixer, best),
        0,
        note,
        layouts.mending_usd if breaches(analyze(after.study)) else None,
        tolerable,
    )


def _cheapest_tolerable(mixer: Mixer) -> Scored | None:
    standing = mixer.score(frozenset())
    by_price = sorted(mixer.tried, key=lambda mix: spent_usd(standing, mixer.tried[mix]))
    found = (mixer.tried[mix] for mix in by_price if mixer.is_allowed(mix))
    return next((offer for offer in found if not offer.is_intolerable), None)


def _step(mixer: Mixer, done: Mix, one: Measure) -> Step:
    standing, before = mixer.score(frozenset()), mixer.score(done)
    after = mixer.score(frozenset(other for other in done if not one.clashes_with(other)) | {one})
    return Step(one, before, after, spent_usd(standing, after) - spent_usd(standing, before))


def _steps(mixer: Mixer, best: Mix, base: Mix) -> tuple[Step, ...]:
    """The best buys first. Each is credited with what it adds to those before it."""
    place = {one: at for at, one in enumerate(mixer.order)}
    ordered = sorted(
        best,
        key=lambda one: (one not in base, place.get(one, len(place)), one.kind, one.units, str(one.barrier)),
    )
    for _ in range(_SORTINGS):
        steps = [_step(mixer, frozenset(ordered[:at]), one) for at, one in enumerate(ordered)]
        # What a step adds depends on its place, so the order settles only by trying.
        by_return = sorted(
            steps, key=lambda step: (step.measure not in base, -step.benefit_usd / max(step.cost_usd, 1))
        )
        ordered = [step.measure for step in by_return]
    return tuple(steps)


def _next_best(mixer: Mixer, best: Mix) -> Step | None:
    moved = {unit for one in best if one.kind == "move" for unit in one.units}
    left = (
        one for one in mixer.order if one not in best and not (one.kind == "move" and moved & set(one.units))
    )
    steps = (_step(mixer, best, one) for one in left)
    return next((step for step in steps if step.benefit_usd > 0 and step.cost_usd > 0), None)


def _curve(mixer: Mixer) -> tuple[Scored, ...]:
    standing, found = mixer.score(frozenset()), list[Scored]()
    for mix, offer in sorted(
        mixer.tried.items(), key=lambda pair: (spent_usd(standing, pair[1]), pair[1].risk_usd)
    ):
        if (not found or offer.risk_usd < found[-1].risk_usd) and mixer.is_allowed(mix):
            found.append(offer)
    return tuple(found)
