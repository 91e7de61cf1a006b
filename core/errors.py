"""Named errors, so that a caller can tell bad input from a bug."""

from collections.abc import Mapping


class HarvestLabError(Exception):
    """Base of every error that Harvest Lab raises on purpose."""


class InputError(HarvestLabError, ValueError):
    """Input was refused. `problems` maps each field's name to what is wrong and what is allowed."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__(dict(problems))
        self.problems = dict(problems)

    def __str__(self) -> str:
        return " ".join(dict.fromkeys(self.problems.values()))


def conflict(message: str, *names: str) -> InputError:
    """For values that are each allowed, but cannot go together."""
    return InputError(dict.fromkeys(names, message))
