"""The live part of the Layout page: the change in risk and cost, and the two plans."""

from collections.abc import Callable

import streamlit as st

from models.drawing.overlays import layout_overlay
from models.drawing.plan import plan_picture
from models.layout.checker import Breach, breaches
from models.layout.held import bund_note
from models.layout.offer import Scored, payback_yr, scored
from models.layout.placement import is_moved
from models.layout.verdict import fence_to_compare, is_worse, verdict
from models.pipeline import analyze
from models.text import NEGLIGIBLE_PER_YR, money, number, once_in, t

from .. import frame, pictures, state
from ..glossary import meaning
from ..layout_desk import Desk
from ..sidebar import change
from ..widgets import choose, inert, refusal

_POLL_S = 0.4


def board(desk: Desk) -> None:
    """It redraws itself while a search runs."""
    desk.poll()
    polling, study, draft, is_first = desk.is_busy, state.study(), desk.draft, True

    @st.fragment(run_every=_POLL_S if polling else None)
    def live() -> None:
        nonlocal is_first
        if not is_first:
            desk.poll()
            # The timer, the sidebar and the sections below change only with a run of the whole page.
            if desk.is_busy != polling or state.study() is not study or not (polling or desk.draft is draft):
                st.rerun()
        is_first = False
        _draw(desk)
        desk.start_if_wanted()

    live()


def _draw(desk: Desk) -> None:
    before, after = scored(desk.study), scored(desk.draft)
    broken = [breaches(analyze(study)) for study in (desk.study, desk.draft)]
    frame.answer(_answer(desk, before, after))
    _figures(before, after)
    _buttons(desk, bool(broken[1]))
    for column, title, one, found in zip(
        st.columns(2), (t("Before"), t("After: drag any unit")), (before, after), broken, strict=True
    ):
        with column:
            is_draft = one is after
            st.markdown(
                f"**{title}** · "
                + t("{land} m² of land, {pipe} m of pipe", land=one.costs.land_m2, pipe=one.costs.pipe_m)
                + f"  \n{_people(one)}"
            )
            overlay = layout_overlay(analyze(one.study), {unit for breach in found for unit in breach.units})
            pictures.show(
                "after" if is_draft else "before",
                plan_picture(one.study, overlay, 440, 340),
                tallest_vh=46,
                on_edit=desk.edit if is_draft else None,
            )
            _breaches(found)
    if is_moved(desk.study, desk.draft) and (note := _note(desk)):
        st.warning(inert(note))
    if held := bund_note(analyze(desk.draft)):
        st.caption(inert(str(held)))
    _unit_controls(desk)


def _answer(desk: Desk, before: Scored, after: Scored) -> str:
    if is_moved(desk.study, desk.draft):
        return verdict(before, after)
    if desk.is_busy:
        return t("Searching for a better layout…")
    return _note(desk) or t(
        "This is the current layout, with an expected loss of {loss} a year. Drag a unit, or optimise.",
        loss=money(before.expected_annual_loss_usd),
    )


def _note(desk: Desk) -> str:
    return str(desk.note[1]) if desk.note and desk.note[0] == desk.draft else ""


def _figures(before: Scored, after: Scored) -> None:
    """A figure that falls is green only if the layout is no worse for money, nor for people."""
    rows: list[tuple[str, Callable[[float], str], float | None, float | None]] = [
        (t("Expected annual loss"), money, before.expected_annual_loss_usd, after.expected_annual_loss_usd),
        (t("Domino frequency"), once_in, before.domino_frequency_per_yr, after.domino_frequency_per_yr),
        (t("Land and piping"), money, before.costs.capital_usd, after.costs.capital_usd),
        (t("Deaths a year"), _frequency, before.expected_deaths_per_yr, after.expected_deaths_per_yr),
        (t("Fence risk a year"), _frequency, before.fence_risk_per_yr, fence_to_compare(before, after)),
    ]
    is_mixed = is_worse(before, after)
    with st.container(horizontal=True, key="layout figures"):
        for label, shown, old, new in rows:
            if old is None or new is None:
                continue
            delta = change(new, old) if max(old, new) >= NEGLIGIBLE_PER_YR else None
            st.metric(
                label,
                shown(new),
                delta or t("no change"),
                "inverse" if delta and (new > old or not is_mixed) else "off",
                delta_arrow="auto" if delta else "off",
                help=f"{t('Before')}: {shown(old)}",
                width="content",
            )
        st.metric(t("Payback"), _payback(before, after), help=meaning("Payback"), width="content")


