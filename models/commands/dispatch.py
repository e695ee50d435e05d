"""Run one command, and turn bad input into a message and exit code 2."""

import io
import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from threadpoolctl import threadpool_limits

from ..study.errors import StudyError
from ..text import printable, speaking
from .arguments import parser


def run_command(arguments: Sequence[str]) -> int:
    """Print a command's output and return its exit code."""
    options = parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows pipe cannot take every character
    with speaking(options.language):
        try:
            # Each command loads only the libraries that it needs.
            command = import_module(f".{options.command}", __package__)
            with threadpool_limits(1, "blas"):  # the matrices are too small to gain from more
                output = command.run(options)
        except StudyError as error:
            print(printable(str(error)), file=sys.stderr)
            return 2
    try:
        print(
            json.dumps(output.data, indent=1) if options.json else printable(output.text).rstrip(), flush=True
        )
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return int(output.exit_code)
