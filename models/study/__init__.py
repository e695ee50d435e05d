"""The study and its parts. Less common parts are imported from their own modules."""

from .cases import case_names, load_case, opening_case
from .errors import Problem, StudyError, validated
from .fields import Part, declaration
from .people import People
from .plant import Plant, plant_of
from .releases import Release
from .settings import Methods, WhatIf
from .study import FORMAT_VERSION, Study
from .substances import Substance
from .units import Unit

__all__ = [
    "FORMAT_VERSION",
    "Methods",
    "Part",
    "People",
    "Plant",
    "Problem",
    "Release",
    "Study",
    "StudyError",
    "Substance",
    "Unit",
    "WhatIf",
    "case_names",
    "declaration",
    "load_case",
    "opening_case",
    "plant_of",
    "validated",
]
