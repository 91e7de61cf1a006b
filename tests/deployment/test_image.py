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


def kernels(folder):
    return {path.name: path.read_bytes() for path in Path(folder).rglob("*.nbc")}


def test_it_serves_with_the_kernels_that_it_was_built_with(image):
    home = image.variables["HARVESTLAB_KERNEL_DIR"]
    assert (built := kernels(home))
    with start(image, HARVESTLAB_PRESOLVE="no") as started:
        assert psutil.Process(started.process.pid).uids().effective != 0
        check = [word.replace(image.port, str(started.port)) for word in image.commands["health"]]
        subprocess.run(image.as_user(check), check=True)
        assert is_right(started, SCENARIOS[2])
        assert (kernels(home), kernels(image.volume)) == (built, {})
        assert (image.volume / "results/cache.db").exists()
        assets = [f"/assets/{path.name}" for path in (ROOT / "assets").glob("*.*")]
        for path in ("/", "/api/v1/openapi.json", *assets):
            assert fetch(started.port, path)[0] == 200
    assert started.process.returncode == 0
    assert subprocess.run(image.as_user(check), capture_output=True).returncode != 0


def test_it_runs_as_a_user_of_its_own_and_the_wheel_has_a_wsgi_application(image):
    assert image.user.partition(":")[0] not in ("0", "root")
    command = ["gunicorn", "--bind", "127.0.0.1:{port}", "harvestlab.app:server"]
    with server(image.as_user(command, HARVESTLAB_PRESOLVE="no")) as started:
        assert fetch(started.port, "/salmon")[0] == 200


@pytest.mark.skipif(not IS_ROOT, reason="only root can make a folder that its user cannot unlock")
@pytest.mark.parametrize("is_cache_read_only", [False, True])
def test_it_serves_on_a_read_only_root_and_compiles_nothing(image, is_cache_read_only):
    image.make_read_only(home := image.variables["HARVESTLAB_KERNEL_DIR"])
    if is_cache_read_only:
        image.make_read_only(image.volume)
    (spare := image.root / "tmp").mkdir(exist_ok=True)
    spare.chmod(0o1777)
    with start(image, HARVESTLAB_PRESOLVE="no", TMPDIR=spare) as started:
        assert is_right(started, f"{SCENARIOS[2]}&price={100 + is_cache_read_only}")
    assert kernels(spare if is_cache_read_only else image.volume) == kernels(home) != {}


def test_compose_keeps_the_root_read_only_and_needs_no_service_by_default():
    services = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    assert all(service["read_only"] for service in services.values())
    assert [name for name, service in services.items() if "profiles" not in service] == ["web"]
    folder = services["web"]["volumes"][0].partition(":")[2]
    assert f"HARVESTLAB_CACHE_DIR={folder} " in (ROOT / "Dockerfile").read_text()


def test_compose_builds_the_image_once_for_all_who_use_it():
    services = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    assert [name for name, service in services.items() if "build" in service] == ["web"]
    assert services["worker"]["image"] == services["web"]["image"]
    assert services["worker"]["pull_policy"] == "never"  # or a stranger's image could be fetched
