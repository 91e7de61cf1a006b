"""Behind a real nginx, set up as the manual says, under a prefix and with the password on."""

import base64
import re
from contextlib import contextmanager, suppress

import pytest
from playwright.sync_api import expect

from run import ROOT
from tests.support.harness import fetch, free_port, running, server, until

PASSWORD = "torsk og lodde på sjø"
CONFIG = """
daemon off; master_process off; pid {0}/pid; error_log stderr; events {{}}
http {{
    access_log off; client_body_temp_path {0}; proxy_temp_path {0};
    fastcgi_temp_path {0}; uwsgi_temp_path {0}; scgi_temp_path {0};
    server {{ listen 127.0.0.1:{1}; {2} }}
}}
"""


@contextmanager
def proxied(nginx, folder, strips):
    settings = {
        "PREFIX": "/lab/",
        "PROXY_STRIPS_PREFIX": strips,
        "PROXIES": "1",
        "PASSWORD": PASSWORD,
    }
    manual = (ROOT / "docs/reference/deployment.md").read_text(encoding="utf-8")
    location, port = re.search("```nginx\n(.*?)```", manual, re.S)[1], free_port()

    def is_up():
        with suppress(OSError):
            return fetch(port, "/lab/healthz")[2] == b"OK"

    with server(settings={f"HARVESTLAB_{name}": x for name, x in settings.items()}) as behind:
        target = behind.address + "/" * (strips == "yes")
        location = location.replace("http://127.0.0.1:8050", target)
        (folder / "nginx.conf").write_text(CONFIG.format(folder, port, location))
        with running([nginx, "-e", "stderr", "-c", str(folder / "nginx.conf")]):
            until(is_up)
            yield port


def assert_locked(port):
    from app import server as flask_app

    paths = {re.sub("<[^>]+>", "seasonal", rule.rule) for rule in flask_app.url_map.iter_rules()}
    paths |= {"/assets/protocol.js", "/healthz/../metrics", "/api/v1/solve/healthz", "/x/healthz"}
    wrong = base64.b64encode(f"a:{PASSWORD}x".encode()).decode()
    for path in paths:
        for headers in ({}, {"Authorization": f"Basic {wrong}"}, {"Authorization": "Basic é"}):
            for body in (None, b"{}"):
                status, _, text = fetch(port, f"/lab{path}", body, **headers)
                assert (status, b"needs its password" in text, len(text) < 200) == (401, True, True)


@pytest.mark.parametrize("strips", [pytest.param("no", marks=pytest.mark.thorough), "yes"])
def test_the_dashboard_works_and_gives_nothing_without_the_password(
    program, tmp_path, visit, strips
):
    with proxied(program("nginx"), tmp_path, strips) as port:
        assert_locked(port)
        address = f"http://127.0.0.1:{port}/lab"
        board = visit("", address, False, http_credentials={"username": "", "password": PASSWORD})
        board.page.get_by_role("main").get_by_role("link", name="Seasonal fishery").first.click()
        assert board.wait().cards["value"] == "35.8 billion NOK"
        board.type("discount", "4")
        assert board.page.url.startswith(f"{address}/seasonal?")
        assert board.page.url in board.download("JSON").decode()
        board.page.get_by_role("banner").get_by_role("link", name="Your stock").click()
        board.page.get_by_role("button", name="example").click()
        expect(board.page).to_have_url(re.compile("model=series"))
        expect(board.wait().page.get_by_role("button", name="Show the assessment")).to_be_visible()
        described = board.page.request.get(f"{address}/api/v1/openapi.json").json()
        assert described["servers"] == [{"url": "/lab/api/v1"}]


def test_a_prefix_that_is_passed_on_is_locked_and_serves_its_scripts(program, tmp_path):
    key = "Basic " + base64.b64encode(f":{PASSWORD}".encode()).decode()
    with proxied(program("nginx"), tmp_path, "no") as port:
        assert_locked(port)
        page = fetch(port, "/lab/seasonal", Authorization=key)[2].decode()
        scripts = re.findall('<script src="([^"]+)', page)
        assert any(path.startswith("/lab/assets/protocol.js") for path in scripts)
        for path in scripts:
            assert "javascript" in fetch(port, path, Authorization=key)[1]["Content-Type"]
