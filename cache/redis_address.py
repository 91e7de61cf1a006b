"""Reads a Redis address once for the store and the broker, whose libraries each read it their own
way: kombu fails on `?db=`, and checks no certificate unless it is told to."""

import os
import re
import ssl
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import quote, unquote, urlsplit

from core.errors import InputError

NAME = "HARVESTLAB_REDIS_URL"
PLAIN = ("db", "username", "password")
PATHS = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
CHOICES: dict[str, dict[str, object]] = {
    "ssl_cert_reqs": {
        "required": ssl.CERT_REQUIRED,
        "optional": ssl.CERT_OPTIONAL,
        "none": ssl.CERT_NONE,
    },
    "ssl_check_hostname": {"yes": True, "true": True, "no": False, "false": False},
}
TLS = (*PATHS, *CHOICES, "ssl_ca_data", "ssl_ciphers", "ssl_password")


def _refused(problem: str) -> InputError:
    """It quotes no part of the address, as a stray character can put the password anywhere."""
    return InputError({NAME: f"{NAME} {problem}."})


@dataclass(frozen=True)
class RedisAddress:
    url: str = field(repr=False)  # with nothing after the database
    tls: dict[str, Any] = field(repr=False)  # redis-py's options; empty without TLS

    @classmethod
    def read(cls, text: str) -> Self:
        try:
            parts = urlsplit(text)
            is_whole = bool(parts.hostname) and parts.port != 0 and "#" not in text
        except ValueError:
            is_whole = False
        if not is_whole:
            raise _refused(
                "must have a host, and a port of at most 65535 if any. "
                "In a password, write # as %23, ? as %3F and / as %2F"
            )
        in_place = zip(PLAIN, (parts.path[1:], parts.username, parts.password), strict=True)
        # Not parse_qs, which would turn a password's + into a space.
        in_query = (item.partition("=")[::2] for item in parts.query.split("&") if item)
        options: dict[str, str] = {}
        is_secure = parts.scheme == "rediss"
        for name, value in (*in_place, *in_query):
            if name in TLS and not is_secure:
                raise _refused(f"must start with rediss:// to have the option {name}")
            if name not in PLAIN + TLS:
                raise _refused(f"may have only these options: {', '.join(PLAIN + TLS)}")
            if value and options.setdefault(name, unquote(value)) != unquote(value):
                raise _refused(f"gives {name} twice. Keep one")
        if not re.fullmatch("[0-9]{1,4}", database := options.pop("db", "0")):
            raise _refused("must give its database as a number, such as /2 or ?db=2")
        user, password = (quote(options.pop(name, ""), safe="") for name in PLAIN[1:])
        login = f"{user}:{password}@" if user or password else ""
        url = f"{parts.scheme}://{login}{parts.netloc.rpartition('@')[2]}/{database}"
        return cls(url, _tls_options(options) if is_secure else {})


def _tls_options(given: dict[str, str]) -> dict[str, Any]:
    options: dict[str, Any] = {"ssl_cert_reqs": "required", "ssl_check_hostname": "yes", **given}
    for name, choices in CHOICES.items():
        if (word := options[name].lower().removeprefix("cert_")) not in choices:
            raise _refused(f"must give {name} as one of {', '.join(choices)}")
        options[name] = choices[word]
    for name in PATHS:
        if name in given and ("\0" in given[name] or not os.access(given[name], os.R_OK)):
            raise _refused(f"must give {name} as a path that this user can read")
    options["ssl_check_hostname"] &= options["ssl_cert_reqs"] != ssl.CERT_NONE
    return options
