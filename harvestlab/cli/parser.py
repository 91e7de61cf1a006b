"""The `harvestlab` command."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from cache.shared import shared_pool
from core.compare.family import COMPARISONS
from core.compare.summary import compare_rules
from core.errors import InputError
from core.fields import quote
from core.models.catalog import family_named
from core.version import VERSION
from harvestlab.api import fitting, reading
from harvestlab.api import functions as api
from harvestlab.cli import lessons, operations, text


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

    serve = commands.add_parser("serve", help="start the dashboard")
    serve.add_argument("--host", default="127.0.0.1", help="default 127.0.0.1: this machine only")
    serve.add_argument("--port", default="8050", metavar="N", help="default 8050")
    serve.set_defaults(run=_serve)

    models = commands.add_parser("models", help="list parameters, units, ranges and presets")
    models.add_argument("model", nargs="?", metavar="MODEL")
    models.add_argument("--markdown", action="store_true", help="print the manual's reference")
    models.set_defaults(run=_models)

    solve = commands.add_parser(
        "solve",
        help="solve one scenario",
        epilog="Example: harvestlab solve seasonal discount=0.04 stock=1000,1000",
    )
    solve.add_argument("model", metavar="MODEL")
    solve.set_defaults(run=_solve)

    compare = commands.add_parser(
        "compare",
        help="set harvest rules beside the optimum",
        epilog="Example: harvestlab compare biomass risk_limit=0.05 'rules=hockey-stick,tune:yes'. "
        "'harvestlab models compare-biomass' lists the settings.",
    )
    compare.add_argument("model", metavar="MODEL", help="biomass or age-structured")
    compare.set_defaults(run=_compare)
    for command in (solve, compare):
        command.add_argument(
            "settings", nargs="*", default=[], metavar="name=value", help="rates are fractions"
        )

    read = commands.add_parser("read", help="show what is understood of a stock's files")
    reading.add_reading_flags(read)
    read.set_defaults(run=reading.run)
    fitting.add_command(commands)

    verify = commands.add_parser("verify", help="set published values beside computed ones")
    verify.add_argument("model", nargs="?", metavar="MODEL")
    verify.set_defaults(run=_verify)

    lessons.add_command(commands)
    operations.add_commands(commands)

    for command in commands.choices.values():
        command.add_argument("--json", action="store_true", help="print JSON")
    return parser


def _print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def _serve(args: argparse.Namespace) -> int:
    from harvestlab.web.server import serve  # Dash takes a second to import

    serve(args.host, args.port, as_json=args.json)
    return 0


def _models(args: argparse.Namespace) -> int:
    if args.json:
        _print_json(api.models(args.model))
    elif args.markdown:
        tools = () if args.model else COMPARISONS.values()
        print(text.reference([*api.chosen_families(args.model), *tools]))
    else:
        print("\n\n".join(map(text.describe_family, api.chosen_families(args.model))))
    return 0


def _settings(words: Sequence[str]) -> dict[str, str]:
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


def _solve(args: argparse.Namespace) -> int:
    family = family_named(args.model)
    params = family.scenario(_settings(args.settings))
    report = family.report(params, shared_pool().results)
    if args.json:
        _print_json(family.record(params, report))
    else:
        print(text.describe_report(family, params, report))
    return 0


def _compare(args: argparse.Namespace) -> int:
    family, params = api.comparison(args.model, _settings(args.settings))
    source = shared_pool().results
    report = family.report(params, source)
    if args.json:
        _print_json(family.record(params, report))
    else:
        print(text.describe_comparison(family, params, report, compare_rules(params, source)))
    return 0


def _verify(args: argparse.Namespace) -> int:
    records = api.verify(args.model)
    if args.json:
        _print_json(records)
    else:
        for family in api.chosen_families(args.model):
            print(text.describe_evidence(family, shared_pool().results.get(family.evidence)))
    return 1 if any(record["verdict"] == "FAILED" for record in records) else 0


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
