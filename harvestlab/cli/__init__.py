"""The `harvestlab` command, with a module for each of its commands."""

from harvestlab.cli.parser import main

__all__ = ["main"]
