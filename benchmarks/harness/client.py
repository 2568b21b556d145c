"""A visitor without a browser: it loads the page, pulls the document and uses the controls over the websocket."""

import asyncio
import json
import re
from collections.abc import Coroutine, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from typing import Any, Self

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import WebSocketClientConnection, websocket_connect

TIMEOUT = 120


def objects_in(content: Any) -> Iterator[dict[str, Any]]:
    """Yield every JSON object inside a message."""
    if isinstance(content, dict):
        yield content
    if isinstance(content, dict | list):
        for item in content.values() if isinstance(content, dict) else content:
            yield from objects_in(item)


def in_background(work: Coroutine[Any, Any, Any]) -> Future[Any]:
    """Run visitors in a thread of their own, since Playwright keeps this one's event loop."""
    return ThreadPoolExecutor(1).submit(asyncio.run, work)


class LightVisitor:
    """Speaks as much of Bokeh's protocol as the dashboard's controls need."""

    _socket: WebSocketClientConnection

    def __init__(self, url: str, query: str = "", headers: Mapping[str, str] | None = None) -> None:
        self._url, self._query, self._headers = url, query, dict(headers or {})
        self._serials, self._ids = count(1), count(1)
        self._working = False
        self._forms: dict[str, str] = {}
        self._opening: list[dict[str, Any]] = []

    async def __aenter__(self) -> Self:
        page = await AsyncHTTPClient().fetch(f"{self._url}?{self._query}", request_timeout=TIMEOUT)
        self.page = page.body.decode()
        self.token = re.findall(r'data-token="([^"]+)"', self.page)[0]
        self._socket = await self.open_socket()
        await self.receive("ACK")
        await self.send("PULL-DOC-REQ", {})
        self.document = await self.receive("PULL-DOC-REPLY")
        named = [(item.get("attributes", {}).get("name"), item.get("id")) for item in objects_in(self.document)]
        self._curves = {key for name, key in named if str(name).startswith("curve:")}
        # The page finishes building itself when the browser is ready.
        await self._send_event("document_ready")
        await self.receive("OK")
        return self

    async def __aexit__(self, *error: object) -> None:
        self._socket.close()

    async def open_socket(self) -> WebSocketClientConnection:
        """Open a websocket to this page's session: compressed and without delay, as in a browser."""
        request = HTTPRequest(f"ws{self._url.removeprefix('http')}ws", headers=self._headers, request_timeout=TIMEOUT)
        socket = await websocket_connect(
            request, subprotocols=["bokeh", self.token], max_message_size=2**26, compression_options={}
        )
        with suppress(AttributeError):  # the server has closed it already
            socket.protocol.set_nodelay(True)
        return socket

    def vanish(self) -> None:
        """Drop the connection without a goodbye."""
        self._socket.protocol.stream.close()

    @property
    def bytes_received(self) -> int:
        """What the websocket has brought so far, as it was on the wire."""
        return self._socket.protocol._wire_bytes_in

    async def send(self, kind: str, content: Mapping[str, Any]) -> None:
        """Send one message."""
        for part in ({"msgid": str(next(self._ids)), "msgtype": kind}, {}, content):
            await self._socket.write_message(json.dumps(part))

    async def _fragment(self) -> str | bytes:
        if (fragment := await asyncio.wait_for(self._socket.read_message(), TIMEOUT)) is None:
            raise ConnectionError("The server closed the websocket.")
        return fragment

    async def next_message(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the header and the content of the next message."""
        header, _, content = [json.loads(await self._fragment()) for _ in range(3)]
        for _ in range(2 * header.get("num_buffers", 0)):
            await self._fragment()
        return header, content

    async def receive(self, wanted: str) -> dict[str, Any]:
        """Return the content of the next message of the wanted kind."""
        while True:
            header, content = await self.next_message()
            if not self._forms:
                self._opening.append(content)
            if header["msgtype"] == wanted:
                return content
            if header["msgtype"] == "ERROR":
                raise RuntimeError(content["text"])

    async def _send_event(self, name: str, **values: Any) -> None:
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        await self.send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    async def _patch(self) -> list[dict[str, Any]]:
        events = (await self.receive("PATCH-DOC"))["events"]
        for event in events:
            # The header's bar carries the sign that work goes on.
            if event.get("attr") == "content" and "data-address=" in event["new"]:
                self._working = "data-working" in event["new"]
        return events

    async def _form_with(self, key: str) -> str:
        """Return the id of the component that holds a control, which may arrive after the rest of the page."""
        while key not in self._forms:
            owners, markup = {}, {}
            for item in objects_in(self._opening):
                if "id" in (data := item.get("attributes", {}).get("data", {})):
                    owners[data["id"]] = item["id"]
                    markup[data["id"]] = data.get("attributes", {}).get("content", "")
                elif item.get("attr") == "content":
                    markup[item["model"]["id"]] = item["new"]
            if found := [owners[data] for data, text in markup.items() if f'data-key="{key}"' in text]:
                self._forms[key] = found[0]
            else:
                await self._patch()
        return self._forms[key]

    async def request(self, key: str, value: Any) -> int:
        """Set one control, and return the serial number that its answer will carry."""
        serial = next(self._serials)
        data = {"type": "map", "entries": [["serial", serial], ["changes", [[key, value]]]]}
        await self._send_event("data_event", model={"id": await self._form_with(key)}, data=data)
        return serial

    async def change(self, key: str, value: Any) -> int:
        """Set one control, wait for the answer, and return how many curves came with it."""
        serial, changed = await self.request(key, value), set()
        while True:
            events = await self._patch()
            changed |= {event["model"]["id"] for event in events if "model" in event}
            if any(event.get("attr") == "serial" and event["new"] == serial for event in events):
                return len(changed & self._curves)

    async def finish_work(self) -> None:
        """Wait until the background work that the last change started is done."""
        if not self._working:
            raise RuntimeError(f"The last change in {self._query} started no background work.")
        while self._working:
            await self._patch()
