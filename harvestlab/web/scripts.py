"""Compresses each of the browser's libraries once. A class fetches 10 MB of them at one time."""

import gzip
import hashlib
import threading
from functools import cache
from typing import Any

from dash.fingerprint import check_fingerprint
from flask import Flask, Response, request

YEAR = 365 * 24 * 3600


def keep_scripts_compressed(server: Flask) -> None:
    endpoint = next(name for name in server.view_functions if "_dash-component-suites" in name)
    plain: Any = server.view_functions[endpoint]
    lock = threading.Lock()

    @cache  # bounded, as Dash raises on any path that it has not listed
    def packed(package: str, path: str) -> tuple[bytes, str | None, str]:
        response = plain(package, path)
        if response.status_code != 200:  # the browser's copy is good, so there is nothing to keep
            raise LookupError
        data = gzip.compress(response.get_data(), 6, mtime=0)
        return data, response.mimetype, hashlib.sha256(data).hexdigest()[:32]

    def serve(package_name: str, fingerprinted_path: str) -> Any:
        if not request.accept_encodings["gzip"]:
            return plain(package_name, fingerprinted_path)
        path, is_versioned = check_fingerprint(fingerprinted_path)
        try:
            with lock:
                data, mimetype, tag = packed(package_name, path)
        except LookupError:
            return plain(package_name, fingerprinted_path)
        response = Response(data, mimetype=mimetype, headers={"Content-Encoding": "gzip"})
        response.cache_control.max_age = YEAR if is_versioned else 0
        response.set_etag(tag)
        return response.make_conditional(request)

    server.view_functions[endpoint] = serve
    server.config["COMPRESS_LEVEL"] = 1  # for figures, which shrink little more at any level
