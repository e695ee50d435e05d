"""knockon infer"""

from argparse import Namespace

import pandas as pd

from ..cascade.bayes.evidence import parse_observation
from ..cascade.bayes.inference import infer
from ..cascade.bayes.published import infer_published, published_names
from ..cascade.bayes.unrolled import unit_node
from ..pipeline import analyze
from ..study.errors import StudyError
from ..text import Message, lookup, percent, t
from .common import Output, pairs_of, studies_of, table_text


def run(options: Namespace) -> Output:
    """Every node's probabilities, given the observations."""
    observed = pairs_of(options.observe)
    if options.study in published_names():
        if options.set or options.method == "sampling" or options.rounds != 3:
            raise StudyError(Message("The published network is fixed: it takes only --observe."))
        if len(dict(observed)) < len(set(observed)):
            raise StudyError(Message("A node cannot be observed in two states at once."))
        found = {
            node: {"accident": chance, "safe": 1 - chance}
            for node, chance in infer_published(options.study, dict(observed)).items()
        }
        return Output({"probabilities": found, "method": "exact"}, _table(found))
    analysis = analyze(studies_of(options)[1])
    evidence = tuple(parse_observation(analysis.model, *pair) for pair in observed)
    belief = infer(
        analysis.model,
        analysis.exposure.frequency_per_yr,
        options.rounds,
        evidence,
        options.method,
        seed=analysis.study.methods.seed,
    )
    found = {
        unit_node(name, now): dict(zip(analysis.model.state_names, chances, strict=True))
        for now, units in enumerate(belief.marginals.tolist())
        for name, chances in zip(analysis.plant.ids, units, strict=True)
    }
    starts = sorted(enumerate(belief.primary.tolist()), key=lambda start: -start[1])
    data = {
        "probabilities": found,
        "primary": [
            {
                "unit": analysis.plant.ids[analysis.exposure.source[row]],
                "kind": analysis.exposure.kinds[row],
                "probability": chance,
            }
            for row, chance in starts
        ],
        "domino_level_at_least": {
            str(level): chance for level, chance in enumerate(belief.level_at_least.tolist(), 1)
        },
        "method": "exact" if belief.exact else "sampling",
        "margin": belief.margin,
    }
    likeliest = "; ".join(f"{analysis.primary_label(row)} {percent(chance)}" for row, chance in starts[:3])
    return Output(
        data, "\n\n".join([_table(found), f"{t('Where it started')}: {likeliest}", str(belief.method_note())])
    )


def _table(found: dict[str, dict[str, float]]) -> str:
    return table_text(
        pd.DataFrame(
            [
                {t("Node"): node, **{lookup(state): chance for state, chance in states.items()}}
                for node, states in found.items()
            ]
        )
    )
