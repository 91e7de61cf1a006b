"""Warnings and notes as values. Code looks at a message's `code` and `values`, never at its words.

    class Say(Wording):
        RISKY = "The stock collapses in {risk:.0%} of futures."

    message = Say.RISKY(risk=0.2)

Only what shows or writes a message calls `str` on it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum


class Wording(Enum):
    """A list of messages: each member is a code, and its value the sentence."""

    def __call__(self, **values: object) -> "Message":
        return Message(self, values)


@dataclass(frozen=True)
class Message:
    code: Wording
    values: Mapping[str, object]  # numbers, `Amount`s, names, and other messages as clauses

    def __str__(self) -> str:
        return str(self.code.value).format_map(self.values)
