"""Imports the product with every phrase in its source reworded, each in a way of its own.

So no phrase equals or holds another, and code that reads words back stops working.
"""

import ast
import importlib.machinery
import re
import string
import sys
import zlib
from pathlib import Path

PACKAGES = ("core", "pages", "harvestlab")
PHRASE = re.compile(r"[A-Za-z]{2}[,.:;]? [A-Za-z]")
# Placeholders, markup and the command's flags, which keep their form in any wording.
MARKUP = re.compile(r"(\{[^{}]*\}|<[^<>]*>|&\w+;|\(--[^)]*\)|%\w)")
# What users' files and stored files are matched against, and what browsers and libraries read.
NOT_MESSAGES = re.compile(r"_WORDS$|^REGIME|^FORMAT_1_|^POLICY$|^HEADERS$|^DOCUMENT$|^STYLE$")
READERS = ("re.", "unicodedata.")
NOT_SHOWN = ("className", "textposition")


def _shifted(text, place):
    letters, step = string.ascii_lowercase, 1 + zlib.crc32(place.encode()) % 25
    moved = letters[step:] + letters[:step]
    table = str.maketrans(letters + letters.upper(), moved + moved.upper())
    parts = MARKUP.split(text)
    parts[::2] = [part.translate(table) for part in parts[::2]]
    return "".join(parts)


class _Reworder(ast.NodeTransformer):
    count = 0

    def __init__(self, module):
        self.module = module

    def visit_Constant(self, node):
        if isinstance(node.value, str) and PHRASE.search(MARKUP.sub("xx", node.value)):
            node.value = _shifted(node.value, f"{self.module} {node.lineno} {node.col_offset}")
            _Reworder.count += 1
        return node

    def visit(self, node):
        names = [*getattr(node, "targets", ()), getattr(node, "target", None)]
        is_kept = (
            any(isinstance(name, ast.Name) and NOT_MESSAGES.search(name.id) for name in names)
            or (isinstance(node, ast.ClassDef) and node.name.upper().startswith("REGIME"))
            or (isinstance(node, ast.Call) and ast.unparse(node.func).startswith(READERS))
            or (isinstance(node, ast.keyword) and node.arg in NOT_SHOWN)
            or (isinstance(node, ast.AnnAssign) and node.value is None)
        )
        if isinstance(node, ast.arg) or is_kept:
            return node
        returns = getattr(node, "returns", None)
        if returns is not None:  # a type in quotes
            node.returns = None
        return super().visit(node)


class _Loader(importlib.machinery.SourceFileLoader):
    def get_code(self, name):
        tree = _Reworder(name).visit(ast.parse(Path(self.path).read_bytes()))
        return compile(tree, self.path, "exec")


class _Finder(importlib.machinery.PathFinder):
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        if name.partition(".")[0] not in PACKAGES or name == "core.reading.words":
            return None
        if spec := super().find_spec(name, path, target):
            spec.loader = _Loader(name, spec.origin)
        return spec


def reword():
    """Returns a function that counts the phrases reworded so far."""
    assert not any(name in sys.modules for name in PACKAGES)
    sys.meta_path.insert(0, _Finder)
    return lambda: _Reworder.count
