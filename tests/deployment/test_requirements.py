"""`pyproject.toml` says what is needed; the pinned files must follow it."""

import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from run import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def pins(file):
    lines = (ROOT / file).read_text().splitlines()
    return {Requirement(line) for line in lines if not line.startswith("#")}


@pytest.mark.parametrize(
    ("file", "needs"),
    [
        ("requirements.txt", PROJECT["dependencies"]),
        ("requirements-celery.txt", PROJECT["optional-dependencies"]["celery"]),
        ("requirements-dev.txt", PROJECT["optional-dependencies"]["dev"]),
    ],
)
def test_the_pins_satisfy_the_project(file, needs):
    for need in map(Requirement, needs):
        matches = [pin for pin in pins(file) if pin.name == canonicalize_name(need.name)]
        assert matches, need
        assert all(str(pin.specifier).removeprefix("==") in need.specifier for pin in matches)


def test_the_tests_run_on_the_versions_that_users_get():
    plain, celery, dev = (
        {(pin.name, pin.specifier) for pin in pins(f"requirements{extra}.txt")}
        for extra in ("", "-celery", "-dev")
    )
    assert plain <= celery <= dev
