"""Beat the search, on a phone: drag, buy, and hand in."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from models.drawing.workbench import workbench_plans
from models.layout.budget.measures import Measure, with_measures
from models.layout.checker import named_breaches
from models.layout.offer import spent_usd
from models.layout.placement import layout_of
from models.layout.spending import measures_usd
from models.layout.verdict import still_intolerable
from models.pipeline import analyze
from models.room.contest import Contest, Entry
from models.room.people import Person
from models.study.barriers import BARRIER_LABELS
from models.text import lookup, money, t

from .. import frame, pictures, state
from ..agenda import later
from ..layout_desk import edited
from ..widgets import inert, pick
from .contest import outcome, rules, score_of, sentence, task
from .seat import Seat

_BREACHES_SHOWN, _UNDO_STEPS = 3, 20


@dataclass(eq=False)
class _Work:
    """A participant's drafts, the latest last."""

    contest: Contest
    drafts: list[Entry]

    def change(
        self, action: dict[str, Any] | None = None, measures: frozenset[Measure] | None = None
    ) -> None:
        draft = self.drafts[-1]
        with state.refusing():
            study = edited(draft.offer.study, action) if action else draft.offer.study
            new = self.contest.score(layout_of(study), draft.measures if measures is None else measures)
            self.drafts = [*self.drafts, new][-_UNDO_STEPS:]

    def undo(self) -> None:
        self.drafts = self.drafts[:-1] or self.drafts


def on_phone(seat: Seat, person: Person, contest: Contest) -> None:
    """Each change is scored at once, and counts once it is handed in."""
    best = contest.entries.get(person)
    if not contest.is_open:
        frame.answer(outcome(contest))
        st.markdown(inert(_standing(contest, best)))
        if isinstance(search := contest.search, Entry):
            st.markdown(inert(t("The search reached {figure}.", figure=score_of(contest, search)[1])))
        return
    work: _Work | None = st.session_state.get("contest work")
    if work is None or work.contest is not contest:
        work = st.session_state["contest work"] = _Work(contest, [contest.start, *filter(None, [best])])
    draft = work.drafts[-1]
    frame.answer(task(contest))
    _score(contest, draft)
    with st.container(horizontal=True, key="room-entry-buttons"):
        st.button(
            t("Hand in"),
            key=f"hand in {contest.mark}",
            type="primary",
            disabled=draft is contest.start or (best is not None and best.rank <= draft.rank),
            on_click=later(lambda: seat.do(seat.room.enter, contest, work.drafts[-1]), is_quick=True),
        )
        st.button(t("Undo move"), key="undo entry", disabled=len(work.drafts) < 2, on_click=later(work.undo))
        st.button(
            t("Start again"),
            key="restart entry",
            disabled=draft is contest.start,
            on_click=later(lambda: work.drafts.append(contest.start)),
        )
    st.caption(inert(_standing(contest, best)))
    pictures.workbench(
        "entry plan",
        *workbench_plans(contest.study, draft.offer.study),
        None,
        later(work.change),
        is_contest=True,
    )
    if warning := still_intolerable(draft.offer):
        st.warning(inert(warning))
    if contest.study.layout.existing:
        st.caption(t("Moving a unit costs money too."))
    if contest.has_budget:
        _shop(work)
    st.markdown(inert(sentence(contest, draft)))
    if broken := named_breaches(analyze(draft.offer.study))[:_BREACHES_SHOWN]:
        st.warning("\n".join(f"- {inert(one.message)}" for one in broken))
    st.caption(rules(contest.has_budget))


def _score(contest: Contest, draft: Entry) -> None:
    name, figure = score_of(contest, draft)
    said = t(
        "{name}: {figure}, from {start}.", name=name, figure=figure, start=score_of(contest, contest.start)[1]
    )
    spent = f"{t('Spent')}: {money(spent_usd(contest.start.offer, draft.offer))}." * contest.has_budget
    is_unsafe = draft.fault or draft.offer.is_intolerable or draft.rank.narrows_gap
    icon = ":material/warning:" if is_unsafe else ""
    st.container(key="room-score").markdown(
        f"**{inert(said)}**  \n{inert(spent)} {icon} {inert(draft.standing)}."
    )


def _standing(contest: Contest, best: Entry | None) -> str:
    if best is None:
        return t("You have handed nothing in.")
    if (place := contest.place_of(best)) is None:
        return t("Your entry, as handed in, does not count: {reason}.", reason=str(best.standing).lower())
    return t(
        "Your best entry, at {figure}, is number {place} of {count}.",
        figure=score_of(contest, best)[1],
        place=place,
        count=sum(not one.fault for one in contest.entries.values()),
    )


def _shop(work: _Work) -> None:
    contest, bought = work.contest, work.drafts[-1].measures

    def price(one: Measure) -> str:
        return money(measures_usd(contest.study, with_measures(contest.study, [one])))

    @later
    def buy(shelf: list[Measure], picked: list[int]) -> None:
        work.change(measures=work.drafts[-1].measures.difference(shelf).union(shelf[at] for at in picked))

    for kind, title in (("response", t("A faster response")), ("lines", t("More cooling lines"))):
        if shelf := [one for one in contest.measures if one.kind == kind]:
            pick(
                title,
                f"buy {kind} {contest.mark}",
                {-1: t("No")}
                | {at: f"{price(one)}: {one.words(contest.study)}" for at, one in enumerate(shelf)},
                next((at for at, one in enumerate(shelf) if one in bought), -1),
                lambda at, shelf=shelf: buy(shelf, [at] if at >= 0 else []),  # type: ignore[misc]
            )
    for kind, label in BARRIER_LABELS.items():
        if shelf := sorted(
            (one for one in contest.measures if one.barrier == kind), key=lambda one: one.units
        ):
            pick(
                t("{barrier}, {price} each", barrier=lookup(label), price=price(shelf[0])),
                f"buy {kind} {contest.mark}",
                {at: one.units[0] for at, one in enumerate(shelf)},
                [at for at, one in enumerate(shelf) if one in bought],
                lambda picked, shelf=shelf: buy(shelf, picked),  # type: ignore[misc]
                st.multiselect,
                placeholder=t("Choose units"),
            )
