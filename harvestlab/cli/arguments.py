"""The arguments of the commands that take a stock's files."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.fields import quote
from core.reading.request import Answers
from harvestlab.api.files import checked_answers


class _FilesAnywhere(argparse.Action):
    """argparse takes one run of files, so the rest of the line is parsed again after each."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        words = list(values)
        count = next((n for n, word in enumerate(words) if word.startswith("-")), len(words))
        namespace.files = [*(namespace.files or ()), *words[:count]]
        if words and not count:
            parser.error(f"unrecognized arguments: {words[0]}")
        if words[count:]:
            parser.parse_args(words[count:], namespace)


def add_arguments(parser: argparse.ArgumentParser, metavar: str = "FILE...") -> None:
    """The reader's flags, `--table`, and the other words as `args.files`."""
    add = parser.add_argument
    add("files", nargs=argparse.REMAINDER, action=_FilesAnywhere, metavar=metavar)
    add("--table", metavar="NAME", help="print one of the result's tables, as CSV")
    add("--stock", metavar="NAME", help="the stock, in a file that holds several")
    add("--year", metavar="NAME", help="the column of years")
    add("--catch", action="append", metavar="NAME,...", help="columns of catch, to be added up")
    add("--index", action="append", metavar="NAME,...", help="columns of indices, or none")
    add("--index-zeros", metavar="missing|keep", help="what a 0 in an index is")
    add("--final-zero", metavar="missing|keep", help="what a last catch of 0 is")
    add("--decimal", choices=["point", "comma", ".", ","], metavar="point|comma")
    add("--sheet", action="append", metavar="NAME", help="a workbook's sheet, or * for all")
    add("--units", action="append", metavar="NAME=UNIT", help="what a column is in, such as kt")
    add("--rows", action="append", metavar="catch|index=HOW", help="for several rows in a year")
    add("--convert", metavar="UNIT", help="the unit to bring the catches to")
    add("--quantity", action="append", metavar="FILE=NAME", help="what an at-age table holds")


def answers_in(args: argparse.Namespace) -> Answers:
    return checked_answers({name: getattr(args, name) for name in Answers.model_fields})


def is_file(word: str) -> bool:
    """As against `name=value`."""
    name, equals, _ = word.partition("=")
    return not (equals and name.isidentifier()) or Path(word[:255]).is_file()


def settings_in(words: Sequence[str]) -> dict[str, str]:
    settings = {}
    for setting in words:
        name, equals, value = setting.partition("=")
        if not equals:
            problem = f"Write {quote(setting)} as name=value with no spaces, like discount=0.04."
            raise InputError({name: problem})
        if name in settings:
            raise InputError({name: f"{quote(name)} is given twice. Keep one."})
        settings[name] = value
    return settings
