import io
import json

import jsonschema
import pytest
from openapi_spec_validator import validate

import harvestlab
from cache.shared import shared_pool
from core.models.catalog import FAMILIES
from pages import site

SERIES = "year,landed,survey\n" + "".join(
    f"{2000 + n},{catch},{index}\n"
    for n, (catch, index) in enumerate(
        zip(
            (12, 12, 14, 12, 4, 4, 3, 3, 6, 8, 9, 9),
            (100, 88, 83, 74, 71, 77, 80, 87, 92, 91, 89, 86),
            strict=True,
        )
    )
)
EXTRA = ("preset", "table")  # which have no default


def plain(result):
    return json.loads(json.dumps(result))


@pytest.fixture(scope="module")
def description(client):
    return client.get("/api/v1/openapi.json").json


def conforms(description, path, method, answer):
    content = description["paths"][path][method]["responses"]["200"]["content"]
    jsonschema.validate(answer, content["application/json"]["schema"])
    return True


def test_the_description_is_valid_and_has_every_parameter(description):
    validate(description)
    for name, family in FAMILIES.items():
        listed = [p["name"] for p in description["paths"][f"/solve/{name}"]["get"]["parameters"]]
        assert listed == [*family.params.fields(), *EXTRA]


@pytest.mark.parametrize("path", [*(f"/solve/{name}" for name in FAMILIES), "/compare/biomass"])
def test_the_described_defaults_give_what_python_gives(client, description, path):
    inputs = description["paths"][path]["get"]["parameters"]
    defaults = {p["name"]: p["schema"]["default"] for p in inputs if p["name"] not in EXTRA}
    answer, (_, verb, model) = client.post(f"/api/v1{path}", json=defaults).json, path.split("/")
    assert answer == plain(getattr(harvestlab, verb)(model))
    assert conforms(description, path, "post", answer)


def test_an_address_holds_the_same_names_as_a_command(client, description):
    answer = client.get("/api/v1/solve/seasonal?discount=0.04&stock=800,500").json
    assert answer == plain(harvestlab.solve("seasonal", discount=0.04, stock=(800, 500)))
    models = client.get("/api/v1/models").json
    assert models == plain(harvestlab.models())
    assert conforms(description, "/models", "get", models)


def test_a_file_is_fitted(client, description, tmp_path):
    (tmp_path / "mine.csv").write_text(SERIES)
    form = {"growth": "fox", "catch": "landed", "index": "survey", "units": "landed=kt"}
    files = {"files": (io.BytesIO(SERIES.encode()), "mine.csv")}
    answer = client.post("/api/v1/fit", data=form | files).json
    options = form | {"units": {"landed": "kt"}}
    assert answer == plain(harvestlab.fit(tmp_path / "mine.csv", **options))
    assert conforms(description, "/fit", "post", answer)


@pytest.mark.parametrize(
    ("path", "body", "status", "words"),
    [
        ("solve/seasonal?discount=4", None, 400, "discount must be a number from"),
        ("solve/seasonal?price=1&price=2", None, 400, "given twice"),
        ("solve/seasonal?prise=1", None, 400, "Did you mean price?"),
        ("solve/seasonal", '{"price": NaN}', 400, "price must be"),
        ("solve/seasonal", '{"stock": {"a": 1}, "preset": []}', 400, "no preset"),
        ("solve/seasonal", "[1]", 400, "JSON object"),
        ("solve/seasonal", "[" * 50_000, 400, "JSON object"),
        ("solve/seasonal", " " * 70_000, 400, "64 kB"),
        ("solve/sesonal", None, 404, "Did you mean seasonal?"),
        ("compare/moose", None, 404, "biomass"),
        ("models/none", None, 404, "no model"),
        ("fit", None, 404, "POST fit"),
        ("fit", "{}", 400, "multipart"),
        ("other", None, 404, "The routes are"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_are_json_and_say_the_mend(client, path, body, status, words):
    response = client.open(f"/api/v1/{path}", method="POST" if body else "GET", data=body)
    assert response.status_code == response.json["error"]["status"] == status
    assert words in response.json["error"]["message"]


def test_a_full_queue_gives_429_and_a_page_keeps_its_scenario(client, monkeypatch):
    monkeypatch.setattr(shared_pool(), "_queue", 0)
    response = client.get("/api/v1/solve/seasonal?price=1.2345")
    assert (response.status_code, response.headers["Retry-After"]) == (429, "2")
    request = {
        "model": "seasonal",
        "tab": "t",
        "turn": 1,
        "query": "",
        "edits": [["price", "1.2345"]],
    }
    reply = site.reply(request, shared_pool())
    assert (reply["status"], "price=1.2345" in reply["query"]) == ("busy", True)
    monkeypatch.undo()
    assert client.get("/api/v1/solve/seasonal?price=1.2345").status_code == 200


def test_a_solve_that_outlasts_the_wait_goes_on_for_the_retry(client, monkeypatch):
    config, path = client.application.config, "/api/v1/solve/predator-prey?price=12.345"
    monkeypatch.setitem(
        config, "HARVESTLAB", config["HARVESTLAB"].model_copy(update={"api_wait": 0.02})
    )
    responses = [client.get(path)]
    while responses[-1].status_code == 503 and len(responses) < 3000:
        responses.append(client.get(path))
    assert (responses[0].status_code, responses[0].headers["Retry-After"]) == (503, "2")
    assert responses[-1].json == plain(harvestlab.solve("predator-prey", price=12.345))
