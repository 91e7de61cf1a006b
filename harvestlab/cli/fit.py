"""`harvestlab fit`: a biomass model, fitted to a stock's files."""

import argparse
from typing import Any

from core.fitting.settings import GROWTH
from harvestlab.api.stock import fit
from harvestlab.cli.arguments import add_arguments, answers_in, is_file, settings_in
from harvestlab.cli.output import print_result

FLAGS = {
    "growth": f"{', '.join(GROWTH)}; default schaefer",
    "theta": "the shape of pella-tomlinson; default 0.188",
    "depletion": "the first year's stock over the unfished one, or 'estimate'; default 1",
    "weights": "errors (use the standard errors; the default) or equal",
    "mortality": "natural mortality, for the bh and ricker forms; default 0.2",
    "refits": "bootstrap refits; default 500",
    "seed": "of the bootstrap; default 1",
}


def _run(args: argparse.Namespace) -> int:
    flags = [f"{name}={value}" for name in FLAGS if (value := getattr(args, name)) is not None]
    options = settings_in([*flags, *(word for word in args.files if not is_file(word))])
    answers = answers_in(args).model_dump(exclude_defaults=True)
    return print_result(fit(*filter(is_file, args.files), **options | answers), args)


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "fit",
        help="fit a biomass model to a stock's catches and indices",
        epilog="Example: harvestlab fit hake.csv --growth fox --depletion estimate. The fit's "
        "settings can also be written name=value.",
    )
    add_arguments(parser)
    for name, words in FLAGS.items():
        parser.add_argument(f"--{name}", help=words)
    parser.set_defaults(run=_run)
