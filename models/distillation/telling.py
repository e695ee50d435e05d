"""A design in words and in a table, for the page and the command line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ..pipeline import analyze
from ..study.process import CAPITAL_YEARS
from ..study.study import Study
from ..study.train import Train
from ..text import NEGLIGIBLE_PER_YR, Message, lookup, mark, money, number, percent, t
from . import surroundings
from .assessment import Assessment, assess, site_with
from .published import design_of, nearest_published, published_as
from .remarks import remarks

_SUBJECTS = {"extractive": mark("This extractive train"), "azeotropic": mark("This azeotropic train")}
# Smaller changes are not worth a word; those of deaths may be sampling error.
_SAME, _SAME_DEATHS = 0.005, 0.05


@dataclass(frozen=True, eq=False)
class Comparison:
    """A study's design beside the published one, both solved here for the same feed, purity and site."""

    study: Study

    @property
    def train(self) -> Train:
        """What is asked for."""
        return self.study.train or Train()

    @cached_property
    def own(self) -> Assessment:
        """Of the study's design."""
        return assess(self.study, design_of(self.train))

    @cached_property
    def published(self) -> Assessment:
        """Of the design that was published for the nearest feed."""
        return assess(self.study, nearest_published(self.train.kind, self.train.feed_pct).design)

    @property
    def is_published(self) -> bool:
        """Whether the two are one."""
        return self.own.flowsheet.design == self.published.flowsheet.design

    @cached_property
    def _bare(self) -> Study:
        """Without the train's designs, so the published one's site stays the same while a slider moves."""
        return self.study.model_copy(update={"train": self.train.replace(designs=())})

    @cached_property
    def deaths_per_yr(self) -> tuple[float | None, float | None]:
        """On the whole site with each of the two; None without people, or for a design with a fault."""
        if not self.study.has_people:
            return None, None
        sites = (site_with(self._bare, one.flowsheet.design) for one in (self.own, self.published))
        own, published = (analyze(site).expected_deaths_per_yr if site else None for site in sites)
        return own, published

    @property
    def changes(self) -> tuple[float, float, float]:
        """Of the cost, the risk index and the deaths, from the published design; 0 where there is none."""
        own, other = self.own, self.published
        return (
            _change(own.total_usd_yr, other.total_usd_yr, _SAME),
            _change(own.risk_index_m_yr, other.risk_index_m_yr, _SAME),
            _change(*self.deaths_per_yr, _SAME_DEATHS),
        )

    def sentence(self) -> str:
        """Its cost and its risk, and how they differ from the published design's."""
        own, subject = self.own, lookup(_SUBJECTS[self.train.kind])
        if fault := own.flowsheet.fault:
            if not fault.is_shown_infeasible:
                return t(
                    "{train} has no cost and no risk to show. {reason}", train=subject, reason=fault.reason
                )
            return t(
                "{train} cannot work as asked, so it is not scored. {reason}",
                train=subject,
                reason=fault.reason,
            )
        figures = {
            "train": subject,
            "cost": money(own.total_usd_yr or 0),
            "risk": number(own.risk_index_m_yr or 0, 2),
        }
        if self.is_published:
            return t(
                "{train} has the design published for a feed of {feed} %. Solved here, it costs {cost} a "
                "year and has a risk index of {risk} m a year.",
                feed=float(nearest_published(self.train.kind, self.train.feed_pct).train.feed_pct),
                **figures,
            )
        if self.published.costs is None:
            return t("{train} costs {cost} a year and has a risk index of {risk} m a year.", **figures)
        cost, risk, deaths = self.changes
        said = t(
            "{train} costs {cost} a year. Against the published design, its cost is {dearer} and its risk "
            "index {riskier}",
            dearer=_higher(cost),
            riskier=_higher(risk),
            **figures,
        )
        return said + (
            t(", but {more} more people die on this site.", more=percent(deaths)) if deaths > 0 else "."
        )

    @cached_property
    def site(self) -> Study | None:
        """The whole site with the study's design on it; None if that has a fault."""
        return site_with(self._bare, self.own.flowsheet.design)

    @property
    def is_on_site(self) -> bool:
        """Whether the study's units are those of its design."""
        return self.site is not None and self.site.units == self.study.units

    def purity_sentence(self) -> str:
        """Empty for a design with a fault."""
        if self.own.costs is None:
            return ""
        return t("The ethanol is {purity} % pure.", purity=number(self.own.flowsheet.purity_pct, 5))

    def warnings(self) -> list[Message]:
        """What speaks against the design on this site."""
        return list(surroundings.warnings(self.site)) if self.site else []

    def remarks(self) -> list[Message]:
        """What else to know before using it."""
        own = self.own
        if self.site is None or own.costs is None:
            return []
        return [*surroundings.remarks(self.site, own.reaches_m), *remarks(own.flowsheet, own.costs)]

    def table(self) -> pd.DataFrame:
        """Each vessel's figures, with the published ones if this is that design."""
        own, published = self.own, published_as(self.train)
        if own.costs is None:
            return pd.DataFrame()
        built, design = own.costs.columns, own.flowsheet.design
        rows: dict[str, Sequence[float | None]] = {
            t("Stages"): [one.stages for one in design.columns],
            t("Feed stage"): [one.feed_stage for one in design.columns],
            t("Solvent or recycle stage"): [
                (one.side_stage or one.feed_stage) if design.has_side_feed(at) else None
                for at, one in enumerate(design.columns)
            ],
            t("Reflux ratio"): [one.reflux for one in design.columns],
            t("Reboiler (kW)"): [one.reboiler.duty_kw for one in built],
            t("Reboiler, published (kW)"): published.reboilers_kw if published else (),
            t("Diameter (m)"): [one.size.diameter_m for one in built],
            t("Diameter, published (m)"): published.diameters_m if published else (),
            t("Height (m)"): [one.size.height_m for one in built],
            t("Capital (USD)"): [*(one.capital_usd for one in built), own.costs.decanter_usd][:3],
            t("Fuel that can escape (t)"): [kg / 1e3 for kg in own.inventories_kg],
            t("Risk index (m a year)"): own.risks_m_yr,
        }
        vessels = ["C1", "C2", "C3" if own.flowsheet.is_extractive else t("Decanter")]
        cells = [
            [name, *(math.nan if one is None else float(one) for one in [*values, None][:3])]
            for name, values in rows.items()
            if values
        ]
        return pd.DataFrame(cells, columns=["", *vessels])

    def cost_sentence(self) -> str:
        """What the total is made of, and the published total where there is one."""
        if (costs := self.own.costs) is None:
            return ""
        said = t(
            "Of {total} a year, steam is {steam}, cooling {cooling}, and a fifth of the capital {capital}.",
            total=money(costs.total_usd_yr),
            steam=money(costs.steam_usd_yr),
            cooling=money(costs.cooling_usd_yr),
            capital=money(costs.capital_usd / CAPITAL_YEARS),
        )
        if costs.glycerol_usd_yr > _SAME * costs.total_usd_yr:
            said += f" {t('Lost glycerol is {cost}.', cost=money(costs.glycerol_usd_yr))}"
        if (published := published_as(self.train)) is None:
            return said
        if published.total_usd_yr is None:
            return f"{said} {t('The source gives no total for this design.')}"
        return f"{said} {t('The source gives {total}.', total=money(published.total_usd_yr))}"


def _change(new: float | None, old: float | None, least: float) -> float:
    change = new / old - 1 if new is not None and old and old > NEGLIGIBLE_PER_YR else 0.0
    return change if abs(change) >= least else 0.0


def _higher(change: float) -> str:
    if not change:
        return t("the same")
    return (
        t("{share} higher", share=percent(change))
        if change > 0
        else t("{share} lower", share=percent(-change))
    )
