"""The live part of the Layout page: the change in risk and cost, and the two plans."""

import numpy as np
import streamlit as st

from models.drawing.overlays import layout_overlay
from models.drawing.plan import plan_picture
from models.layout.checker import Breach, breaches
from models.layout.offer import Scored, payback_yr, scored
from models.layout.placement import layout_of
from models.pipeline import analyze
from models.text import money, number, once_in, percent, t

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


def _is_moved(desk: Desk) -> bool:
    old, new = layout_of(desk.study), layout_of(desk.draft)
    return not (
        np.allclose(old.position_m, new.position_m, rtol=0, atol=1e-4) and (old.rotated == new.rotated).all()
    )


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
            )
            overlay = layout_overlay(analyze(one.study), {unit for breach in found for unit in breach.units})
            pictures.show(
                "after" if is_draft else "before",
                plan_picture(one.study, overlay, 440, 340),
                tallest_vh=52,
                on_edit=desk.edit if is_draft else None,
            )
            _breaches(found)
    _unit_controls(desk)


def _answer(desk: Desk, before: Scored, after: Scored) -> str:
    if not _is_moved(desk):
        return (
            t("Searching for a better layout…")
            if desk.is_busy
            else t(
                "This is the current layout, with an expected loss of {loss} a year. Drag a unit, or "
                "optimise.",
                loss=money(before.expected_annual_loss_usd),
            )
        )
    extra, old = after.costs.capital_usd - before.costs.capital_usd, before.expected_annual_loss_usd
    share = percent(abs(after.expected_annual_loss_usd / old - 1) if old else 0)
    risk = (
        t("This layout cuts the expected loss by {share}", share=share)
        if after.expected_annual_loss_usd <= old
        else t("This layout raises the expected loss by {share}", share=share)
    )
    if abs(after.expected_annual_loss_usd - old) <= 0.005 * old:
        risk = t("This layout leaves the expected loss about the same")
    if extra > 0:
        return t("{risk}, for {cost} more in land and pipe.", risk=risk, cost=money(extra))
    return t("{risk}, and saves {cost} in land and pipe.", risk=risk, cost=money(-extra))


def _figures(before: Scored, after: Scored) -> None:
    with st.container(horizontal=True, key="layout figures"):
        for label, shown, old, new in (
            (
                t("Expected annual loss"),
                money,
                before.expected_annual_loss_usd,
                after.expected_annual_loss_usd,
            ),
            (t("Domino frequency"), once_in, before.domino_frequency_per_yr, after.domino_frequency_per_yr),
            (t("Land and piping"), money, before.costs.capital_usd, after.costs.capital_usd),
        ):
            delta = change(new, old)
            st.metric(
                label,
                shown(new),
                delta or t("no change"),
                "inverse" if delta else "off",
                delta_arrow="auto" if delta else "off",
                help=f"{t('Before')}: {shown(old)}",
            )
        st.metric(t("Payback"), _payback(before, after), help=meaning("Payback"))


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
    with st.container(horizontal=True, vertical_alignment="center"):
        index = choose(
            t("Unit"),
            "moved unit",
            {at: unit.id for at, unit in enumerate(desk.draft.units)},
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
