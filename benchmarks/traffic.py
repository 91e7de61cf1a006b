"""A browser's traffic, recorded once in Chromium and replayed by users who have no browser.

A `Tab` keeps to the rules of `assets/protocol.js`: when it asks, what for, and when it rests.
"""

import gzip
import http.client
import random
import time
import uuid
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

import orjson

from tests.support.harness import chromium

CALLBACK = "/_dash-update-component"
DRAG_STEP = 0.1  # seconds between the positions of a drag


@dataclass(frozen=True)
class Recording:
    files: list[str]  # all that a first visit fetches
    routing: dict[str, Any]  # the call for the page's layout
    call: dict[str, Any]  # the call that a moved slider makes


def record(address: str) -> Recording:
    with chromium("--disable-gpu") as browser:
        page, seen = browser.new_page(), []
        page.on("request", lambda request: seen.append(request))
        page.goto(f"{address}/seasonal")
        page.wait_for_selector("[data-status=ready]")
        page.locator("[data-parameter=price] [role=slider]").focus()
        with page.expect_response(lambda response: CALLBACK in response.url):
            page.keyboard.press("ArrowRight")
        calls: list[Any] = [each.post_data_json for each in seen if each.method == "POST"]
        files = [each.url for each in seen if each.method == "GET" and each.url.startswith(address)]
        return Recording([url.removeprefix(address) for url in files], calls[0], calls[-1])


class Tab:
    """Raises on any reply that a user would see as an error."""

    def __init__(self, address: str, recording: Recording, model: str, query: str = "") -> None:
        self._link = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
        self._recording, self._model, self.query = recording, model, query
        self._name, self._turn, self._previewed, self.refusals = uuid.uuid4().hex, 0, False, 0
        self._following, self.pictured = False, 0.0  # when the last position first had a picture
        self._crowding = 0.0
        self._edits: list[tuple[str, str]] = []

    def close(self) -> None:
        self._link.close()

    def _fetch(self, path: str, body: Any = None, patience: float = 60) -> bytes:
        headers = {"Accept-Encoding": "gzip", "Content-Type": "application/json"}
        self._link.request("POST" if body else "GET", path, body and orjson.dumps(body), headers)
        self._link.sock.settimeout(patience)
        response = self._link.getresponse()
        data = response.read()
        if response.status != 200:
            raise RuntimeError(f"{path} gave {response.status}")
        return gzip.decompress(data) if body and response.getheader("Content-Encoding") else data

    def load(self, path: str, query: str = "") -> None:
        """As a first visit does, with nothing in the browser's cache."""
        for file in self._recording.files:
            self._fetch(file)
        call = deepcopy(self._recording.routing)
        call["inputs"][0]["value"], call["inputs"][1]["value"] = f"/{path}", f"?{query}"
        self._fetch(CALLBACK, call)

    def ask(self, wants: str, patience: float = 60) -> dict[str, Any]:
        self._turn += 1
        call = deepcopy(self._recording.call)
        call["inputs"][0]["value"] |= {
            "model": self._model,
            "tab": self._name,
            "user": self._name,
            "turn": self._turn,
            "query": self.query,
            "edits": self._edits,
            "wants": wants,
            "previewed": self._previewed,
            "following": self._following,
        }
        reply: dict[str, Any] = orjson.loads(self._fetch(CALLBACK, call, patience))["response"][
            "reply"
        ]["data"]
        if reply["status"] in ("failed", "refused"):
            raise RuntimeError(f"{self._model}?{self.query} {self._edits}: {reply['status']}")
        self.query, self._edits = reply["query"], []
        self._previewed |= reply.get("previewed", False)
        if reply["status"] in ("preview", "ready"):
            self._following, self.pictured = True, self.pictured or time.monotonic()
        self._crowding = self._crowding if reply["status"] == "busy" else reply["rest"]
        self.refusals += reply["status"] == "busy"
        if reply["status"] == "busy" or (wants == "preview" and reply.get("rest")):
            reply["until"] = time.monotonic() + reply["rest"] * random.uniform(0.5, 1)
        return reply

    def edit(self, key: str, text: str) -> None:
        self._edits = [*(each for each in self._edits if each[0] != key), (key, text)]
        self._previewed, self.pictured = False, 0.0

    def settle(self, seconds: float = 300) -> bool:
        """Whether the sharp reply came in time. The next move does not wait for a late one."""
        end = time.monotonic() + seconds
        try:
            while (left := end - time.monotonic()) > 0:
                if (reply := self.ask("full", left))["status"] == "ready":
                    return True
                time.sleep(max(0.0, min(reply.get("until", 0.0), end) - time.monotonic()))
        except TimeoutError:
            self._link.close()
        return False

    def drag(self, key: str, positions: Sequence[str]) -> float:
        """Seconds from the first movement to the first picture."""
        start, first, asked = time.monotonic(), None, None
        self._following = False
        release = start + DRAG_STEP * len(positions)
        time.sleep(min(self._crowding * random.uniform(0.5, 1), release - start))
        while (now := time.monotonic()) < release or first is None:
            position = positions[min(int((now - start) / DRAG_STEP), len(positions) - 1)]
            if position != asked:
                self.edit(key, asked := position)
            elif first is not None:
                time.sleep(0.01)
                continue
            reply = self.ask("preview" if now < release else "full")
            if first is None and reply["status"] in ("preview", "ready"):
                first = time.monotonic() - start
            wake = reply.get("until", 0.0)
            wake = wake if reply["status"] == "busy" else min(wake, release)
            time.sleep(max(0.0, wake - time.monotonic()))
        if asked != positions[-1]:
            self.edit(key, positions[-1])
        return first
