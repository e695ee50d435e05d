"""A whole visit in a link: only the differences from a bundled case, compressed and versioned."""

import base64
import json
import zlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..study.cases import load_case
from ..study.errors import StudyError
from ..study.study import Study
from ..text import Message
from .limits import MAX_BYTES, check_size
from .study_file import parsed_json, study_from_data

LINK_VERSION = 1
# Proxies commonly refuse a request line above 8 kB.
MAX_LINK_CHARACTERS = 7000
MAX_SAVED = 8
_DAMAGED = Message("This link is damaged or was cut short. Ask for it again, or for the study file.")


@dataclass(frozen=True)
class Visit:
    """What a link restores. `case` is the bundled case that the study began as, if any."""

    case: str | None
    study: Study
    baseline: Study
    saved: tuple[tuple[str, Study], ...] = ()


def to_token(visit: Visit) -> str:
    """The value of a link's `s` parameter. Raises StudyError if the visit is too large for a link."""
    base, study = _data(_base(visit.case)), _data(visit.study)
    baseline = _data(visit.baseline)
    payload = {
        "case": visit.case,
        "study": difference(base, study),
        "baseline": None if baseline == base else difference(study, baseline),
        "saved": [[name, difference(study, _data(other))] for name, other in visit.saved] or None,
    }
    text = json.dumps(
        {key: value for key, value in payload.items() if value is not None}, separators=(",", ":")
    ).encode()
    token = f"{LINK_VERSION}.{base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip('=')}"
    if len(token) > MAX_LINK_CHARACTERS or len(text) > MAX_BYTES:
        raise StudyError(Message("This study is too large for a link. Save it as a file and send that."))
    return token


def from_token(token: str) -> Visit:
    """Restore a visit, or raise StudyError."""
    version, _, body = token.strip().partition(".")
    if version != str(LINK_VERSION):
        is_newer = (
            version.isascii()
            and version.isdigit()
            and len(version) < 4
            and int(version) > LINK_VERSION
            and body
        )
        raise StudyError(
            Message("This link comes from a newer Knockon. Upgrade to open it.") if is_newer else _DAMAGED
        )
    check_size(len(body))
    try:
        unpacker = zlib.decompressobj()
        text = unpacker.decompress(base64.urlsafe_b64decode(body + "=" * (-len(body) % 4)), MAX_BYTES + 1)
        check_size(len(text))
        if not unpacker.eof:
            raise StudyError(_DAMAGED)
        payload = parsed_json(text.decode())
        base = _base(payload.get("case"))
        study = patched(_data(base), payload["study"])
        return Visit(
            payload.get("case"),
            study_from_data(study),
            study_from_data(patched(study, payload["baseline"])) if "baseline" in payload else base,
            tuple(
                (str(name)[:80], study_from_data(patched(study, change)))
                for name, change in payload.get("saved", [])[:MAX_SAVED]
            ),
        )
    except StudyError:
        raise
    except (ValueError, zlib.error, LookupError, TypeError, AttributeError):
        raise StudyError(_DAMAGED) from None


def difference(old: Any, new: Any) -> Any:
    """A dict changes some keys or positions; a one-item list replaces a collection; anything else, a value."""
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
        return {key: difference(old[key], value) for key, value in new.items() if value != old[key]}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return {str(at): difference(old[at], value) for at, value in enumerate(new) if value != old[at]}
    return [new] if isinstance(new, dict | list) else new


def patched(old: Any, change: Any) -> Any:
    """Apply a difference, leaving `old` as it is."""
    if not isinstance(change, dict):
        return change[0] if isinstance(change, list) else change
    new = old.copy()
    for key, value in change.items():
        at = int(key) if isinstance(old, list) else key
        new[at] = patched(old[at], value)
    return new


def _base(case: str | None) -> Study:
    return Study() if case is None else load_case(case)


@lru_cache(maxsize=16)
def _data(study: Study) -> dict[str, Any]:
    return study.model_dump(mode="json")
