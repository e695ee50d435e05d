"""Beat the search, on the projector: the start, the board, and any entry opened."""

from contextlib import suppress

import pandas as pd
import streamlit as st

from models.drawing.workbench import workbench_plans
from models.layout.offer import is_changed, spent_usd
from models.layout.practice import tight_gaps
from models.layout.verdict import more_exposed, standing_of, still_intolerable, verdict
from models.pipeline import analyze
from models.room.contest import MOST_PLAYERS, Contest, Entry, contest_study, with_entry
from models.study import StudyError
from models.study.plant import first_few
from models.text import money, number, t

from .. import pictures, state
from ..agenda import later
from ..widgets import choose, chosen, inert, refusal
from .buttons import ending_button
from .seat import Seat

_BUDGETS_USD = (1e5, 3e5, 1e6, 3e6, 1e7)
_ROWS_SHOWN = 7
_SEARCH = "\0"  # no nickname can be this


def task(contest: Contest) -> str:
    """What wins."""
    if budget_usd := contest.study.layout.budget_usd:
        return t("Spend up to {budget} for the least risk.", budget=money(budget_usd))
    return t("Drag the units to the lowest total cost.")


def score_of(contest: Contest, entry: Entry) -> tuple[str, str]:
    """The figure that is ranked, with its name."""
    if contest.has_budget:
        return t("Risk left"), money(entry.offer.risk_usd)
    return t("Total cost"), money(entry.offer.total_usd)


def rules(has_budget: bool) -> str:
    """The search is held to the same."""
    said = t(
        "An entry counts if it keeps within any budget, breaks no new rule, raises no expected deaths and "
        "takes nobody over a limit. It may not shift deaths to the neighbours, nor raise the risk at the "
        "fence unless it mends a breach. A neighbour's risk may rise by a tenth at most, unless it stays "
        "broadly acceptable. A tolerable risk comes first, then fewer breaches, then the gaps of good "
        "practice. Cost and risk include loss and deaths over the plant's life."
    )
    return f"{said} {t('Each dollar spent counts as a cent of risk.')}" if has_budget else said


def sentence(contest: Contest, entry: Entry) -> str:
    """An entry against the plant as it stands."""
    before, after = contest.start.offer, entry.offer
    if not is_changed(before, after):
        return t("This is the plant as it stands.")
    said = [verdict(before, after), standing_of(before, after), more_exposed(before, after)]
    if entry.rank.narrows_gap:
        old = tight_gaps(analyze(before.study))
        said += [str(gap) for gap in tight_gaps(analyze(after.study)) if gap not in old][:1]
    return " ".join(filter(None, said))


def outcome(contest: Contest) -> str:
    """Who leads, and at the end whether anyone beat the search."""
    board = [(person, entry) for person, entry in contest.board() if not entry.fault]
    if isinstance(search := contest.search, Entry):
        if winners := [person.nickname for person, entry in board if entry.beats(search)]:
            return t("The search is beaten, by {names}.", names=first_few(winners, 3))
        if board:
            return t("Nobody beat the search. “{name}” came closest.", name=board[0][0].nickname)
        return t("Nobody beat the search: no entry counts.")
    if not contest.is_open:
        return (
            t("The contest is closed.")
            if search
            else t("The contest is closed, and the search takes its turn…")
        )
    if not board:
        return task(contest)
    leader, entry = board[0]
    if entry.beats(contest.start):
        return f"{task(contest)} {t('“{name}” leads.', name=leader.nickname)}"
    return f"{task(contest)} {t('No entry beats the plant as it stands.')}"


def answer(seat: Seat) -> str:
    """The section's heading."""
    contest: Contest | None = seat.room.latest.get(Contest.kind)
    return outcome(contest) if contest else t("Everyone changes the same plant, and the search goes last.")


