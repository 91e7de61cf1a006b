"""The callbacks of every model page. A page adds none of its own."""

from collections.abc import Callable

from dash import ALL, ClientsideFunction, Dash, Input, Output

from cache.pool import Pool
from cache.shared import shared_pool
from pages.frame.replies import Reply


def register_callbacks(app: Dash, reply_to: Callable[[object, Pool], Reply]) -> None:
    @app.callback(Output("reply", "data"), Input("request", "data"), prevent_initial_call=True)
    def reply(request: object) -> Reply:
        return reply_to(request, shared_pool())

    # Dash makes a new page's first call only to a callback that has an output in that page.
    app.clientside_callback(_handler("start"), Output("request", "data"), Input("start", "data"))
    listeners = {
        "edited": Input({"key": ALL, "widget": ALL}, "value"),
        "received": Input("reply", "data"),
    }
    for name, source in listeners.items():
        app.clientside_callback(_handler(name), source, prevent_initial_call=True)


def _handler(name: str) -> ClientsideFunction:
    return ClientsideFunction("harvestlab", name)
