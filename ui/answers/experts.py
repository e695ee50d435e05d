"""The answers of the Experts page's sections. They name no expert, so they stay short for any panel."""

from models.experts.aggregation import consensus_on
from models.pipeline import Analysis
from models.study import Study
from models.text import lookup, mark, percent, t

from ..widgets import chosen
from . import counted


def question_at(study: Study) -> int:
    """The position of the question that the visitor has chosen. The panel must have one."""
    return chosen("question", dict.fromkeys(range(len(study.panel.questions)), ""))


def aggregation(analysis: Analysis) -> str:
    """From the weights to the probability, for the chosen question."""
    panel = analysis.study.panel
    question = panel.questions[question_at(analysis.study)]
    if (consensus := consensus_on(panel, question)) is None:
        return t(
            "Nobody has answered “{question}”, so there is nothing to weigh.", question=lookup(question.id)
        )
    weights = consensus.consensus_weight
    low, high = percent(weights.min()), percent(weights.max())
    return t(
        "From {opinions} with a weight of {weights} comes a centroid of {centroid}, and from that a "
        "probability of {value}.",
        opinions=counted(len(weights), mark("1 opinion"), mark("{count} opinions")),
        weights=low if low == high else t("{low} to {high}", low=low, high=high),
        centroid=consensus.centroid,
        value=percent(analysis.judged[question.id]),
    )


def editor(analysis: Analysis) -> str:
    """How large the panel is, and how much it has answered."""
    panel = analysis.study.panel
    if not panel.questions:
        return t("The panel has no question yet. Add experts and a question, and then give their opinions.")
    return t(
        "The panel has {experts} and {questions}, {answered} with an answer.",
        experts=counted(len(panel.experts), mark("1 expert"), mark("{count} experts")),
        questions=counted(len(panel.questions), mark("1 question"), mark("{count} questions")),
        answered=sum(bool(question.opinions) for question in panel.questions),
    )
