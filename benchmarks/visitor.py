"""A visitor without a browser, speaking Streamlit's protocol over its websocket."""

import time
from typing import Any
from urllib.parse import urlencode

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

from wom_core import Scenario
from wom_core.formats.links import to_query


class Visitor:
    def __init__(self, url: str, scenario: Scenario | dict[str, str], page: str = "") -> None:
        self._url = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        query = to_query(vars(scenario)) if isinstance(scenario, Scenario) else scenario
        self._query, self._page, self._page_hash = urlencode(query), page, ""
        self._socket: ClientConnection
        self.widgets: dict[str, str] = {}  # label → id
        self.fragments: dict[str, str] = {}  # a widget's label → its fragment's id
        self.timer: tuple[float, str] | None = None  # seconds, and the fragment that it runs
        self.text = ""  # of the last run
        self.errors: list[str] = []

    async def __aenter__(self) -> "Visitor":
        protocols = [Subprotocol("streamlit")]
        self._socket = await connect(self._url, subprotocols=protocols, max_size=None, proxy=None)
        await self.rerun({})
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self._socket.close()

    async def rerun(self, changes: dict[str, Any]) -> float:
        """Set widgets, by label, and return the seconds until the page has run."""
        start, self.text = time.perf_counter(), ""
        await self.send(changes)
        while not await self.receive():
            pass
        return time.perf_counter() - start

    async def send(self, changes: dict[str, Any], fragment: str = "") -> None:
        """True presses a button, a float moves a slider, an int is typed and text is chosen."""
        message = BackMsg()
        run = message.rerun_script
        run.query_string, run.page_name, run.page_script_hash = (
            self._query,
            self._page,
            self._page_hash,
        )
        run.fragment_id = fragment
        for label, value in changes.items():
            run.fragment_id = self.fragments[label]
            widget = run.widget_states.widgets.add(id=self.widgets[label])
            if value is True:
                widget.trigger_value = True
            elif isinstance(value, float):
                widget.double_array_value.data.append(value)
            elif isinstance(value, int):
                widget.double_value = value
            else:
                widget.string_value = value
        await self._socket.send(message.SerializeToString())

    async def receive(self) -> bool:
        """Take one message in. True once the page has run."""
        message = ForwardMsg.FromString(await self._socket.recv(decode=False))
        kind = message.WhichOneof("type")
        if kind == "navigation":
            self._page_hash = message.navigation.page_script_hash
        elif kind == "auto_rerun":
            self.timer = message.auto_rerun.interval, message.auto_rerun.fragment_id
        elif kind == "page_info_changed":
            self._query = message.page_info_changed.query_string
        elif kind == "delta" and (name := message.delta.new_element.WhichOneof("type")):
            element = getattr(message.delta.new_element, name)
            if name == "exception" or (name == "alert" and element.format == Alert.ERROR):
                self.errors.append(str(element))
            elif name in ("markdown", "html", "progress"):
                self.text += element.text if name == "progress" else element.body
            elif name in ("slider", "button", "radio", "number_input", "text_input"):
                self.widgets[element.label] = element.id
                self.fragments[element.label] = message.delta.fragment_id
        done = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)
        return kind == "script_finished" and message.script_finished in done
