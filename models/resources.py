"""Where the bundled data files are, in a checkout and in a wheel alike."""

import csv
import json
from pathlib import Path
from typing import Any

DATA = Path(__file__).resolve().parent.parent / "data"


def read_json(*parts: str) -> Any:
    """The content of a JSON file under `data/`."""
    return json.loads(DATA.joinpath(*parts).read_text(encoding="utf-8"))


def read_table(*parts: str) -> list[dict[str, str]]:
    """The rows of a CSV file under `data/`, whose `#` lines give its source."""
    lines = DATA.joinpath(*parts).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))
