"""A presenter and a hundred phones in one room, on loopback: they vote, follow, explore and compete."""

import asyncio
import json
import random
import sys
import time
from contextlib import AsyncExitStack
from urllib.parse import parse_qs

import numpy as np
from streamlit.proto.WidgetStates_pb2 import WidgetState

from models.exchange.link import from_token
from models.room.contest import MOST_PLAYERS
from models.room.polls import WORDS
from models.study import Study, load_case
from ui.navigation import WALK

from .client import Client, chosen, memory_during
from .measure import report
from .server import Server, running, streamlit

PEOPLE, VOTING_S, EVERY_S, MINUTES = 100, 10, 20, 6
_DRAGS = 3
# On Layout every move starts a search; `benchmarks.room` has that.
_PAGES = [name for name in WALK if name != "layout"]


class Phone(Client):
    """One participant."""

    def __init__(self, number: int, query: str) -> None:
        super().__init__("room", query)
        self.number, self.dice = number, random.Random(number)
        self.waits: list[float] = []
        self.mix_ups = 0

    @property
    def study(self) -> Study:
        """The one in the address that the server sent back."""
        return from_token(parse_qs(self.query)["s"][0]).study

    async def join(self) -> None:
        """With no key in the browser, a nickname, and a random profile."""
        seat, data = self.component("knockon_seat")
        await self.run(
            WidgetState(id=seat, json_value=json.dumps({"found": {"asked": data["asked"], "key": ""}}))
        )
        name = WidgetState(id=self.find("text_input", "Nickname").id, string_value=f"Phone {self.number}")
        await self.run(name, self.press("Join"))
        rows = [one for one in self.all_of("button_group") if one.form_id]
        profile = [chosen(one.id, self.dice.choice(one.options).content) for one in rows]
        await self.run(*profile, self.press("Give my profile"))

    async def vote(self) -> float:
        """At a random moment; gives that moment."""
        await asyncio.sleep(self.dice.uniform(0, VOTING_S))
        voted = time.monotonic()
        await self.run(self.press(self.dice.choice(WORDS)))
        return voted

    async def explore(self, until: float) -> None:
        """Go to a page, and move a slider every twenty seconds. The moves add up."""
        await asyncio.sleep(self.dice.uniform(0, EVERY_S))
        self.page, due = _PAGES[self.number % len(_PAGES)], time.monotonic()
        await self.run()
        while (due := due + EVERY_S) < until:
            await self.idle(due)
            move, wanted = self.slide(self.study, self.dice)
            self.waits.append(await self.run(move))
            self.mix_ups += self.study != wanted

    async def compete(self) -> list[float]:
        """Drag the control room every twenty seconds, and hand the last place in. Gives the waits."""
        await asyncio.sleep(self.dice.uniform(0, EVERY_S))
        self.page, waits, due = "room", [], time.monotonic()
        await self.run()
        units = load_case("depot").units
        at = [unit.id for unit in units].index("Control")
        for _ in range(_DRAGS):
            await self.idle(due := due + EVERY_S)
            x_m, y_m = units[at].x_m + self.dice.uniform(0, 40), units[at].y_m - self.dice.uniform(5, 100)
            move = {"action": "move", "unit": at, "x_m": x_m, "y_m": y_m}
            waits.append(await self.run(*self.trigger("knockon_workbench", "edit", move)))
        await self.idle(due + EVERY_S)
        await self.run(self.press("Hand in"))
        return waits


async def _contest(presenter: Client, phones: list[Phone]) -> None:
    presenter.page = "room"
    await presenter.run()
    await presenter.run(chosen(presenter.find("button_group", "Section").id, "Beat the search"))
    await presenter.run(presenter.press("Start the contest"))
    for count in sorted({min(MOST_PLAYERS, len(phones)), len(phones)}):
        playing = asyncio.gather(*(phone.compete() for phone in phones[:count]))
        await asyncio.sleep(_DRAGS * EVERY_S)
        report(f"A contest of {count}: the presenter's page", await presenter.run(), "s")
        waits = np.concatenate(await playing)
        await presenter.run()
        assert any(f"Entries: {count}." in one.body for one in presenter.all_of("markdown"))
        report(f"A contest of {count}: median drag", float(np.median(waits)), "s")
        report(f"A contest of {count}: 95th percentile of drags", float(np.percentile(waits, 95)), "s")


async def _seconds_until(clients: list[Phone], heading: str) -> float:
    started = time.monotonic()
    await asyncio.gather(*(one.until(lambda one=one: heading in one.heading) for one in clients))  # type: ignore[misc]
    return time.monotonic() - started


async def _workshop(server: Server, stack: AsyncExitStack, minutes: int, people: int) -> list[Client]:
    presenter = Client("room")
    await stack.enter_async_context(presenter.connected(server))
    await presenter.run(presenter.press("Open a room"))
    phones = [Phone(number, f"room={parse_qs(presenter.query)['room'][0]}") for number in range(people)]
    for phone in phones:
        await stack.enter_async_context(phone.connected(server))
        await phone.join()
    await presenter.run(chosen(presenter.find("button_group", "Section").id, "Vote"))
    await presenter.run(presenter.press("Put it to the room"))
    report("The question is on every phone after", await _seconds_until(phones, "ignite late"), "s")

    voting = asyncio.gather(*(phone.vote() for phone in phones))
    await presenter.until(lambda: f"{people} of {people} have answered" in presenter.heading)
    shown = time.monotonic()
    report("The projector shows every vote, after the last", shown - max(await voting), "s", 2)
    await presenter.run(presenter.press("Adopt as the panel"))
    await _seconds_until(phones, "ignite late")
    presenter.page = "losses"
    await presenter.run()
    report(
        "Every phone has followed to another page after", await _seconds_until(phones, presenter.heading), "s"
    )
    report("Opinions in the phones' study", len(phones[-1].study.panel.questions[0].opinions))

    until = time.monotonic() + 60 * minutes
    memory = await memory_during(server, asyncio.gather(*(phone.explore(until) for phone in phones)))
    waits = [wait for phone in phones for wait in phone.waits]
    report("Updates", len(waits))
    report("Updates with another visitor's state", sum(phone.mix_ups for phone in phones), most=0)
    report("Median update", float(np.median(waits)), "s")
    report("95th percentile of updates", float(np.percentile(waits, 95)), "s", 1.5)
    for minute, samples in enumerate(np.array_split(memory, minutes), 1):
        report(f"Peak memory in minute {minute}", samples.max(), "MB", 1200)
    await _contest(presenter, phones)
    return [presenter, *phones]


async def main(minutes: int = MINUTES, people: int = PEOPLE) -> None:
    """On `depot`, the opening case."""
    with running(streamlit()) as server:
        async with AsyncExitStack() as stack:
            clients = await _workshop(server, stack, minutes, people)
    report("Errors", sum(one.errors for one in clients), most=0)


if __name__ == "__main__":
    asyncio.run(main(*map(int, sys.argv[1:3])))
