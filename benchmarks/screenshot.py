"""Takes the README's screenshot."""

from run import ROOT
from tests.support.harness import chromium, serving

if __name__ == "__main__":
    with serving() as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{address}/seasonal")
        page.wait_for_selector("[data-status=ready]")
        page.wait_for_timeout(1000)
        page.screenshot(path=ROOT / "docs/seasonal.png")
