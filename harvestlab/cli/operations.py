"""The commands of an operator: `worker` and `compile`."""

import argparse
import json
import time
from typing import Any

from cache.settings import Settings
from cache.shared import check_extra, core_count
from core.assessment import solver as assessing
from core.compare.family import COMPARISONS
from core.errors import InputError
from core.fitting import report as fitting
from core.game.sea import Sea
from core.models.catalog import FAMILIES
from core.parameters import unknown_name
from harvestlab.web.logs import start_logging
from harvestlab.web.threads import tune_for_threads

WARM_UPS = {family.name: family.warm_up for family in (*FAMILIES.values(), *COMPARISONS.values())}
WARM_UPS |= {
    "fit": fitting.warm_up,
    "assess": assessing.warm_up,
    "play": lambda: Sea(0).play([0.0]),
}


def _compile(args: argparse.Namespace) -> int:
    if unknown := [name for name in args.models if name not in WARM_UPS]:
        raise InputError({"model": unknown_name("model", unknown[0], WARM_UPS)})
    took = {}
    for name in args.models or WARM_UPS:
        start = time.monotonic()
        WARM_UPS[name]()
        took[name] = round(time.monotonic() - start, 1)
    lines = (f"{name}: ready in {seconds} s" for name, seconds in took.items())
    print(json.dumps(took) if args.json else "\n".join(lines))
    return 0


def _work(args: argparse.Namespace) -> int:
    settings, name = Settings.from_environment(), "HARVESTLAB_REDIS_URL"
    if not settings.redis_url:
        raise InputError({name: f"A worker needs {name}, such as redis://redis:6379/0."})
    check_extra(settings)
    from cache.cluster.worker import work

    start_logging()
    tune_for_threads()
    work(settings.redis_url, core_count(settings))
    return 0


def add_command(commands: Any) -> None:
    worker = commands.add_parser("worker", help="solve for the servers that share a Redis")
    worker.set_defaults(run=_work)
    compiler = commands.add_parser("compile", help="compile the solvers now, not at first use")
    compiler.add_argument("models", nargs="*", metavar="MODEL", help="default: all")
    compiler.set_defaults(run=_compile)
