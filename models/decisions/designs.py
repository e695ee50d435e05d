"""Process designs side by side: risk, energy, carbon and cost."""

from dataclasses import dataclass

from ..pipeline import analyze
from ..study.edits import without
from ..study.process import CAPITAL_YEARS, Design
from ..study.study import Study

_LATENT_KJ_KG, _STEAM_KJ_KG, _FEED_WATER_KJ_KG = 2082, 2758, 419
_FLAME_K, _STACK_K, _AIR_K = 2073, 433, 298
_FUEL_KJ_KG = 48_900
_CO2_PER_CARBON = 3.67


@dataclass(frozen=True)
class DesignFigures:
    """`total_usd_yr` is None where the capital is not known."""

    design: Design
    risk_index_m_yr: float
    expected_annual_loss_usd: float
    energy_kwh_t: float
    net_energy_kw: float
    co2_kg_h: float
    utilities_usd_yr: float
    total_usd_yr: float | None


def design_study(study: Study, design: Design) -> Study:
    """The study with only the design's units, at the design's sizes."""
    columns = {one.unit: one.column for one in design.units}
    kept = without(
        study.model_copy(update={"designs": ()}),
        "units",
        *(unit.id for unit in study.units if unit.id not in columns),
    )
    return kept.replace(
        units=[
            unit.replace(column=column, diameter_m=column.diameter_m, length_m=None, width_m=None)
            if (column := columns[unit.id])
            else unit
            for unit in kept.units
        ]
    )


def co2_kg_h(duty_kw: float, carbon_share: float) -> float:
    """From a gas-fired boiler that raises steam at 433 K."""
    fuel_kw = (
        duty_kw
        / _LATENT_KJ_KG
        * (_STEAM_KJ_KG - _FEED_WATER_KJ_KG)
        * (_FLAME_K - _AIR_K)
        / (_FLAME_K - _STACK_K)
    )
    return 3600 * fuel_kw / _FUEL_KJ_KG * carbon_share * _CO2_PER_CARBON


def design_figures(study: Study, design: Design) -> DesignFigures:
    """Each condenser is taken to remove as much heat as its reboiler adds."""
    analysis = analyze(design_study(study, design))
    columns = [unit.column for unit in analysis.study.units if unit.column]
    duty_kw = sum(column.duty_kw for column in columns)
    utilities = sum(
        column.duty_kw * 3.6e-3 * design.hours_per_yr * (column.steam_usd_gj + design.cooling_usd_gj)
        for column in columns
    )
    return DesignFigures(
        design=design,
        risk_index_m_yr=analysis.harm.risk_index_m_yr(),
        expected_annual_loss_usd=analysis.risk.expected_annual_loss_usd,
        energy_kwh_t=1e3 * duty_kw / design.product_kg_h,
        net_energy_kw=design.product_kg_h * design.product_heat_j_kg / 3.6e6 - duty_kw,
        co2_kg_h=co2_kg_h(duty_kw, design.carbon_share),
        utilities_usd_yr=utilities,
        total_usd_yr=None if design.capital_usd is None else design.capital_usd / CAPITAL_YEARS + utilities,
    )
