"""Each test edits or damages a private copy of `core`, with one tiny kernel added."""

import os
import shutil
import subprocess
import sys

import pytest

from run import ROOT

CALLER = "from core.compiled import kernel\nfrom core.callee import factor\n"
CALLER += "@kernel\ndef scaled(x):\n    return factor() * x\n"
CALLEE = "from core.compiled import inner\n@inner\ndef factor():\n    return {}\n"
SCRIPT = "from core.caller import scaled as f; print(f(10), len(f.stats.cache_hits))"


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "core", tmp_path / "core")
    (tmp_path / "core/caller.py").write_text(CALLER)
    (tmp_path / "core/callee.py").write_text(CALLEE.format(2))
    settings = {**os.environ, "HARVESTLAB_KERNEL_DIR": str(tmp_path / "kernels")}

    def run():
        """The kernel's answer, and whether it came from the cache."""
        command = [sys.executable, "-B", "-c", SCRIPT]
        return tuple(map(int, subprocess.check_output(command, cwd=tmp_path, env=settings).split()))

    return run


def test_an_edit_to_a_callee_is_never_served_stale(run, tmp_path):
    assert [run(), run()] == [(20, False), (20, True)]
    (tmp_path / "core/callee.py").write_text(CALLEE.format(3))
    assert run() == (30, False)


def test_damaged_kernels_are_compiled_again(run, tmp_path):
    run()
    for path in (tmp_path / "kernels").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:20])
    assert [run(), run()] == [(20, False), (20, True)]


def test_an_unusable_folder_costs_only_time(run, tmp_path):
    (tmp_path / "kernels").write_text("a file in the way")
    assert run() == (20, False)
