"""knockon design"""

from argparse import Namespace
from collections import deque
from typing import Any

from ..distillation.assessment import site_with
from ..distillation.job import leaders
from ..distillation.published import nearest_published, published_as, published_designs
from ..distillation.telling import Comparison
from ..exchange.opening import open_study
from ..exchange.study_file import study_to_json
from ..resources import read_json
from ..study.errors import StudyError
from ..study.train import Train
from ..text import Message, number, t
from .common import Output, extension_of, table_text, write_file

_LONGEST_S = 3600


def run(options: Namespace) -> Output:
    """A published design solved anew, or the cheapest that a search finds. Exits 1 if it does not work."""
    if options.output:
        extension_of(options.output, ("json",))
    study = open_study(options.study or read_json("dashboard.json")["train_case"]).study
    asked = {name: getattr(options, name) for name in ("feed_pct", "purity_pct", "ethanol_kg_h")}
    stated = {name: value for name, value in asked.items() if value is not None}
    train = (study.train or Train()).replace(kind=options.train, **stated)
    tried = None
    if options.published:
        train = _as_published(train)
    else:
        train, tried = _searched(train, options.seconds, options.seed)
    found = Comparison(study.replace(train=train))
    if options.output and (site := site_with(found.study, found.own.flowsheet.design)):
        write_file(options.output, study_to_json(site).encode())
    notes = [str(one) for one in (*found.warnings(), *found.remarks())]
    lines = [found.sentence(), table_text(found.table()), found.cost_sentence(), found.purity_sentence()]
    if tried:
        lines.append(t("Designs tried: {count}.", count=number(tried, 9)))
    text = "\n".join(filter(None, [*lines, *notes]))
    return Output(_data(found) | {"designs_tried": tried, "notes": notes}, text, int(found.own.costs is None))


def _as_published(train: Train) -> Train:
    published = nearest_published(train.kind, train.feed_pct)
    if published.train.feed_pct != train.feed_pct:
        feeds = dict.fromkeys(f"{one.train.feed_pct:g}" for one in published_designs())
        raise StudyError(
            Message("Designs were published only for these feeds: {feeds} %.", feeds=", ".join(feeds))
        )
    return train.with_design(published.design)


def _searched(train: Train, seconds: float, seed: int) -> tuple[Train, int]:
    if not 0 < seconds <= _LONGEST_S:
        raise StudyError(Message("--seconds must be above 0, and at most {most}.", most=_LONGEST_S))
    ((tried, (best, _)),) = deque(enumerate(leaders(train, seconds, seed), 1), maxlen=1)
    return train.with_design(best.design) if best else train, tried


def _data(found: Comparison) -> dict[str, Any]:
    own, train, published = found.own, found.train, published_as(found.train)
    flowsheet, costs = own.flowsheet, own.costs
    fault, ethanol_kmol_h = flowsheet.fault, train.ethanol_kg_h / flowsheet.substances.kg_kmol[0]
    return {
        "train": train.kind,
        "feed_pct": train.feed_pct,
        "status": "solved" if not fault else "infeasible" if fault.is_shown_infeasible else "not_converged",
        "reason": str(fault.reason) if fault else None,
        "total_annual_cost_usd": own.total_usd_yr,
        "published_total_annual_cost_usd": published.total_usd_yr if published else None,
        "capital_usd": costs.capital_usd if costs else None,
        "purity_pct": flowsheet.purity_pct if costs else None,
        "risk_index_m_yr": own.risk_index_m_yr,
        "solvent_kmol_h": float(flowsheet.design.solvent_ratio * ethanol_kmol_h),
        "columns": [
            {
                **dict(column),
                "reboiler_kw": costs.columns[at].reboiler.duty_kw if costs else None,
                "diameter_m": costs.columns[at].size.diameter_m if costs else None,
                "inventory_kg": own.inventories_kg[at] if costs else None,
                "published_reboiler_kw": published.reboilers_kw[at] if published else None,
                "published_diameter_m": published.diameters_m[at] if published else None,
            }
            for at, column in enumerate(flowsheet.design.columns)
        ],
    }
