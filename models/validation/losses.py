"""Checks of Dow and FEEL."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Floats
from ..loss.dow import Dow, dow_loss, dow_of
from ..loss.dow_curves import RADIUS_M_PER_POINT, damage_factor, hazard_factor
from ..loss.feel import damage_area_factor, feel_loss
from ..loss.outage import reputation_factor
from ..study.cases import load_case
from ..study.plant import plant_of
from ..text import mark
from .check import Check, Points, column, published_rows
from .sources import TERMINAL

_TOPIC = mark("Losses")
_ROUNDED_CREDIT, _LARGEST_DAF = 0.54, 5630
_PATSIATZIS = ((29, 2.2, 2.45), (29, 1.2, 2.45), (24, 1.2, 2.45))
_UNITS = [f"MF {material}, F1 {general}" for material, general, _ in _PATSIATZIS]


def _dow() -> Dow:
    return dow_of(load_case("t320"), plant_of(load_case("t320")))


def _rlf() -> float:
    return reputation_factor(load_case("t320").economics)


def _columns(table: str, computed: Mapping[str, Floats]) -> Points:
    rows = published_rows(table)
    labels = [
        f"{row['id']}, {name.removesuffix('_usd').replace('_', ' ')}" for name in computed for row in rows
    ]
    return Points(
        labels,
        np.concatenate([column(rows, name) for name in computed]),
        np.concatenate(list(computed.values())),
    )


def _dow_table() -> Points:
    each = _dow().units
    return _columns(
        "t320/dow.csv",
        {
            "fei": each.index,
            "exposure_value_usd": each.exposed_usd,
            "base_mppd_usd": each.base_usd,
            "total_loss_usd": each.total_usd,
        },
    )


def _feel_table() -> Points:
    rows = published_rows("t320/feel.csv")
    each = feel_loss(
        _dow().units,
        column(rows, "apf_pct"),
        column(rows, "daf"),
        _LARGEST_DAF,
        _rlf(),
        credit=_ROUNDED_CREDIT,
    )
    return _columns(
        "t320/feel.csv",
        {
            "actual_mppd_usd": each.damage_usd,
            "business_interruption_usd": each.interruption_usd,
            "reputation_loss_usd": each.reputation_usd,
            "total_loss_usd": each.total_usd,
            "feel_index": each.index,
        },
    )


def _daf() -> Points:
    rows = published_rows("t320/feel.csv")
    fire, blast, dow = (column(rows, name) for name in ("area_10kw_m2", "area_7kpa_m2", "area_dow_m2"))
    footprints = [unit.footprint_m2 for unit in load_case("t320").units]
    return Points(
        [row["id"] for row in rows],
        column(rows, "daf"),
        damage_area_factor(fire, blast, dow, footprints),
        0.5,
    )


def _whole_plant() -> Points:
    ours = _dow().plant
    dow = dow_loss(ours.index, ours.exposed_usd, ours.base_usd, ours.credit, 33_093_030)
    feel = feel_loss(dow, 51.6, 1339, _LARGEST_DAF, _rlf(), credit=_ROUNDED_CREDIT)
    computed = np.r_[
        dow.base_usd,
        dow.total_usd,
        feel.damage_usd,
        feel.interruption_usd,
        feel.reputation_usd,
        feel.total_usd,
        feel.index,
    ]
    labels = ["base MPPD", "Dow total", "MPPD", "BI", "RL", "FEEL total", "FEEL"]
    return Points(labels, [2_415_516, 2_866_117, 1_977_438, 2_009_584, 719_219, 4_706_241, 393.9], computed)


def _radii() -> Points:
    return Points(
        _UNITS,
        [40, 21.8, 18.06],
        [RADIUS_M_PER_POINT * material * hazard_factor(*factors) for material, *factors in _PATSIATZIS],
    )


def _damage_factors() -> Points:
    return Points(
        _UNITS,
        [0.87, 0.73, 0.66],
        [damage_factor(material, hazard_factor(*factors)) for material, *factors in _PATSIATZIS],
    )


CHECKS = (
    Check(
        "t320_dow",
        mark("Dow index and losses of 17 tanks"),
        _TOPIC,
        TERMINAL,
        "reproduction",
        _dow_table,
        0.001,
    ),
    Check(
        "t320_feel",
        mark("FEEL index and losses of 17 tanks"),
        _TOPIC,
        TERMINAL,
        "reproduction",
        _feel_table,
        0.001,
        note=mark("The published APF and DAF are taken as inputs."),
    ),
    Check(
        "t320_daf",
        mark("Damage area factor"),
        _TOPIC,
        TERMINAL,
        "reproduction",
        _daf,
        0.01,
        note=mark("Small factors are printed as whole numbers, and pass within that rounding."),
    ),
    Check(
        "t320_rlf",
        mark("Reputation loss factor"),
        _TOPIC,
        TERMINAL,
        "reproduction",
        lambda: Points(["RLF"], [0.6013], [_rlf()]),
        5e-5,
        relative=False,
    ),
    Check(
        "t320_whole_plant",
        mark("Dow and FEEL for the whole plant"),
        _TOPIC,
        TERMINAL,
        "reproduction",
        _whole_plant,
        0.001,
        note=mark("The published APF and DAF are taken as inputs."),
    ),
    Check(
        "patsiatzis_radius",
        mark("Dow's exposure radius"),
        _TOPIC,
        "Patsiatzis et al. 2004",
        "reproduction",
        _radii,
        0.005,
        unit="m",
        independent=True,
    ),
    Check(
        "patsiatzis_damage_factor",
        mark("Dow's damage factor"),
        _TOPIC,
        "Patsiatzis et al. 2004",
        "reproduction",
        _damage_factors,
        0.015,
        relative=False,
        independent=True,
    ),
)
