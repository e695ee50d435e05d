"""What the figures rest on: the methods, the assumptions and the expert panel."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from ...experts.aggregation import by_word, expert_weights
from ...experts.links import Linkable, linkable_inputs
from ...pipeline import Analysis
from ...study.panel import Panel, Question
from ...study.settings import METHOD_LABELS
from ...study.study import Study
from ...text import duration, lookup, money, percent, t
from .. import results
from .document import Block, Heading, Points, Table
from .subject import Subject
from .train import train_basis

_UNITS_NAMED = 20


def basis(subject: Subject) -> Iterator[Block]:
    """The methods and their limits, the assumptions, and the panel."""
    study, analysis = subject.study, subject.analysis
    yield Points([*_methods(study), _value_of_life(subject)])
    yield Table(t("Limits of the models"), results.notes(analysis, _UNITS_NAMED))
    yield Heading(t("Assumptions"))
    yield t(
        "Annex A has every setting, and the inputs of each unit, release and substance. The study file "
        "holds the rest, such as the event trees and the fuzzy rules for how long a fire lasts."
    )
    origins = results.origins(analysis, _UNITS_NAMED)
    yield Table(t("Origins of the inputs"), origins[[t("Status"), t("Note"), t("Inputs")]])
    yield from train_basis(study)
    yield Heading(t("Expert panel"))
    yield from _panel(analysis)


def panel_inputs(analysis: Analysis) -> list[Linkable]:
    """The inputs that take their value from the panel."""
    return [one for one in linkable_inputs(analysis.study) if one.question in analysis.judged]


def _value_of_life(subject: Subject) -> str:
    rules = subject.study.layout
    if not ((subject.proposed or subject.adopted) and subject.study.has_people):
        return ""
    return t(
        "Only the action plan weighs lives against money: a life at {value}, times a disproportion factor "
        "of {factor}.",
        value=money(rules.life_value_usd),
        factor=float(rules.disproportion),
    )


def _panel(analysis: Analysis) -> Iterator[Block]:
    panel, judged = analysis.study.panel, analysis.judged
    driven = panel_inputs(analysis)
    voters = sum(one.from_room for one in panel.experts)
    if panel.illustrative and not voters:
        yield t(
            "The panel is illustrative: its experts and their opinions are made up, and nobody was asked."
        )
    elif panel.illustrative:
        yield t("The experts who are not from a room are illustrative: they and their opinions are made up.")
    if voters:
        yield t(
            "Members of the panel from a workshop's audience: {count}. They are anonymous, and gave their "
            "own "
            "profiles, which nobody checked.",
            count=voters,
        )
    if not driven:
        yield t("No input takes its value from the panel, so it changes no figure in this report.")
    questions = [
        (
            lookup(question.id),
            _opinions(panel, question),
            judged.get(question.id),
            "; ".join(one.label for one in driven if one.question == question.id) or None,
        )
        for question in panel.questions
    ]
    titles = [t("Question"), t("Opinions"), t("Probability"), t("Inputs that it sets")]
    weights = "; ".join(
        f"{one.id}: {lookup(one.position)}, {percent(weight)}"
        for one, weight in zip(panel.experts, expert_weights(panel).values(), strict=True)
        if not one.from_room
    )
    counts = Counter(lookup(one.position) for one in panel.experts if one.from_room)
    positions = "; ".join(f"{count} × {position}" for position, count in counts.most_common())
    yield Table(
        t("The panel's answers"),
        pd.DataFrame(questions, columns=titles),
        " ".join(
            [t("Experts and the weights of their profiles: {weights}.", weights=weights)] * bool(weights)
            + [t("From a room: {people}.", people=positions)] * bool(voters)
        ),
    )


def _opinions(panel: Panel, question: Question) -> str:
    if not panel.voters(question):
        return "; ".join(f"{one.expert}: {lookup(one.term)}" for one in question.opinions)
    counts = "; ".join(f"{count:.0f} × {lookup(word)}" for word, count in by_word(question).items() if count)
    return t("From a room: {people}.", people=counts)


def _methods(study: Study) -> list[str]:
    return [
        t(
            "Event trees give each accident a frequency, and a physical model or a table gives it an "
            "intensity at every distance."
        ),
        t(
            "Probits turn heat and blast into a chance of failing. This study uses {fire} for fire and "
            "{blast} for blast.",
            fire=lookup(METHOD_LABELS[study.methods.fire_probit]),
            blast=lookup(METHOD_LABELS[study.methods.blast_probit]),
        ),
        t(
            "The chance of a first escalation is exact. What follows is sampled, with the heat of all fires "
            "summed."
        ),
        t(
            "A failed unit is lost whole. Loss is property, business interruption and reputation; deaths "
            "are never turned into money."
        ),
        t(
            "The cascade runs in minutes. Half of the responses take over {time}, and the brigade has "
            "{lines} cooling lines.",
            time=duration(60 * study.what_if.response_time),
            lines=study.what_if.cooling_lines,
        )
        if study.methods.is_clock
        else t("The cascade runs in rounds, which take each accident's downwind reach all round."),
        t(
            "The site methods apply, and harm to people follows the wind rose. Toxic effects, boilover, "
            "shielding and evacuation are left out."
        )
        if study.methods.is_site
        else t(
            "Fragments, toxic effects, wind direction and shielding by other units are left out. Every "
            "accident reaches equally far in all directions."
        ),
        t(
            "The inputs are far less certain than the sampling. Read the figures as orders of magnitude, "
            "and trust comparisons more than totals."
        ),
    ]
