"""The Dockerfile's steps, from only the files that it copies, and then its command."""

import subprocess
import sys
import tempfile
from pathlib import Path

import psutil
import pytest
import yaml

from run import ROOT
from tests.deployment.asking import SCENARIOS, is_right, linux_only
from tests.deployment.replay import IS_ROOT, Image
from tests.support.harness import fetch, server

pytestmark = [linux_only, pytest.mark.xdist_group("image")]


@pytest.fixture(scope="module")
def image(program):
    # Root's own Python may lie where the image's user cannot read it.
    python = program("/usr/bin/python3.11") if IS_ROOT else sys._base_executable
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        yield Image(Path(folder), python, {"MODELS": "salmon"})


def start(image, **more):
    words = [w.replace(image.port, "{port}") for w in image.commands["start"]]
    return server(image.as_user([w.replace("0.0.0.0", "127.0.0.1") for w in words], **more))


def test_it_serves_on_a_read_only_root_with_the_kernels_that_it_was_built_with(image):
    built = Path(image.variables["HARVESTLAB_KERNEL_DIR"])
    image.make_read_only(built)
    with start(image, HARVESTLAB_PRESOLVE="no") as started:
        assert psutil.Process(started.process.pid).uids().effective != 0
        check = [word.replace(image.port, str(started.port)) for word in image.commands["health"]]
        subprocess.run(image.as_user(check), check=True)
        before = {path: path.stat().st_mtime_ns for path in image.volume.rglob("*.nbc")}
        assert before or not IS_ROOT
        assert is_right(started, SCENARIOS[2])
        assert {path: path.stat().st_mtime_ns for path in image.volume.rglob("*.nbc")} == before
        for path in ("/", "/assets/protocol.js", "/api/v1/openapi.json"):
            assert fetch(started.port, path)[0] == 200
    assert started.process.returncode == 0


def test_it_serves_when_the_cache_folder_is_read_only_too(image):
    for folder in (image.variables["HARVESTLAB_KERNEL_DIR"], image.volume):
        image.make_read_only(folder)
    (spare := image.root / "tmp").mkdir()
    spare.chmod(0o1777)
    with start(image, HARVESTLAB_PRESOLVE="no", TMPDIR=spare) as started:
        assert is_right(started, SCENARIOS[2])
        assert list(spare.rglob("*.nbc")) or not IS_ROOT


def test_compose_keeps_the_root_read_only_and_needs_no_service_by_default():
    services = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    assert all(service["read_only"] for service in services.values())
    assert [name for name, service in services.items() if "profiles" not in service] == ["web"]
    folder = services["web"]["volumes"][0].partition(":")[2]
    assert f"HARVESTLAB_CACHE_DIR={folder} " in (ROOT / "Dockerfile").read_text()
