"""Named errors, so that a caller can tell bad input from a bug."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

FLAG = re.compile(r" \(--[^)]*\)")  # a message gives the command's flags in brackets


class HarvestLabError(Exception):
    """Base of every error that Harvest Lab raises on purpose."""


class InputError(HarvestLabError, ValueError):
    """Input was refused. `problems` maps each field's name to what is wrong and what is allowed.

    They use the names and units of links, the command and Python. A page shows `on_page()`.
    """

    def __init__(self, problems: Mapping[str, str], shown: Mapping[str, str] | None = None) -> None:
        super().__init__(dict(problems))
        self.problems = dict(problems)
        self._shown = self.problems | dict(shown or {})

    def __str__(self) -> str:
        return " ".join(dict.fromkeys(self.problems.values()))

    def on_page(self) -> "InputError":
        """The same refusal, with the page's labels and units, and without the command's flags."""
        return InputError({name: FLAG.sub("", text) for name, text in self._shown.items()})


class Term(NamedTuple):
    """A setting's name or value in a refusal. `Field.term` and `Field.value_term` make one."""

    in_link: str
    on_page: str

    @classmethod
    def listing(cls, terms: Iterable["Term"]) -> "Term":
        return cls(*map(", ".join, zip(*terms, strict=True)))


def conflict(message: str, /, *names: str, **parts: object) -> InputError:
    """For values that are each allowed, but cannot go together. `names` are those to blame.

    `parts` fill the message's braces. A `Term` or an `InputError` reads as its reader knows it.
    """
    if not parts:
        return InputError(dict.fromkeys(names, message))
    in_link, on_page = dict(parts), dict(parts)
    for key, part in parts.items():
        if isinstance(part, InputError):
            on_page[key] = part.on_page()
        elif isinstance(part, Term):
            in_link[key], on_page[key] = part
    return InputError(*(dict.fromkeys(names, message.format_map(x)) for x in (in_link, on_page)))
