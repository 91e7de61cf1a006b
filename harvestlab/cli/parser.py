"""The `harvestlab` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from core.errors import InputError
from core.version import VERSION
from harvestlab.cli import estimate, lessons, models, operations, read, serve, solve, verify


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError({"command": f"{message}. See '{self.prog} --help'."})


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="harvestlab",
        description="Explore optimal harvest policies. With no command, start the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"harvestlab {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for module in (serve, models, solve, read, estimate, verify, lessons, operations):
        module.add_command(commands)
    for command in commands.choices.values():
        command.add_argument("--json", action="store_true", help="print JSON")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    # argparse cannot take a flag between the model and its settings, nor one before the command.
    words.sort(key=lambda word: word == "--json")
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if hasattr(sys.stdout, "reconfigure"):  # a Windows pipe has no θ
        sys.stdout.reconfigure(errors="replace")
    try:
        args = _parser().parse_args(words)
        if args.json and getattr(args, "table", None):
            raise InputError({"table": "--table prints CSV. Leave out it or --json."})
        status: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        print(f"harvestlab: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status
