"""`harvestlab verify`: published values beside ours."""

import argparse
from typing import Any

from cache.shared import shared_pool
from core.evidence import HEADINGS, TOLERANCES, Evidence
from core.family import Family
from harvestlab.api.models import chosen_families, verify
from harvestlab.api.printout import paragraph, text_table
from harvestlab.cli.output import print_json


def _describe(family: Family[Any], evidence: Evidence) -> str:
    findings = evidence.findings
    table = text_table([HEADINGS, *(finding.cells() for finding in findings)])
    notes = map(paragraph, [*evidence.notes(), *map(str, family.departures)])
    count = f"{sum(finding.reproduced for finding in findings)} of {len(findings)}"
    return "\n".join(
        [f"{family.name}: {count} published results are reproduced", table, "", *notes, ""]
    )


def _run(args: argparse.Namespace) -> int:
    records = verify(args.model)
    if args.json:
        print_json(records)
    else:
        for family in chosen_families(args.model):
            print(_describe(family, shared_pool().results.get(family.evidence)))
        print(paragraph(TOLERANCES))
    return 1 if any(record["verdict"] == "FAILED" for record in records) else 0


def add_command(commands: Any) -> None:
    parser = commands.add_parser("verify", help="set published values beside computed ones")
    parser.add_argument("model", nargs="?", metavar="MODEL")
    parser.set_defaults(run=_run)
