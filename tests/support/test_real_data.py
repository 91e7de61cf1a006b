"""The tests on real data must not skip in silence."""

import os
import subprocess
import sys

import pytest

from run import ROOT
from tests.support import real_data


def test_the_data_are_found_if_their_folder_is_there():
    assert (ROOT / "tests/conftest.py").is_file()  # or `SHARED` is beside something else
    assert real_data.hake().catch


def test_a_folder_without_the_data_is_a_failure(tmp_path, monkeypatch):
    monkeypatch.setattr(real_data, "SHARED", tmp_path)
    monkeypatch.setattr(real_data, "DATA", tmp_path / "data")
    with pytest.raises(AssertionError, match="namibian-hake"):
        real_data.hake()


def test_no_other_file_looks_for_the_folder():
    tests = (ROOT / "tests").rglob("*.py")
    others = (path for path in tests if not path.name.endswith("real_data.py"))
    assert not [path for path in others if '/ "shared' in path.read_text(encoding="utf-8")]


@pytest.mark.slow
def test_the_last_lines_count_the_tests_that_lacked_the_data(tmp_path):
    plugin = "from tests.support import real_data\nreal_data.SHARED /= 'absent'\n"
    (tmp_path / "without_data.py").write_text(plugin)
    command = [sys.executable, "-m", "pytest", "-pwithout_data", __file__, "-k", "are_found"]
    settings = os.environ | {"PYTHONPATH": str(tmp_path)}
    printed = subprocess.check_output(command, cwd=ROOT, env=settings, text=True)
    assert f" 1 skipped because {real_data.ABSENT} " in printed.splitlines()[-2]
