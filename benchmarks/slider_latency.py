"""From a key press on a slider to the first new picture, in Chromium.

A move to a position that nobody has solved is set beside the same move made again. There are two
kinds of cached move: if the slider rested there, the sharp picture is cached and is drawn at once;
if it only passed by, the coarse one is. Times are taken in the page, up to the frame after the
charts are drawn.
"""

import argparse
import statistics
import tempfile
from collections import defaultdict

from playwright.sync_api import Page

from core.numerics.folders import kernel_folder
from core.parameters import STANDARD_SLIDERS
from pages.catalog import PAGES
from tests.support.harness import chromium, machine, serving

MOVES = 6  # along each slider
WATCH = """() => {
  const page = document.getElementById("model-page"), before = page.dataset.drawn;
  let start;
  addEventListener("keydown", (event) => (start = event.timeStamp), { capture: true, once: true });
  window.firstPicture = new Promise((done) => {
    const watcher = new MutationObserver(() => {
      if (page.dataset.drawn === before) return;
      watcher.disconnect();
      const quality = page.dataset.quality;
      requestAnimationFrame(() => setTimeout(() => done([performance.now() - start, quality])));
    });
    watcher.observe(page, { attributeFilter: ["data-drawn"] });
  });
}"""


def _walk(page: Page, link: str, slider: str, rest: bool) -> list[tuple[float, str]]:
    """Milliseconds to the first picture of each move, and its quality."""
    page.goto(link)
    page.wait_for_selector("[data-status=ready]")
    page.locator(f"[data-parameter={slider}] [role=slider]").focus()
    if not rest:  # a held pointer is a drag in progress, which never sharpens
        page.evaluate("dispatchEvent(new PointerEvent('pointerdown'))")
    moves, thumb = [], page.locator(f"[data-parameter={slider}] [role=slider]")
    at_top = thumb.get_attribute("aria-valuenow") == thumb.get_attribute("aria-valuemax")
    for _ in range(MOVES):
        page.wait_for_timeout(400)
        page.evaluate(WATCH)
        page.keyboard.press("ArrowLeft" if at_top else "ArrowRight")
        moves.append(page.evaluate("window.firstPicture"))
        page.wait_for_selector("[data-status=ready]" + ", [data-status=preview]" * (not rest))
    return moves


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("link", nargs="?", default="seasonal", help="such as seasonal?view=value")
    link = parser.parse_args().link
    path = link.partition("?")[0]
    kinds = PAGES["compare-biomass" if path == "compare" else path].family.params().shown_fields()
    sliders = [name for name in STANDARD_SLIDERS if name in kinds and not kinds[name].idle]
    times: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with tempfile.TemporaryDirectory() as empty, chromium() as browser:
        folders = {"HARVESTLAB_CACHE_DIR": empty, "HARVESTLAB_KERNEL_DIR": str(kernel_folder())}
        with serving(settings=folders) as address:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            for slider in sliders:
                passes = [("new", False), ("cached coarse", False), ("", True), ("cached", True)]
                for kind, rest in passes:
                    for took, quality in _walk(page, f"{address}/{link}", slider, rest):
                        # A model whose preview is its full answer is sharp on any second visit.
                        assert quality == {"new": "rough", "cached": "full"}.get(kind, quality)
                        times[slider][kind].append(took)
                        times["all"][kind].append(took)
        print(f"{machine()}, Chromium {browser.version}")
    print("Median ms       new solve   cached  ratio   cached coarse  ratio")
    for slider in [*sliders, "all"]:
        new, sharp, coarse = (
            statistics.median(times[slider][kind]) for kind in ("new", "cached", "cached coarse")
        )
        print(
            f"{slider:16}{new:9.0f}{sharp:9.0f}{new / sharp:7.2f}{coarse:16.0f}{new / coarse:7.2f}"
        )


if __name__ == "__main__":
    main()
