"""The requests that bring a stock in or correct it. Each returns JSON, and nothing is kept."""

from pathlib import PurePath
from typing import Any

from flask import Blueprint, Response, abort, request
from pydantic import ValidationError
from werkzeug.exceptions import RequestEntityTooLarge

from cache.upload_slots import upload_slot
from core.data.records import AtAge, Series
from core.errors import InputError
from core.origins import STOCK_NAME
from core.reading.limits import MOST_BYTES
from core.reading.read import read
from core.reading.request import Answers, Question, Upload
from core.stocks.corrections import Correction, corrected
from core.stocks.example import TEMPLATES, simulated_example
from core.stocks.saved import Saved, looks_saved, open_saved, refusal
from pages.stock.storage import KEPT, PATH, kept, validated

routes = Blueprint("stock", __name__)
Json = dict[str, Any]


@routes.before_request
def _limit() -> None:
    most = MOST_BYTES + 2**16  # and the form's own headers
    request.max_content_length = min(most, request.max_content_length or most)


@routes.errorhandler(RequestEntityTooLarge)
def _too_large(error: Exception) -> tuple[Json, int]:
    limit = min(MOST_BYTES, request.max_content_length or MOST_BYTES)
    problem = f"The limit is {limit >> 20} MB. Keep only the stock's own rows."
    return {"problem": f"{problem} Nothing was changed."}, 413


# A refusal is an ordinary answer: as an HTTP error, it would be logged as the page's fault.
@routes.errorhandler(InputError)
def _refused(error: InputError) -> Json:
    if isinstance(error, Question):
        return {"problem": error.text, "options": [list(option) for option in error.options]}
    return {"problem": str(error)}


@routes.errorhandler(ValidationError)
def _malformed(error: ValidationError) -> tuple[Json, int]:
    return {"problem": "The server did not understand this page. Reload it."}, 400


def _new(data: Series | AtAge, file: str = "") -> Json:
    name = data.name or PurePath(file).stem.removesuffix("pasted")
    if isinstance(data, Series) and name in {PurePath(c.file).stem for c in data.columns}:
        name = next((PurePath(c.file).stem for c in data.columns if c.role == "catch"), name)
    name = "".join(letter for letter in name if letter.isprintable())[: STOCK_NAME.longest]
    return {"saved": Saved(data=data, settings={"stock_name": name}).to_json()}


@routes.post(f"/{PATH}/read")
def _read() -> Json:
    files = [Upload(file.filename or "", file.read()) for file in request.files.getlist("files")]
    for file in files:
        if looks_saved(file.name, file.data):
            if len(files) > 1:
                raise refusal(file.name, "is a saved stock, so open it on its own.")
            return {"saved": validated(file.name, open_saved(file.name, file.data)).to_json()}
    with upload_slot():
        data = read(files, Answers.model_validate_json(request.form.get("answers", "{}")))
    return _new(data, files[0].name if len(files) == 1 else "")


@routes.post(f"/{PATH}/example")
def _example() -> Json:
    return _new(simulated_example())


@routes.post(f"/{PATH}/estimates")
def _estimates() -> Json:
    return {"saved": Saved().to_json()}


@routes.post(f"/{PATH}/correct")
def _correct() -> Json:
    message = request.get_json(silent=True)
    message = message if isinstance(message, dict) else {}
    fix, data = (
        Correction.model_validate(message.get("correction")),
        kept(message.get("saved")).data,
    )
    if data is None:
        raise refusal(KEPT, "has no table.")
    return {"data": corrected(data, fix).model_dump(mode="json")}


@routes.get(f"/{PATH}/templates/<name>")
def _template(name: str) -> Response:
    if name not in TEMPLATES:
        abort(404)
    headers = {"Content-Disposition": f"attachment; filename={name}"}
    return Response(TEMPLATES[name], mimetype="text/csv", headers=headers)
