"""Serves the dashboard: one process with many threads, as the kernels free the GIL."""

import json
import socket
import sys
from typing import Any

from core.errors import InputError
from core.fields import Number, quote

THREADS = 128  # a request waits for its solve, and must not keep a cached one waiting
PORT = Number(name="--port", label="Port", low=1, high=65535, whole=True)


def serve(host: str, port: object, as_json: bool = False) -> None:
    number = int(PORT.read(port))
    _check_address(host, number)
    print("Starting. The first start compiles the solvers, which takes a while.", file=sys.stderr)
    from app import server

    address = f"[{host}]:{number}" if ":" in host else f"{host}:{number}"
    url = f"http://{address}/"
    greeting = json.dumps({"url": url}) if as_json else f"Harvest Lab is at {url} (Ctrl+C stops it)"
    if sys.platform == "win32":
        import waitress

        print(greeting, flush=True)
        waitress.serve(server, listen=address, threads=THREADS, connection_limit=1000)
    else:
        _run_gunicorn(server, address, greeting)


def _check_address(host: str, port: int) -> None:
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server(address, family=family).close()
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        problem = f"Cannot listen on --host {quote(host)} --port {port}: {reason}. Choose another."
        raise InputError({"--port": problem}) from None


def _run_gunicorn(server: Any, address: str, greeting: str) -> None:
    from gunicorn.app.base import BaseApplication

    settings = {
        "bind": address,
        "workers": 1,
        "threads": THREADS,
        "limit_request_line": 8190,
        "control_socket_disable": True,
        "loglevel": "warning",
        "graceful_timeout": 5,
        "when_ready": lambda arbiter: print(greeting, flush=True),
    }

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return server

    Application().run()
