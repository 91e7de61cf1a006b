"""Compresses each of the browser's libraries once. A class fetches 10 MB of them at one time."""

import threading
from typing import Any

from dash.fingerprint import check_fingerprint
from flask import Flask, Response
from flask_compress import Compress, DictCache


def keep_scripts_compressed(server: Flask) -> None:
    endpoint = next(name for name in server.view_functions if "_dash-component-suites" in name)
    plain: Any = server.view_functions[endpoint]
    # A compressor of their own: a cache on the server's would keep every user's replies too.
    scripts = Flask(__name__)
    scripts.config.update(
        COMPRESS_ALGORITHM="gzip",
        COMPRESS_CACHE_BACKEND=DictCache,  # bounded, as Dash refuses any unlisted path
        COMPRESS_CACHE_KEY=lambda request: check_fingerprint(request.path)[0],
    )
    compressor, lock = Compress(scripts), threading.Lock()

    def serve(package_name: str, fingerprinted_path: str) -> Response:
        with lock:  # or all who come before the first is done would compress it too
            response = plain(package_name, fingerprinted_path)
            if response.status_code == 200:
                response.add_etag()
            return compressor.after_request(response)

    server.view_functions[endpoint] = serve
    server.config["COMPRESS_LEVEL"] = 1  # for figures, which shrink little more at any level
