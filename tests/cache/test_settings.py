import os
import subprocess
import sys
from unittest.mock import patch

import pytest

from cache.settings import Settings
from core.errors import InputError
from run import ROOT


def read(**settings):
    variables = {f"HARVESTLAB_{name}": text for name, text in settings.items()}
    with patch.dict(os.environ, variables, clear=True):
        return Settings.from_environment()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("QUEUE", "lots"),
        ("CORES", "-1"),
        ("CACHE_MB", "0"),
        ("PRESOLVE", "perhaps"),
        ("PREFIX", "lab"),
        ("PREFIX", "//other.example/"),
        ("PREFIX", "/a/../b"),
        ("PREFIX", "/lab\n"),
        ("PREFIX", "/låb"),
        ("LESSONS_DIR", "no/such/folder"),
        ("PASSWORD", "secret"),
        ("PASSWORD_FILE", "no/such/secret"),
        ("REDIS_URL", "amqp://me:secret@127.0.0.1"),
        ("REDIS_URL", "redis://me:secret@127.0.0.1:port"),
        ("REDIS_URL", "redis://me:secret@[::1"),
        ("REDIS_URL", "redis://me:12#secret@127.0.0.1"),
        ("REDIS_URL", "redis://127.0.0.1?pasword=secret"),
        ("REDIS_URL", "redis://127.0.0.1?socket_timeout=5"),
        ("REDIS_URL", "redis://127.0.0.1?db=two"),
        ("REDIS_URL", "redis://127.0.0.1/1?db=2"),
        ("REDIS_URL", "redis://:secret@127.0.0.1?password=secret2"),
        ("REDIS_URL", "redis://127.0.0.1?ssl_cert_reqs=required"),
        ("REDIS_URL", "rediss://127.0.0.1?ssl_cert_reqs=perhaps"),
        ("REDIS_URL", "rediss://127.0.0.1?ssl_check_hostname=perhaps"),
        ("REDIS_URL", "rediss://127.0.0.1?ssl_ca_certs=no/such/file"),
        ("PASWORD", "secret words"),
    ],
)
def test_a_wrong_setting_is_named_and_no_secret_is_repeated(name, text):
    with pytest.raises(InputError, match=f"HARVESTLAB_{name}") as error:
        read(**{name: text})
    assert "secret" not in str(error.value)


def test_every_problem_is_told_at_once_with_what_is_allowed():
    with pytest.raises(InputError) as error:
        read(QUEUE="4.5", PASSWORD="secret", CORS="2")
    queue, password, cores = (
        error.value.problems[f"HARVESTLAB_{name}"] for name in ("QUEUE", "PASSWORD", "CORS")
    )
    assert queue == "HARVESTLAB_QUEUE must be a whole number from 4 to 1000; got '4.5'."
    assert password == "HARVESTLAB_PASSWORD must be 8 to 200 characters."
    assert "Did you mean HARVESTLAB_CORES?" in cores
    assert error.value.__context__ is None  # pydantic's own error quotes the secret


def test_settings_are_read(tmp_path):
    (tmp_path / "word").write_text("kræsj på sjøen\n", encoding="utf-8")
    settings = read(PREFIX="/lab", PASSWORD_FILE=str(tmp_path / "word"), QUEUE="", PRESOLVE="no")
    assert (settings.route_prefix, settings.password) == ("/lab/", "kræsj på sjøen")
    assert (settings.queue, settings.presolve) == (64, False)
    assert "kræsj" not in repr(settings)
    assert read(PREFIX="/lab/", PROXY_STRIPS_PREFIX="yes").route_prefix == "/"
    assert read(PORT="tcp://10.0.0.1:80", SERVICE_HOST="10.0.0.1") == read()
    assert read(CACHE_MB="1e3", PRESOLVE="Off ") == read(CACHE_MB="1000", PRESOLVE="no")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["serve", "worker"])
def test_a_wrong_setting_stops_the_start(command, monkeypatch):
    monkeypatch.setenv("HARVESTLAB_QUEUE", "lots")
    words = [sys.executable, "-m", "harvestlab", command]
    ended = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 2
    assert ended.stderr.startswith("harvestlab: HARVESTLAB_QUEUE must be a whole number from 4")


def test_the_manual_lists_every_setting_as_it_is_declared():
    manual = (ROOT / "docs/reference/deployment.md").read_text(encoding="utf-8")
    for field in Settings.model_fields.values():
        default = ("no", "yes")[field.default] if field.annotation is bool else field.default
        assert f"| `{field.alias}` | {default} | {field.description} |" in manual
