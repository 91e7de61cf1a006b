"""The OpenAPI description, made from the parameter declarations."""

from collections.abc import Iterable, Mapping
from typing import Any

from cache.settings import Settings
from core.advice.checks import Code
from core.advice.option import Basis
from core.advice.settings import is_kept
from core.assessment.settings import AssessSettings
from core.assessment.summary import FIGURES
from core.compare.family import COMPARISONS
from core.family import Family
from core.fields import Choice, Cycle, Field, Number, Numbers, Range, Switch, Text
from core.fitting.settings import FitSettings
from core.models.catalog import FAMILIES
from core.stocks import tables
from core.stocks.advice import ADVICE
from core.stocks.family import STOCKS
from core.stocks.forecast import FORECAST
from core.version import VERSION
from harvestlab.api.advising import AdviseOptions

Json = dict[str, Any]
REFUSALS = {
    "400": "A setting or a file was refused. `problems` names each field and what is allowed.",
    "413": "The request is too large.",
    "429": "Busy, or too many wrong passwords. Try again after `Retry-After` seconds.",
    "503": "Still solving. Send the same request again after `Retry-After` seconds.",
}
READING = {
    "stock": "The stock, in a file that holds several",
    "year": "The column of years",
    "catch": "Columns of catch to be added up, with commas between them",
    "index": "Columns of indices with commas between them, or none",
    "index_zeros": "What a 0 in an index is: missing, or keep",
    "final_zero": "What a last catch of 0 is: missing, or keep if nothing was caught",
    "decimal": "point or comma",
    "sheet": "A workbook's sheet, or * for all",
    "units": "What columns are in, as NAME=UNIT with commas between them",
    "rows": "For several rows in a year: catch=add, once, total, mean or a label; index=mean, "
    "apart or a label",
    "convert": "The unit to bring the catches to",
    "quantity": "What tables by age hold, as FILE=NAME with commas between them",
}
TEXT: Json = {"type": "string"}


def _object(**properties: Json) -> Json:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _shape(kind: Field) -> Json:
    if isinstance(kind, Number):
        name = "integer" if kind.whole else "number"
        types = [name, "null"] if kind.blank else name
        return {"type": types, "minimum": kind.low, "maximum": kind.high}
    if isinstance(kind, Numbers):
        count, parts = len(kind.parts), list(map(_shape, kind.parts))
        sizes = {"minItems": count, "maxItems": count}
        return {"type": "array", "items": {"type": "number"}, "prefixItems": parts, **sizes}
    if isinstance(kind, Range):  # which a form holds as `low,high`
        return TEXT
    if isinstance(kind, Cycle):
        sizes = {"minItems": int(not kind.is_list), "maxItems": kind.longest}
        return {"type": "array", "items": _shape(kind.part), **sizes}
    if isinstance(kind, Switch):
        return {"type": "boolean"}
    if isinstance(kind, Choice):
        return TEXT | {"enum": list(kind.options)}
    return TEXT | {"maxLength": kind.longest} if isinstance(kind, Text) else TEXT


def _schema(kind: Field) -> Json:
    shape, words = _shape(kind), f"{kind.label}: {kind.allowed()}. {kind.help}".strip()
    default = kind.write(kind.default) if shape is TEXT else kind.record(kind.default)
    return shape | {"description": words, "default": default}


def _responses(schema: Json, words: str) -> Json:
    refusals = {code: {"$ref": f"#/components/responses/{code}"} for code in REFUSALS}
    content = _content(schema) | {"text/csv": {"schema": TEXT}}
    warnings = {"description": "With a table: the result's warnings, as JSON", "schema": TEXT}
    found = {"description": words, "content": content, "headers": {"Harvestlab-Warnings": warnings}}
    return {"200": found, **refusals}


def _table(names: Iterable[str]) -> Json:
    words = "A table to give as CSV, in place of the JSON"
    return TEXT | {"enum": [*dict.fromkeys(names)], "description": words}


def _content(schema: Json) -> Json:
    return {"application/json": {"schema": schema}}


def _result(summary: Mapping[str, Json], **more: Json) -> Json:
    errors = {"type": "object", "description": "Numerical and sampling error, by figure"}
    return _object(
        model=TEXT,
        version=TEXT,
        params={"type": "object"},
        summary=_object(**summary),
        accuracy=_object(converged={"type": "boolean"}, errors=errors, note=TEXT),
        warnings={"type": "array", "items": TEXT},
        **more,
    )


def _operations(name: str, family: Family[Any], **more: Json) -> Json:
    inputs = {name: _schema(kind) for name, kind in family.params.fields().items()}
    presets = [preset.name for preset in family.presets]
    inputs["preset"] = TEXT | {"enum": presets, "description": "A named case to start from"}
    inputs["table"] = _table(family.table_names)
    if family in COMPARISONS.values():  # as `harvestlab.compare` has it
        inputs["risk_limit"]["default"] = None
    summary = {
        q.name: {"type": ["number", "null"], "description": f"{q.label} ({q.unit})"}
        for q in family.quantities
    }
    result = _result(summary | ({"regime": TEXT} if family.has_regimes else {}), **more)
    common = {"summary": family.question, "responses": _responses(result, "The result")}
    query = [
        {"name": name, "in": "query", "explode": False, "schema": schema}
        for name, schema in inputs.items()
    ]
    body = {"type": "object", "properties": inputs, "additionalProperties": False}
    return {
        "get": common | {"operationId": f"{name}-get", "parameters": query},
        "post": common | {"operationId": name, "requestBody": {"content": _content(body)}},
    }


