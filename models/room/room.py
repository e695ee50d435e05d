"""One room. Every change needs a key: the presenter's to steer, a participant's to answer."""

import hmac
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..exchange.link import Visit
from ..layout.budget.plan import Plan
from ..study.errors import StudyError
from ..study.panel import Expert
from ..study.study import Study
from ..text import Message
from .contest import Contest, Entry
from .people import Person, free_nickname
from .polls import Activity, Poll, Prediction, Vote

MOST_PEOPLE = 200
IDLE_HOURS, LONGEST_HOURS = 3, 12
REMOVED = Message("The presenter has removed you from the room.")
_TOO_LATE = Message("The presenter has already closed this.")


@dataclass(frozen=True)
class Stage:
    """What the presenter shows: the study, the page, the choices on it, and any draft on Layout."""

    visit: Visit
    page: str = "room"
    view: Mapping[str, Any] = field(default_factory=dict)
    draft: Study | None = None
    plan: Plan | None = None


class Room:
    """`changes` counts all that the presenter should see, and `calls` what every participant should."""

    def __init__(
        self, address: str, code: str, key: str, stage: Stage, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.address, self.code, self.stage = address, code, stage
        self.changes = self.calls = 0
        self.is_locked = False
        self.activity: Activity | None = None
        self.latest: dict[str, Any] = {}  # the last activity of each kind
        self._presenter, self._clock, self._lock = key, clock, threading.RLock()
        self._people: dict[str, Person] = {}
        self._removed: set[str] = set()
        self._labels = secrets.SystemRandom().sample(range(1, MOST_PEOPLE + 1), MOST_PEOPLE)
        self._opened = self._steered = clock()
        self._is_closed = False

    @property
    def ending(self) -> Message | None:
        """Why the room is over, if it is."""
        now = self._clock()
        if self._is_closed:
            return Message("The presenter has closed the room.")
        if now - self._steered > 3600 * IDLE_HOURS or now - self._opened > 3600 * LONGEST_HOURS:
            return Message("The room has expired.")
        return None

    @property
    def people(self) -> list[Person]:
        """In the order of joining."""
        return list(self._people.values())

    def is_presenter(self, key: str) -> bool:
        """Whether this key may steer."""
        return hmac.compare_digest(key.encode(errors="replace"), self._presenter.encode())

    def person(self, key: str) -> Person | None:
        """The participant with this key."""
        return self._people.get(key)

    def has_removed(self, key: str) -> bool:
        """Whether the presenter has sent its holder away."""
        return key in self._removed

    def join(self, nickname: str) -> str:
        """Let someone in, and give their key."""
        with self._changing():
            if self.is_locked:
                raise StudyError(Message("The presenter is letting nobody else in."))
            if len(self._people) >= MOST_PEOPLE:
                raise StudyError(Message("This room is full: it holds {most} people.", most=MOST_PEOPLE))
            key = secrets.token_urlsafe(24)
            self._people[key] = Person(free_nickname(nickname, self.people), number=self._labels.pop())
            return key

    def describe(self, key: str, profile: Expert) -> None:
        """Give a profile. It is given once, so that nobody can reweigh a vote after seeing it."""
        with self._taking_part(key) as person:
            person.profile = person.profile or profile.replace(from_room=True)

    def answer(self, key: str, poll: Poll, choice: int) -> None:
        """Answer, or change an answer, while the poll is open."""
        with self._taking_part(key, poll) as person:
            if choice not in range(poll.options):
                raise StudyError(Message("That is not one of the answers."))
            if isinstance(poll, Vote) and person.profile is None:
                raise StudyError(Message("Give your profile first."))
            poll.answers = poll.answers | {person: choice}

    def enter(self, key: str, contest: Contest, entry: Entry) -> None:
        """Hand in a plant that the contest has scored."""
        with self._taking_part(key, contest) as person:
            contest.keep(person, entry)

    def leave(self, key: str) -> None:
        """Give up one's seat. An open poll loses one's answer, so that coming back is no second vote."""
        with self._taking_part(key) as person:
            self._labels.insert(0, self._people.pop(key).number)
            if self.activity and self.activity.is_open:
                self.activity.forget(person)

    def answered(self, poll: Poll) -> dict[str, int]:
        """How many have answered, and out of how many. Someone may have left since."""
        return {"count": len(poll.answers), "people": len({*self.people, *poll.answers})}

    def show(self, key: str, stage: Stage) -> None:
        """Tell the followers what the presenter sees. This also keeps the room from expiring."""
        with self._lock:
            self._check_presenter(key)
            if stage != self.stage:
                self.stage = stage

    def put(self, key: str, activity: Activity) -> None:
        """Begin an activity, which closes the one before."""
        with self._steering(key):
            if self.activity and self.activity.is_open:
                self.finish(key, self.activity, reveals=False)
            self.activity = self.latest[activity.kind] = activity

    def vote_again(self, key: str, vote: Vote) -> None:
        """Another round of the same question."""
        with self._steering(key):
            again = Vote(question=vote.question, hides=vote.hides, round=vote.round + 1)
            again.earlier = replace(vote, earlier=None)
            self.put(key, again)

    def finish(self, key: str, activity: Activity, reveals: bool = True) -> None:
        """Take no more answers. A poll's are shown, and a contest's search begins."""
        with self._steering(key):
            was_open, activity.is_open = activity.is_open, False
            if isinstance(activity, Poll):
                activity.is_shown |= reveals
            elif isinstance(activity, Contest) and was_open:
                activity.start_search(self._count)

    def solve(self, key: str, prediction: Prediction) -> None:
        """Show the answer to a lesson's question."""
        with self._steering(key):
            self.finish(key, prediction)
            prediction.is_solved = True

    def clear(self, key: str, activity: Activity) -> None:
        """Drop an activity, to make way for another of its kind."""
        with self._steering(key):
            activity.is_open = False
            self.latest = {kind: one for kind, one in self.latest.items() if one is not activity}
            self.activity = None if self.activity is activity else self.activity

    def remove(self, key: str, person: Person) -> None:
        """Send someone away, with their answers and their entry."""
        with self._steering(key):
            for theirs in [theirs for theirs, one in self._people.items() if one is person]:
                self._labels.insert(0, self._people.pop(theirs).number)
                self._removed.add(theirs)
            for activity in self.latest.values():
                activity.forget(person)

    def lock(self, key: str, is_locked: bool) -> None:
        """Let nobody else in, or let them again."""
        with self._steering(key):
            self.is_locked = is_locked

    def close(self, key: str) -> None:
        """End the room for everyone."""
        with self._steering(key):
            self._is_closed = True

    def _count(self, is_call: bool) -> None:
        with self._lock:
            self.changes, self.calls = self.changes + 1, self.calls + is_call

    def _check_presenter(self, key: str) -> None:
        if not self.is_presenter(key):
            raise StudyError(Message("Only the presenter can do that."))
        if ending := self.ending:
            raise StudyError(ending)
        self._steered = self._clock()

    @contextmanager
    def _changing(self, is_call: bool = False) -> Iterator[None]:
        with self._lock:
            if ending := self.ending:
                raise StudyError(ending)
            yield
            self._count(is_call)

    @contextmanager
    def _steering(self, key: str) -> Iterator[None]:
        with self._changing(is_call=True):
            self._check_presenter(key)
            yield

    @contextmanager
    def _taking_part(self, key: str, activity: Activity | None = None) -> Iterator[Person]:
        with self._changing():
            if (person := self.person(key)) is None:
                raise StudyError(REMOVED if self.has_removed(key) else Message("You are not in this room."))
            if activity and not (activity is self.activity and activity.is_open):
                raise StudyError(_TOO_LATE)
            yield person
