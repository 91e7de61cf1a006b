"""Nests the flat checkout under `harvestlab/` in the wheel.

Installed as they are, `core`, `cache` and `pages` would clash with users' own modules.
"""

import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NESTED = ["cache", "core", "pages"]
OWN_IMPORT = re.compile(r"^(\s*from )((?:cache|core|pages)\b[\w.]* import )", re.MULTILINE)


class NestingHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.staging = Path(tempfile.mkdtemp())
        if version == "editable":
            return
        root, package = Path(self.root), self.staging / "harvestlab"
        leftovers = shutil.ignore_patterns("__pycache__")
        shutil.copytree(root / "harvestlab", package, ignore=leftovers)
        for name in [*NESTED, "assets"]:
            shutil.copytree(root / name, package / name, ignore=leftovers)
        shutil.copy(root / "app.py", package)
        for path in package.rglob("*.py"):
            source = path.read_text(encoding="utf-8")
            path.write_text(OWN_IMPORT.sub(r"\1harvestlab.\2", source), encoding="utf-8")
        build_data["force_include"][str(package)] = "harvestlab"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.staging)
