"""Which distillation train the report is about."""

from collections.abc import Iterator

from ...study.study import Study
from ...text import t
from .document import Block, Heading, Points, Table


def train_basis(study: Study) -> Iterator[Block]:
    """Nothing unless a design was put on the site."""
    if study.train is None or not study.train.designed_units:
        return
    from ...distillation.telling import Comparison  # it loads the compiler, which no other report needs

    found, train = Comparison(study), study.train
    yield Heading(t("Distillation train"))
    left_out = t(
        "Air drawn into a column under vacuum, overpressure after a loss of cooling, and the store of "
        "solvent are left out."
    )
    if not found.is_on_site:
        yield t("Its units were made from a design, but they or the design have been changed since.")
        yield left_out
        return
    placed = t(
        "In order, its units are {names}. Knockon guesses a new train's place, and the risk to people "
        "depends on it.",
        names=", ".join(one.unit for one in train.units),
    )
    asked = t(
        "It is fed {flow} t/h of ethanol at {feed} % by weight.",
        flow=train.ethanol_kg_h / 1e3,
        feed=float(train.feed_pct),
    )
    yield f"{found.sentence()} {asked} {found.purity_sentence()}"
    yield Table(t("Sizes and costs"), found.table(), found.cost_sentence())
    yield Points([*map(str, (*found.warnings(), *found.remarks())), placed, left_out])
