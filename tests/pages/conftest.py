import pytest

from cache.shared import shared_pool
from pages import site


@pytest.fixture
def ask(request):
    """The server's reply to a page, once it has finished working."""

    def ask(query="", model="seasonal", **fields):
        message = {"model": model, "tab": request.node.name[:99], "turn": 1, "query": query}
        for _ in range(300):
            reply = site.reply(message | fields, shared_pool())
            if reply["status"] != "working":
                return reply
        raise TimeoutError

    return ask
