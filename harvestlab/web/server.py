"""Serves the dashboard: a process with many threads, as the kernels free the GIL."""

import json
import os
import shutil
import socket
import sys
import tempfile
from typing import Any

from cache.metrics import SHARED_FOLDER
from cache.settings import Settings
from core.errors import InputError
from core.fields import Number, quote
from harvestlab.web.application import create_app
from harvestlab.web.gunicorn_options import OPTIONS, THREADS

PORT = Number(name="--port", label="Port", low=1, high=65535, whole=True)


def serve(host: str, port: object, as_json: bool = False) -> None:
    number, settings = int(PORT.read(port)), Settings.from_environment()
    _check_address(host, number)
    server = create_app().server
    address = f"[{host}]:{number}" if ":" in host else f"{host}:{number}"
    url = f"http://{address}{settings.route_prefix}"
    greeting = json.dumps({"url": url}) if as_json else f"Harvest Lab is at {url} (Ctrl+C stops it)"
    if sys.platform == "win32":
        print(greeting, flush=True)
        run_waitress(server, address)
    else:
        _run_gunicorn(server, address, greeting, settings.web_workers)


def _check_address(host: str, port: int) -> None:
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server(address, family=family).close()
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        problem = f"Cannot listen on --host {quote(host)} --port {port}: {reason}. Choose another."
        raise InputError({"--port": problem}) from None


def run_waitress(server: Any, address: str) -> None:
    import waitress

    if presolver := server.extensions.get("presolver"):
        presolver.start()
    waitress.serve(
        server,
        listen=address,
        threads=THREADS,
        connection_limit=500,  # select() on Windows holds 512 sockets, and raises at one more
        channel_timeout=10,  # a browser keeps six open, so idle ones must soon make way
        cleanup_interval=2,
        clear_untrusted_proxy_headers=False,  # HARVESTLAB_PROXIES says which to trust
    )


def _run_gunicorn(server: Any, address: str, greeting: str, workers: int) -> None:
    from gunicorn.app.base import BaseApplication

    options = OPTIONS | {
        "bind": address,
        "workers": workers,
        "loglevel": "warning",
        "when_ready": lambda arbiter: print(greeting, flush=True),
    }
    if workers > 1 and not os.environ.get(SHARED_FOLDER):
        folder = os.environ[SHARED_FOLDER] = tempfile.mkdtemp(prefix="harvestlab-metrics-")
        options["on_exit"] = lambda arbiter: shutil.rmtree(folder, ignore_errors=True)

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return server

    Application().run()
