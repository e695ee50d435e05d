"""Which units matter most, and which barrier buys the most."""

from collections.abc import Callable
from typing import TypeVar

import pandas as pd
import streamlit as st

from models.decisions.barriers import RANKED_UNITS, Protection, rank_barriers
from models.pipeline import Analysis
from models.study import Study, Unit
from models.study.barriers import BARRIER_LABELS
from models.text import NEGLIGIBLE_PER_YR, lookup, money, t, yearly

from .. import charts, state
from ..editing.form import form
from ..editing.grid import grid
from ..widgets import folded, inert, table

Result = TypeVar("Result")


def on_request(
    label: str, key: str, inputs: object, work: Callable[[Callable[[float], object]], Result]
) -> Result | None:
    """Slow work behind a button, with a progress bar. Its result stands until its inputs change."""
    known, result = state.view().get(key, (None, None))
    if known != inputs:
        slot = st.empty()
        if not slot.button(label, key=key, type="primary"):
            return None
        result = work(slot.progress)
        slot.empty()
        state.view()[key] = inputs, result
    return result


def critical_units(analysis: Analysis) -> None:
    """Units as starters, spreaders and victims."""
    roles = analysis.roles
    for column, (title, meaning, values) in zip(
        st.columns(3, gap="medium"),
        (
            (t("Starter"), t("Other units lost in the accidents that start here."), roles.starter),
            (t("Spreader"), t("Units that it fails after being knocked on itself."), roles.spreader),
            (t("Victim"), t("Times that another unit's accident fails it."), roles.victim),
        ),
        strict=True,
    ):
        with column:
            st.markdown(f"**{title}**")
            st.caption(meaning)
            order = (-values).argsort(kind="stable")
            charts.bars(
                [analysis.plant.ids[unit] for unit in order],
                {"": values[order]},
                t("Failed units a year"),
                "tiny",
            )


def barriers(analysis: Analysis) -> None:
    """The ranking, and the barriers that each unit has."""
    st.markdown(
        t(
            "Each barrier is tried on each of up to {count} critical units, by running the cascade again.",
            count=RANKED_UNITS,
        )
    )
    ranking = on_request(
        t("Rank the barriers"),
        "barrier ranking",
        analysis.study,
        lambda progress: rank_barriers(analysis, progress),
    )
    if ranking:
        _ranking(ranking)
    folded(
        t("Barriers that each unit has"),
        "fitted barriers",
        lambda: grid(("units",), Unit, ("id", "barriers"), fixed=True),
    )
    folded(t("Prices and reliability"), "barrier settings", _settings)


def _ranking(ranking: list[Protection]) -> None:
    best, safest = ranking[0], max(ranking, key=lambda one: one.avoided_deaths_per_yr or 0)
    if (safest.avoided_deaths_per_yr or 0) >= max(NEGLIGIBLE_PER_YR, safest.deaths_margin_per_yr):
        st.info(
            inert(
                t(
                    "For people the best is {barrier} on {unit}: it cuts the expected deaths by {deaths}.",
                    barrier=lookup(BARRIER_LABELS[safest.barrier]).lower(),
                    unit=safest.unit,
                    deaths=yearly(safest.avoided_deaths_per_yr or 0),
                )
            )
        )
    if best.avoided_usd > best.margin_usd:

        def fitted(study: Study) -> Study:
            unit = study.unit(best.unit)
            return study.with_unit(unit.replace(barriers=(*unit.barriers, best.barrier)))

        st.success(
            inert(
                t(
                    "The best buy is {barrier} on {unit}: {cost} avoids {loss} a year.",
                    barrier=lookup(BARRIER_LABELS[best.barrier]).lower(),
                    unit=best.unit,
                    cost=money(best.cost_usd),
                    loss=money(best.avoided_usd, 2),
                )
            )
        )
        st.button(t("Fit it"), key="fit barrier", on_click=lambda: state.edit(fitted))
    else:
        st.info(t("No barrier makes a measurable difference here. They act on fire, and not on blast."))
    rows = [
        (
            one.unit,
            lookup(BARRIER_LABELS[one.barrier]),
            one.avoided_per_dollar,
            one.avoided_deaths_per_yr,
            one.avoided_usd,
            one.margin_usd,
            float(one.cost_usd),
        )
        for one in ranking
    ]
    table(
        pd.DataFrame(
            rows,
            columns=[
                t("Protect"),
                t("With"),
                t("Avoided a year per dollar"),
                t("Deaths avoided a year"),
                t("Loss avoided (USD a year)"),
                t("Sampling error, 95 % (USD a year)"),
                t("Cost (USD)"),
            ],
        ).dropna(axis=1),
        height=280,
    )


def _settings() -> None:
    for kind, label in BARRIER_LABELS.items():
        st.markdown(f"**{lookup(label)}**")
        form(("barriers", kind))
    form(("barriers",))
