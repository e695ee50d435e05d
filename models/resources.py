"""Where the bundled data files are, in a checkout and in a wheel alike."""

import json
from pathlib import Path
from typing import Any

DATA = Path(__file__).resolve().parent.parent / "data"


def read_json(*parts: str) -> Any:
    """The content of a JSON file under `data/`."""
    return json.loads(DATA.joinpath(*parts).read_text(encoding="utf-8"))
