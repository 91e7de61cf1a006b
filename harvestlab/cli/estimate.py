"""`harvestlab assess`, `advise` and `fit`: what is estimated from a stock's files."""

import argparse
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from core.assessment.settings import AssessSettings
from core.fitting.settings import GROWTH
from core.parameters import Params
from harvestlab.api.advising import AdviseOptions
from harvestlab.api.result import Result
from harvestlab.api.stock import advise, assess, fit
from harvestlab.cli.arguments import add_arguments, answers_in, is_file, settings_in
from harvestlab.cli.output import print_result

FIT_FLAGS = {
    "growth": f"{', '.join(GROWTH)}; default schaefer",
    "theta": "the shape of pella-tomlinson; default 0.188",
    "depletion": "the first year's stock over the unfished one, or 'estimate'; default 1",
    "weights": "errors (use the standard errors; the default) or equal",
    "mortality": "natural mortality, for the bh and ricker forms; default 0.2",
    "refits": "bootstrap refits; default 500",
    "seed": "of the bootstrap; default 1",
}


def _flags(settings: type[Params]) -> dict[str, str]:
    return {
        name: f"{kind.label.removesuffix('?')}: {kind.allowed()}".replace("%", "%%")
        for name, kind in settings.fields().items()
    }


def _run(find: Callable[..., Result], flags: Mapping[str, str], args: argparse.Namespace) -> int:
    given = [f"{name}={value}" for name in flags if (value := getattr(args, name)) is not None]
    options = settings_in([*given, *(word for word in args.files if not is_file(word))])
    answers = answers_in(args).model_dump(exclude_defaults=True)
    return print_result(find(*filter(is_file, args.files), **options | answers), args)


def _takes(
    parser: argparse.ArgumentParser, find: Callable[..., Result], flags: Mapping[str, str]
) -> None:
    add_arguments(parser)
    for name, words in flags.items():
        parser.add_argument(f"--{name.replace('_', '-')}", help=words)
    parser.set_defaults(run=partial(_run, find, flags))


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "assess",
        help="assess a stock from its catches and any indices",
        epilog="Examples: harvestlab assess hake.csv resilience=medium; harvestlab assess "
        "catches.csv depletion_range=0.2,0.6 --table draws. Each setting can be a flag or "
        "name=value.",
    )
    _takes(parser, assess, _flags(AssessSettings))
    parser = commands.add_parser(
        "advise",
        help="give a stock's catch advice, with its options",
        epilog="Examples: harvestlab advise hake.csv resilience=medium interim_catch=250; "
        "harvestlab advise hake.csv rule=index-ratio,rise:0.2,fall:0.2 --table options. Each "
        "setting can be a flag or name=value.",
    )
    _takes(parser, advise, _flags(AdviseOptions))
    parser = commands.add_parser(
        "fit",
        help="fit a biomass model to a stock's catches and indices",
        epilog="Example: harvestlab fit hake.csv --growth fox --depletion estimate. The fit's "
        "settings can also be written name=value.",
    )
    _takes(parser, fit, FIT_FLAGS)
