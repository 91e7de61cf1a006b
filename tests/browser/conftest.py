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


@pytest.fixture
def visit(browser, address, faults):
    """Opens a link in a browser that has seen nothing before."""
    contexts = []

    def visit(link, server=address, wait=True, **settings):
        def note_outsider(request):
            if not request.url.removeprefix("blob:").startswith((server, "data:")):
                faults.append(request.url)

        usual = {"viewport": {"width": 1366, "height": 768}}
        context = browser.new_context(**usual | settings)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        contexts.append(context)
        page = context.new_page()
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", note_outsider)
        page.goto(link if link.startswith("http") else f"{server}/{link}")
        return Dashboard(page).wait() if wait else Dashboard(page)

    yield visit
    for context in contexts:
        context.close()
