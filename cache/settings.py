"""The environment variables that set up a server, declared once."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from cache.redis_address import RedisAddress
from core.errors import InputError
from core.fields import quote
from core.parameters import unknown_name

PREFIX = "HARVESTLAB_"
# The tests' browser, and what Kubernetes sets by itself for a service named after us.
NOT_OURS = re.compile(r"_CHROMIUM$|_SERVICE_(HOST|PORT)|_PORT(_|$)")
PASSWORD = r"^.{8,200}$"
Count = Annotated[int, BeforeValidator(float)]  # so that 1e3 will do
Place = Annotated[str, Field(max_length=4096)]
Switch = Annotated[bool, BeforeValidator(str.strip)]


def _setting(default: Any, help: str, allowed: str = "a path", **rules: Any) -> Any:
    """`allowed` ends the sentence "It must be". A setting with `repr=False` is a secret."""
    return Field(default, description=help, title=allowed, **rules)


def _count(default: int, low: int, high: int, help: str) -> Any:
    return _setting(default, help, f"a whole number from {low} to {high}", ge=low, le=high)


def _switch(default: bool, help: str) -> Any:
    return _setting(default, help, "one of no (off), yes (on)")


class Settings(BaseSettings):
    """`cache_mb` is read from HARVESTLAB_CACHE_MB, and so on. An empty variable is not set."""

    model_config = SettingsConfigDict(
        alias_generator=lambda name: PREFIX + name.upper(),
        case_sensitive=True,
        env_ignore_empty=True,
        frozen=True,
        validate_default=False,
    )

    password: str = _setting(
        "",
        "A shared password for every route but the health check",
        "8 to 200 characters",
        pattern=PASSWORD,
        repr=False,
    )
    password_file: Place = _setting(
        "", "A file that holds the password instead, such as a Docker secret"
    )
    prefix: str = _setting(
        "/",
        "The path under which users reach the dashboard, such as `/lab/`",
        "a path of letters, digits and dashes, such as /lab/",
        pattern=r"^(/[[:word:]~-][[:word:].~-]*)*/?$",
    )
    proxy_strips_prefix: Switch = _switch(False, "Whether the proxy removes that path")
    proxies: Count = _count(0, 0, 9, "Proxies in front that add to `X-Forwarded-For`")
    web_workers: Count = _count(1, 1, 64, "Web processes. They share the cache.")
    cores: Count = _count(0, 0, 512, "Solves that a process runs at once; 0 is one for each core")
    queue: Count = _count(64, 4, 1000, "Solves that a web process holds before it answers busy")
    api_wait: Count = _count(50, 1, 3600, "Seconds that an API request waits for its result")
    request_mb: Count = _count(24, 1, 200, "The largest request. Files may total 20 MB at most.")
    presolve: Switch = _switch(True, "Solve the presets after start, while nothing else is asked")
    request_log: Switch = _switch(True, "Write a line for each request")
    cache_dir: Place = _setting("", "Where results are kept; by default the user's cache folder")
    cache_mb: Count = _count(512, 1, 10**6, "Size at which old results go. Files can run 40% over.")
    kernel_dir: Place = _setting("", "Compiled kernels; by default `kernels` in the cache folder")
    lessons_dir: Place = _setting("", "A folder of your own lessons")
    redis_url: str = _setting(
        "",
        "Solve on Celery workers, and keep results in this Redis",
        "an address such as redis://redis:6379/0",
        pattern=r"^rediss?://[^\s/]+(/\d{0,2})?(\?\S+)?$",
        repr=False,
    )

    @classmethod
    def from_environment(cls) -> Self:
        """Raises an `InputError` that names every variable that is wrong or unknown."""
        known = {str(field.alias): field for field in cls.model_fields.values()}
        problems = {  # a misspelt password would leave the server open
            name: unknown_name("setting", name, known)
            for name in os.environ
            if name.startswith(PREFIX) and name not in known and not NOT_OURS.search(name)
        }
        try:
            found = cls()
        except ValidationError as error:
            for name in (str(each["loc"][0]) for each in error.errors()):
                got = f"; got {quote(os.environ[name])}" if known[name].repr else ""
                problems[name] = f"{name} must be {known[name].title}{got}."
        if problems:
            raise InputError(problems)
        password = _password(found)
        if not os.path.isdir(folder := found.lessons_dir or "."):  # noqa: PTH112 - never raises
            name = f"{PREFIX}LESSONS_DIR"
            raise InputError({name: f"{name} must name a folder; got {quote(folder)}."})
        if found.redis_url:
            RedisAddress.read(found.redis_url)
        prefix = found.prefix.rstrip("/") + "/"
        return found.model_copy(update={"password": password, "prefix": prefix})

    @property
    def route_prefix(self) -> str:
        """What the paths that reach this server start with."""
        return "/" if self.proxy_strips_prefix else self.prefix


def _password(settings: Settings) -> str:
    if not settings.password_file:
        return settings.password
    name = f"{PREFIX}PASSWORD_FILE"
    if settings.password:
        raise InputError({name: f"Set {name} or {PREFIX}PASSWORD, not both."})
    with suppress(OSError, ValueError):
        text = Path(settings.password_file).read_text(encoding="utf-8-sig").rstrip("\r\n")
        if re.fullmatch(PASSWORD, text):
            return text
    problem = f"{name} must name a readable file with one line of 8 to 200 characters."
    raise InputError({name: problem})
