import os
import shutil
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from core.numerics.folders import kernel_folder

# Compiled kernels are shared with the checkout; results start empty and stay out of the user's.
os.environ["HARVESTLAB_KERNEL_DIR"] = str(kernel_folder())
IS_WORKER = "PYTEST_XDIST_WORKER" in os.environ  # which shares its controller's results
if not IS_WORKER:
    os.environ["HARVESTLAB_CACHE_DIR"] = tempfile.mkdtemp(prefix="harvestlab-tests-")
os.environ["HARVESTLAB_PRESOLVE"] = "no"
RESULTS = os.environ["HARVESTLAB_CACHE_DIR"]

# `--quick` runs every test but these folders, tests that start so, and those marked `slow`.
TESTS = Path(__file__).parent
NOT_QUICK = ("browser", "deployment")
SLOW = [
    "core/models/*::test_every_corner_of_the_sliders_solves",
    "core/models/*::test_*_a_direct_optimisation",
    "core/models/*::test_*_finite_differences",
    "core/models/age_structured/*::test_all_that_the_thesis_prints",
    "core/models/age_structured/*::test_a_harder_problem",
    "core/models/age_structured/*::test_slsqp",
    "core/models/age_structured/*::test_the_adjoint_follows_the_lag",
    "core/models/biomass/*::test_simulating_the_rule_earns_its_value",
    "core/models/biomass/*::test_value_rises_with",
    "core/models/moose/*::test_the_steady_hunt_matches_a_plain_search",
    "core/models/predator_prey/*::test_*_agree_with_plain_linear_algebra",
    "core/models/predator_prey/*::test_published_values_are_reproduced_but_for_four*200",
    "core/models/predator_prey/*::test_the_backward_equation_agrees_with_simulation",
    "core/models/seasonal/*::test_a_tiny_volatility_gives_the_deterministic_answer",
    "core/models/seasonal/*::test_agrees_with_a_catch_sequence",
    "core/models/seasonal/*::test_no_catch_anywhere_is_better",
    "core/models/seasonal/*::test_value_rises_with",
    "core/models/seasonal/*::test_warm_and_cold_starts_agree",
    "core/models/test_live_parameters.py::*compare-age-structured",
    "core/models/test_sweep.py::test_each_point",
    "core/compare/*::test_no_rule_beats_the_optimum",
    "core/compare/*::test_tuning_comes_close_to_a_brute_force_search",
    "core/fitting/*::test_the_intervals_cover_the_truth",
    "core/reading/*::test_refusals_are_quick_and_small",
    "docs/test_example.py",
    "harvestlab/*::test_no_published_value_is_missed_*age-structured",
    "pages/compare/*::test_every_view_is_valid_however_odd_the_fishery",
    "pages/models/*::test_every_view_draws_and_borrows_no_label",
    "pages/models/*::test_every_view_survives",
    "pages/models/*::test_figures_are_valid*age-structured*model",
    "pages/models/*::test_figures_are_valid*sensitivity",
    "pages/stock/*::test_a_short_link_waits_for_the_fit",
    "pages/stock/*::test_back_and_forward_take_the_kept_stock_along",
]

# Hypothesis also draws the literals of every loaded module, so any edit would change the examples.
providers._get_local_constants = lambda: providers._local_constants
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="no browser, server, build or slow test")
    parser.addoption("--thorough", action="store_true", help="every test, on every model and view")
    parser.addoption("--need-programs", action="store_true", help="fail without Redis or nginx")


def pytest_ignore_collect(collection_path, config):
    is_left_out = collection_path.parent == TESTS and collection_path.name in NOT_QUICK
    return (is_left_out and config.getoption("quick")) or None


def pytest_collection_modifyitems(config, items):
    def is_slow(item):
        name = f"{item.path.relative_to(TESTS).as_posix()}::{item.name}"
        return item.get_closest_marker("slow") or any(fnmatch(name, f"{each}*") for each in SLOW)

    def is_wanted(item):
        if config.getoption("quick") and is_slow(item):
            return False
        if mark := item.get_closest_marker("usually"):
            return item.callspec.params["model"] in mark.args
        return not item.get_closest_marker("thorough")

    if config.getoption("thorough"):
        return
    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


@pytest.fixture(scope="session")
def is_thorough(pytestconfig):
    return pytestconfig.getoption("thorough")


@pytest.fixture(scope="session")
def program(pytestconfig):
    """Finds a program, or else skips the test."""

    def find(name):
        if not (path := shutil.which(name) or shutil.which(name, path="/usr/sbin")):
            stop = pytest.fail if pytestconfig.getoption("need_programs") else pytest.skip
            stop(f"{name} is not installed")
        return path

    return find


def pytest_sessionstart(session):
    """Each worker would compile every kernel. Beforehand, two processes do half each."""
    if not IS_WORKER and getattr(session.config.option, "numprocesses", None):
        from harvestlab.cli.operations import WARM_UPS

        command = [sys.executable, "-m", "harvestlab", "compile"]
        commands = [[*command, *list(WARM_UPS)[half::2]] for half in (0, 1)]
        for process in [
            subprocess.Popen(words, cwd=session.config.rootpath, stdout=subprocess.DEVNULL)
            for words in commands
        ]:
            process.wait()


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter):
    from tests.support.real_data import ABSENT

    skipped = terminalreporter.stats.get("skipped", [])
    if count := sum(ABSENT in str(report.longrepr) for report in skipped):
        terminalreporter.write_sep("!", f"{count} skipped because {ABSENT}", yellow=True)


def pytest_unconfigure():
    if not IS_WORKER:
        shutil.rmtree(RESULTS, ignore_errors=True)


@pytest.fixture(scope="session")
def source():
    """Solves each problem once for the whole run."""
    from cache.shared import shared_pool

    return shared_pool().results
