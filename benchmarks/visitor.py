"""A visitor without a browser, speaking Streamlit's protocol over its websocket."""

import asyncio
import json
import time
from typing import Any
from urllib.parse import urlencode

from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

from wom_core import Scenario
from wom_core.formats.links import to_query

_SCREEN, _EDITS = "The first screen", "The edits"  # their labels among the widgets
_ASK_AFTER = 0.12  # seconds, as in screen.js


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
        self._screen: dict[str, Any] = {}  # what the first screen was last given
        self._log: dict[str, Any] = {}  # and the script that sends edits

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

    async def edit(self, name: str, value: float) -> float:
        """Let go of one of the scenario's sliders. Returns the seconds until the page has run."""
        sent = {"visit": self._log["visit"], "edits": [[self._log["applied"] + 1, name, value]]}
        return await self.rerun({_EDITS: {"sent": sent}})

    async def frames(self) -> float:
        """Ask for the first screen's frames, as its script does. Returns the seconds they take."""
        if not self._screen:
            return 0.0
        await asyncio.sleep(_ASK_AFTER)
        text, took = self.text, await self.rerun({_SCREEN: {"wants": self._screen["input"]}})
        self.text = text
        if "solved" not in self._screen:
            self.errors.append("The frames did not come.")
        return took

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
            elif label == _EDITS:
                widget.json_value = json.dumps(value)
            elif isinstance(value, dict):
                events = [{"event": event, "value": each} for event, each in value.items()]
                widget.json_trigger_value = json.dumps(events)
            elif isinstance(value, float):
                widget.double_array_value.data.append(value)
            elif isinstance(value, int):
                widget.double_value = value
            else:
                widget.string_value = value
        await self._socket.send(message.SerializeToString())

    def _note_script(self, data: dict[str, Any], identity: str, fragment: str) -> None:
        if data["script"] == "edits":
            self._log, self.widgets[_EDITS], self.fragments[_EDITS] = data, identity, fragment
        elif data["script"] == "screen":
            self._screen, self.fragments[_SCREEN] = data, fragment
            self.text += " ".join(json.loads(data["frame"])["texts"].values())
            self.widgets[_SCREEN] = _make_trigger_id(identity, "events")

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
            elif name == "bidi_component" and element.component_name == "wom_script":
                self._note_script(json.loads(element.json), element.id, message.delta.fragment_id)
            elif name in ("slider", "button", "radio", "number_input", "text_input"):
                self.widgets[element.label] = element.id
                self.fragments[element.label] = message.delta.fragment_id
        done = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)
        return kind == "script_finished" and message.script_finished in done
