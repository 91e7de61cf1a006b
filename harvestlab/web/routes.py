"""The HTTP API. Each route gives what the command of the same name prints with `--json`."""

import json
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from flask import Blueprint, Response, abort, current_app, request

from cache.pool import Client
from cache.settings import Settings
from cache.shared import shared_pool
from cache.sources import Visit
from cache.upload_slots import upload_slot
from core.assessment.settings import AssessSettings
from core.compare.family import comparison_named
from core.errors import InputError
from core.fields import quote
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.models.catalog import family_named
from core.parameters import Params
from core.reading.request import Upload
from core.tables import csv_text, rows_of
from harvestlab.api import models as api
from harvestlab.api.advising import AdviseOptions, advised
from harvestlab.api.assessing import assessed
from harvestlab.api.fitting import fitted
from harvestlab.api.result import Result, table_of
from harvestlab.api.stock import from_files, own_options
from harvestlab.web.openapi import description

routes = Blueprint("api", __name__)
MOST_SETTINGS, LARGEST_JSON = 200, 2**16
LONGEST_HEADER = 2000  # a proxy may allow 4 kB for all of them


def _settings() -> Settings:
    settings: Settings = current_app.config["HARVESTLAB"]
    return settings


def _json(value: object) -> Response:
    return Response(json.dumps(value, allow_nan=False), mimetype="application/json")


def _body() -> list[tuple[str, Any]]:
    if request.form or request.files:
        return list(request.form.items(multi=True))
    request.max_content_length = LARGEST_JSON + 1
    try:
        if (request.content_length or 0) > LARGEST_JSON:
            raise ValueError
        body = json.loads(request.get_data() or "{}")
        return list(body.items())
    except (ValueError, RecursionError, AttributeError):
        problem = 'The body must be a JSON object of at most 64 kB, like {"discount": 0.04}.'
        raise InputError({"body": problem}) from None


def _given() -> dict[str, Any]:
    """The settings in the address and in the body, together."""
    pairs, given = [*request.args.items(multi=True), *_body()], {}
    if len(pairs) > MOST_SETTINGS:
        raise InputError({"settings": f"A request may hold at most {MOST_SETTINGS} settings."})
    for name, value in pairs:
        if name in given:
            raise InputError({name: f"{quote(name)} is given twice. Keep one."})
        given[name] = value
    return given


@contextmanager
def _named() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        abort(404, str(error))


@contextmanager
def _source() -> Iterator[Source]:
    """A job that is not done in time lives on for a few seconds, for the retry to take it up."""
    client, pool = Client(uuid.uuid4().hex, user=f"api {request.remote_addr}"), shared_pool()
    with pool.waiting_room(client), Visit(pool, client, _settings().api_wait) as source:
        yield source
    pool.release(client)


def _answer(find: Callable[[Source], Result], table: object) -> Response:
    """The result as JSON, or one of its tables as CSV."""
    with _source() as source:
        result = find(source)
        if table is None:
            return _json(result)
        rows = rows_of(table_of(result, table, source))
    warnings = list(result.warnings)
    while len(header := json.dumps(warnings)) > LONGEST_HEADER:
        warnings[-2:] = ["There are more: ask for the result without `table`."]
    return Response(csv_text(rows), mimetype="text/csv", headers={"Harvestlab-Warnings": header})


@routes.get("/models")
@routes.get("/models/<model>")
def models(model: str | None = None) -> Response:
    with _named():
        return _json(api.models(model))


@routes.route("/solve/<model>", methods=["GET", "POST"], defaults={"find": api.solved})
@routes.route("/compare/<model>", methods=["GET", "POST"], defaults={"find": api.compared})
def of_model(model: str, find: Callable[..., Result]) -> Response:
    with _named():
        (family_named if find is api.solved else comparison_named)(model)
    table = (given := _given()).pop("table", None)
    return _answer(partial(find, model, given), table)


@routes.post("/advise", defaults={"find": advised, "takes": AdviseOptions})
@routes.post("/assess", defaults={"find": assessed, "takes": AssessSettings})
@routes.post("/fit", defaults={"find": fitted, "takes": FitSettings})
@routes.post("/solve", defaults={"find": api.solved_stock})
@routes.post("/compare", defaults={"find": api.compared_stock})
def of_stock(find: Callable[..., Result], takes: type[Params] | None = None) -> Response:
    files = [Upload(f.filename or name, f.read()) for name, f in request.files.items(multi=True)]
    if not files:
        problem = "Send the stock's files as a multipart form: curl -F files=@catches.csv"
        raise InputError({"files": problem})
    table = (given := _given()).pop("table", None)
    with upload_slot():
        stock, settings = from_files(files, own_options(takes, given) if takes else given)
    return _answer(partial(find, stock, settings), table)


@routes.get("/", strict_slashes=False)
@routes.get("/openapi.json")
def openapi() -> Response:
    return _json(description(_settings()))


@routes.route("/<path:rest>", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
def unknown(rest: str) -> Response:
    known = "GET models, GET or POST solve/MODEL and compare/MODEL, POST fit, assess, "
    known += "advise, solve and compare with files, and GET openapi.json"
    abort(404, f"There is no route {request.method} {quote(rest)}. The routes are: {known}.")
