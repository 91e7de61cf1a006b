import gzip
import logging
import re
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from cache.pool import Pool
from cache.shared import shared_pool
from harvestlab.api import models as api
from harvestlab.web.logs import RedactingFormatter
from pages import site

CALL = "/_dash-update-component"
REQUEST = {"model": "seasonal", "tab": "t", "turn": 1, "query": ""}


def call(value=REQUEST, **changes):
    return {
        "output": "reply.data",
        "outputs": {"id": "reply", "property": "data"},
        "inputs": [{"id": "request", "property": "data", "value": value}],
        "changedPropIds": ["request.data"],
    } | changes


def routing(pathname, search=""):
    outputs = [("_pages_content", "children"), ("_pages_store", "data")]
    inputs = {"pathname": pathname, "search": search}
    return {
        "output": ".._pages_content.children..._pages_store.data..",
        "outputs": [{"id": id, "property": name} for id, name in outputs],
        "inputs": [{"id": "_pages_location", "property": n, "value": x} for n, x in inputs.items()],
    }


def test_every_response_has_the_headers(client):
    for path in ("/", "/healthz", "/api/v1/models", "/api/v1/none", "/assets/style.css"):
        headers = client.get(path).headers
        scripts = re.search("script-src ([^;]*)", headers["Content-Security-Policy"])[1]
        assert "unsafe" not in scripts
        assert headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    "body",
    [
        [],
        {},
        call(output="request.data"),
        call(inputs=[]),
        call(outputs=[]),
        call(outputs=[{"id": "reply", "property": "data"}]),
        call(state=[{"id": "a", "property": "b"}]),
        call(changedPropIds=["{"]),
        call(streamCancel={}),
        routing(5),
        routing("/seasonal", {"a": 1}),
        routing("/seasonal", "?" + "a" * 9000),
    ],
)
def test_a_call_that_no_page_makes_is_refused(client, body):
    assert client.post(CALL, json=body).status_code == 400


@pytest.mark.parametrize(
    "value",
    [None, 3, {"model": []}, REQUEST | {"model": "none"}, REQUEST | {"edits": [["price", 2]]}],
)
def test_a_request_that_no_page_makes_is_refused(client, value):
    reply = client.post(CALL, json=call(value)).json["response"]["reply"]["data"]
    assert reply == {"status": "refused"}


@pytest.mark.parametrize("path", ["/", "/compare", "/your-stock", "/seasonal", "/none"])
def test_no_address_breaks_a_page(client, path):
    for search in ("?model=a&model=b&view=1&view=2", "?=&self=1&page=2&query=3&%ff=%00"):
        assert client.post(CALL, json=routing(path, search)).status_code == 200


def test_large_and_packed_requests_are_refused(client):
    for path in (CALL, "/api/v1/fit", "/your-stock/read"):
        response = client.post(path, data=b" " * 25 * 2**20)
        assert (response.status_code, " MB" in response.text) == (413, True)
    packed = client.post(CALL, data=gzip.compress(b"{}"), headers={"Content-Encoding": "gzip"})
    assert packed.status_code == 415


def test_scripts_come_compressed_and_can_be_kept(client):
    path = re.search(r'src="(/_dash-component-suites/[^"]+)"', client.get("/").text)[1]
    packed = client.get(path, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == client.get(path).data
    again = {"Accept-Encoding": "gzip", "If-None-Match": packed.headers["ETag"]}
    assert client.get(path, headers=again).status_code == 304
    assert client.get("/_dash-component-suites/dash/none.js", headers=again).status_code == 404


def test_a_class_that_arrives_together_has_each_script_compressed_once(client, monkeypatch):
    paths = re.findall(r'src="(/_dash-component-suites/[^"]+)"', client.get("/").text)[-2:]
    sizes, compress = [], gzip.compress

    def counted(data, level):
        sizes.append(len(data))
        time.sleep(0.1)
        return compress(data, level)

    def fetch(path):
        packed = client.application.test_client().get(path, headers={"Accept-Encoding": "gzip"})
        return gzip.decompress(packed.data)

    monkeypatch.setattr("flask_compress.compat.compression.gzip.compress", counted)
    with ThreadPoolExecutor(12) as threads:
        assert list(threads.map(fetch, paths * 6)) == [client.get(path).data for path in paths] * 6
    assert len(sizes) == 2


def test_a_fault_shows_no_traceback_and_the_log_holds_no_user_data(
    client, monkeypatch, caplog, capsys
):
    def fail(*given):
        raise ValueError(given)

    monkeypatch.setattr(api, "models", fail)
    monkeypatch.setattr("pages.site.reply_to", fail)
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(RedactingFormatter())
    for response in (
        client.get("/api/v1/models/Brosme?stock_name=Brosme"),
        client.post(CALL, json=call(REQUEST | {"query": "stock_name=Brosme"})),
    ):
        assert response.status_code == 500
        assert not re.search("Traceback|ValueError|Brosme", response.text)
    client.get("/Brosme")
    assert "GET /api/v1/models/<model> 500" in caplog.text
    assert "ValueError" in caplog.text
    written = caplog.text + client.get("/metrics").text + "".join(capsys.readouterr())
    assert "Brosme" not in written


def test_in_a_crowd_the_coarse_picture_comes_first_and_drags_rest(monkeypatch):
    monkeypatch.setattr(Pool, "is_crowded", True)
    request = REQUEST | {"query": "price=1.3579"}
    while (reply := site.reply(request, shared_pool()))["status"] == "working":
        pass
    assert (reply["status"], reply["rest"] > 0) == ("preview", True)
    while (reply := site.reply(request | {"previewed": True}, shared_pool()))[
        "status"
    ] == "working":
        pass
    assert reply["status"] == "ready"