def _upload(name: str, purpose: str, inputs: Json, result: Json, words: str) -> Json:
    files = {"type": "array", "items": TEXT | {"contentMediaType": "application/octet-stream"}}
    inputs = inputs | {name: TEXT | {"description": words} for name, words in READING.items()}
    form = {"type": "object", "properties": {"files": files, **inputs}, "required": ["files"]}
    body = {"required": True, "content": {"multipart/form-data": {"schema": form}}}
    operation = {"operationId": name, "summary": purpose, "requestBody": body}
    return {f"/{name}": {"post": operation | {"responses": _responses(result, words)}}}


def _advice() -> Json:
    figure = {"type": ["number", "null"]}
    option = _object(
        basis=TEXT | {"enum": [*Basis]},
        **dict.fromkeys(("catch", "f", "biomass", "biomass_after"), figure),
    )
    inputs = {name: _schema(kind) for name, kind in AdviseOptions.fields().items()}
    for name, kind in AdviseOptions.fields().items():
        if isinstance(kind, Cycle):  # which a form holds with commas between its numbers
            inputs[name] = TEXT | {"description": inputs[name]["description"], "default": ""}
    return _upload(
        "advise",
        "Give a stock's catch advice, with its options",
        inputs
        | {"table": _table(n for each in (*ADVICE.values(), FORECAST) for n in each.table_names)},
        _result(
            {"advice": figure, "advice_year": {"type": "integer"}},
            answer=TEXT,
            withheld={"type": "array", "items": TEXT | {"enum": [*Code]}},
            options={"type": "array", "items": option},
        ),
        "The advice. `summary.advice` is null if a check withheld it, and `withheld` says which.",
    )


def _uploads(rules: Json) -> Json:
    fit = {name: _schema(kind) for name, kind in FitSettings.fields().items()}
    summary = {name: {"type": ["number", "null"]} for name in ("r", "K", "msy", "nll")}
    paths = _upload(
        "fit",
        "Fit a biomass model to catches and indices",
        fit | {"table": _table(tables.names(is_assessed=False))},
        _result(summary),
        "The fit. Quote no figure unless `accuracy.supported` is true.",
    )
    assess = {name: _schema(kind) for name, kind in AssessSettings.fields().items()}
    figures = [name + end for name in FIGURES for end in ("", "_low", "_high")]
    paths |= _upload(
        "assess",
        "Assess a stock from its catches and any indices",
        assess | {"table": _table(tables.names(is_assessed=True))},
        _result({name: {"type": ["number", "null"]} for name in figures}),
        "Medians and 95% ranges. They are null if `accuracy.grade` is failed or refused.",
    )
    kinds = (kind for each in STOCKS.values() for kind in each.params.fields().values())
    own = {kind.name: _schema(kind) for kind in kinds if not is_kept(kind)}
    for name, families, more in [
        ("solve", FAMILIES, {}),
        ("compare", COMPARISONS, {"rules": rules}),
    ]:
        purpose = f"As {name}/MODEL, for data files or a saved stock; it takes MODEL's settings too"
        names = (table for model in COMPARISONS for table in families[model].table_names)
        inputs = own | fit | {"table": _table(names)}
        paths |= _upload(name, purpose, inputs, _result({}, **more), "The result")
    return paths


def _models() -> Json:
    listing = {"type": "array", "items": _object(model=TEXT, parameters={"type": "array"})}
    responses = {
        "200": {"description": "Parameters, presets, figures", "content": _content(listing)}
    }
    names = [*FAMILIES, *(family.name for family in COMPARISONS.values())]
    model = {"name": "model", "in": "path", "required": True, "schema": TEXT | {"enum": names}}
    one = {"operationId": "model", "parameters": [model], "responses": responses}
    return {
        "/models": {"get": {"operationId": "models", "responses": responses}},
        "/models/{model}": {"get": one},
    }


def description(settings: Settings) -> Json:
    figure = {"type": ["number", "null"]}
    rule = _object(name=TEXT, npv=figure, share_of_optimum=figure, risk3=figure)
    rules = {"type": "array", "items": rule}
    paths = _models() | _uploads(rules) | _advice()
    for name, family in FAMILIES.items():
        paths[f"/solve/{name}"] = _operations(f"solve-{name}", family)
    for name, family in COMPARISONS.items():
        paths[f"/compare/{name}"] = _operations(family.name, family, rules=rules)
    problems = {"type": "object", "additionalProperties": TEXT}
    error = _object(error=_object(status={"type": "integer"}, message=TEXT, problems=problems))
    refusals = {n: {"description": x, "content": _content(error)} for n, x in REFUSALS.items()}
    password = {"type": "http", "scheme": "basic", "description": "With any user name"}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Harvest Lab", "version": VERSION, "description": "Rates are fractions."},
        "servers": [{"url": f"{settings.prefix}api/v1"}],
        "paths": paths,
        "components": {"responses": refusals, "securitySchemes": {"password": password}},
        "security": [{"password": []}] if settings.password else [],
    }
