"""The inputs of a study that can take their value from the panel."""

from dataclasses import dataclass

from ..study.barriers import BARRIER_LABELS
from ..study.edits import value_at, with_values
from ..study.panel import Question
from ..study.references import Path, walk
from ..study.study import Study
from ..study.trees import Branch
from ..text import lookup, t

# The length of the path to the question of a branch in a tree's first fork.
_FIRST_FORK = 5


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


def suggested_inputs(study: Study, question: Question) -> list[Linkable]:
    """The free inputs that suit a question: barriers if it is rare, else late ignition or fire fighting."""
    free = [one for one in linkable_inputs(study) if one.question is None]
    fitted = {kind for unit in study.units for kind in unit.barriers}
    barriers = [one for one in free if one.path[0] == "barriers"]
    if question.rare:
        return [one for one in barriers if one.path[1] in fitted] or barriers
    used = {release.tree for unit in study.units for release in unit.releases}
    late = [
        (one, branch.probability or 0)
        for one in free
        if one.path[0] == "trees" and len(one.path) > _FIRST_FORK and study.trees[int(one.path[1])].id in used
        if (branch := value_at(study, one.path[:-1])).ignition
    ]
    if late and "fight" not in question.id.lower():
        # Clouds that rarely ignite are another question than those that often do.
        return [one for one, chance in late if chance == max(chance for _, chance in late)]
    return [one for one in free if one.path[0] == "panel"]
