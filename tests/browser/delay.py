"""A slow connection, on which a test decides when the server's messages arrive."""

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.driving import settle


class Delay:
    """Reloads the page, since only a new connection can be stood between."""

    def __init__(self, page):
        self._page, self._held, self._socket = page, None, None
        page.route_web_socket("**/_stcore/stream", self._connect)
        page.reload()
        settle(page)

    def _connect(self, socket):
        self._socket = socket
        socket.connect_to_server().on_message(self._take)

    def _take(self, message):
        if self._held is None:
            self._socket.send(message)
        else:
            self._held.append(message)

    def answer_to(self, act):
        """The messages of the run that an action starts. They, and all after them, are held back."""
        self._held = self._held or []
        act()
        for _ in range(600):
            if any(ForwardMsg.FromString(one).HasField("script_finished") for one in self._held):
                answer, self._held = self._held, []
                return answer
            self._page.wait_for_timeout(100)
        raise AssertionError("The server did not answer")

    def deliver(self, answer):
        for message in answer:
            self._socket.send(message)

    def end(self):
        held, self._held = self._held, None
        self.deliver(held)
