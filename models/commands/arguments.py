"""The commands and their flags."""

import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from typing import Any


def parser() -> ArgumentParser:
    """The whole command line. With no command, the dashboard starts."""
    root = ArgumentParser(
        prog="knockon",
        description=(
            "Domino effects in process plants. With no command it starts the dashboard, and passes "
            "Streamlit's own flags on, such as --server.port 8600."
        ),
    )
    commands = root.add_subparsers(dest="command", metavar="COMMAND")

    _command(commands, "analyze", "expected loss, scenarios, escalation and indices")

    optimize = _command(commands, "optimize", "search for a better layout")
    optimize.add_argument(
        "--seconds", type=float, default=2.0, help="search time, after compilation (default 2)"
    )
    optimize.add_argument("--seed", type=_whole(0), default=1)
    optimize.add_argument(
        "--iterations", type=_whole(1), help="stop after this many moves instead, for a repeatable result"
    )
    optimize.add_argument(
        "--cost-only", action="store_true", help="minimise land plus piping, with no safety limits"
    )
    optimize.add_argument(
        "--existing", action="store_true", help="the land is owned, and each move has a price"
    )
    optimize.add_argument(
        "--budget-usd",
        type=float,
        metavar="B",
        help="plan the best mix of moves, barriers and brigade for this sum",
    )
    optimize.add_argument(
        "--spend-all", action="store_true", help="with a budget, also buy what costs more than it saves"
    )
    optimize.add_argument("--method", choices=("annealing", "evolution"), default="annealing")
    optimize.add_argument(
        "--prove", choices=("highs", "scip"), help="bound the result with the mixed-integer model"
    )
    optimize.add_argument("--prove-seconds", type=float, default=20.0)
    optimize.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="the study (.json), the layout (.csv, .svg, .dxf) or the model (.lp)",
    )

    infer = _command(commands, "infer", "query the Bayesian network of a study, or t320-published")
    infer.add_argument(
        "--observe",
        action="append",
        default=[],
        metavar="NODE=STATE",
        help="such as TK-22@2=burning for a round, or S1@20min=intact for a minute",
    )
    infer.add_argument("--rounds", type=int, default=3)
    infer.add_argument("--method", choices=("auto", "exact", "sampling"), default="auto")

    _add_design(_command(commands, "design", "design a train that dries ethanol", with_study=False))

    jet = _command(commands, "jet", "the flame and cloud of one gas leak", with_study=False)
    jet.add_argument("--pressure-pa", type=float, required=True, help="absolute")
    jet.add_argument("--temperature-k", type=float, required=True)
    jet.add_argument("--diameter-m", type=float, required=True)
    jet.add_argument("--substance", default="hydrogen")

    pool = _outdoors(commands, "pool", "the flame and heat of one pool fire")
    pool.add_argument("--diameter-m", type=float, required=True)
    pool.add_argument("--humidity-pct", type=float, required=True, help="relative")
    pool.add_argument("--burning-rate-kg-m2-s", type=float, help="in place of the substance's own")
    pool.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="DISTANCE_M,DEGREES_OFF_DOWNWIND",
        help="a point on the ground, from the pool's centre, such as 60,90; may be repeated",
    )

    cloud = _outdoors(commands, "cloud", "the cloud of one release of vapour")
    cloud.add_argument("--rate-kg-s", type=float, required=True, help="all of it vapour")
    cloud.add_argument("--duration-s", type=float, required=True)
    cloud.add_argument("--stability", type=str.upper, required=True, help="from A to F")
    cloud.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="DISTANCE_M",
        help="a point on the ground, downwind; may be repeated",
    )

    _command(
        commands,
        "validate",
        "recompute the published figures; exits 1 if a check fails or a target is missed",
        with_study=False,
    ).add_argument("--measured", metavar="FOLDER", help="also score the measurements in this folder")
    report = _command(commands, "report", "write a report")
    report.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help="the report (.html, .xlsx) or a map (.geojson, .kml)",
    )
    report.add_argument(
        "--first-unit-at", metavar="LATITUDE,LONGITUDE", help="for a map of a study without degrees"
    )
    report.add_argument(
        "--budget-usd",
        type=float,
        metavar="B",
        help="add a priced plan for this sum; it takes up to a minute",
    )
    report.add_argument("--existing", action="store_true", help="with a budget: the site is already built")
    for name in ("title", "client", "author", "checker", "date", "revision"):
        report.add_argument(f"--{name}", metavar="TEXT", help="for the title block, in place of the study's")
    return root


