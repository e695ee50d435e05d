"""Thirty simulated visitors on loopback, speaking Streamlit's own protocol, while two of them optimise."""

import asyncio
import random
import time

import numpy as np

from models.exchange.link import Visit, from_token, to_token
from models.study import load_case
from ui.navigation import WALK

from .client import Client, memory_during
from .measure import report
from .server import Server, running, streamlit

VISITORS, OPTIMISING, EVERY_S, MINUTES = 30, 2, 10, 10


class Visitor(Client):
    """It checks after each move that the address which the server sends back is its own state."""

    def __init__(self, number: int, page: str) -> None:
        self.dice, self.study = random.Random(number), load_case("t320").replace(name=f"Visitor {number}")
        super().__init__(page, f"s={to_token(Visit('t320', self.study, load_case('t320')))}")
        self.waits: list[float] = []
        self.mix_ups = 0

    async def stay(self, server: Server, until: float) -> None:
        """Open the page, and move a slider every ten seconds."""
        await asyncio.sleep(self.dice.uniform(0, EVERY_S))
        async with self.connected(server):
            due = time.monotonic()
            while (due := due + EVERY_S) < until:
                await self.idle(due)
                move, self.study = self.slide(self.study, self.dice)
                self.waits.append(await self.run(move))
                self.mix_ups += from_token(self.query.removeprefix("s=")).study != self.study


async def _host(server: Server, visitors: list[Visitor], seconds: float) -> list[float]:
    """The server's memory while these visitors stay."""
    until = time.monotonic() + seconds
    return await memory_during(server, asyncio.gather(*(one.stay(server, until) for one in visitors)))


async def main() -> None:
    """One visitor goes through every page, and then the room arrives."""
    others = [name for name in WALK if name != "layout"]
    with running(streamlit()) as server:
        alone = [
            await _host(server, [Visitor(100, name)], 35 if name == "layout" else 0)
            for name in ("layout", *others, "validation")
        ]
        report("Memory with one visitor", max(map(max, alone)), "MB", 650)
        room = [
            Visitor(number, "layout" if number < OPTIMISING else others[number % len(others)])
            for number in range(VISITORS)
        ]
        memory = await _host(server, room, 60 * MINUTES)
    waits = [wait for visitor in room for wait in visitor.waits]
    report("Updates", len(waits))
    report("Errors", sum(visitor.errors for visitor in room), most=0)
    report("Updates with another visitor's state", sum(visitor.mix_ups for visitor in room), most=0)
    report("Median update", float(np.median(waits)), "s")
    report("95th percentile of updates", float(np.percentile(waits, 95)), "s", 2)
    for minute, samples in enumerate(np.array_split(memory, MINUTES), 1):
        report(f"Peak memory in minute {minute}", samples.max(), "MB", 1000)


if __name__ == "__main__":
    asyncio.run(main())
