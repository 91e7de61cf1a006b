import pytest

from benchmarks.harness import chromium, serving
from tests.browser.driver import Dashboard


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def address():
    with serving() as address:
        yield address


@pytest.fixture
def faults():
    """Console errors and requests to other hosts. Any that are left fail the test."""
    found = []
    yield found
    assert found == []


def new_context(browser, **settings):
    usual = {"viewport": {"width": 1366, "height": 768}}
    return browser.new_context(
        permissions=["clipboard-read", "clipboard-write"], **usual | settings
    )


@pytest.fixture(scope="session")
def usual_context(browser):
    """Shared, so that its scripts are fetched and compiled once."""
    return new_context(browser)


@pytest.fixture
def visit(browser, usual_context, address, faults):
    """Opens a link in a new tab; with `stranger` or any setting, in a new browser profile."""
    opened = []

    def visit(link, server=address, wait=True, stranger=False, **settings):
        def note_outsider(request):
            if not request.url.removeprefix("blob:").startswith((server, "data:")):
                faults.append(request.url)

        context = new_context(browser, **settings) if stranger or settings else usual_context
        page = context.new_page()
        opened.append(page if context is usual_context else context)
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", note_outsider)
        page.goto(link if link.startswith("http") else f"{server}/{link}")
        return Dashboard(page).wait() if wait else Dashboard(page)

    yield visit
    for item in opened:
        item.close()
