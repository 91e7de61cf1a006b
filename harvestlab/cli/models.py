"""`harvestlab models`: parameters, units, ranges and presets."""

import argparse
from collections.abc import Sequence
from typing import Any

from core.closed_loop.rule_text import Rules
from core.compare.family import COMPARISONS
from core.compare.parameters import Comparison
from core.family import Family
from core.fields import Field, Number
from harvestlab.api.models import chosen_families, models
from harvestlab.api.printout import text_table
from harvestlab.cli.output import print_json


def _default(kind: Field) -> str:
    if isinstance(kind, Number) and kind.default is not None:
        return f"{kind.default:g}"
    return "the standard set" if isinstance(kind, Rules) else kind.write(kind.default) or "unset"


def _describe(family: Family[Any]) -> str:
    parameters = [["Name", "Meaning", "Default", "Allowed"]]
    for kind in family.params.fields().values():
        parameters.append([kind.name, kind.label, _default(kind), kind.allowed()])
    presets = [[preset.name, preset.label, preset.source] for preset in family.presets]
    return "\n".join(
        [
            f"{family.name}: {family.title}",
            family.question,
            "\nParameters (name=value):",
            text_table(parameters),
            "\nPresets (preset=name):",
            text_table(presets),
        ]
    )


def _reference(families: Sequence[Family[Any]]) -> str:
    """The manual's page of parameters, in Markdown."""

    def row(*cells: str) -> str:
        return f"| {' | '.join(cell.replace('|', '/') for cell in cells)} |"

    lines = [
        "# Parameters",
        "",
        "Made from the declarations by `harvestlab models --markdown`. The names are those of "
        "links, commands, Python, the API and lessons.",
    ]
    listed: set[tuple[str, str, str]] = set()
    for family in families:
        lines += ["", f"## {family.title} (`{family.name}`)", ""]
        if is_derived := issubclass(family.params, Comparison):
            lines += ["Only what is not listed above.", ""]
        lines += [row("Name", "Meaning", "Default", "Allowed", "Source"), row(*["---"] * 5)]
        for kind in family.params.fields().values():
            entry = kind.name, _default(kind), kind.allowed()
            if not (is_derived and entry in listed):
                meaning = f"{kind.label}. {kind.help}".strip()
                lines.append(row(f"`{kind.name}`", meaning, *entry[1:], kind.source))
            listed.add(entry)
        presets = ", ".join(f"`{each.name}` ({each.label})" for each in family.presets)
        figures = ", ".join(f"`{each.name}` ({each.label})" for each in family.quantities)
        tables = ", ".join(f"`{name}`" for name in family.table_names)
        lines += ["", f"Presets: {presets}.", "", f"Figures: {figures}.", "", f"Tables: {tables}."]
    return "\n".join(lines)


def _run(args: argparse.Namespace) -> int:
    if args.json:
        print_json(models(args.model))
    elif args.markdown:
        tools = () if args.model else COMPARISONS.values()
        print(_reference([*chosen_families(args.model), *tools]))
    else:
        print("\n\n".join(map(_describe, chosen_families(args.model))))
    return 0


def add_command(commands: Any) -> None:
    parser = commands.add_parser("models", help="list parameters, units, ranges and presets")
    parser.add_argument("model", nargs="?", metavar="MODEL")
    parser.add_argument("--markdown", action="store_true", help="print the manual's reference")
    parser.set_defaults(run=_run)
