"""The manual's pond, written into a copy of the source, works with no other edit."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from run import ROOT
from tests.support import pond

LINT_IMPORTS = "from importlinter.cli import lint_imports_command as lint; lint()"
VISIT = """
from cache.shared import shared_pool
from pages import site
from pages.reference import home
from tests.support.replies import figures, text_of, trace, words

def ask(model, query=""):
    message = {"model": model, "tab": "pond", "turn": 1, "query": query}
    replies = (site.reply(message, shared_pool()) for _ in range(300))
    reply = next(each for each in replies if each["status"] != "working")
    assert reply["status"] == "ready", reply
    return reply

assert "It scales the value" in text_of(site.SITE["pond"][1]())
reply = ask("pond", "discount=0.3")
assert "Leave 200 t" in words(reply) and "Only 200 t is left, which is 20%" in words(reply)
assert trace(figures(reply)[0], "Catch")[1][-1] == 800
assert "Fishing costs nothing" in words(ask("pond", "view=model"))

assert "You stock a pond" in text_of(site.SITE[""][1]())
home.MODEL_PAGES = {"pond": home.MODEL_PAGES["pond"]}  # the other pictures take long to solve
assert "Best catch" in words(ask("home"))
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs Python in the copy, and returns what it printed."""
    copy = tmp_path_factory.mktemp("source")
    for name in ("cache", "core", "harvestlab", "pages", "tests/support"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", copy)
    pond.write_files(copy)
    pond.edit_catalogs(copy)

    def run(*words):
        settings = {**os.environ, "PYTHONPATH": str(copy), "PYTHONUTF8": "1"}
        ended = subprocess.run(
            [sys.executable, *words], cwd=copy, env=settings, capture_output=True, encoding="utf-8"
        )
        assert ended.returncode == 0, ended.stdout + ended.stderr
        return ended.stdout

    return run


def test_it_touches_two_folders_and_two_catalogs():
    folders = {Path(name).parent.as_posix() for name in pond.FILES}
    assert folders == {"core/models/pond", "pages/models/pond"}
    assert set(pond.EDITS) == {"core/models/catalog.py", "pages/catalog.py"}
    assert 2 * len(pond.BLOCKS) == pond.GUIDE.count("```")


@pytest.mark.slow
def test_the_command_gives_its_tables(run):
    rows = run("-m", "harvestlab", "solve", "pond", "--table", "policy").splitlines()
    assert (rows[0], rows[-1]) == ("stock (t),catch (t)", "1000,550")
    rows = run("-m", "harvestlab", "solve", "pond", "--table", "paths").splitlines()
    assert rows[1:3] == ["1,1000,550", "2,573.75,123.75"]


def test_the_import_contracts_hold(run):
    assert " 0 broken" in run("-c", LINT_IMPORTS)


@pytest.mark.slow
def test_its_page_and_the_home_page_show_it(run):
    run("-c", VISIT)
