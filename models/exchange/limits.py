"""The size limit of anything that a user sends, checked before it is parsed."""

from ..study.errors import StudyError
from ..text import Message

MAX_BYTES = 5_000_000


def check_size(size: int) -> None:
    """Refuse a file, or an unpacked workbook or link, over the limit."""
    if size > MAX_BYTES:
        raise StudyError(
            Message(
                "It is larger than {limit} MB, which is the limit, also once unpacked.",
                limit=MAX_BYTES // 10**6,
            )
        )
