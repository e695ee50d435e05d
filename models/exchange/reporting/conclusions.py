"""The first page: the verdict on people, every warning, and then money and what to do."""

from collections.abc import Iterator

import numpy as np

from ...layout.budget.telling import cures
from ...layout.costs import pair_frequency_per_yr
from ...layout.offer import Scored, scored
from ...layout.verdict import standing_of, still_intolerable, verdict
from ...people.criteria import ACCEPTABLE, INTOLERABLE, REDUCE
from ...pipeline import Analysis
from ...study.assumed import grave_omission
from ...study.doubts import doubts
from ...study.plant import first_few
from ...text import money, number, once_in, t, yearly
from .. import verdicts
from ..results import USUAL_PAIR_LIMIT_PER_YR
from ..slider_doubts import slider_doubts
from ..summary import domino_sentence, headline_sentence
from .basis import panel_inputs
from .document import Block, Heading, Points, Tone
from .subject import Subject

_NAMED = 3


def conclusions(subject: Subject) -> Iterator[Block]:
    """Warnings stand straight under the verdict."""
    analysis = subject.analysis
    yield Points([verdicts.people_sentence(analysis)], tone=_tone(subject))
    yield Points(warnings_of(subject), t("Warnings"), "caution")
    for title, lines in findings(subject).items():
        yield Heading(title)
        yield Points(lines)


def warnings_of(subject: Subject) -> list[str]:
    """All that must be read before a figure is trusted. The page and the workbook take them from here."""
    study, analysis = subject.study, subject.analysis
    found = [
        still_intolerable(scored(study)),
        grave_omission(study),
        *_assumed_measures(subject),
        *doubts(study, analysis.plant),
        *slider_doubts(analysis),
        _breaches(subject),
        _made_up_inputs(analysis),
        t("Some models are used at their limits; section 6 lists where.") if analysis.notes() else "",
    ]
    return [str(one) for one in found if one]


def findings(subject: Subject) -> dict[str, list[str]]:
    """The conclusions under their titles."""
    analysis = subject.analysis
    people = (
        verdicts.deaths_sentence,
        verdicts.individual_sentence,
        societal_finding,
        verdicts.cause_sentence,
    )
    found = {
        t("People"): [say(analysis) for say in people] if analysis.deaths else [],
        t("Money"): [headline_sentence(analysis), domino_sentence(analysis)],
        t("Before and after"): list(against_baseline(subject)),
        t("What to do"): list(_advice(subject)),
    }
    return {title: list(dict.fromkeys(filter(None, lines))) for title, lines in found.items() if any(lines)}


def societal_finding(analysis: Analysis) -> str:
    """The F-N curve against its limit; empty if the criteria judge nobody."""
    return "" if analysis.judged_societal is None else verdicts.societal_sentence(analysis)


def against_baseline(subject: Subject) -> Iterator[str]:
    """Deaths and loss in the baseline and in the study, if they differ in any input."""
    if before := subject.stages.get(t("Baseline")):
        after = subject.analysis
        if before.deaths and after.deaths:
            yield t(
                "Expected deaths are {old} in the baseline, and {new} in this study.",
                old=yearly(before.deaths.per_yr),
                new=yearly(after.deaths.per_yr),
            )
        yield t(
            "The expected loss is {old} a year in the baseline, and {new} in this study.",
            old=money(before.risk.expected_annual_loss_usd),
            new=money(after.risk.expected_annual_loss_usd),
        )


def outcome(before: Scored, after: Scored) -> str:
    """What a change of layout or a plan achieves, and what it leaves."""
    return f"{verdict(before, after)} {standing_of(before, after)}".strip()


