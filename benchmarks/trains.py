"""The distillation trains: how fast and how surely they solve, and what a search saves."""

import time
from collections import deque
from functools import partial
from statistics import median

import numpy as np

from models.distillation.flowsheet import solve
from models.distillation.job import USUAL_S, leaders
from models.distillation.published import design_of, published_designs
from models.distillation.search import trial_of
from models.study.train import Stages, Train, TrainDesign, TrainKind

from .measure import report, seconds

_MOST_MS: dict[TrainKind, float] = {"extractive": 50, "azeotropic": 150}
_DESIGNS = 400


def practical_design(kind: TrainKind, random: np.random.Generator) -> tuple[Train, TrainDesign]:
    """One that an engineer might try, for a feed of 5 to 22 %. Many do not work."""

    def column(
        counts: tuple[int, int], refluxes: tuple[float, float] | None, side: tuple[float, float] | None
    ) -> Stages:
        stages = int(random.integers(*counts))
        feed_stage = max(2, int(stages * random.uniform(0.35, 0.85)))
        return Stages(
            stages=stages,
            feed_stage=feed_stage,
            side_stage=max(2, int(feed_stage * random.uniform(*side))) if side else None,
            reflux=random.uniform(*refluxes) if refluxes else None,
        )

    columns: tuple[Stages, ...]
    if kind == "extractive":
        columns = (
            column((15, 70), (1, 6), None),
            column((15, 90), (0.1, 3), (0.05, 0.5)),
            column((5, 25), (0.2, 8), None),
        )
    else:
        columns = column((15, 70), (1, 6), (0.5, 1)), column((12, 60), None, (0, 0.5))
    solvent = random.uniform(0.25 if kind == "extractive" else 2, 5)
    return Train(kind=kind, feed_pct=random.uniform(5, 22)), TrainDesign(
        kind=kind, columns=columns, solvent_ratio=solvent
    )


def solving(kind: TrainKind) -> None:
    """Each time is of a cold start, with sizes and costs."""
    times = [
        seconds(partial(trial_of, one.train, one.design))
        for one in published_designs()
        if one.train.kind == kind
    ]
    report(f"The slowest published {kind} train", 1e3 * max(times), "ms", _MOST_MS[kind])
    random, times, faults = np.random.default_rng(1), [], []
    for _ in range(_DESIGNS):
        train, design = practical_design(kind, random)
        began = time.perf_counter()
        faults.append(solve(train, design).fault)
        times.append(time.perf_counter() - began)
    report("  a random practical one, median", 1e3 * median(times), "ms", _MOST_MS[kind])
    report("  the same, 95th percentile", 1e3 * float(np.percentile(times, 95)), "ms")
    report("  that work", 100 * faults.count(None) / _DESIGNS, "%")
    decided = sum(fault is None or fault.is_shown_infeasible for fault in faults)
    report("  that work or are shown to be infeasible", 100 * decided / _DESIGNS, "%", least=90)


def searching(kind: TrainKind, most: float | None) -> None:
    """Against the published design, in the same cost model."""
    train = Train(kind=kind)
    published_usd = trial_of(train, design_of(train)).total_usd_yr
    found = [deque(leaders(train, USUAL_S, seed), maxlen=1)[0][0] for seed in (1, 2, 3)]
    worst_usd = max(one.total_usd_yr if one else np.inf for one in found)
    report(f"15 s of search over published, {kind}, worst of 3 seeds", worst_usd / published_usd, "x", most)


if __name__ == "__main__":
    solving("extractive")
    solving("azeotropic")
    searching("extractive", 0.8)
    searching("azeotropic", None)
