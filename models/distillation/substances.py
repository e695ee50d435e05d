"""The pure properties of a train's three substances, from `data/mixtures.json`."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..resources import read_json

# The order along every axis of substances.
ETHANOL, WATER, SOLVENT = range(3)


@dataclass(frozen=True, eq=False)
class Substances:
    """Ethanol, water and a solvent. Each array has them on its first axis."""

    names: tuple[str, str, str]
    kg_kmol: Floats
    combustion_j_kg: Floats
    vapour_pressure: Floats  # A to D of ln(Pa) = A + B / T + C ln T + D T^2
    liquid_heat: Floats  # kJ/kmol, by powers of T from 0 to 2
    vapour_heat: Floats
    density: Floats  # kg/m3, as the slope and the intercept of a line in T
    tension: Floats  # N/m, likewise

    @property
    def are_volatile(self) -> Floats:
        """1 for each that evaporates from a spill, and 0 for glycerol."""
        return np.array([name != "glycerol" for name in self.names], dtype=float)

    def liquid_kj(self, kmol: Floats, temperature_k: float) -> float:
        """The enthalpy of a liquid, with no heat of mixing."""
        return float(kmol @ self.liquid_heat @ temperature_k ** np.arange(3))

    def vapour_kj(self, kmol: Floats, temperature_k: float) -> float:
        """The enthalpy of an ideal vapour."""
        return float(kmol @ self.vapour_heat @ temperature_k ** np.arange(3))

    def liquid_kg_m3(self, fractions: Floats, temperature_k: ArrayLike) -> Floats:
        """The density of liquids [..., substance], whose volumes add."""
        kg = fractions * self.kg_kmol
        return np.asarray(kg.sum(axis=-1) / (kg / _line(self.density, temperature_k)).sum(axis=-1))

    def tension_n_m(self, fractions: Floats, temperature_k: ArrayLike) -> Floats:
        """The surface tension of liquids [..., substance], averaged by moles."""
        return np.asarray((fractions * np.maximum(_line(self.tension, temperature_k), 1e-3)).sum(axis=-1))


@cache
def table() -> dict[str, Any]:
    """The whole data file."""
    return dict(read_json("mixtures.json"))


@cache
def substances_with(solvent: str) -> Substances:
    """Ethanol, water and glycerol or isooctane."""
    names = ("ethanol", "water", solvent)

    def column(key: str) -> Floats:
        return np.array([table()["substances"][name][key] for name in names], dtype=float)

    def enthalpy(capacity: Floats, at_boiling: Floats | float) -> Floats:
        (slope, intercept), boils_k = capacity.T, column("boiling_point_k")
        return np.c_[at_boiling - intercept * boils_k - slope / 2 * boils_k**2, intercept, slope / 2]

    return Substances(
        names,
        column("molar_mass_g_mol"),
        column("heat_of_combustion_j_kg"),
        column("vapour_pressure_abcd"),
        enthalpy(column("liquid_heat_capacity_j_mol_k"), 0.0),
        enthalpy(column("gas_heat_capacity_j_mol_k"), column("heat_of_vaporisation_j_mol")),
        column("liquid_density_kg_m3"),
        column("surface_tension_n_m"),
    )


def _line(coefficients: Floats, temperature_k: ArrayLike) -> Floats:
    return np.asarray(temperature_k)[..., None] * coefficients[:, 0] + coefficients[:, 1]