def pairs_finding(analysis: Analysis) -> str:
    """The pairs of units that knock each other on too often; empty if there are none."""
    per_yr = pair_frequency_per_yr(analysis, analysis.alone_chance) * (1 - np.eye(len(analysis.plant.ids)))
    if not (count := int((per_yr > USUAL_PAIR_LIMIT_PER_YR).sum())):
        return ""
    source, target = np.unravel_index(per_yr.argmax(), per_yr.shape)
    return t(
        "Protect or separate the pairs in which one unit fails another more often than the usual limit of "
        "{limit} (pairs: {count}). The worst is {source}, which fails {target} {often}.",
        limit=yearly(USUAL_PAIR_LIMIT_PER_YR),
        count=number(count, 9),
        source=analysis.plant.ids[source],
        target=analysis.plant.ids[target],
        often=once_in(float(per_yr.max())),
    )


def shortened(lines: list[str], most: int) -> list[str]:
    """The first lines, and a count of the rest."""
    if len(lines) <= most + 1:
        return lines
    return [*lines[:most], t("and {count} more", count=len(lines) - most)]


def _advice(subject: Subject) -> Iterator[str]:
    risks = verdicts.risks_to_reduce(subject.analysis)

    def named(band: int) -> str:
        return first_few([name or t("the F-N curve") for name, (found, _) in risks.items() if found == band])

    if names := named(INTOLERABLE):
        yield t("Bring the risk under its limit, whatever that costs ({names}).", names=names)
    if subject.breaches:
        yield t("Mend every breach of the layout's rules.")
    if names := named(REDUCE):
        yield t("Cut the risk as far as is reasonably practicable ({names}).", names=names)
    yield pairs_finding(subject.analysis)
    if subject.adopted:
        yield t("Already counted in this study: {outcome}", outcome=outcome(*subject.adopted))
    if plan := subject.proposed:
        if plan.steps:
            yield t("Proposed: {outcome}", outcome=outcome(plan.before, plan.after))
            told = [step.measure.words(plan.before.study) for step in plan.steps]
            yield f"{t('Steps')}: {'; '.join(shortened(told, _NAMED))}."
        yield str(plan.note or "")
        if plan.steps and (left := still_intolerable(plan.after)):
            yield t("Even after the plan: {warning}", warning=left)
    if plan := plan or subject.adopted_plan:
        yield cures(plan)
    elif subject.study.units and not subject.adopted:
        yield t("No priced plan was made; section 5 says how to get one.")


def _assumed_measures(subject: Subject) -> Iterator[str]:
    if subject.adopted:
        yield t("The figures hold only once the moves and measures of section 5 are in place.")
        if warning := still_intolerable(subject.adopted[0]):
            yield t("Without them: {warning}", warning=warning)


def _breaches(subject: Subject) -> str:
    told = [str(one.message) for one in subject.breaches]
    if len(told) > _NAMED:
        told[_NAMED:] = [t("Section 5 lists all {count} breaches.", count=len(told))]
    return " ".join([t("This layout breaks these rules:"), *told]) if told else ""


def _made_up_inputs(analysis: Analysis) -> str:
    panel, driving = analysis.study.panel, {one.question for one in panel_inputs(analysis)}
    questions, said = [one for one in panel.questions if one.id in driving], []
    if any(map(panel.voters, questions)):
        said.append(
            t(
                "A workshop's audience, whose expertise nobody checked, sets some inputs; section 6 says "
                "which."
            )
        )
    if any(map(panel.is_made_up, questions)):
        said.append(
            t("Made-up experts set others.")
            if said
            else t("The expert panel is made up, and yet it sets some inputs; section 6 says which.")
        )
    return " ".join(said)


def _tone(subject: Subject) -> Tone:
    """Green only for a pass that nothing casts doubt on."""
    analysis, place = subject.analysis, verdicts.worst_place(subject.analysis)
    societal = verdicts.criteria_of(analysis).societal_band(analysis.judged_societal)
    band = max(place[1], societal) if place else None
    if band == INTOLERABLE:
        return "grave"
    return "good" if band == ACCEPTABLE and not warnings_of(subject) else "caution"
