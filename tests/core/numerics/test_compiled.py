"""Tiny kernels in a private copy of `core` are edited or damaged between two processes."""

import json
import os
import shutil
import subprocess
import sys
from collections import namedtuple

import numba
import pytest
from numba import types

from core.numerics.compiled import kernel
from core.numerics.fingerprint import fingerprint
from run import ROOT

CALLER = "from core.numerics.compiled import kernel\n@kernel\ndef scaled(x):\n    return 2 * x\n"
SCRIPT = "from core.caller import scaled as f; print(f(10), len(f.stats.cache_hits))"


# Each case gets its own copy of both files, and makes one edit to one of them.
HELPER = """
from enum import IntEnum
from typing import NamedTuple
import numpy as np
from core.numerics.compiled import inner, kernel

SENTENCE = "The stock is safe."
IMPORTED, DOTTED, DEEP = 2.0, 3.0, 5.0
TABLE = np.full(2000, 7.0)
RECORDS = np.array([(1.0, 2.0)], [("first", "f8"), ("second", "f8")])

class Gear(IntEnum):
    NET = 11

class Stock(NamedTuple):
    young: float
    old: float

class Made(NamedTuple):
    low: float
    high: float

@inner
def deepest():
    return DEEP

@inner
def callee(x, step=17.0):
    '''A docstring.'''
    return 19.0 * x + step + deepest()  # a comment

def times(factor):
    return inner(lambda x: factor * x)

double, triple = times(2.0), times(3.0)
via = double
"""
KERNEL = """
import numba
from core import {helper} as helper
from core.{helper} import *

young = "A sentence with the name of a field."

def answer(stock, herd):
    '''The kernel's own words.'''
    kept = 2.0**24 + 1
    total = callee(1.0) + IMPORTED + helper.DOTTED + TABLE[1000] + RECORDS[0].first + Gear.NET.value
    total += double(1.0) + triple(1.0) + via(1.0) + Made(1.0, 2.0).low + herd[0].young
    return total + stock.young + kept + 23.0

answer = kernel(answer, fastmath=False, locals={{"kept": numba.float64}})
result = answer(Stock(1.0, 2.0), (Stock(4.0, 8.0),))
"""
REPORT = """
import importlib, json, sys
modules = [importlib.import_module(f"core.kernel_{number}") for number in range(int(sys.argv[1]))]
print(json.dumps([[each.result, bool(each.answer.stats.cache_hits)] for each in modules]))
"""
EDITS = {  # the old text, the new, and what that adds to the answer
    "its own code": ("23.0", "24.0", 1),
    "a callee": ("19.0 * x", "20.0 * x", 1),
    "a constant": ("2.0, 3.0, 5.0", "3.0, 3.0, 5.0", 1),
    "a constant in a module": ("2.0, 3.0, 5.0", "2.0, 4.0, 5.0", 1),
    "a constant of a callee's callee": ("2.0, 3.0, 5.0", "2.0, 3.0, 6.0", 1),
    "the middle of an array": ("7.0)\nRECORDS", "7.0)\nTABLE[1000] = 8.0\nRECORDS", 1),
    "the order of a record": ('"first", "f8"), ("second"', '"second", "f8"), ("first"', 1),
    "a member of an enum": ("NET = 11", "NET = 12", 1),
    "a default": ("step=17.0", "step=18.0", 1),
    "a closure": ("times(3.0)", "times(4.0)", 1),
    "which closure is called": ("via = double", "via = triple", 1),
    "an option": ("fastmath=False", "fastmath=True", 0),
    "a callee's options": ("@inner\ndef deepest", "@kernel\ndef deepest", 0),
    "the type of a local": ("numba.float64", "numba.float32", -1),
    "the fields of an argument": ("young: float\n    old:", "old: float\n    young:", 5),
    "the fields of a local": ("low: float\n    high:", "high: float\n    low:", 1),
}
REWORDINGS = {
    "nothing": ("", ""),
    "a comment": ("# a comment", "# other words"),
    "a docstring": ("The kernel's own words.", "Other words,\n    on two lines."),
    "a callee's docstring": ("A docstring.", "Other words."),
    "a sentence beside it": ("The stock is safe.", "All is well."),
    "a sentence named as a field": ("A sentence with", "Other words with"),
    "added lines": ("\ndef answer", "\n\nMORE = 1\n\n\ndef answer"),
    "added lines within": ("    kept = 2.0**24 + 1\n", "    # why\n\n    kept = 2.0**24 + 1\n"),
}
CASES = EDITS | REWORDINGS


