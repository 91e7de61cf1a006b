"""Each test edits or damages a private copy of `core`, with one tiny kernel added."""

import os
import shutil
import subprocess
import sys

import pytest

from run import ROOT

CALLER = "from core.numerics.compiled import kernel\nfrom core.callee import factor\n"
CALLER += "@kernel\ndef scaled(x):\n    return factor() * x\n"
CALLEE = "from core.numerics.compiled import inner\n@inner\ndef factor():\n    return {}\n"
SCRIPT = "from core.caller import scaled as f; print(f(10), len(f.stats.cache_hits))"


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "core", tmp_path / "core")
    (tmp_path / "core/caller.py").write_text(CALLER)
    (tmp_path / "core/callee.py").write_text(CALLEE.format(2))
    (tmp_path / "temporary").mkdir()
    settings = {
        **os.environ,
        "HARVESTLAB_KERNEL_DIR": str(tmp_path / "kernels"),
        "HARVESTLAB_CACHE_DIR": str(tmp_path / "cache"),
        "TMPDIR": str(tmp_path / "temporary"),
    }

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


def test_a_flipped_byte_in_the_machine_code_is_noticed(run, tmp_path):
    run()
    (path,) = (tmp_path / "kernels").rglob("*.nbc")
    data = bytearray(path.read_bytes())
    data[len(data) // 10] ^= 1
    path.write_bytes(data)
    assert [run(), run()] == [(20, False), (20, True)]


def test_with_no_usable_folder_kernels_go_to_a_temporary_one(run, tmp_path):
    for name in ("kernels", "cache"):
        (tmp_path / name).write_text("a file in the way")
    assert [run(), run()] == [(20, False), (20, True)]


@pytest.mark.skipif(sys.platform == "win32", reason="Each user has a temporary folder there.")
def test_a_temporary_folder_that_another_has_laid_out_is_not_trusted(run, tmp_path):
    for name in ("kernels", "cache"):
        (tmp_path / name).write_text("a file in the way")
    (tmp_path / f"temporary/harvestlab-kernels-{os.getuid()}").symlink_to(tmp_path / "core")
    assert [run(), run()] == [(20, False), (20, False)]