def draw(seat: Seat) -> None:
    """The choice of a contest, or its board."""
    room = seat.room
    contest: Contest | None = room.latest.get(Contest.kind)
    if contest is None:
        _offer(seat)
        return
    with st.container():
        if not contest.is_about(state.study()):
            st.warning(
                t(
                    "Your study has changed since the contest began. These figures are for the earlier one, "
                    "and adopting an entry puts every unit where that entry has it."
                )
            )
    left, right = st.columns([6, 5], gap="medium")
    entries = {person.nickname: entry for person, entry in contest.board()}
    with left:
        with st.container(horizontal=True):
            if contest.is_open:
                st.button(
                    t("Close, and run the search"),
                    key="finish contest",
                    type="primary",
                    on_click=seat.do,
                    args=(room.finish, contest),
                )
            loss = t("Entries that you have not adopted are lost.") if entries else ""
            ending_button(t("Another contest"), "clear contest", loss, lambda: seat.do(room.clear, contest))
        _board(contest, entries)
        if isinstance(contest.search, StudyError):
            refusal(contest.search)
        elif not contest.is_open and contest.search is None:
            st.progress(contest.progress, t("Searching"))
        st.caption(f"{t('Entries: {count}.', count=len(entries))} {rules(contest.has_budget)}")
    with right:
        _opened(contest, entries)


def _offer(seat: Seat) -> None:
    own = state.study().layout.budget_usd
    sums = sorted({*_BUDGETS_USD, *filter(None, [own])})
    kinds = {0.0: t("Drag the plant")} | {usd: t("Spend {budget}", budget=money(usd)) for usd in sums}
    budget_usd = choose(t("Contest"), "room contest", kinds, own, width=640)
    st.markdown(rules(bool(budget_usd)))
    if len(seat.room.people) > MOST_PLAYERS:
        st.info(
            t(
                "Play in teams, on at most {count} phones. With more, each move can take many seconds.",
                count=MOST_PLAYERS,
            )
        )

    def begin() -> None:
        with state.refusing():
            latest_usd = chosen("room contest", kinds, own)
            seat.do(seat.room.put, Contest(study=contest_study(state.study(), latest_usd or None)))

    st.button(t("Start the contest"), key="put contest", type="primary", on_click=later(begin))


def _board(contest: Contest, entries: dict[str, Entry]) -> None:
    rows = [("", t("As it stands"), contest.start)]
    rows += [(str(contest.place_of(entry) or "–"), name, entry) for name, entry in entries.items()][
        :_ROWS_SHOWN
    ]
    if isinstance(contest.search, Entry):
        rows.append(("★", t("The search"), contest.search))
    cells = [
        {t("Place"): place, t("Who"): name} | _figures(contest, entry) | {t("Rules"): str(entry.standing)}
        for place, name, entry in rows
    ]
    with st.container(key="room-board"):
        st.table(pd.DataFrame(cells).map(inert), hide_index=True)


def _figures(contest: Contest, entry: Entry) -> dict[str, str]:
    figures = dict([score_of(contest, entry)])
    if contest.has_budget:
        figures[t("Spent")] = money(spent_usd(contest.start.offer, entry.offer))
    if (deaths := entry.offer.expected_deaths_per_yr) is not None:
        figures[t("Deaths a year")] = number(deaths, 2)
    return figures


def _opened(contest: Contest, entries: dict[str, Entry]) -> None:
    names = {"": t("As it stands")} | {name: name for name in sorted(entries)}
    entries = entries | {"": contest.start}
    if isinstance(contest.search, Entry):
        names[_SEARCH], entries[_SEARCH] = f"★ {t('The search')}", contest.search
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # Until the end it shows the start, so that nobody copies the leader.
        first = _SEARCH if _SEARCH in names else ""
        entry = entries[choose(t("Open an entry"), f"room entry {contest.mark}", names, first)]
        st.button(
            t("Adopt"),
            key="adopt entry",
            help=t("Your study takes its places and measures."),
            disabled=entry is contest.start or bool(entry.fault) or _is_adopted(entry),
            on_click=state.edit,
            args=(lambda study: with_entry(study, entry),),
        )
    pictures.show("room entry", workbench_plans(contest.study, entry.offer.study)[1], tallest_vh=46)
    st.markdown(inert(sentence(contest, entry)))
    if warning := still_intolerable(entry.offer):
        st.warning(inert(warning))


def _is_adopted(entry: Entry) -> bool:
    with suppress(StudyError):
        return with_entry(state.study(), entry) == state.study()
    return False