def _command(commands: Any, name: str, summary: str, with_study: bool = True) -> ArgumentParser:
    command: ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    # Before Python 3.13 argparse takes -5,0 or -1e3 for a flag, and would say that a value is missing.
    command._negative_number_matcher = re.compile(r"-\.?\d")
    command.add_argument("--json", action="store_true", help="print JSON for scripts")
    command.add_argument("--language", choices=("en", "es"), default="en")
    if with_study:
        command.add_argument(
            "study",
            metavar="STUDY",
            help="a bundled case, a study file, a table of units (CSV, Excel), or a map (GeoJSON, KML, DXF)",
        )
        command.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="a what-if setting, such as spacing=1.5",
        )
        command.add_argument(
            "--cascade", choices=("rounds", "clock"), help="in rounds or in minutes, whatever the study says"
        )
        _add_reading(command.add_argument_group("how a table or a map is read"))
    return command


def _add_design(design: ArgumentParser) -> None:
    design.add_argument("--train", choices=("extractive", "azeotropic"), required=True)
    design.add_argument("--feed-pct", type=float, metavar="P", help="ethanol by weight (default 12)")
    way = design.add_mutually_exclusive_group(required=True)
    way.add_argument("--published", action="store_true", help="solve the design published for 5, 12 or 22 %%")
    way.add_argument("--seconds", type=float, metavar="S", help="search this long, after compilation")
    design.add_argument("--purity-pct", type=float, help="the least, by weight (default 99)")
    design.add_argument("--ethanol-kg-h", type=float, help="in the feed (default 18796)")
    design.add_argument("--seed", type=_whole(0), default=1)
    design.add_argument("--study", help="the site that it is for, whose own train then gives the defaults")
    design.add_argument("-o", "--output", metavar="FILE", help="that study with the design on it (.json)")


def _add_reading(group: Any) -> None:
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark, if it does not show")
    for flag, form, meaning in (
        ("--column", "HEADER=MEANING", "what a column is, such as Prod=substance, or none"),
        ("--unit", "HEADER=UNIT", "a column's unit of measure, such as Capacity=gal"),
        ("--contents", "NAME=SUBSTANCE", "what a name or a unit holds; or building, neighbours or skip"),
        ("--type", "NAME=TYPE", "what an unknown type is, such as Silo=fixed_roof"),
        ("--sheet", "NAME", "a sheet or a layer to read"),
    ):
        group.add_argument(
            flag, action="append", default=[], metavar=form, help=f"{meaning}; may be repeated"
        )
    group.add_argument("--header-row", type=_whole(0), metavar="N", help="0 if there is no header")
    group.add_argument("--drawing-unit", metavar="UNIT", help="of a DXF, such as mm")
    group.add_argument(
        "--allow",
        action="append",
        default=[],
        choices=(
            "hidden-rows",
            "odd-sizes",
            "sizes-from-volumes",
            "places-in-rows",
            "copies",
            "skipping-bad-rows",
        ),
        help="what is otherwise left out or refused; may be repeated",
    )


def _outdoors(commands: Any, name: str, summary: str) -> ArgumentParser:
    command = _command(commands, name, summary, with_study=False)
    command.add_argument("--substance", required=True)
    command.add_argument("--wind-m-s", type=float, required=True, help="10 m above the ground")
    command.add_argument("--temperature-k", type=float, required=True, help="of the air")
    return command


def _whole(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if int(text) < least:
            raise ArgumentTypeError(f"it must be at least {least}")
        return int(text)

    return whole_number
