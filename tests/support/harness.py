"""Starting servers and a browser, for the benchmarks and the tests. All listen on loopback."""

import http.client
import os
import platform
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import diskcache
import psutil
from playwright.sync_api import Browser, sync_playwright
from prometheus_client.parser import text_string_to_metric_families

from cache.disk import BytesDisk
from core.numerics.folders import kernel_folder
from run import ROOT, find_chromium

SERVE = [sys.executable, "app.py", "--port", "{port}"]
WORKER = [sys.executable, "-m", "harvestlab", "worker"]
QUIET = {"HARVESTLAB_PRESOLVE": "no", "HARVESTLAB_REQUEST_LOG": "no"}


def machine() -> str:
    system = f"{platform.system()} {platform.machine()}"
    return f"{system}, {os.cpu_count()} cores, Python {platform.python_version()}"


def empty_cache(folder: Path | str) -> dict[str, str]:
    """Settings for a server that has its kernels, and no results."""
    return {"HARVESTLAB_CACHE_DIR": str(folder), "HARVESTLAB_KERNEL_DIR": str(kernel_folder())}


def stored_keys(folder: Path) -> int:
    with diskcache.Cache(str(folder / "results"), disk=BytesDisk) as stored:
        return len(stored)


def free_port(port: int = 0) -> int:
    with socket.create_server(("127.0.0.1", port)) as probe:
        return int(probe.getsockname()[1])


def until(condition: Callable[[], object], seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.02)


def fetch(port: int, path: str, body: Any = None, **headers: str) -> tuple[int, Any, bytes]:
    """The status, headers and body."""
    with closing(http.client.HTTPConnection("127.0.0.1", port, 120)) as link:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        link.request("GET" if body is None else "POST", path, body, named)
        response = link.getresponse()
        return response.status, response.headers, response.read()


@dataclass(frozen=True)
class Server:
    port: int
    process: subprocess.Popen[bytes]

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def is_healthy(self) -> bool:
        if self.process.poll() is not None:
            raise RuntimeError(f"The server has stopped: {self.process.args!r}")
        with suppress(OSError):
            return fetch(self.port, "/healthz")[2] == b"OK"
        return False

    def metric(self, name: str, **labels: str) -> float:
        """The sum of the samples that have these labels."""
        families = text_string_to_metric_families(fetch(self.port, "/metrics")[2].decode())
        return sum(
            sample.value
            for family in families
            for sample in family.samples
            if sample.name == f"harvestlab_{name}" and labels.items() <= sample.labels.items()
        )

    def workers(self) -> list[psutil.Process]:
        return psutil.Process(self.process.pid).children()

    def megabytes(self) -> float:
        """Of all its processes, with the pages that they share counted once."""
        processes = [psutil.Process(self.process.pid), *self.workers()]
        return sum(process.memory_full_info().pss for process in processes) / 2**20


@contextmanager
def running(
    command: Sequence[str],
    settings: Mapping[str, str] | None = None,
    folder: Path = ROOT,
    log: IO[bytes] | None = None,
) -> Iterator[subprocess.Popen[bytes]]:
    environment = {**os.environ, **QUIET, **(settings or {})}
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        finally:
            process.kill()


@contextmanager
def server(
    command: Sequence[str] = SERVE,
    settings: Mapping[str, str] | None = None,
    folder: Path = ROOT,
    port: int = 0,
    log: IO[bytes] | None = None,
) -> Iterator[Server]:
    """Run `command`, in which `{port}` stands for a free port."""
    port = free_port(port)
    words = [word.replace("{port}", str(port)) for word in command]
    with running(words, settings, folder, log) as process:
        started = Server(port, process)
        until(started.is_healthy, 120)
        yield started


@contextmanager
def serving(*how: Any, **more: Any) -> Iterator[str]:
    """As `server`, but yields only the address."""
    with server(*how, **more) as started:
        yield started.address


@contextmanager
def redis_server(port: int, *more: str) -> Iterator[subprocess.Popen[bytes]]:
    def is_listening() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    options = ["--bind", "127.0.0.1", "--port", str(port), "--save", "", "--logfile", os.devnull]
    with running(["redis-server", *options, *more]) as process:
        until(is_listening)
        yield process


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium() or None, args=flags)
