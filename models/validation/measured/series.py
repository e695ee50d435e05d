"""The series that Knockon is scored on, and who measured them."""

from ...text import mark
from . import predictions
from .score import Series, Target

CARRIERS = mark(
    "The measurements come through NIST's firemodels/exp and Sandia's HyRAM+. Those of vessels come through "
    "HydDown and public reports."
)

_POOL_TARGET = Target(fac2=0.9, bias_within=1.35)
_MONTOIR, _PHOENIX, _CERTEC = "Montoir 1987", "Blanchat et al. 2011 (Sandia)", "CERTEC (UPC Barcelona)"

SERIES = (
    Series(
        "pool_fire_montoir_calibration",
        mark("Montoir LNG fires (calibration)"),
        "pool_fire_flux.csv",
        predictions.pool_flux,
        _MONTOIR,
        mark(
            "Heat round a 35 m pool. The share that a clean flame radiates was chosen on these fires, so "
            "this score is a calibration."
        ),
        ("test", "Montoir"),
        _POOL_TARGET,
        "calibration",
    ),
    Series(
        "pool_fire_phoenix",
        mark("Phoenix LNG fire"),
        "pool_fire_flux.csv",
        predictions.pool_flux,
        _PHOENIX,
        mark("Heat round one 21 m fire on water."),
        ("test", "Phoenix"),
        _POOL_TARGET,
    ),
    Series(
        "pool_fire_diesel_pans",
        mark("Diesel pan fires"),
        "pool_fire_flux.csv",
        predictions.pool_flux,
        _CERTEC,
        mark(
            "Heat near pans of 3 to 6 m, the only sooty fires here. The gauges are taken to be downwind, as "
            "in NIST's model of the one test with a leaning flame. Across the wind the target would be "
            "missed."
        ),
        ("test", "CERTEC"),
        _POOL_TARGET,
    ),
    Series(
        "pool_flame_length",
        mark("Pool flame length"),
        "pool_fire_geometry.csv",
        predictions.pool_length,
        f"{_MONTOIR}; {_PHOENIX}; {_CERTEC}",
        mark("LNG and diesel flames, along their axis."),
    ),
    Series(
        "pool_flame_tilt",
        mark("Pool flame tilt"),
        "pool_fire_geometry.csv",
        predictions.pool_tilt,
        f"{_MONTOIR}; {_PHOENIX}",
        mark("In a light wind the model leaves upright a flame that leaned. Upright is scored as 1°."),
    ),
    Series(
        "dense_gas_clouds",
        mark("Dense LNG clouds (calibration)"),
        "dense_gas_arc_max.csv",
        predictions.dense_cloud,
        "Burro (Lawrence Livermore); Maplin Sands (Shell); Ivings et al., Stewart et al. (HSL)",
        mark(
            "Peak concentration downwind of spills on water. Knockon is too high near the spill and too "
            "low far from it, by up to five times. No constant was fitted, but two choices were made after a "
            "look at these trials: no correction for cold, and where a plume gives way to a puff."
        ),
        target=Target(fac2=0.5, bias_within=1.5),
        evidence="calibration",
    ),
    Series(
        "jet_flame_natural_gas",
        mark("Natural-gas flame length"),
        "jet_flame_length.csv",
        predictions.jet_length,
        "Lowesmith, Hankinson 2012",
        mark("Jets at about 60 bar, with their measured flow."),
        ("fuel", "natural gas"),
        Target(each_within=0.35),
    ),
    Series(
        "jet_flame_hydrogen",
        mark("Hydrogen flame length"),
        "jet_flame_length.csv",
        predictions.jet_length,
        "Ekoto et al. 2014; Imamura et al. 2008",
        mark("All but two of the flames are under 2 m long."),
        ("fuel", "hydrogen"),
    ),
    Series(
        "hydrogen_concentration",
        mark("Hydrogen concentration"),
        "h2_jet_concentration.csv",
        predictions.jet_dilution,
        "Kuznetsov 2006, Okabayashi et al. 2005, Shirvill et al. 2006, Veser et al. 2009 (Molkov 2012); "
        "Han et al. 2013",
        mark(
            "The distance at which a jet has thinned to each measured concentration. The model was fitted "
            "to HyRAM+, which is itself tested on these jets."
        ),
    ),
    Series(
        "hydrogen_overpressure",
        mark("Hydrogen overpressure"),
        "h2_jet_overpressure.csv",
        predictions.jet_overpressure,
        "Takeno et al. 2007; Royle, Willoughby 2011; Jallais et al. 2018",
        mark(
            "Open jets lit late, against the default explosion model. Where they were lit is not given, so "
            "the blast is centred on the nozzle. Knockon is far too high for small holes, and too low for "
            "the largest."
        ),
    ),
    Series(
        "fireball_flux",
        mark("Fireball heat"),
        "fireball_flux.csv",
        predictions.fireball_flux,
        "Betteridge, Phillips 2015 (Shell)",
        mark(
            "About a tonne of LNG. The model's steady heat is compared with the measured peak, and is lower "
            "at every gauge."
        ),
    ),
    Series(
        "vessel_time_to_failure",
        mark("Vessel's time to failure"),
        "vessel_time_to_failure.csv",
        predictions.vessel_failure,
        "Droste, Schoen 1988 (BAM); Anderson et al. 1974 (FRA); BAM 2018; Feyzin 1966 (ARIA)",
        mark(
            "LPG vessels in fires. The heat is assumed, since no source gives it. The one coated vessel "
            "gains the default time of fireproofing. Knockon fails every vessel too early."
        ),
    ),
)
FILES = tuple(dict.fromkeys(series.file for series in SERIES))