def _frequency(per_yr: float) -> str:
    return number(per_yr, 2) if per_yr >= NEGLIGIBLE_PER_YR else t("negligible")


def _people(one: Scored) -> str:
    fence = _frequency(one.fence_risk_per_yr)
    if one.expected_deaths_per_yr is None:
        return t("Fence risk a year: {fence}", fence=fence)
    return t(
        "Deaths a year: {deaths} · fence risk: {fence}",
        deaths=_frequency(one.expected_deaths_per_yr),
        fence=fence,
    )


def _payback(before: Scored, after: Scored) -> str:
    years = payback_yr(before, after)
    if years is None:
        return t("never")
    if years == 0:
        return t("at once") if after.expected_annual_loss_usd < before.expected_annual_loss_usd else "–"
    return (
        t("{months} months", months=number(12 * years, 2))
        if years < 1.5
        else t("{years} years", years=number(years, 2))
    )


def _buttons(desk: Desk, is_broken: bool) -> None:
    job = desk.job
    with st.container(horizontal=True, vertical_alignment="center"):
        if desk.is_busy:
            st.button(t("Stop"), key="stop search", on_click=desk.stop, icon=":material/stop:")
        else:
            st.button(
                t("Optimise"), key="optimise", on_click=desk.ask_for_search, icon=":material/play_arrow:"
            )
        st.button(
            t("Adopt this layout"),
            key="adopt",
            type="primary",
            on_click=desk.adopt,
            disabled=desk.draft == desk.study,
            help=t("It still breaks a limit.") if is_broken else None,
        )
        st.button(
            t("Undo move"),
            key="undo move",
            on_click=desk.undo,
            disabled=all(one == desk.draft for one in desk.earlier),
        )
        st.button(
            t("Start again"),
            key="start again",
            on_click=lambda: desk.show(desk.study),
            disabled=desk.draft == desk.study,
        )
        if desk.is_busy:
            phases = {"searching": t("Searching"), "frontier": t("Tracing the frontier")}
            st.progress(
                job.progress if job else 0.0, phases.get(job.phase if job else "", t("Getting ready"))
            )
    with st.container(key="search refusal"):
        if desk.error:
            refusal(desk.error)


def _breaches(found: list[Breach]) -> None:
    if found:
        more = f" {t('and {count} more', count=len(found) - 1).capitalize()}." if len(found) > 1 else ""
        st.warning(inert(f"{found[0].message}{more}"))


def _unit_controls(desk: Desk) -> None:
    """Turning and locking for a touch screen, which has no keys."""
    own = {at: unit.id for at, unit in enumerate(desk.draft.units) if not unit.off_site}
    if not own:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        index = choose(
            t("Unit"),
            "moved unit",
            own,
            label_visibility="collapsed",
            width=150,
        )
        unit = desk.draft.units[index]
        st.button(
            t("Turn"),
            key="turn unit",
            disabled=unit.diameter_m is not None,
            on_click=desk.edit,
            args=({"unit": index, "action": "turn"},),
        )
        st.button(
            t("Unlock") if unit.locked else t("Lock"),
            key="lock unit",
            on_click=desk.edit,
            args=({"unit": index, "action": "lock"},),
        )
        st.caption(t("On the plan, Tab picks a unit, the arrows move it, R turns it and L locks it."))
