"""The chances in an event tree that depend on the leak and on its unit."""

import numpy as np

from ..effects.site_accidents import leak_fire
from ..effects.site_fires import Conditions
from ..effects.spill import Spill
from ..frequency.ignition import direct_ignition
from ..frequency.scenario import Leak
from ..study.references import walk
from ..study.study import Study
from ..study.trees import Branch
from .striking import Bodies

_METHANE_KG_MOL = 0.016


def rules_by_tree(study: Study) -> dict[str, set[str | None]]:
    """The rules that each event tree uses."""
    return {tree.id: {one.rule for one, _ in walk(tree) if isinstance(one, Branch)} for tree in study.trees}


def rule_chances(
    rules: set[str | None], leak: Leak, spill: Spill, bodies: Bodies, conditions: Conditions
) -> dict[str, float]:
    """Ignition at once, and the chance that the leak's fire plays on its own vessel and bursts it."""
    holder, chances = spill.holder, {"purple_book": 0.0, "own_fire": 0.0}
    if holder is None or spill.substance is None:
        return chances
    is_methane = round(spill.fuel.molar_mass_kg_mol or 0, 3) == _METHANE_KG_MOL
    chances["purple_book"] = direct_ignition(holder.contents, is_methane, spill.rate_kg_s, spill.mass_kg)
    can_burst = "own_fire" in rules and holder.is_vessel and holder.contents in ("liquefied", "gas")
    if can_burst and (fire := leak_fire(leak.release, spill, conditions)):
        fails = bodies.take(np.array([leak.unit])).played_on_chance(fire)
        chances["own_fire"] = conditions.rules.own_fire_chance * float(fails[0])
    return chances
