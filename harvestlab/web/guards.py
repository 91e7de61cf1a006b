"""What a request must pass before any route sees it, and the headers on every response."""

from typing import Any

from dash import Dash
from flask import Response, abort, redirect, request
from pydantic import BaseModel, Field, ValidationError
from werkzeug.middleware.proxy_fix import ProxyFix

from cache.settings import Settings
from harvestlab.web.password import PasswordGate

LONGEST_ADDRESS = 8190
POLICY = (
    "default-src 'self'; script-src 'self' {}; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; form-action 'self'; "
    "frame-ancestors 'self'"
)
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
    "Referrer-Policy": "no-referrer",  # an address holds a scenario
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


class _Property(BaseModel):
    id: str
    property: str
    value: Any = None


class _Call(BaseModel):
    output: str
    outputs: _Property | list[_Property]
    inputs: list[_Property]
    state: list[_Property] = Field(default=[], max_length=0)
    changed: list[str] = Field(default=[], alias="changedPropIds", max_length=10)


def _is_proper_call(app: Dash, body: Any) -> bool:
    """Dash trusts a call's shape, and would fail on a wrong one as if the fault were ours."""
    try:
        call = _Call.model_validate(body)
    except ValidationError:
        return False
    declared = app.callback_map.get(call.output, {})
    outputs = [f"{each.id}.{each.property}" for each in _listed(call.outputs)]
    inputs = [each.model_dump(exclude={"value"}) for each in call.inputs]
    address = [each.value or "" for each in call.inputs if each.property != "data"]
    return (
        "callback" in declared
        and inputs == declared["inputs"]
        and outputs == list(map(str, _listed(declared["output"])))
        and isinstance(call.outputs, list) == isinstance(declared["output"], list)
        and set(call.changed) <= {f"{each.id}.{each.property}" for each in call.inputs}
        and all(isinstance(part, str) and len(part) <= LONGEST_ADDRESS for part in address)
        and not any(name.startswith("stream") for name in body)
    )


def _listed(item: Any) -> list[Any]:
    return item if isinstance(item, list) else [item]


def guard(app: Dash, settings: Settings) -> None:
    server, root = app.server, settings.route_prefix
    # Dash finishes its set-up, inline scripts included, at the first request and with no lock.
    with server.test_request_context(root):
        server.preprocess_request()
    policy = POLICY.format(" ".join(app.csp_hashes()))
    server.config["MAX_CONTENT_LENGTH"] = settings.request_mb * 2**20
    if settings.proxies:
        server.wsgi_app = ProxyFix(server.wsgi_app, x_for=settings.proxies, x_proto=0)
    gate = PasswordGate(settings.password, settings.prefix)

    def admit() -> Any:
        if request.path in ("/healthz", f"{root}healthz"):
            return Response("OK", mimetype="text/plain")
        if settings.password:
            gate.check()
        if request.path in ("/", root[:-1]) and root != "/":
            return redirect(root)
        if (request.content_length or 0) > server.config["MAX_CONTENT_LENGTH"]:
            abort(413)
        if request.content_encoding:  # unpacked, it could be of any size
            abort(415, "Send the request without Content-Encoding.")
        is_call = request.path == f"{root}_dash-update-component" and request.method == "POST"
        if is_call and not _is_proper_call(app, _json_body()):
            abort(400, "The server did not understand this page. Reload it.")
        return None

    server.before_request_funcs.setdefault(None, []).insert(0, admit)  # before Dash's own

    @server.after_request
    def protect(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers.update(HEADERS)
        if request.method == "POST":
            response.cache_control.no_store = True
        return response


def _json_body() -> Any:
    try:
        return request.get_json(silent=True)
    except RecursionError:
        return None
