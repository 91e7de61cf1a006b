"""What would keep someone out of a page: axe's serious faults, and scrolling sideways."""

from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from tests.support.harness import until

PHONE = {"width": 390, "height": 800}
UNSETTLED = "#model-page:is([data-status=working], [data-status=preview])"
AXE = "async () => (await axe.run({ resultTypes: ['violations'] })).violations"


def barriers(page):
    expect(page.locator(UNSETTLED)).to_have_count(0)
    page.evaluate("document.getAnimations().forEach((each) => each.finish())")
    if page.evaluate("window.axe === undefined"):
        page.evaluate(AXE_SCRIPT)
    return [
        (fault["id"], node["html"][:160], node["failureSummary"][-200:])
        for fault in page.evaluate(AXE)
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"][:3]
    ]


def overhang(page):
    """Once the charts have had their moment to shrink."""
    script = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
    try:
        until(lambda: page.evaluate(script) <= 0, seconds=5)
    except TimeoutError:
        return [("scrolls sideways", page.evaluate(script))]
    return []


def clipped_numbers(page):
    """A number that is cut short reads as another."""
    script = "boxes => boxes.filter((x) => x.scrollWidth > x.clientWidth + 1).map((x) => x.value)"
    return page.locator(".box input[inputmode=decimal]:visible").evaluate_all(script)


def barriers_on_a_dark_phone(page):
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", "dark")
    return barriers(page) + overhang(page) + clipped_numbers(page)


def barriers_in_both_themes(page):
    """Light on a laptop, then dark on a phone, and back."""
    laptop = page.viewport_size
    found = barriers(page) + barriers_on_a_dark_phone(page)
    page.set_viewport_size(laptop)
    page.emulate_media(color_scheme="light")
    expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", "light")
    expect(page.locator(UNSETTLED)).to_have_count(0)
    return found
