"""Nothing reads a message back: with every phrase reworded, only the words change.

Run as a program, this file takes the reworded side.
"""

import base64
import csv
import hashlib
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

COMPARED = "runs=20&rules=constant-fraction,tune:yes;ices-msy&cap=0.2&catch_options=5"
MORE = {  # scenarios with warnings, other regimes, and a baseline
    "seasonal": ["grid=60&discount=0.2&pinned.discount=0.04"],
    "predator-prey": ["grid=60&volatility=0.5"],
    "biomass": ["fractions=0.9&stock=20&pinned=yes"],
    "age-structured": ["search=quick&blim=9", "search=quick&scenario=DC&horizon=30"],
    "continuous-age": ["search=quick&cost=20000"],
    "escapement": ["search=quick&preset=both"],
    "salmon": ["search=quick&selectivity=0.5&pinned.price=30"],
    "moose": ["search=quick&manager=society&code_of_conduct=yes"],
}
UNUSED = b"year,landings,catch,SSB,records\n" + b"".join(
    b"%d,%d,%d,%d,%d\n" % (2000 + n, 10 + n, n + 1, 900 - n * n, 500 - n) for n in range(14)
)


def _is_number(cell):
    return re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?|True|False|", cell) is not None


def _without_words(item):
    """Names, which have no spaces, stay. A regime's is public, and stays too."""
    if isinstance(item, dict):
        return {key: x if key == "regime" else _without_words(x) for key, x in item.items()}
    if isinstance(item, list | tuple):
        return [*map(_without_words, item)]
    return "words" if isinstance(item, str) and " " in item else item


def _shown(model, query, **more):
    """A reply's link, its links, the numbers of its charts and tables, and its file."""
    from plotly.io.json import to_json_plotly

    from cache.shared import shared_pool
    from pages import site
    from tests.support.replies import figures, words

    request = {"model": model, "tab": "rewording", "turn": 1, "query": query, **more}
    while (reply := site.reply(request, shared_pool()))["status"] == "working":
        pass
    assert reply["status"] == "ready", (model, query, more.get("download"))
    file = base64.b64decode(reply.get("file", {}).get("content", "")).decode("utf-8-sig")
    if more.get("download") == "record":
        file = _without_words(json.loads(file))
    else:
        file = [[*filter(_is_number, row)] for row in csv.reader(io.StringIO(file))]
    charts = "".join(re.findall('"bdata":"(.*?)"', to_json_plotly(figures(reply))))
    return {
        "link": reply["query"],
        "links": [props["href"] for _, props in reply["units"] if "href" in props],
        "charts": hashlib.sha256(charts.encode()).hexdigest(),
        "digits": re.findall(r"\d+", re.sub(r"\(glossary#.*?\"\)", "", words(reply))),
        "file": hashlib.sha256(json.dumps(file).encode()).hexdigest(),
    }, words(reply)


def everything(folder):
    """What every page shows and gives, and all the words on them."""
    from core.reading.request import Answers, Upload
    from core.stocks.corrections import Correction, corrected
    from core.stocks.opening import open_stock
    from core.stocks.saved import to_json
    from core.stocks.stock import stock_of
    from pages.catalog import MODEL_PAGES, PAGES
    from pages.frame.export.downloads import table_downloads
    from pages.stock.page import STOCK_PAGES

    visits = [(page, "", None, True) for page in MODEL_PAGES.values()]
    visits += [(PAGES[name], query, None, False) for name in MORE for query in MORE[name]]
    visits += [(page, COMPARED, None, True) for page in PAGES.values() if page.shares]
    unused = open_stock([Upload("unused.csv", UNUSED)], Answers(catch=["landings", "catch"]))
    stocks = [
        *(
            open_stock([Upload(p.name, p.read_bytes())], Answers())
            for p in sorted(folder.iterdir())
        ),
        unused,
        unused.replace(
            data=corrected(unused.data, Correction(what="role", column=3, text="index"))
        ),
        stock_of(None, stock_name="Ling", r=1.6, capacity=1000, stock=500),
    ]
    for stock in stocks:
        query = "&".join(f"{name}={text}" for name, text in stock.to_text().items())
        visits.append(
            (STOCK_PAGES[f"stock-{stock.kind}"], query, to_json(stock.replace(id="a")), 1)
        )
    found, text = {}, []
    for number, (page, query, stock, is_whole) in enumerate(visits):
        views = [view.name for view in page.views if view.name not in ("model", "sensitivity")]
        asked = [(view, None) for view in (views if is_whole else views[:1])]
        asked += [(views[0], kind) for kind in ("summary", "record", *table_downloads(page.family))]
        for view, kind in asked:
            key = f"{number} {page.family.name} {query[:30]} {view} {kind}"
            found[key], words = _shown(
                page.family.name, f"{query}&view={view}", stock=stock, download=kind
            )
            text.append(words)
    return found, " ".join(text)


@pytest.mark.slow
def test_rewording_every_message_changes_no_figure_link_or_download(tmp_path, is_thorough):
    from core.stocks.example import TEMPLATES
    from run import ROOT

    (folder := tmp_path / "files").mkdir()
    for name, content in TEMPLATES.items():
        (folder / name).write_bytes(content)
    usual, words = everything(folder)
    # With results of its own, the other side also solves everything again.
    own = {"HARVESTLAB_CACHE_DIR": str(tmp_path)} if is_thorough else {}
    settings = os.environ | own | {"PYTHONPATH": str(ROOT)}
    printed = subprocess.check_output([sys.executable, __file__, folder], env=settings)
    reworded, other_words, phrases, compiled = json.loads(printed)
    assert phrases > 2000 and other_words.count(" the ") < words.count(" the ") / 100
    assert [
        (key, part)
        for key in usual
        for part in usual[key]
        if usual[key][part] != reworded[key][part]
    ] == []
    assert compiled == []


if __name__ == "__main__":
    from tests.support.reworded import reword

    count, compiled = reword(), []
    from core.numerics.compiled import _KernelCache

    _KernelCache.save_overload = lambda self, sig, made: compiled.append(made.fndesc.qualname)
    print(json.dumps([*everything(Path(sys.argv[1])), count(), compiled]))
