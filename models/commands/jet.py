"""knockon jet"""

from argparse import Namespace

import pandas as pd

from ..effects.jet import jet_of
from ..effects.single_jet import gas_leak
from ..study.library import library_substance
from ..study.weather import Weather
from ..text import t
from .common import Output, table_text


def run(options: Namespace) -> Output:
    """The flame and the cloud of one gas leak."""
    spill = gas_leak(
        library_substance(options.substance), options.pressure_pa, options.temperature_k, options.diameter_m
    )
    data = {name: float(value) for name, value in vars(jet_of(spill, Weather())).items()}
    names = [
        f"{t('Mass flow')} (kg/s)",
        f"{t('Flame length')} (m)",
        t("Radiant fraction"),
        f"{t('Distance to the lower flammable limit')} (m)",
        f"{t('Flammable mass')} (kg)",
    ]
    notes = [
        note
        for note, applies in (
            (t("The jet's dilution is calibrated on hydrogen."), not spill.fuel.is_hydrogen),
            (
                t("The leak is taken to be vapour, though the substance may be liquid at this pressure."),
                spill.fuel.phase != "gas",
            ),
            (
                t("Below 2 bar the jet is not choked, and the model overstates its cloud."),
                spill.pressure_pa < 2e5,
            ),
        )
        if applies
    ]
    table = table_text(pd.DataFrame({"": names, t("Value"): list(data.values())}))
    return Output({**data, "notes": notes}, "\n".join([table, *notes]))
