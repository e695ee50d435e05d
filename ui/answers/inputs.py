"""What a study holds: the answers of the sections that edit or list its inputs."""

from collections import defaultdict

from models.exchange import results
from models.exchange.summary import no_loss_reason
from models.layout.assumed_fence import is_fence_assumed
from models.loss.outage import REPUTATION_SHARE
from models.pipeline import Analysis
from models.study.inventory import inventory_kg
from models.text import lookup, mark, number, percent, t

from . import counted, units_counted


def units(analysis: Analysis) -> str:
    """How many there are, and of what sort."""
    every = analysis.study.units
    if not every:
        return no_loss_reason(analysis)
    return t(
        "The study has {units}: {filled} with a substance, and {occupied} with occupants.",
        units=units_counted(len(every)),
        filled=sum(bool(unit.substance) for unit in every),
        occupied=sum(bool(unit.occupants) for unit in every),
    )


def site(analysis: Analysis) -> str:
    """The fenced area, and what is listed beside the fence."""
    study = analysis.study
    area = study.site.outline.area / 1e4
    fence = (
        t("The fence is assumed, and encloses {area} ha.", area=area)
        if is_fence_assumed(study)
        else t("The fence encloses {area} ha.", area=area)
    )
    listed = t(
        "The study lists {bunds}, {zones} and {pipes}.",
        bunds=counted(len(study.bunds), mark("1 bund"), mark("{count} bunds")),
        zones=counted(len(study.site.keep_out), mark("1 keep-out zone"), mark("{count} keep-out zones")),
        pipes=counted(len(study.pipes), mark("1 pipe"), mark("{count} pipes")),
    )
    return f"{fence} {listed}"


def substances(analysis: Analysis) -> str:
    """How many the units hold, and the largest stock."""
    held_kg: dict[str, float] = defaultdict(float)
    for unit in analysis.study.units:
        if unit.substance:
            held_kg[unit.substance] += inventory_kg(analysis.study, unit)
    if not any(held_kg.values()):
        return t("No unit has a stock of any substance yet.")
    most = max(held_kg, key=held_kg.__getitem__)
    return t(
        "The units hold {substances}. The largest stock is of {name}: {mass}.",
        substances=counted(len(held_kg), mark("1 substance"), mark("{count} substances")),
        name=lookup(most),
        mass=f"{number(held_kg[most] / 1e3)}\u00a0t"
        if held_kg[most] >= 1e3
        else f"{number(held_kg[most])}\u00a0kg",
    )


def sources(analysis: Analysis) -> str:
    """How many of the listed groups of inputs have each status."""
    statuses = results.origins(analysis)[t("Status")].tolist()
    counts = {status: statuses.count(lookup(status)) for status in ("published", "derived", "assumed")}
    if counts["assumed"] == len(statuses):
        return t("No input is marked as published or derived, so all of them count as assumed.")
    return t(
        "The inputs fall into {count} groups: {published} published, {derived} derived and {assumed} "
        "assumed.",
        count=len(statuses),
        **counts,
    )


def hazop(analysis: Analysis) -> str:
    """How much of the plant the worksheet covers."""
    rows = analysis.study.hazop
    if not rows:
        return t("The HAZOP worksheet has no row yet.")
    return t(
        "The HAZOP worksheet covers {covered} of {units} in {rows}, {linked} with a scenario.",
        covered=len({row.unit for row in rows}),
        units=units_counted(len(analysis.study.units)),
        rows=counted(len(rows), mark("1 row"), mark("{count} rows")),
        linked=sum(bool(row.kind) for row in rows),
    )


def methods(analysis: Analysis) -> str:
    """Which are in use, and how many notes say that they are stretched."""
    chosen, count = analysis.study.methods, len(analysis.notes())
    used = t(
        "This study uses {methods}, with the cascade {cascade}.",
        methods=t("the site methods") if chosen.is_site else t("the methods as published"),
        cascade=t("in minutes") if chosen.is_clock else t("in rounds"),
    )
    limits = counted(
        count,
        mark("1 note below gives a limit of its models."),
        mark("{count} notes below give limits of its models."),
    )
    return f"{used} {limits}" if count else used


def reputation(analysis: Analysis) -> str:
    """What the indicators add to a loss."""
    return t(
        "With a reputation loss factor of {rlf}, reputation adds {share} to damage and interruption.",
        rlf=number(analysis.feel.rlf, 4),
        share=percent(REPUTATION_SHARE * analysis.feel.rlf),
    )
