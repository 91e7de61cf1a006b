"""The requests that bring a stock in or correct it. Each returns JSON, and nothing is kept."""

from typing import Any

from flask import Blueprint, Response, abort, request
from pydantic import ValidationError
from werkzeug.exceptions import RequestEntityTooLarge

from cache.upload_slots import upload_slot
from core.errors import InputError
from core.reading.limits import MOST_BYTES
from core.reading.request import Answers, Question, Upload
from core.stocks.corrections import Correction, corrected
from core.stocks.example import TEMPLATES, simulated_example
from core.stocks.opening import new_stock, open_stock
from core.stocks.saved import refusal, to_json
from core.stocks.stock import stock_of
from pages.stock.storage import KEPT, PATH, kept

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


@routes.post(f"/{PATH}/read")
def _read() -> Json:
    files = [Upload(file.filename or "", file.read()) for file in request.files.getlist("files")]
    answers = Answers.model_validate_json(request.form.get("answers", "{}"))
    with upload_slot():
        return {"saved": to_json(open_stock(files, answers))}


@routes.post(f"/{PATH}/example")
def _example() -> Json:
    return {"saved": to_json(new_stock(simulated_example()))}


@routes.post(f"/{PATH}/estimates")
def _estimates() -> Json:
    return {"saved": to_json(stock_of(None))}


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
