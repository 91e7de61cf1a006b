import pytest

from cache.shared import shared_pool
from pages.catalog import PAGES
from pages.frame.replies import reply_to


@pytest.fixture
def ask(request):
    """The server's reply to a page, once it has finished working."""

    def ask(query="", model="seasonal", pages=PAGES, **fields):
        message = {"model": model, "tab": request.node.name[:99], "turn": 1, "query": query}
        for _ in range(300):
            reply = reply_to(message | fields, pages, shared_pool())
            if reply["status"] != "working":
                return reply
        raise TimeoutError

    return ask