def python(script, folder, *arguments, **settings):
    command = [sys.executable, "-B", "-c", script, *map(str, arguments)]
    return subprocess.check_output(command, cwd=folder, env=os.environ | settings, text=True)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    """For each case, how the answer changed and whether the cache gave it. The checkout moves."""
    home, found = tmp_path_factory.mktemp("edits"), []
    for checkout in (home / "before", home / "after"):
        shutil.copytree(ROOT / "core", checkout / "core")
        for number, (old, new, *_) in enumerate(CASES.values()):
            helper = f"helper_{number}"
            for name, text in {helper: HELPER, f"kernel_{number}": KERNEL}.items():
                text = text.format(helper=helper)
                (checkout / f"core/{name}.py").write_text(text.replace(old, new) if found else text)
        printed = python(REPORT, checkout, len(CASES), HARVESTLAB_KERNEL_DIR=str(home / "kernels"))
        found.append(json.loads(printed))
    changes = [(after - before, hit) for (before, _), (after, hit) in zip(*found, strict=True)]
    return dict(zip(CASES, changes, strict=True))


@pytest.mark.slow
@pytest.mark.xdist_group("edits")
@pytest.mark.parametrize("case", EDITS)
def test_an_edit_is_never_served_stale(outcomes, case):
    assert outcomes[case] == (pytest.approx(EDITS[case][2], abs=1e-9), False)


@pytest.mark.slow
@pytest.mark.xdist_group("edits")
@pytest.mark.parametrize("case", REWORDINGS)
def test_other_words_in_a_moved_checkout_compile_nothing(outcomes, case):
    assert REWORDINGS[case][0] in HELPER + KERNEL
    assert outcomes[case] == (0, True)


@pytest.mark.parametrize("holder", [lambda kind: kind, types.List, types.ListType, types.Optional])
def test_a_named_tuple_s_fields_count_within_any_argument(holder):
    twins = (namedtuple("Stock", names)(1.0, 2) for names in ("young old", "old young"))
    nothing = kernel(lambda stock: 0)
    assert len({fingerprint(nothing, (holder(numba.typeof(twin)),)) for twin in twins}) == 2


def test_a_kernel_that_reads_what_cannot_be_followed_is_not_cached(caplog):
    double = numba.vectorize(lambda x: 2 * x)
    assert kernel(lambda x: double(x))(3) == 6
    assert "could not be cached" in caplog.text


@pytest.mark.slow
def test_a_second_process_compiles_none_of_the_product_s_kernels():
    script = """
from numba.core import event
from harvestlab.cli.operations import WARM_UPS
with event.install_recorder("numba:compile") as recorder:
    for warm_up in WARM_UPS.values():
        warm_up()
print([each.data["dispatcher"] for _, each in recorder.buffer])
"""
    python(script, ROOT)
    assert python(script, ROOT, PYTHONHASHSEED="7").strip() == "[]"


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "core", tmp_path / "core")
    (tmp_path / "core/caller.py").write_text(CALLER)
    (tmp_path / "temporary").mkdir()
    settings = {
        "HARVESTLAB_KERNEL_DIR": str(tmp_path / "kernels"),
        "HARVESTLAB_CACHE_DIR": str(tmp_path / "cache"),
        "TMPDIR": str(tmp_path / "temporary"),
    }

    def run():
        """The kernel's answer, and whether it came from the cache."""
        return tuple(map(int, python(SCRIPT, tmp_path, **settings).split()))

    return run


@pytest.mark.slow
def test_damaged_kernels_are_compiled_again(run, tmp_path):
    run()
    for path in (tmp_path / "kernels").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:20])
    assert [run(), run()] == [(20, False), (20, True)]


@pytest.mark.slow
def test_a_flipped_byte_in_the_machine_code_is_noticed(run, tmp_path):
    run()
    (path,) = (tmp_path / "kernels").rglob("*.nbc")
    data = bytearray(path.read_bytes())
    data[len(data) // 10] ^= 1
    path.write_bytes(data)
    assert [run(), run()] == [(20, False), (20, True)]


@pytest.mark.slow
def test_with_no_usable_folder_kernels_go_to_a_temporary_one(run, tmp_path):
    for name in ("kernels", "cache"):
        (tmp_path / name).write_text("a file in the way")
    assert [run(), run()] == [(20, False), (20, True)]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Each user has a temporary folder there.")
def test_a_temporary_folder_that_another_has_laid_out_is_not_trusted(run, tmp_path):
    for name in ("kernels", "cache"):
        (tmp_path / name).write_text("a file in the way")
    (tmp_path / f"temporary/harvestlab-kernels-{os.getuid()}").symlink_to(tmp_path / "core")
    assert [run(), run()] == [(20, False), (20, False)]
