"""What Windows and other processors do differently, played by stand-ins."""

import re
import socket
import sys
from contextlib import ExitStack
from unittest.mock import Mock

import pytest

import run
from tests.deployment.asking import linux_only
from tests.support.harness import fetch, server, until

TYPES = {
    "js": "text/javascript",
    "css": "text/css",
    "svg": "image/svg+xml",
    "map": "application/json",
}
# A registry that calls every file plain text, and a select() that holds 512 sockets.
AS_ON_WINDOWS = """
import mimetypes, select
mimetypes.init()
for ending in list(mimetypes.types_map):
    mimetypes.add_type("text/plain", ending)

def limited(*arguments, select=select.select):
    if max(map(len, arguments[:3])) > 512:
        raise ValueError("too many file descriptors in select()")
    return select(*arguments)

select.select = limited
import app
from harvestlab.web.server import run_waitress
run_waitress(app.server, "127.0.0.1:{port}")
"""


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    path = tmp_path_factory.mktemp("windows") / "log"
    with path.open("wb") as log, server([sys.executable, "-c", AS_ON_WINDOWS], log=log) as started:
        yield started, path


@pytest.mark.xdist_group("windows")
def test_files_have_their_types_whatever_the_registry_says(windows):
    port = windows[0].port
    libraries = re.findall('src="(/_dash-component-suites/[^"]+)', fetch(port, "/")[2].decode())
    assets = [f"/assets/{path.name}" for path in (run.ROOT / "assets").glob("*.*")]
    for path in (libraries[0], *assets):
        assert fetch(port, path)[1].get_content_type() == TYPES[path.rpartition(".")[2]], path


@linux_only
@pytest.mark.xdist_group("windows")
def test_more_connections_than_select_holds_wait_their_turn(windows):
    started, log = windows
    with ExitStack() as stack:
        for _ in range(600):  # a hundred browsers
            stack.enter_context(socket.create_connection(("127.0.0.1", started.port), 30))
        until(lambda: re.search("connection limit|too many", log.read_text()))
    assert started.is_healthy()


@linux_only
@pytest.mark.thorough
@pytest.mark.xdist_group("windows")
def test_idle_connections_soon_make_way_for_a_newcomer(windows):
    port = windows[0].port
    with ExitStack() as stack:
        for _ in range(601):
            last = stack.enter_context(socket.create_connection(("127.0.0.1", port), 30))
        last.sendall(b"GET /healthz HTTP/1.0\r\n\r\n")
        assert b"200 OK" in last.recv(100)


@pytest.fixture
def install_on(monkeypatch, tmp_path):
    """Gives the words with which `run.py install` stops, and its commands, all of which fail."""

    def install(system, processor):
        start = Mock(return_value=Mock(returncode=1))
        monkeypatch.setattr(run, "VENV", tmp_path)
        monkeypatch.setattr(run, "venv", Mock())
        monkeypatch.setattr(run, "subprocess", Mock(run=start))
        monkeypatch.setattr("platform.system", lambda: system)
        monkeypatch.setattr("platform.machine", lambda: processor)
        with pytest.raises(SystemExit) as stop:
            run._install("requirements.txt")
        return str(stop.value), [call.args[0] for call in start.call_args_list]

    return install


def test_an_intel_mac_is_told_at_once_what_is_wrong_and_what_to_do(install_on):
    words, commands = install_on("Darwin", "x86_64")
    assert commands == []
    assert all(part in words for part in ("Intel", "numba", "docker compose up", "Apple silicon"))


@pytest.mark.parametrize("machine", [("Darwin", "arm64"), ("Linux", "x86_64"), ("Windows", "x86")])
def test_elsewhere_pip_decides_and_never_tries_to_build_the_compiler(install_on, machine):
    words, (command,) = install_on(*machine)
    assert "--only-binary=numba,llvmlite" in command
    assert all(part in words for part in (*machine, "numba", "docker compose up"))
