"""Puts the application together. Run `python app.py`, or `gunicorn app:server`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import dash
from dash.development.base_component import Component

from cache.pool import Pool, check_extra
from core.settings import Settings
from harvestlab.logs import start_logging
from harvestlab.memory import share_heaps
from harvestlab.web import routes as api
from harvestlab.web.background import Presolver
from harvestlab.web.errors import explain_errors, pass_on
from harvestlab.web.guards import guard
from harvestlab.web.scripts import keep_scripts_compressed
from harvestlab.web.watching import watch
from pages.catalog import MODEL_PAGES, PAGES
from pages.compare.page import compare_layout
from pages.frame.callbacks import register_callbacks
from pages.frame.layout import model_layout
from pages.frame.page import ModelPage
from pages.frame.presolve import opening_states
from pages.frame.replies import reply_to
from pages.home import home, not_found
from pages.shell import DOCUMENT, shell
from pages.stock.page import STOCK_PAGES, stock_layout, stock_reply
from pages.stock.routes import routes

if __name__ == "__main__":
    from harvestlab.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))  # which imports this file again, as `app`


def _layout_of(page: ModelPage[Any]) -> Callable[..., Component]:
    return lambda **query: model_layout(page, query)


def _reply(request: object, pool: Pool) -> dict[str, Any]:
    if isinstance(request, dict) and str(request.get("model")) in STOCK_PAGES:
        return stock_reply(request, pool)
    return reply_to(request, PAGES, pool)


def _equip(app: dash.Dash, settings: Settings) -> None:
    server, root = app.server, settings.route_prefix
    server.config["HARVESTLAB"] = settings
    server.register_blueprint(routes, url_prefix=root)
    server.register_blueprint(api.routes, url_prefix=f"{root}api/v1")
    guard(app, settings)
    watch(server, settings)
    explain_errors(server)
    keep_scripts_compressed(server)
    if settings.presolve:
        Presolver(server, lambda: opening_states([*PAGES.values(), STOCK_PAGES["stock-series"]]))


def create_app() -> dash.Dash:
    settings = Settings.from_environment()
    check_extra(settings)
    start_logging()
    share_heaps()
    dash._dash_renderer._set_react_version("19.2.4")  # on React 18, dmc 3 draws a blank page
    app = dash.Dash(
        __name__,
        title="Harvest Lab",
        update_title="",
        index_string=DOCUMENT,
        assets_folder=str(Path(__file__).parent / "assets"),
        use_pages=True,
        pages_folder="",
        include_pages_meta=False,
        suppress_callback_exceptions=True,
        compress=True,
        on_error=pass_on,
        requests_pathname_prefix=settings.prefix,
        routes_pathname_prefix=settings.route_prefix,
    )
    dash.register_page("home", path="/", title="Harvest Lab", layout=home)
    dash.register_page("not_found_404", title="No such page · Harvest Lab", layout=not_found)
    for name, page in MODEL_PAGES.items():
        title = f"{page.family.title} · Harvest Lab"
        dash.register_page(name, path=f"/{name}", title=title, layout=_layout_of(page))
    title = "Compare rules · Harvest Lab"
    dash.register_page("compare", path="/compare", title=title, layout=compare_layout)
    title = "Your stock · Harvest Lab"
    dash.register_page("your-stock", path="/your-stock", title=title, layout=stock_layout)
    app.layout = shell()
    register_callbacks(app, _reply)
    _equip(app, settings)
    return app


app = create_app()
server = app.server
