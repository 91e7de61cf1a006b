"""The environment variables that set up a server, declared once."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

from core.errors import InputError
from core.fields import Field, Number, Switch, Text, quote
from core.parameters import unknown_name

PREFIX = "HARVESTLAB_"
# The tests' browser, and what Kubernetes sets by itself for a service named after us.
NOT_OURS = re.compile(r"_CHROMIUM$|_SERVICE_(HOST|PORT)|_PORT(_|$)")


@dataclass(frozen=True, kw_only=True)
class _Pattern(Text):
    pattern: str = ".*"
    form: str = "text"
    longest: int = 4096
    is_secret: bool = False

    def read(self, raw: object) -> str:
        if isinstance(raw, str) and len(raw) <= self.longest and re.fullmatch(self.pattern, raw):
            return raw
        got = "" if self.is_secret else f"; got {quote(raw)}"
        raise InputError({self.name: f"{self.name} must be {self.form}{got}."})


def _setting(kind: type[Field], default: Any, help: str, **options: Any) -> Any:
    declared = {"kind": kind, "options": {"label": "", "help": help, **options}}
    return field(default=default, metadata=declared, repr=not options.get("is_secret"))


def _count(default: int, low: int, high: int, help: str) -> Any:
    return _setting(Number, default, help, low=low, high=high, whole=True)


def _switch(default: bool, help: str) -> Any:
    return _setting(Switch, default, help, options={"no": "off", "yes": "on"})


def _place(help: str) -> Any:
    return _setting(_Pattern, "", help, form="a path")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`cache_mb` is read from HARVESTLAB_CACHE_MB, and so on. An empty variable is not set."""

    password: str = _setting(
        _Pattern,
        "",
        "A shared password for every route but the health check",
        pattern=".{8,200}",
        form="8 to 200 characters",
        is_secret=True,
    )
    password_file: str = _place("A file that holds the password instead, such as a Docker secret")
    prefix: str = _setting(
        _Pattern,
        "/",
        "The path under which users reach the dashboard, such as `/lab/`",
        pattern=r"(?a)(/[\w~-][\w.~-]*)*/?",
        form="a path of letters, digits and dashes, such as /lab/",
    )
    proxy_strips_prefix: bool = _switch(False, "Whether the proxy removes that path")
    proxies: int = _count(0, 0, 9, "Proxies in front that add to `X-Forwarded-For`")
    web_workers: int = _count(1, 1, 64, "Web processes. They share the cache.")
    cores: int = _count(0, 0, 512, "Solves that a process runs at once; 0 is one for each core")
    queue: int = _count(64, 4, 1000, "Solves that a web process holds before it answers busy")
    api_wait: int = _count(50, 1, 3600, "Seconds that an API request waits for its result")
    request_mb: int = _count(24, 1, 200, "The largest request. Files may total 20 MB at most.")
    presolve: bool = _switch(True, "Solve the presets after start, while nothing else is asked")
    request_log: bool = _switch(True, "Write a line for each request")
    cache_dir: str = _place("Where results are kept; by default the user's cache folder")
    cache_mb: int = _count(512, 1, 10**6, "Size at which old results go. Files can run 40% over.")
    kernel_dir: str = _place("Compiled kernels; by default `kernels` in the cache folder")
    lessons_dir: str = _place("A folder of your own lessons")
    redis_url: str = _setting(
        _Pattern,
        "",
        "Solve on Celery workers, and keep results in this Redis",
        pattern=r"rediss?://[^\s/]+(/\d{0,2})?(\?\S+)?",
        form="an address such as redis://redis:6379/0",
        is_secret=True,
    )

    @classmethod
    def declared(cls) -> dict[str, Field]:
        """By the name of the variable."""
        kinds = {}
        for item in fields(cls):
            name, (kind, options) = PREFIX + item.name.upper(), item.metadata.values()
            kinds[name] = kind(name=name, default=item.default, **options)
        return kinds

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        """Raises an `InputError` that names every variable that is wrong or unknown."""
        kinds, values = cls.declared(), {}
        problems: dict[str, str] = {}
        for name, text in environment.items():
            if name in kinds and text:
                try:
                    values[name.removeprefix(PREFIX).lower()] = kinds[name].read(text)
                except InputError as error:
                    problems |= error.problems
            elif name.startswith(PREFIX) and name not in kinds and not NOT_OURS.search(name):
                # A misspelt password would leave the server open.
                problems[name] = unknown_name("setting", name, kinds)
        if problems:
            raise InputError(problems)
        values["prefix"] = values.get("prefix", "/").rstrip("/") + "/"
        if "password_file" in values:
            values["password"] = _password_from(values["password_file"], "password" in values)
        if not os.path.isdir(folder := values.get("lessons_dir", ".")):  # noqa: PTH112 - never raises
            name = f"{PREFIX}LESSONS_DIR"
            raise InputError({name: f"{name} must name a folder; got {quote(folder)}."})
        _check_port(values.get("redis_url", ""))
        return cls(**values)

    @property
    def route_prefix(self) -> str:
        """What the paths that reach this server start with."""
        return "/" if self.proxy_strips_prefix else self.prefix


def _password_from(path: str, is_set_twice: bool) -> str:
    name = f"{PREFIX}PASSWORD_FILE"
    if is_set_twice:
        raise InputError({name: f"Set {name} or {PREFIX}PASSWORD, not both."})
    try:
        text = Path(path).read_text(encoding="utf-8-sig").rstrip("\r\n")
        return str(Settings.declared()[f"{PREFIX}PASSWORD"].read(text))
    except (OSError, ValueError):
        problem = f"{name} must name a readable file with one line of 8 to 200 characters."
        raise InputError({name: problem}) from None


def _check_port(address: str) -> None:
    try:
        _ = urlsplit(address).port
    except ValueError:
        name = f"{PREFIX}REDIS_URL"
        raise InputError({name: f"The port in {name} must be a number up to 65535."}) from None
