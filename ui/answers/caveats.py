"""What no sentence about people may be read without."""

from models.exchange.verdicts import criteria_of, is_close_call, worst_place
from models.people.criteria import ACCEPTABLE, INTOLERABLE
from models.pipeline import Analysis
from models.study.assumed import grave_omission, toxic_units
from models.text import lookup, t


def with_caveats(analysis: Analysis, sentence: str) -> str:
    """The sentence, then any verdict that is not plainly good, and anything grave that is left out."""
    return " ".join(filter(None, (sentence, _verdict(analysis), _omission(analysis))))


def _verdict(analysis: Analysis) -> str:
    if (place := worst_place(analysis)) is None:
        return ""
    criteria = criteria_of(analysis)
    band = max(place[1], criteria.societal_band(analysis.judged_societal))
    if band != INTOLERABLE and grave_omission(analysis.study):
        return ""
    verdict = lookup(criteria.bands[band]).lower()
    if is_close_call(analysis):
        return t("Overall verdict: {verdict}, and a close call.", verdict=verdict)
    return "" if band == ACCEPTABLE else t("Overall verdict: {verdict}.", verdict=verdict)


def _omission(analysis: Analysis) -> str:
    if toxic_units(analysis.study):
        return t("Toxic effects are left out.")
    return t("The BLEVE of a vessel is left out.") if grave_omission(analysis.study) else ""
