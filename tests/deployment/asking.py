"""Solves through a server's API, beside what Python gives with no cache at all."""

import json
import sys
from functools import cache
from urllib.parse import parse_qsl

import pytest

from core.jobs import Work
from core.models.catalog import FAMILIES
from tests.support.harness import fetch

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="It uses signals.")
# A deterministic solve, a random one and a searched path.
SCENARIOS = ["seasonal?discount=0.041", "biomass?volatility=0.21&seed=3", "salmon?discount=0.061"]


def numbers(record):
    return record["summary"], record["accuracy"]["errors"]


def served(server, scenario):
    status, _, body = fetch(server.port, f"/api/v1/solve/{scenario}")
    assert status == 200, body
    return numbers(json.loads(body))


@cache
def right(scenario):
    name, _, query = scenario.partition("?")
    family = FAMILIES[name]
    params = family.scenario(dict(parse_qsl(query)))
    return numbers(family.record(params, family.report(params, Work.remembering())))


def is_right(server, *scenarios):
    """To the last bit."""
    return [served(server, each) for each in scenarios] == list(map(right, scenarios))


def ask_page(server, query, turn=1, wants="full", model="seasonal"):
    value = {"model": model, "tab": "tab", "turn": turn, "query": query, "wants": wants}
    call = {
        "output": "reply.data",
        "outputs": {"id": "reply", "property": "data"},
        "inputs": [{"id": "request", "property": "data", "value": value}],
    }
    body = json.dumps(call).encode()
    answer = fetch(server.port, "/_dash-update-component", body, Content_Type="application/json")
    return json.loads(answer[2])["response"]["reply"]["data"]
