"""Every refusal and fault as a short message: JSON for programs, text for people."""

import logging

from dash.exceptions import DependencyException
from flask import Flask, Response, current_app, jsonify, request
from werkzeug.exceptions import HTTPException, NotFound

from cache.pool import RETRY_AFTER, Busy, Pending
from core.errors import InputError

log = logging.getLogger(__name__)


def _message(status: int, words: str, problems: dict[str, str] | None = None) -> Response:
    if "/api/" in request.path or request.method == "POST":
        response = jsonify(error={"status": status, "message": words, "problems": problems or {}})
    else:
        response = Response(words, mimetype="text/plain")
    response.status_code = status
    return response


def _refused(error: HTTPException) -> Response:
    words = str(error.description)
    if error.code == 413:
        words = f"A request may be at most {current_app.config['MAX_CONTENT_LENGTH'] >> 20} MB."
    response = _message(error.code or 500, words)
    response.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return response


def _not_yet(pending: Pending) -> Response:
    if isinstance(pending, Busy):
        response = _message(429, "The server is busy. Nothing was changed; try again in a moment.")
    else:
        words = f"Still solving ({pending.fraction:.0%}). Send the same request again to go on."
        response = _message(503, words)
    response.headers["Retry-After"] = str(RETRY_AFTER)
    return response


def _failed(error: Exception) -> Response:
    log.error("A request failed.", exc_info=error)
    return _message(500, "The server failed at this request. Its log says where.")


def pass_on(error: Exception) -> None:
    """For a callback's fault. With no handler Dash prints its message, which may quote a user."""
    raise error


def explain_errors(server: Flask) -> None:
    handle = server.register_error_handler
    handle(InputError, lambda error: _message(400, str(error), error.problems))
    handle(Pending, _not_yet)
    handle(HTTPException, _refused)
    handle(DependencyException, lambda error: _refused(NotFound("There is no such script.")))
    handle(Exception, _failed)
