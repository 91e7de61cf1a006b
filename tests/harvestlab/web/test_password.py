"""Guesses at the password, on a clock that moves only when it is told to."""

import itertools
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from flask import Flask

from cache.settings import Settings
from harvestlab.web import password
from harvestlab.web.errors import explain_errors
from harvestlab.web.guards import guard

RIGHT = "torsk og lodde"
NUMBERS = itertools.count()


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=1000.0, monotonic=lambda: clock.now)  # and it cannot sleep
    monkeypatch.setattr(password, "time", clock)
    return clock


@pytest.fixture
def server(clock):
    server = Flask(__name__)
    server.get("/")(lambda: "the page")
    settings = Settings(HARVESTLAB_PASSWORD=RIGHT, HARVESTLAB_PROXIES=1)
    guard(SimpleNamespace(server=server, csp_hashes=list), settings)
    explain_errors(server)
    return server


def program(server, name="curl", address="192.0.2.1", keeps_cookies=False):
    """A function that sends a password. The addresses are only words in a header."""
    client = server.test_client(use_cookies=keeps_cookies)
    headers = {"User-Agent": name, "X-Forwarded-For": address}
    return lambda word: client.get("/", auth=word and ("", word), headers=headers)


def browser(server):
    send = program(server, "Chrome", keeps_cookies=True)
    assert send(None).status_code == 401
    return send


def guesses_heard(senders):
    return sum(send(f"guess {next(NUMBERS)}").status_code == 401 for send in senders)


def test_a_guesser_must_wait_and_meanwhile_cannot_tell_right_from_wrong(server, clock):
    send = program(server)
    assert guesses_heard([send] * 20) == 5
    wrong, right = send("another"), send(RIGHT)
    assert (right.status_code, right.headers["Retry-After"]) == (429, "30")
    assert (wrong.headers, wrong.text) == (right.headers, right.text)
    assert "30 s" in right.text
    clock.now += 30
    assert send(RIGHT).text == "the page"
    assert guesses_heard([send] * 20) == 1
    clock.now += 10**6
    assert guesses_heard([send] * 20) == 5


def test_guesses_that_come_together_are_all_counted(server):
    with ThreadPoolExecutor(8) as threads:
        replies = list(threads.map(program(server), map(str, range(40))))
    assert sum(reply.status_code == 401 for reply in replies) == 5


def test_no_password_and_an_outdated_one_sent_again_are_not_guesses(server):
    send = browser(server)
    assert {send(word).status_code for word in [None, "last year's"] * 10} == {401}
    assert send(RIGHT).status_code == 200


@pytest.mark.parametrize("guesser", [program, browser])
def test_a_guesser_does_not_keep_out_the_class_at_the_same_address(server, clock, guesser):
    guess = guesser(server)
    for _ in range(3):
        guesses_heard([guess] * 120)
        student = browser(server)
        assert [student(word).status_code for word in ("a slip", RIGHT)] == [401, 200]
        assert program(server, "R")(RIGHT).status_code == 200
        clock.now += 30


@pytest.mark.parametrize(
    "address",
    ["192.0.2.1:5{}", "::ffff:192.0.2.1", "2001:db8::{:x}", "[2001:db8::1]:5{}", "unknown"],
)
def test_changing_names_meets_the_address_s_limit_which_spares_those_already_in(
    server, clock, address
):
    student = program(server, "Chrome", address.format(0), keeps_cookies=True)
    assert [student(word).status_code for word in (None, RIGHT)] == [401, 200]
    assert guesses_heard(program(server, str(n), address.format(n)) for n in range(120)) == 100
    assert student(RIGHT).status_code == 200
    for elsewhere in ("192.0.2.2", "::ffff:192.0.2.2", "2001:db8:0:1::1"):
        assert program(server, address=elsewhere)(RIGHT).status_code == 200
    newcomer = program(server, "R", address.format(0))
    assert newcomer(RIGHT).headers["Retry-After"] == "5"
    clock.now += 5
    assert newcomer(RIGHT).status_code == 200


def test_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(password, "MOST_REMEMBERED", 10)
    gate = password.PasswordGate(RIGHT, "/")
    for number in range(50):
        assert not gate._is_right("wrong", client=number, network=number)
        assert gate._is_right(RIGHT, client=number, network=number)
    tables = gate._clients._repaid_at, gate._networks._repaid_at, gate._last_wrong, gate._admitted
    assert list(map(len, tables)) == [10] * 4
