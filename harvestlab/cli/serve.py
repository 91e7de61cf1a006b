"""`harvestlab serve`: starts the dashboard."""

import argparse
from typing import Any


def _run(args: argparse.Namespace) -> int:
    from harvestlab.web.server import serve  # Dash takes a second to import

    serve(args.host, args.port, as_json=args.json)
    return 0


def add_command(commands: Any) -> None:
    parser = commands.add_parser("serve", help="start the dashboard")
    parser.add_argument("--host", default="127.0.0.1", help="default 127.0.0.1: this machine only")
    parser.add_argument("--port", default="8050", metavar="N", help="default 8050")
    parser.set_defaults(run=_run)
