"""The package, installed outside the checkout, serves and solves.

Each install gets a new environment that borrows this one's libraries, but not its link to the
checkout. Building fetches hatchling from the package index.
"""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import harvestlab
from run import ROOT
from tests.deployment.asking import ask_page
from tests.support.harness import fetch, server, serving


def call(*command, folder=None):
    return subprocess.check_output([str(word) for word in command], cwd=folder, text=True)


def wheel(folder):
    call(sys.executable, "-m", "build", "--outdir", folder, ROOT)  # by way of the source archive
    return next(folder.glob("*.whl"))


def git_url(folder):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Copy"]):
        call("git", *command, folder=folder)
    return f"git+{folder.as_uri()}"


def install(package, folder):
    """The new environment's scripts folder, and the package's files by their paths."""
    home = folder / "venv"
    venv.create(home, symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    scripts, libraries = Path(paths["scripts"]), Path(paths["purelib"])
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ["-I", "--no-deps", "--no-compile"]
    call(scripts / "python", "-m", "pip", "install", *options, package(folder / "package"))
    assert {p.name.split("-")[0] for p in libraries.iterdir()} == {"borrowed.pth", "harvestlab"}
    files = [path for path in (libraries / "harvestlab").rglob("*") if path.is_file()]
    return scripts, {path.relative_to(libraries): path.read_bytes() for path in files}


def test_a_wheel_and_a_git_url_install_one_package_that_serves(tmp_path, visit, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    # The same files behave the same.
    (_, from_git), (scripts, files) = (install(p, tmp_path / p.__name__) for p in (git_url, wheel))
    assert from_git == files
    python, command = scripts / "python", scripts / "harvestlab"

    for name in ("app", "cache", "core", "pages"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a module of the user')")
    with serving([str(command), "--port", "{port}"], folder=tmp_path) as address:
        board = visit("seasonal", address)
        assert board.cards["value"] == "35.8 billion NOK"
        assert visit("teach", address, wait=False).page.locator(".lessons .tile").first.inner_text()
    printed = call(python, "-m", "harvestlab", "solve", "seasonal", "--json", folder=tmp_path)
    assert json.loads(printed)["summary"] == pytest.approx(harvestlab.solve("seasonal").summary)


@pytest.mark.skipif(sys.platform == "win32", reason="gunicorn does not run on Windows")
def test_plain_gunicorn_serves_the_checkout():
    command = [sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:{port}", "app:server"]
    with server(command) as started:
        assert "price=1.5" in ask_page(started, "price=1.5")["query"]
        assert fetch(started.port, "/seasonal?" + "x" * 7500)[0] == 200
