import pytest
from playwright.sync_api import sync_playwright

from run import find_chromium
from tests.browser.driver import Dashboard
from tests.support.harness import serving

USUAL = {
    "viewport": {"width": 1366, "height": 768},
    "permissions": ["clipboard-read", "clipboard-write"],
}


@pytest.fixture(scope="session")
def usual_context(tmp_path_factory):
    """Shared, and on disk: only such a profile keeps its compiled scripts from tab to tab."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=find_chromium() or None,
            # Emulating a GPU for the whole page takes a third of the time. WebGL works without it.
            args=["--disable-gpu"],
            **USUAL,
        )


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


def open_tab(context, link, server, faults):
    def note_outsider(request):
        if not request.url.removeprefix("blob:").startswith((server, "data:")):
            faults.append(request.url)

    page = context.new_page()
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", note_outsider)
    page.goto(link if link.startswith("http") else f"{server}/{link}")
    return Dashboard(page)


@pytest.fixture
def visit(usual_context, address, faults):
    """Opens a link in a new tab; with any setting, in a new browser profile."""
    opened = []

    def visit(link, server=address, wait=True, **settings):
        browser = usual_context.browser
        context = browser.new_context(**USUAL | settings) if settings else usual_context
        board = open_tab(context, link, server, faults)
        opened.append(context if settings else board.page)
        return board.wait() if wait else board

    yield visit
    for item in opened:
        item.close()


@pytest.fixture(scope="session")
def _kept():
    return {}


@pytest.fixture
def reuse(usual_context, address, _kept):
    """Like `visit`, but the tab stays for the next test that asks for the same link.

    Loading a page takes longer than most tests do.
    """

    def reuse(link):
        if _kept.get("link") != link:
            if _kept:
                _kept["board"].page.close()
            faults = []
            board = open_tab(usual_context, link, address, faults).wait()
            _kept.update(link=link, board=board, faults=faults)
        _kept["board"].page.bring_to_front()
        return _kept["board"]

    yield reuse
    found, _kept["faults"][:] = list(_kept["faults"]), []
    assert found == []
