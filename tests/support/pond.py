"""Follows the manual's steps for adding a model."""

import re
from itertools import pairwise

from run import ROOT

GUIDE = (ROOT / "docs/development/adding-a-model.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"```(\w+)\n(?:#|<!--) (\S+)[^\n]*\n(.*?)```", GUIDE, re.DOTALL)
FILES = {name: text for kind, name, text in BLOCKS if kind != "diff"}
EDITS = {name: text for kind, name, text in BLOCKS if kind == "diff"}


def write_files(root):
    for name, text in FILES.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")


def edit_catalogs(root):
    """Each added line goes below the one that the manual shows above it."""
    for name, diff in EDITS.items():
        lines = (root / name).read_text(encoding="utf-8").splitlines(keepends=True)
        for above, line in pairwise(diff.splitlines(keepends=True)):
            if line.startswith("+"):
                lines.insert(lines.index(above[1:]) + 1, line[1:])
        (root / name).write_text("".join(lines), encoding="utf-8")
