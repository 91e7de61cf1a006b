"""`harvestlab solve` and `compare`, each for a model or for a stock's files."""

import argparse
from pathlib import Path
from typing import Any

from cache.shared import shared_pool
from core.errors import InputError
from core.models.catalog import FAMILIES
from core.stocks.opening import open_stock
from harvestlab.api.files import uploads
from harvestlab.api.models import compared, compared_stock, solved, solved_stock
from harvestlab.cli.arguments import add_arguments, answers_in, is_file, settings_in
from harvestlab.cli.output import print_result

WORDS = "MODEL|FILE... [name=value ...]"


def _is_model(word: str) -> bool:
    """Or meant for one: a file that is not there is told by its dot or its slash."""
    return word in FAMILIES or not (set(word) & set("./\\") or Path(word[:255]).exists())


def _run(args: argparse.Namespace) -> int:
    paths, answers = [*filter(is_file, args.files)], answers_in(args)
    if not paths:
        raise InputError({"model": f"Give a MODEL or a FILE. See 'harvestlab {args.command} -h'."})
    (first, *rest), source = args.files, shared_pool().results
    if not _is_model(paths[0]):
        settings = settings_in([word for word in args.files if word not in paths])
        stock = open_stock(uploads(paths), answers)
        return print_result(args.of_stock(stock, settings, source), args)
    if flags := answers.model_dump(exclude_defaults=True):
        problem = f"--{min(flags)} is for reading a file. A model's settings are name=value."
        raise InputError({min(flags): problem})
    return print_result(args.of_model(first, settings_in(rest), source), args)


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "solve",
        help="find the best policy for a model or for your stock",
        epilog="Examples: harvestlab solve seasonal discount=0.04 stock=1000,1000; harvestlab "
        "solve hake.csv base_price=2 --table policy. Rates are fractions.",
    )
    add_arguments(parser, WORDS)
    parser.set_defaults(run=_run, of_model=solved, of_stock=solved_stock)
    parser = commands.add_parser(
        "compare",
        help="set harvest rules beside the optimum",
        epilog="MODEL is biomass or age-structured. Examples: harvestlab compare biomass "
        "'rules=hockey-stick,tune:yes'; harvestlab compare hake.csv base_price=2 risk_limit=0.05. "
        "'harvestlab models compare-biomass' lists the settings.",
    )
    add_arguments(parser, WORDS)
    parser.set_defaults(run=_run, of_model=compared, of_stock=compared_stock)
