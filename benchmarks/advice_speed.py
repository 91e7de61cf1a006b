"""CPU seconds from a file to its advice, beside `assess`, each with no result cached."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from core.assessment.solver import assessment
from core.jobs import Work
from harvestlab.api.advising import advised
from harvestlab.api.assessing import assessed
from harvestlab.api.files import uploads
from harvestlab.api.stock import from_files
from tests.support import real_data
from tests.support.harness import machine

STOCKS = ("namibian-hake", "south-atlantic-albacore", "pink-ling", "north-atlantic-swordfish")
REPEATS = 3


def one_run(stock: Any, settings: Mapping[str, object], work: Work) -> object:
    """Without the refits and other readings that check it."""
    return work.get(assessment(*stock.to_assess))


def seconds(find: Callable[..., object], folder: str) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        find(*from_files(uploads([real_data.path(folder)]), {}), Work.remembering())
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    print(machine())
    print("| Stock | One run of the sampler | `assess` | `advise` | Times `assess` |")
    for folder in STOCKS:
        run, assess, advise = (seconds(find, folder) for find in (one_run, assessed, advised))
        print(f"| {folder} | {run:.2f} | {assess:.2f} | {advise:.2f} | {advise / assess:.2f} |")


if __name__ == "__main__":
    main()
