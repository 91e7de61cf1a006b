"""Starting a dashboard and a browser, for the benchmarks and the browser tests."""

import http.client
import os
import platform
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from run import ROOT, find_chromium

SERVE = [sys.executable, "app.py", "--port", "{port}"]


def machine() -> str:
    system = f"{platform.system()} {platform.machine()}"
    return f"{system}, {os.cpu_count()} cores, Python {platform.python_version()}"


def _is_healthy(port: int) -> bool:
    with suppress(OSError), closing(http.client.HTTPConnection("127.0.0.1", port, 5)) as link:
        link.request("GET", "/healthz")
        return link.getresponse().read() == b"OK"
    return False


@contextmanager
def serving(
    command: Sequence[str] = SERVE,
    settings: Mapping[str, str] | None = None,
    folder: Path = ROOT,
    port: int = 0,
) -> Iterator[str]:
    """Run `command`, in which `{port}` stands for a free port, and yield its address."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    words = [word.format(port=port) for word in command]
    server = subprocess.Popen(words, cwd=folder, env={**os.environ, **(settings or {})})
    try:
        deadline = time.monotonic() + 300
        while not _is_healthy(port):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start: {' '.join(words)}")
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(60)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium() or None, args=flags)
