"""knockon report"""

from argparse import Namespace

from ..exchange.report import report_html, report_workbook
from ..text import t
from .common import Output, extension_of, studies_of, write_file


def run(options: Namespace) -> Output:
    """Write the report. The baseline is the study before --set."""
    write = report_html if extension_of(options.output, ("html", "xlsx")) == "html" else report_workbook
    baseline, study = studies_of(options)
    write_file(options.output, write(study, baseline))
    return Output({"file": options.output}, t("Wrote {file}", file=options.output))
