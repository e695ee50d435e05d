"""Beat the search: everyone changes the same plant, and the search's own gate judges them all."""

import threading
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..layout.budget.measures import Measure, protections, with_measures
from ..layout.checker import named_breaches
from ..layout.gate import Gate
from ..layout.held import held_in_place
from ..layout.job import LayoutJob
from ..layout.offer import Scored, scored
from ..layout.placement import Layout, is_moved, layout_of, moved_units, pinned, with_layout
from ..layout.practice import narrows_a_gap
from ..layout.verdict import harm_in_brief, harms_people
from ..pipeline import analyze
from ..study.changes import presented_like
from ..study.edits import with_values
from ..study.errors import StudyError
from ..study.references import Path
from ..study.study import Study
from ..text import Message
from .people import Person
from .polls import Activity

# Every drag of every phone runs the whole cascade. More players are let in, and wait longer.
MOST_UNITS, MOST_PLAYERS = 40, 30
_ROUNDING = 1e-6
_SEARCH_S, _REPORT_EVERY_S = 5.0, 1.0


class Rank(NamedTuple):
    """In the order in which they count."""

    is_void: bool
    is_intolerable: bool
    breaches: int
    raises_fence: bool
    narrows_gap: bool
    cost_usd: float


@dataclass(frozen=True, eq=False)
class Entry:
    """A judged plant. With a `fault` it does not count. The lower its `rank`, the better."""

    offer: Scored
    rank: Rank
    fault: Message | None
    breaches: int
    measures: frozenset[Measure] = frozenset()

    def beats(self, other: "Entry") -> bool:
        """Whether it is better by more than rounding."""
        return self.rank._replace(cost_usd=self.rank.cost_usd * (1 + _ROUNDING)) < other.rank

    @property
    def standing(self) -> Message:
        """What it does about the rules, in a few words."""
        if self.fault and self.offer.is_intolerable:
            return Message("{fault}, and a risk above the limit", fault=self.fault)
        if self.fault:
            return self.fault
        if self.rank.is_intolerable:
            return Message("Risk still above the limit")
        if self.rank.breaches:
            return Message("Breaches left: {count}", count=self.rank.breaches)
        if self.rank.raises_fence:
            return Message("Raises the fence risk")
        if self.rank.narrows_gap:
            return Message("Too near a hazard")
        # A budget may be too small to mend a standing plant, so these do not count against an entry.
        return (
            Message("Old breaches: {count}", count=self.breaches)
            if self.breaches
            else Message("Keeps the rules")
        )


def contest_study(study: Study, budget_usd: float | None) -> Study:
    """The plant to start from. A budget is spent on the standing plant, for the least risk."""
    if len(study.units) > MOST_UNITS:
        raise StudyError(Message("A contest takes a plant of at most {most} units.", most=MOST_UNITS))
    if len(study.units) < 2 or (budget_usd is None and held_in_place(study).all()):
        raise StudyError(Message("A contest needs at least two units, and one that may be moved."))
    start = _under_the_rules(study, budget_usd)
    if Gate(start).open_breaches(start) is None:
        raise StudyError(
            Message(
                "No entry would count, since this plant cannot be built as it stands. Mend it on Layout "
                "first."
            ),
            *(one.message for one in named_breaches(analyze(start))[:3]),
        )
    return start


def _under_the_rules(study: Study, budget_usd: float | None) -> Study:
    rules: dict[str, object] = {"budget_usd": budget_usd}
    if budget_usd is not None:
        rules |= {"existing": True, "spend_all": True}
    return with_values(pinned(study), {("layout", name): value for name, value in rules.items()})


def with_entry(study: Study, entry: Entry) -> Study:
    """The study with an entry's places and measures. All else stays, however it has changed."""
    entered = entry.offer.study
    if [unit.id for unit in study.units] != [unit.id for unit in entered.units]:
        raise StudyError(
            Message("The study now has other units than this contest, so its entries do not fit.")
        )
    moved = with_layout(study, layout_of(entered))
    if entered.layout.budget_usd is None:
        return moved
    changes: dict[Path, object] = {("layout", "existing"): True}
    changes |= {("units", at, "barriers"): unit.barriers for at, unit in enumerate(entered.units)}
    changes |= {
        ("what_if", name): getattr(entered.what_if, name) for name in ("cooling_lines", "response_time")
    }
    return with_values(moved, changes)


