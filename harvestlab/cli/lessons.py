"""`harvestlab lessons`: checks lessons' files, and prints them with the solver's numbers."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from cache.shared import shared_pool
from harvestlab.api.printout import paragraph


def _describe(record: dict[str, Any]) -> str:
    lines = [f"{record['name']}: {record['title']}"]
    for number, step in enumerate(record["steps"], 1):
        choices = [f"  {'*' if x == step['right'] else '-'} {x}" for x in step["choices"]]
        lines += ["", f"{number}. {step['title']}  ({step['link']})", paragraph(step["ask"])]
        lines += [*choices, paragraph(step["explain"])]
        lines += [f"DOES NOT HOLD: {claim}" for claim in step["broken"]]
    return "\n".join([*lines, ""])


def _run(args: argparse.Namespace) -> int:
    from pages.teaching.lessons.library import checked, library  # Dash takes a second to import
    from pages.teaching.lessons.step_text import write_step

    source = shared_pool().results
    lessons, faults = checked(map(Path, args.files)) if args.files else library()
    records: list[dict[str, Any]] = []
    for name, lesson in lessons.items():
        steps = []
        for number, step in enumerate(lesson.step, 1):
            told = write_step(lesson, number, source)._asdict()
            del told["params"]
            right, link = told["choices"][step.right - 1], lesson.link(name, number)
            steps.append({"title": step.title, "link": link, "right": right, **told})
        records.append({"name": name, "title": lesson.title, "model": lesson.model, "steps": steps})
    if records or args.json:
        print(json.dumps(records, indent=2) if args.json else "\n".join(map(_describe, records)))
    for file, fault in faults.items():
        print(f"harvestlab: {file}: {fault}", file=sys.stderr)
    is_broken = any(step["broken"] for record in records for step in record["steps"])
    return 2 if faults else int(is_broken)


def add_command(commands: Any) -> None:
    parser = commands.add_parser("lessons", help="check lessons, and print them with their answers")
    words = "a file, or a folder of them; default: all that are served"
    parser.add_argument("files", nargs="*", metavar="FILE", help=words)
    parser.set_defaults(run=_run)
