"""Takes the manual's pictures: the README's, and the worked example's, by following its steps."""

import base64
import tempfile

from playwright.sync_api import Page

from run import ROOT
from tests.support.harness import chromium, empty_cache, serving

PICTURES = ROOT / "docs/guide/pictures"
FILE = ROOT / "docs/guide/catch-and-index.csv"


def wait(page: Page) -> None:
    page.wait_for_timeout(1000)  # the status is still that of the step before
    page.wait_for_selector("[data-status=ready]", timeout=120_000)
    page.wait_for_timeout(1000)


def take(page: Page, name: str, part: str = "") -> None:
    wait(page)
    page.mouse.move(0, 0)
    options: dict[str, object] = {"format": "webp", "quality": 75}  # half a PNG's size
    if part and (box := page.locator(part).first.bounding_box()):
        options |= {"clip": {**box, "scale": 1}, "captureBeyondViewport": True}
    picture = page.context.new_cdp_session(page).send("Page.captureScreenshot", options)
    (PICTURES / f"{name}.webp").write_bytes(base64.b64decode(picture["data"]))


def follow_the_example(page: Page) -> None:
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open files…").click()
    with page.expect_navigation(url=lambda url: "view=" not in url):
        chooser.value.set_files(FILE)
    wait(page)
    price = page.locator("[data-parameter=base_price] input:visible")
    price.fill("2")
    price.press("Enter")
    wait(page)
    page.get_by_role("button", name="Show the assessment").click()
    take(page, "fit")
    page.get_by_role("link", name="Find the best policy").click()
    page.wait_for_url("**/biomass?*")
    wait(page)
    page.locator(".page-links").get_by_role("link", name="Compare rules").click()
    page.wait_for_url("**/compare?*")
    take(page, "rules")
    page.get_by_role("tab", name="Catch options").click()
    take(page, "catch-options", ".table:visible")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(settings=empty_cache(folder)) as address,
        chromium() as browser,
    ):
        tab = browser.new_page(viewport={"width": 1366, "height": 768})
        tab.goto(f"{address}/seasonal")
        take(tab, "seasonal")
        tab.goto(f"{address}/your-stock")
        wait(tab)
        follow_the_example(tab)
