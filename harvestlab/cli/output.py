"""How the commands print."""

import argparse
import json
import sys

from core.tables import csv_text, rows_of
from harvestlab.api.result import Result, as_text


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def print_result(result: Result, args: argparse.Namespace) -> int:
    if args.table is not None:
        sys.stdout.write(csv_text(rows_of(result.table(args.table))).replace("\r\n", "\n"))
        for warning in result.get("warnings", ()):
            print(f"Warning: {warning}", file=sys.stderr)
    elif args.json:
        print_json(result)
    else:
        print(as_text(result))
    return 0
