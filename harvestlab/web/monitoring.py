"""The metrics route, and a count and a log line for each request."""

import logging
import time

from flask import Flask, Response, g, request

from cache.metrics import metrics
from cache.settings import Settings

log = logging.getLogger("harvestlab.requests")
METHODS = ("GET", "POST", "HEAD", "OPTIONS")


def monitor(server: Flask, settings: Settings) -> None:
    def start() -> None:
        g.began = time.monotonic()

    server.before_request_funcs.setdefault(None, []).insert(0, start)

    @server.after_request
    def record(response: Response) -> Response:
        if request.path.endswith("/healthz") and response.status_code == 200:
            return response
        # The route's pattern, never the path: that may hold whatever a user typed.
        route, took = str(request.url_rule or "other"), time.monotonic() - g.began
        metrics().requests.labels(route, response.status_code).observe(took)
        if settings.request_log:
            method = request.method if request.method in METHODS else "other"
            log.info("%s %s %d %.0f ms", method, route, response.status_code, 1000 * took)
        return response

    @server.get(f"{settings.route_prefix}metrics")
    def exposition() -> Response:
        return Response(metrics().text(), content_type="text/plain; version=0.0.4; charset=utf-8")
