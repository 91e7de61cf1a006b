"""`harvestlab read`: what is understood of a stock's files."""

import argparse
from typing import Any

from core.stocks.opening import open_stock
from harvestlab.api.files import uploads
from harvestlab.api.reading import as_read
from harvestlab.cli.arguments import add_arguments, answers_in
from harvestlab.cli.output import print_result


def _run(args: argparse.Namespace) -> int:
    return print_result(as_read(open_stock(uploads(args.files), answers_in(args))), args)


def add_command(commands: Any) -> None:
    parser = commands.add_parser("read", help="show what is understood of a stock's files")
    add_arguments(parser)
    parser.set_defaults(run=_run)
