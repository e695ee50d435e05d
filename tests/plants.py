"""Small plants for the tests."""

import numpy as np

from models.study import Study, validated
from models.study.edits import renamed

AWKWARD_NAMES = ("=1+1", "<script>alert(1)</script>", "![x](y)", 'a"b&c', "@SUM(A1)")


def curve(kind, distance_m, intensity, **more):
    return {
        "model": "table",
        "kind": kind,
        "points": [{"distance_m": distance_m, "intensity": intensity}],
        **more,
    }


def release(kind, distance_m, intensity, frequency=0.01, **more):
    return {
        "name": kind,
        "frequency_per_yr": frequency,
        "tree": kind,
        "effects": [curve(kind, distance_m, intensity, **more)],
    }


def tank(name, x_m, y_m=50.0, **fields):
    return {
        "id": name,
        "x_m": x_m,
        "y_m": y_m,
        "diameter_m": 10,
        "volume_m3": 1000,
        "equipment_cost_usd": 1e6,
        **fields,
    }


def plant(units, **fields):
    trees = [
        {"id": kind, "branches": [{"label": kind, "kind": kind}]}
        for kind in ("pool_fire", "jet_fire", "explosion", "fireball")
    ]
    return validated(Study, {"units": units, "trees": trees, "methods": {"distance": "centre"}, **fields})


def random_plant(seed, count=3):
    """Fires, blasts, fireballs, gas vessels and barriers, close enough that all of them matter."""
    random = np.random.default_rng(seed)
    units = []
    for at in range(count):
        kinds = [
            release("pool_fire", 30, random.uniform(10, 25)),
            release("explosion", 30, random.uniform(12, 25)),
            release("fireball", 30, 90, duration_s=float(random.choice([20, 400]))),
        ]
        releases = [
            one | {"frequency_per_yr": random.uniform(0.002, 0.02)}
            for one, chance in zip(kinds, (0.8, 0.6, 0.3), strict=True)
            if random.random() < chance or at == 0
        ]
        releases += [release("jet_fire", 30, 17)] * (seed % 4 == 1)
        barriers = [
            kind
            for kind in ("deluge", "foam", "fireproofing", "emergency_team")
            if seed % 2 and random.random() < 0.3
        ]
        units.append(
            tank(
                f"U{at}",
                40 + 28 * at,
                40 + random.uniform(0, 25),
                releases=releases,
                barriers=barriers,
                persistence=random.uniform(0.1, 0.6),
                phase=str(random.choice(["liquid", "liquid", "gas"])),
                product=f"P{at % 2}",
                equipment_cost_usd=random.uniform(2e5, 2e6),
            )
        )
    unreliable = {
        kind: {"failure_probability": 0.4, "cost_usd": 1e5}
        for kind in ("deluge", "foam", "fireproofing", "emergency_team")
    }
    return plant(
        units,
        products=[{"id": f"P{at}", "annual_production_usd": 5e6 * (at + 1)} for at in range(2)],
        barriers={**unreliable, "fireproofing_delay_s": 200},
        methods={
            "distance": "centre",
            "samples": 60_000,
            "probit_link": "logistic" if seed % 3 == 2 else "normal",
        },
    )


def with_awkward_names(study):
    for unit, name in zip(study.units, AWKWARD_NAMES, strict=False):
        study = renamed(study, "units", unit.id, name)
    return study.replace(name=AWKWARD_NAMES[1], description=AWKWARD_NAMES[2])
