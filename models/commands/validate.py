"""knockon validate"""

from argparse import Namespace

from ..validation.suite import outcome_table, run_checks, verdict
from .common import Output, table_text


def run(options: Namespace) -> Output:
    """Every check. The exit code is 1 if any fails."""
    outcomes = run_checks()
    checks = [
        {
            "name": one.check.name,
            "points": len(one.labels),
            "worst_deviation": one.worst_deviation,
            "passed": one.passed,
            "tolerance": one.check.tolerance,
            "relative": one.check.relative,
            "share_within_tolerance": one.share_within,
            "category": one.check.category,
            "source": one.check.source,
        }
        for one in outcomes
    ]
    text = f"{table_text(outcome_table(outcomes).iloc[:, :-1])}\n\n{verdict(outcomes)}"
    return Output({"checks": checks}, text, int(not all(one.passed for one in outcomes)))
