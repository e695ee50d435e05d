"""Which unit or accident stands out: the answers of the sections that rank them."""

import numpy as np

from models.exchange.summary import no_loss_reason
from models.pipeline import Analysis
from models.text import NEGLIGIBLE_PER_YR, money, once_in, percent, t

from . import units_counted

_A_THREAT = 0.1


def risk_by_unit(analysis: Analysis) -> str:
    """Where most loss starts, and who is knocked on most."""
    risk, ids = analysis.risk, analysis.plant.ids
    if not risk.expected_annual_loss_usd:
        return no_loss_reason(analysis)
    cause, victim = int(risk.caused_usd.argmax()), int(analysis.knocked_on_per_yr.argmax())
    said = t(
        "Accidents that start at {unit} cost the most: {loss} a year.",
        unit=ids[cause],
        loss=money(risk.caused_usd[cause]),
    )
    if (frequency := analysis.knocked_on_per_yr[victim]) < NEGLIGIBLE_PER_YR:
        return said
    return (
        f"{said} {t('{unit} is knocked on most often: {often}.', unit=ids[victim], often=once_in(frequency))}"
    )


def scenarios(analysis: Analysis) -> str:
    """The scenario behind the largest part of the expected loss."""
    risk = analysis.risk
    if not risk.expected_annual_loss_usd:
        return no_loss_reason(analysis)
    yearly_usd = risk.frequency_per_yr * risk.mean_loss_usd
    return t(
        "No scenario adds more to the expected loss than {scenario}: {loss} a year, or {share} of it.",
        scenario=analysis.primary_label(int(yearly_usd.argmax())),
        loss=money(yearly_usd.max()),
        share=percent(yearly_usd.max() / yearly_usd.sum()),
    )


def who_breaks_whom(analysis: Analysis) -> str:
    """The unit that threatens the most others, or else the likeliest pair."""
    chance, ids = analysis.worst_alone_chance(), analysis.plant.ids
    threatened = (chance >= _A_THREAT).sum(axis=1)
    if threatened.any():
        source = np.lexsort((-chance.sum(axis=1), -threatened))[0]
        return t(
            "No unit threatens more others than {unit}: its accidents alone can fail {units} with a "
            "chance of "
            "{chance} or more.",
            unit=ids[source],
            units=units_counted(int(threatened[source])),
            chance=percent(_A_THREAT),
        )
    if not analysis.exposure.frequency_per_yr.any():
        return no_loss_reason(analysis)
    if not chance.any():
        return t("No unit's accident alone fails another unit.")
    source, target = np.unravel_index(chance.argmax(), chance.shape)
    return t(
        "The highest chance that one accident alone fails another unit is {chance}, from {source} to "
        "{target}.",
        chance=percent(chance.max()),
        source=ids[source],
        target=ids[target],
    )


def critical_units(analysis: Analysis) -> str:
    """The first of each role."""
    roles, ids = analysis.roles, analysis.plant.ids
    if roles.victim.max() < NEGLIGIBLE_PER_YR:
        return t("No unit is knocked on often enough to count, so none is critical.")
    names = {"starter": ids[roles.starter.argmax()], "victim": ids[roles.victim.argmax()]}
    if roles.spreader.max() < NEGLIGIBLE_PER_YR:
        return t("{starter} is the worst starter, and {victim} the commonest victim.", **names)
    return t(
        "{starter} is the worst starter, {spreader} the worst spreader, and {victim} the commonest victim.",
        spreader=ids[roles.spreader.argmax()],
        **names,
    )


def who_pays(analysis: Analysis) -> str:
    """The largest shares of the expected loss, as caused and as suffered."""
    risk, ids = analysis.risk, analysis.plant.ids
    if not (total := risk.expected_annual_loss_usd):
        return no_loss_reason(analysis)
    return t(
        "{cause} causes the largest share of the expected loss, {caused}, and {victim} suffers the largest, "
        "{suffered}.",
        cause=ids[risk.caused_usd.argmax()],
        caused=percent(risk.caused_usd.max() / total),
        victim=ids[risk.suffered_usd.argmax()],
        suffered=percent(risk.suffered_usd.max() / total),
    )
