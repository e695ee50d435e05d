"""A server's rooms, in memory. A scanned address is long; a typed code is short, so guesses are rationed."""

import secrets
import threading
import time
from collections import deque
from collections.abc import Callable

from ..study.errors import StudyError
from ..text import Message
from .room import Room, Stage

MOST_ROOMS = 50
WRONG_CODES_A_MINUTE = 60
# Consonants only, as in RFC 8628: no code spells a word, and none mixes up O and 0.
CODE_LETTERS, CODE_LENGTH = "BCDFGHJKLMNPQRSTVWXZ", 8


class Rooms:
    """Addresses begin with a mark of this run of the server, by which a restart is told from an ending."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock, self._mark = clock, threading.Lock(), secrets.token_hex(2)
        self._rooms: list[Room] = []
        self._wrong: deque[float] = deque(maxlen=WRONG_CODES_A_MINUTE)

    def open(self, stage: Stage) -> tuple[Room, str]:
        """A new room, and its presenter's key."""
        with self._lock:
            taken = {room.code for room in self._living()}
            if len(taken) >= MOST_ROOMS:
                raise StudyError(
                    Message("This server already has its {most} rooms. Try again later.", most=MOST_ROOMS)
                )
            while (
                code := _written("".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH)))
            ) in taken:
                pass
            key = secrets.token_urlsafe(24)
            self._rooms.append(Room(self._mark + secrets.token_hex(10), code, key, stage, self._clock))
            return self._rooms[-1], key

    def at(self, address: str) -> Room:
        """The room of a link, or StudyError saying what became of it."""
        with self._lock:
            if room := next((room for room in self._living() if room.address == address), None):
                return room
        if address.startswith(self._mark):
            raise StudyError(Message("This room was closed, or has expired."))
        raise StudyError(Message("The server was restarted, and the room was lost with its answers."))

    def with_code(self, typed: str) -> Room:
        """The room of a typed code. Past the ration even a right one is refused, or guessing could go on."""
        letters = "".join(filter(str.isalnum, typed[:100])).upper()
        if len(letters) != CODE_LENGTH or not {*letters} <= {*CODE_LETTERS}:
            raise StudyError(Message("A room's code has eight letters, and no vowel or digit."))
        with self._lock:
            if len(self._wrong) == WRONG_CODES_A_MINUTE and self._clock() - self._wrong[0] < 60:
                raise StudyError(
                    Message("Too many wrong codes were tried. Scan the QR code, or wait a minute.")
                )
            if room := next((room for room in self._living() if room.code == _written(letters)), None):
                return room
            self._wrong.append(self._clock())
        raise StudyError(Message("No open room has this code. Check it against the screen."))

    def _living(self) -> list[Room]:
        self._rooms = [room for room in self._rooms if not room.ending]
        return self._rooms


def _written(letters: str) -> str:
    return f"{letters[:4]}-{letters[4:]}"
