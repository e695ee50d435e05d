"""knockon optimize"""

from argparse import Namespace
from typing import Any

import pandas as pd

from ..exchange.layout_files import layout_csv, layout_dxf, layout_rows, layout_svg
from ..exchange.study_file import study_to_json
from ..layout.exact import model_text
from ..layout.held import bund_note
from ..layout.offer import payback_yr
from ..layout.optimize import optimize
from ..layout.placement import is_moved
from ..layout.problem import problem_of
from ..layout.proof import prove
from ..layout.verdict import verdict
from ..pipeline import analyze
from ..text import t
from .common import Output, extension_of, studies_of, table_text, write_file


def run(options: Namespace) -> Output:
    """Search for a better layout, and perhaps bound it and write it."""
    writers = {
        "json": lambda study: study_to_json(study).encode(),
        "csv": layout_csv,
        "svg": layout_svg,
        "dxf": layout_dxf,
        "lp": lambda study: model_text(problem_of(analyze(study), options.cost_only)).encode(),
    }
    extension = extension_of(options.output, tuple(writers)) if options.output else None
    found = optimize(
        studies_of(options)[1],
        options.seconds,
        options.seed,
        options.cost_only,
        options.method,
        options.iterations,
    )
    before, after = found.before, found.after
    extra: dict[str, Any] = {"iterations": found.iterations}
    standing = t("This is the best layout found; it is not proved to be the best.")
    if options.prove:
        proof = prove(
            after.study, options.prove_seconds, options.cost_only, options.prove == "scip", before.study
        )
        after, standing = proof.best, str(proof.verdict())
        extra |= {"bound_usd": proof.bound_usd, "proved_optimal": proof.is_optimal}
    if extension:
        write_file(options.output, writers[extension](after.study))
    summaries, layout = [one.summary(options.cost_only) for one in (before, after)], layout_rows(after.study)
    names = [
        t("Objective (USD)"),
        t("Expected loss (USD a year)"),
        t("Domino effects a year"),
        t("Land (USD)"),
        t("Piping (USD)"),
        t("Land (m²)"),
        t("Pipe (m)"),
        t("Total cost (USD)"),
        t("Expected deaths a year"),
        t("Risk at the fence (a year)"),
    ]
    figures = pd.DataFrame(
        {"": names, t("Before"): list(summaries[0].values()), t("After"): list(summaries[1].values())},
        dtype=object,
    )
    places = pd.DataFrame(
        [row.values() for row in layout],
        columns=[t("Unit"), f"{t('East')} (m)", f"{t('North')} (m)", t("Turned")],
    )
    data = {
        "before": summaries[0],
        "after": summaries[1],
        "layout": layout,
        "payback_yr": payback_yr(before, after),
        **extra,
    }
    parts = [
        verdict(before, after) if is_moved(before.study, after.study) else None,
        None if is_moved(found.after.study, after.study) else found.note,
        table_text(figures, 4),
        standing,
        bund_note(analyze(before.study)),
        table_text(places, 4),
    ]
    return Output(data, "\n\n".join(str(part) for part in parts if part))