@dataclass(eq=False, kw_only=True)
class Contest(Activity):
    """`entries` has each person's best. The search runs once the contest is closed."""

    kind = "contest"
    study: Study
    entries: dict[Person, Entry] = field(default_factory=dict)
    progress: float = 0.0
    search: Entry | StudyError | None = None

    @property
    def has_budget(self) -> bool:
        """Whether it is about spending a sum, and not about the layout alone."""
        return self.study.layout.budget_usd is not None

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """What is for sale: the same as the search may buy."""
        return tuple(protections(analyze(self.study))) if self.has_budget else ()

    @cached_property
    def start(self) -> Entry:
        """The plant as it stands."""
        return self._judged(self.study)

    def is_about(self, study: Study) -> bool:
        """Whether a study is still the contest's own, with an entry adopted or without."""
        now = presented_like(_under_the_rules(study, self.study.layout.budget_usd), self.study)
        entries = (*self.entries.values(), self.search)
        return now == self.study or (
            len(now.units) == len(self.study.units)
            and any(
                not is_moved(now, one.offer.study) and now == with_entry(self.study, one)
                for one in entries
                if isinstance(one, Entry)
            )
        )

    def score(self, layout: Layout, measures: Collection[Measure] = ()) -> Entry:
        """An entrant gives only places and measures, so all share the seed, the sliders and the rules."""
        moved = with_layout(self.study, layout)
        if len(held := np.flatnonzero(moved_units(self.study, moved) & held_in_place(self.study))):
            raise StudyError(Message("{unit} is locked in this contest.", unit=self.study.units[held[0]].id))
        chosen = frozenset(measures)
        if not chosen <= {*self.measures} or any(one.clashes_with(two) for one in chosen for two in chosen):
            raise StudyError(Message("These measures are not on offer together."))
        return self._judged(with_measures(moved, chosen), chosen)

    def _judged(self, study: Study, measures: frozenset[Measure] = frozenset()) -> Entry:
        gate, offer = Gate(self.study), scored(study, self.study)
        # An old breach is not held against an entry, but mending it counts, as it does for the search.
        mending = Gate(self.study, counts_standing=True)
        fault = None
        if gate.open_breaches(study) is None:
            fault = Message("A new or worse breach")
        # A rise that is too small to show, or only sampling noise, is no fault of the entrant.
        elif not mending.keeps_people(offer) and harms_people(gate.baseline, offer):
            fault = harm_in_brief(gate.baseline, offer)
        elif not gate.is_affordable(offer):
            fault = Message("Over the budget")
        breaches, raises_fence, cost_usd = gate.rank(offer)
        narrows_gap = narrows_a_gap(analyze(self.study), analyze(study))
        rank = (
            Rank(True, False, 0, False, False, cost_usd)
            if fault
            else Rank(False, offer.is_intolerable, breaches, raises_fence, narrows_gap, cost_usd)
        )
        return Entry(offer, rank, fault, len(named_breaches(analyze(study))), measures)

    def keep(self, person: Person, entry: Entry) -> None:
        """Take an entry, unless the person has a better one."""
        if person not in self.entries or entry.rank <= self.entries[person].rank:
            self.entries = self.entries | {person: entry}

    def forget(self, person: Person) -> None:
        self.entries = {one: entry for one, entry in self.entries.items() if one is not person}

    def board(self) -> list[tuple[Person, Entry]]:
        """The best first."""
        return sorted(self.entries.items(), key=lambda pair: pair[1].rank)

    def place_of(self, entry: Entry) -> int | None:
        """Among the people's entries; equals share a place. None if it does not count."""
        return None if entry.fault else 1 + sum(other.rank < entry.rank for other in self.entries.values())

    def start_search(self, tell: Callable[[bool], object]) -> None:
        """Search in the background. `tell` is called on progress, and with True at the end."""

        def watch() -> None:
            job = LayoutJob(self.study, _SEARCH_S)
            # The frontier that follows a result is of no use here.
            while not job.wait(_REPORT_EVERY_S) and job.phase != "frontier":
                job.keep_alive()
                self.progress = job.progress
                tell(False)
            job.stop()
            self.search = job.error or self._judged(job.best.study if job.best else self.study)
            tell(True)

        threading.Thread(target=watch, name="contest", daemon=True).start()
