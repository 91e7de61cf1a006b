"""The shared password, and the limits on guessing it.

A class shares one address, so a limit by address alone would let one guesser keep it out. Each
client at an address has a small allowance. As a guesser can pose as many clients, the address has
a larger one, which spares those who have already given the password.
"""

import hashlib
import hmac
import ipaddress
import math
import secrets
import threading
import time
from collections.abc import Hashable

from cachetools import LRUCache
from flask import Response, after_this_request, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import TooManyRequests, Unauthorized

COOKIE = "harvestlab-client"  # tells like browsers apart, and admits nobody
MOST_REMEMBERED = 10_000


class _Allowance:
    """For each key, `at_once` guesses, and then one in each `interval` seconds."""

    def __init__(self, at_once: int, interval: float) -> None:
        self._interval, self._credit = interval, (at_once - 1) * interval
        self._repaid_at: LRUCache[Hashable, float] = LRUCache(MOST_REMEMBERED)

    def seconds_to_wait(self, key: Hashable) -> float:
        return self._repaid_at.get(key, -math.inf) - self._credit - time.monotonic()

    def spend(self, key: Hashable) -> None:
        now = time.monotonic()
        self._repaid_at[key] = max(self._repaid_at.get(key, now), now) + self._interval


class PasswordGate:
    def __init__(self, password: str, prefix: str) -> None:
        self._password, self._prefix = _digest(password), prefix
        self._clients, self._networks = _Allowance(5, 30), _Allowance(100, 5)
        self._last_wrong: LRUCache[Hashable, bytes] = LRUCache(MOST_REMEMBERED)
        self._admitted: LRUCache[Hashable, bool] = LRUCache(MOST_REMEMBERED)
        self._lock = threading.Lock()

    def check(self) -> None:
        """Refuses the request unless it has the password."""
        network = _network(request.remote_addr or "")
        name = request.cookies.get(COOKIE) or request.user_agent.string
        if (given := _given()) and self._is_right(given, (network, _digest(name)), network):
            return
        if COOKIE not in request.cookies:
            after_this_request(self._name_client)
        challenge = WWWAuthenticate("basic", {"realm": "Harvest Lab", "charset": "UTF-8"})
        words = "Harvest Lab needs its password here. Any user name will do. Reload to try again."
        raise Unauthorized(words, www_authenticate=challenge)

    def _is_right(self, given: str, client: Hashable, network: Hashable) -> bool:
        digest = _digest(given)
        with self._lock:
            limits = [(self._clients, client)]
            if client not in self._admitted:
                limits.append((self._networks, network))
            # The right password waits too, or a guesser would know it by the reply.
            if (wait := math.ceil(max(0, *(x.seconds_to_wait(key) for x, key in limits)))) > 0:
                words = f"There have been too many wrong passwords. Try again in {wait} s."
                raise TooManyRequests(words, retry_after=wait)
            if hmac.compare_digest(digest, self._password):
                self._admitted[client] = True
                return True
            if self._last_wrong.get(client) != digest:  # an open page repeats an outdated one
                self._last_wrong[client] = digest
                for allowance, key in limits:
                    allowance.spend(key)
            return False

    def _name_client(self, response: Response) -> Response:
        name = secrets.token_urlsafe(12)
        response.set_cookie(COOKIE, name, path=self._prefix, httponly=True, samesite="Lax")
        return response


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()


def _given() -> str | None:
    try:
        given = request.authorization
    except ValueError:  # a header that is not ASCII
        return None
    if given is None:
        return None
    return given.password if given.type == "basic" else given.token


def _network(text: str) -> Hashable:
    """An IPv4 address, or the /64 of an IPv6 one, as a single machine can have all of that."""
    if text.count(":") == 1 or text.startswith("["):  # some proxies add the port
        text = text.rpartition(":")[0].strip("[]")
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    if isinstance(address, ipaddress.IPv6Address):
        return address.ipv4_mapped or address.packed[:8]
    return address
