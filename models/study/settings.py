"""The what-if sliders and the choice of methods."""

from typing import Literal

from ..text import mark
from .fields import Part, declare

FireProbit = Literal["landucci", "cozzani", "threshold_ratio"]
BlastProbit = Literal["cozzani_salzano", "zhang_jiang", "mukhim"]
ProbitLink = Literal["normal", "logistic"]
METHOD_LABELS: dict[str, str] = {
    "landucci": "Landucci 2009",
    "cozzani": "Cozzani 2005",
    "threshold_ratio": mark("1 - threshold / flux"),
    "cozzani_salzano": mark("Cozzani and Salzano 2004"),
    "zhang_jiang": mark("Zhang and Jiang 2008"),
    "mukhim": "Mukhim 2017",
    "normal": mark("Normal curve"),
    "logistic": mark("Logistic approximation"),
    "edge": mark("To its nearest edge"),
    "centre": mark("To its centre"),
}


class WhatIf(Part):
    """The same names serve the sliders, `--set` and links."""

    leak_frequency: float = declare(
        "Leak frequency",
        "Multiplies how often every release happens.",
        default=1,
        unit="×",
        low=0.01,
        high=10,
    )
    ignition: float = declare(
        "Ignition chance",
        "Multiplies every ignition branch, up to a probability of 1.",
        default=1,
        unit="×",
        low=0,
        high=3,
    )
    fire_fighting: float = declare(
        "Fire fighting",
        "How well fires are fought. The better, the sooner they stop heating their neighbours.",
        default=50,
        unit="%",
        low=0,
        high=100,
    )
    spill_size: float = declare(
        "Spill size",
        "Multiplies release rates and masses, so fires and blasts reach farther.",
        default=1,
        unit="×",
        low=0.1,
        high=5,
    )
    spacing: float = declare(
        "Spacing",
        "Moves every unit away from the plant's centre, or towards it.",
        default=1,
        unit="×",
        low=0.8,
        high=3,
    )
    asset_value: float = declare(
        "Asset value",
        "Multiplies the value of equipment and inventory.",
        default=1,
        unit="×",
        low=0.1,
        high=10,
    )


class Methods(Part):
    """Which correlations the study uses, and how finely it samples."""

    fire_probit: FireProbit = declare(
        "Fire probit", "The formula that turns heat into a chance of failing.", default="landucci"
    )
    blast_probit: BlastProbit = declare(
        "Blast probit",
        "The formula that turns overpressure into a chance of failing.",
        default="cozzani_salzano",
    )
    probit_link: ProbitLink = declare(
        "Probit to probability",
        "The logistic approximation has a far heavier tail than the normal curve.",
        default="normal",
    )
    distance: Literal["edge", "centre"] = declare(
        "Distance to a target",
        "From the source's centre to the target's nearest edge, or to its centre.",
        default="edge",
    )
    leak_statistic: Literal["median", "mean"] = declare(
        "Uncertain frequencies", "Which value of a lognormal frequency is used.", default="median"
    )
    samples: int = declare(
        "Sampled accidents",
        "Shared equally among the scenarios that can escalate.",
        default=6_000,
        low=100,
        high=200_000,
    )
    seed: int = declare("Seed", "The same seed gives the same figures.", default=1, low=0, high=2**31 - 1)
