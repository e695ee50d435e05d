"""The inputs of a study that can take their value from the panel."""

from dataclasses import dataclass

from ..study.barriers import BARRIER_LABELS
from ..study.edits import with_values
from ..study.references import Path, walk
from ..study.study import Study
from ..study.trees import Branch
from ..text import lookup, t


@dataclass(frozen=True)
class Linkable:
    """An input, and the question that drives it now."""

    label: str
    path: Path
    question: str | None


def linkable_inputs(study: Study) -> list[Linkable]:
    """Fire fighting, branch probabilities, barrier reliabilities and leak frequencies."""
    found = [Linkable(t("Fire fighting"), ("panel", "fire_fighting"), study.panel.fire_fighting)]
    for position, tree in enumerate(study.trees):
        found += [
            Linkable(f"{lookup(tree.id)} › {lookup(part.label)}", (*path, "question"), part.question)
            for part, path in walk(tree, ("trees", position))
            if isinstance(part, Branch) and not part.takes_the_rest
        ]
    for kind, label in BARRIER_LABELS.items():
        name = t("{barrier} fails on demand", barrier=lookup(label))
        found.append(Linkable(name, ("barriers", kind, "question"), getattr(study.barriers, kind).question))
    for position, unit in enumerate(study.units):
        for index, release in enumerate(unit.releases):
            name = t("{unit} › {release}, a year", unit=unit.id, release=lookup(release.name))
            found.append(Linkable(name, ("units", position, "releases", index, "question"), release.question))
    return found


def with_links(study: Study, question: str, paths: list[Path]) -> Study:
    """The study with exactly these inputs driven by the question."""
    released: dict[Path, str | None] = {
        one.path: None for one in linkable_inputs(study) if one.question == question
    }
    return with_values(study, {**released, **dict.fromkeys(paths, question)})
