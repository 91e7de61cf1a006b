"""Installs Harvest Lab into `.venv` and runs it. Needs nothing but Python 3.11 or later.

python3 run.py                start the dashboard; other arguments go to the `harvestlab` command
python3 run.py test           run the tests; further arguments go to pytest
python3 run.py test --quick   leave out the browser, the servers and the slowest tests
python3 run.py install        only install, with the tests' tools and the linters
"""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
OLDEST_PYTHON = (3, 11)
IN_A_CONTAINER = "run Harvest Lab in a container, with `docker compose up`"
INTEL_MAC = f"""\
Harvest Lab cannot be installed here: this Python is for Intel Macs, and numba, which
compiles the solvers, is no longer built for them.
On an Intel Mac, {IN_A_CONTAINER}.
On Apple silicon, install a Python for arm64, and start it without Rosetta."""
NO_NUMBA = f"""
If pip found no numba or llvmlite, there may be no build of them for Python {{}} on {{}} {{}}.
Try 64-bit Python 3.11, or {IN_A_CONTAINER}."""


def find_chromium() -> str:
    """The browser for tests and benchmarks, or "" for the one that Playwright downloads."""
    found = (path for name in BROWSERS if (path := shutil.which(name)))
    return os.environ.get("HARVESTLAB_CHROMIUM") or next(found, "")


def _call(*command: object, advice: str = "") -> None:
    words = [str(word) for word in command]
    # To standard error, so that `run.py solve --json` prints JSON alone.
    if subprocess.run(words, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(f"Stopped, as this failed: {' '.join(words)}{advice}")


def _install(requirements: str) -> None:
    sources = [ROOT / requirements, ROOT / "pyproject.toml"]
    digest = hashlib.sha256(b"".join([bytes(ROOT), *map(Path.read_bytes, sources)])).hexdigest()
    stamp = VENV / f"{requirements}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    machine = platform.system(), platform.machine()
    if machine == ("Darwin", "x86_64"):
        sys.exit(INTEL_MAC)
    print(f"Installing into {VENV}. This takes a few minutes, once.", file=sys.stderr)
    if not (PYTHON.exists() and any(VENV.glob("*.installed"))):
        venv.create(VENV, clear=True, with_pip=True, symlinks=sys.platform != "win32")
    # Most modules are never imported, so each is compiled at its first use.
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"]
    # Building these from source needs LLVM, and fails without saying so plainly.
    advice = NO_NUMBA.format(platform.python_version(), *machine)
    _call(*pip, "--only-binary=numba,llvmlite", "--requirement", requirements, advice=advice)
    _call(*pip, "--no-deps", "--editable", ".")
    stamp.write_text(digest)


def _install_browser() -> None:
    if find_chromium():
        return
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    release = Path("/etc/os-release")
    if is_root and release.exists() and "ID=debian" in release.read_text().split():
        # A bare container also lacks the libraries that Playwright's own download needs.
        _call("apt-get", "update", "-qq")
        _call("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-qq", "chromium")
    else:
        _call(PYTHON, "-m", "playwright", "install", "chromium")


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Harvest Lab needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    arguments = sys.argv[1:]
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or every start would compile anew
    if arguments == ["install"]:
        _install("requirements-dev.txt")
        return
    if arguments[:1] == ["test"]:
        _install("requirements-dev.txt")
        if "--quick" not in arguments:
            _install_browser()
        command = [str(PYTHON), "-m", "pytest", "-n2", "--dist=loadgroup", *arguments[1:]]
        os.chdir(ROOT)
    else:
        _install("requirements.txt")
        command = [str(PYTHON), "-P", "-m", "harvestlab", *arguments]
    if sys.platform == "win32":  # where exec would detach from the console
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
