"""A visitor without a browser, who speaks Streamlit's own protocol on loopback."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect

from models.study import Study, WhatIf, declaration

from .server import Server

# In a contest of a hundred, a drag may wait a minute for its turn.
_PATIENCE_S = 180
_SLIDERS = {declaration(WhatIf, name).title: name for name in WhatIf.model_fields}


class Client:
    """`elements` are those of the last whole run, whether the visitor or the server began it."""

    def __init__(self, page: str, query: str = "") -> None:
        self.page, self.query = page, query
        self.elements: list[Any] = []
        self.timer: Any = None
        self.errors = self.runs = 0
        self._changed = asyncio.Condition()
        self._socket: Any = None

    @asynccontextmanager
    async def connected(self, server: Server) -> AsyncIterator[None]:
        """Open the page."""
        address = f"{server.url.replace('http', 'ws')}/_stcore/stream"
        async with connect(address, max_size=None, proxy=None, ping_interval=None) as self._socket:
            reading = asyncio.create_task(self._read())
            await self.run()
            yield
            reading.cancel()

    async def run(self, *widgets: WidgetState, fragment: str = "") -> float:
        """Ask for a run, and give the seconds until it has ended."""
        state = ClientState(
            page_name=self.page, query_string=self.query, fragment_id=fragment, is_auto_rerun=bool(fragment)
        )
        state.widget_states.widgets.extend(widgets)
        runs, started = self.runs, time.monotonic()
        await self._socket.send(BackMsg(rerun_script=state).SerializeToString())
        await self.until(lambda: self.runs > runs)
        return time.monotonic() - started

    async def until(self, is_so: Callable[[], object]) -> None:
        """Wait for a run after which this holds."""
        async with self._changed:
            await asyncio.wait_for(self._changed.wait_for(is_so), _PATIENCE_S)

    def all_of(self, kind: str) -> list[Any]:
        """The elements of one kind."""
        return [getattr(one, kind) for one in self.elements if one.HasField(kind)]

    def find(self, kind: str, label: str) -> Any:
        """The first whose label begins so, or None."""
        return next((one for one in self.all_of(kind) if one.label.startswith(label)), None)

    @property
    def heading(self) -> str:
        """The page's answer."""
        return "".join(one.body for one in self.all_of("heading")).replace("\\", "")

    def press(self, label: str) -> WidgetState:
        """For `run`."""
        return WidgetState(id=self.find("button", label).id, trigger_value=True)

    def component(self, name: str) -> tuple[str, Any]:
        """A component's id and data."""
        found = next(one for one in self.all_of("bidi_component") if one.component_name == name)
        return found.id, json.loads(found.json)

    def trigger(self, name: str, event: str, value: object) -> list[WidgetState]:
        """What a component sends when it is used, for `run`."""
        component, sent = self.component(name)[0], json.dumps([{"event": event, "value": value}])
        return [
            WidgetState(id=component, json_value="{}"),
            WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{component}__events", json_trigger_value=sent),
        ]

    def slide(self, study: Study, dice: Any) -> tuple[WidgetState, Study]:
        """A random move of a random sidebar slider, and the study that it should make."""
        sliders = {one.label: one for one in self.all_of("slider") if one.label in _SLIDERS}
        title = dice.choice(sorted(sliders))
        at = dice.randrange(len(sliders[title].options))
        option = sliders[title].options[at]
        value = None if option == "wind rose" else float(option.split()[0].rstrip("°"))
        if option == "10 min":
            value = WhatIf().response_time
        return chosen(sliders[title].id, option), study.with_what_if(**{_SLIDERS[title]: value})

    async def _read(self) -> None:
        drawn: list[Any] = []
        is_whole = False
        async for raw in self._socket:
            message = ForwardMsg.FromString(raw)
            kind = message.WhichOneof("type")
            if kind == "delta":
                drawn.append(message.delta.new_element)
                self.errors += drawn[-1].HasField("exception")
            elif kind == "navigation":
                # Only a run of the whole page draws the menu, and that ends the timers.
                drawn, is_whole, self.timer = [], True, None
                pages = {one.page_script_hash: one.url_pathname for one in message.navigation.app_pages}
                self.page = pages[message.navigation.page_script_hash]
            elif kind == "auto_rerun":
                self.timer = message.auto_rerun
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                async with self._changed:
                    self.elements, self.runs = drawn if is_whole else self.elements, self.runs + 1
                    self._changed.notify_all()
                drawn, is_whole = [], False

    async def idle(self, until: float) -> None:
        """Do as a browser that is left alone: answer the page's timer."""
        while (left_s := until - time.monotonic()) > 0:
            timer = self.timer
            if timer is None or timer.interval > left_s:
                await asyncio.sleep(left_s)
            else:
                await asyncio.sleep(timer.interval)
                if self.timer:
                    await self.run(fragment=self.timer.fragment_id)


def chosen(widget: str, option: str) -> WidgetState:
    """A choice on a slider or in a row of buttons."""
    state = WidgetState(id=widget)
    state.string_array_value.data.append(option)
    return state


async def memory_during(server: Server, work: Awaitable[object]) -> list[float]:
    """The server's resident memory in MB, each second."""
    working, memory = asyncio.ensure_future(work), []
    while not working.done():
        memory.append(psutil.Process(server.pid).memory_info().rss / 1e6)
        with suppress(TimeoutError):
            await asyncio.wait_for(asyncio.shield(working), 1)
    working.result()
    return memory
