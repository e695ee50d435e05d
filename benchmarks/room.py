"""Thirty simulated visitors on loopback, speaking Streamlit's own protocol, while two of them optimise."""

import asyncio
import random
import time
from contextlib import suppress
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from models.exchange.link import Visit, from_token, to_token
from models.study import WhatIf, declaration, load_case
from ui.navigation import WALK

from .measure import report
from .server import Server, running, streamlit

VISITORS, OPTIMISING, EVERY_S, MINUTES = 30, 2, 10, 10
_SLIDERS = {declaration(WhatIf, name).title: name for name in WhatIf.model_fields}


class Visitor:
    """It checks after each move that the address which the server sends back is its own state."""

    def __init__(self, number: int, page: str) -> None:
        self.page, self.dice = page, random.Random(number)
        self.study = load_case("t320").replace(name=f"Visitor {number}")
        self.query = f"s={to_token(Visit('t320', self.study, load_case('t320')))}"
        self.sliders: dict[str, Any] = {}
        self.fragment = ""
        self.waits: list[float] = []
        self.errors = self.mix_ups = 0

    async def stay(self, server: Server, until: float) -> None:
        """Open the page, and move a slider every ten seconds."""
        await asyncio.sleep(self.dice.uniform(0, EVERY_S))
        async with connect(
            f"{server.url.replace('http', 'ws')}/_stcore/stream", max_size=None, proxy=None
        ) as socket:
            await self._run(socket, BackMsg())
            due = time.monotonic()
            while (due := due + EVERY_S) < until:
                while time.monotonic() < due:
                    await asyncio.sleep(min(0.4, due - time.monotonic()))
                    if self.fragment:
                        await self._run(
                            socket,
                            BackMsg(rerun_script=ClientState(fragment_id=self.fragment, is_auto_rerun=True)),
                        )
                await self._move(socket)

    async def _move(self, socket: Any) -> None:
        title = self.dice.choice(sorted(self.sliders))
        option, request = self.dice.choice(self.sliders[title].options), BackMsg()
        request.rerun_script.widget_states.widgets.add(
            id=self.sliders[title].id
        ).string_array_value.data.append(option)
        self.study = self.study.with_what_if(**{_SLIDERS[title]: float(option.split()[0])})
        started = time.monotonic()
        await self._run(socket, request)
        self.waits.append(time.monotonic() - started)
        self.mix_ups += from_token(self.query.removeprefix("s=")).study != self.study

    async def _run(self, socket: Any, request: BackMsg) -> None:
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        await socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(socket.recv(), 120))
            kind, element = message.WhichOneof("type"), message.delta.new_element
            self.errors += element.HasField("exception")
            if element.HasField("slider"):
                self.sliders[element.slider.label] = element.slider
            elif (
                kind == "navigation"
            ):  # only a run of the whole page draws the menu, and that ends the timers
                self.fragment = ""
            elif kind == "auto_rerun":
                self.fragment = message.auto_rerun.fragment_id
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return


async def _host(server: Server, visitors: list[Visitor], seconds: float) -> list[float]:
    """The server's resident memory in MB, each second, while these visitors stay."""
    until, memory = time.monotonic() + seconds, []
    staying = asyncio.gather(*(visitor.stay(server, until) for visitor in visitors))
    while not staying.done():
        memory.append(psutil.Process(server.pid).memory_info().rss / 1e6)
        with suppress(TimeoutError):
            await asyncio.wait_for(asyncio.shield(staying), 1)
    return memory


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
