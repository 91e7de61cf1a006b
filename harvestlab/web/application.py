"""Puts the application together."""

import mimetypes
from pathlib import Path

import dash

from cache.settings import Settings
from cache.shared import check_extra
from harvestlab.web import routes as api
from harvestlab.web.background import Presolver
from harvestlab.web.errors import explain_errors, pass_on
from harvestlab.web.guards import guard
from harvestlab.web.logs import start_logging
from harvestlab.web.monitoring import monitor
from harvestlab.web.scripts import keep_scripts_compressed
from harvestlab.web.threads import tune_for_threads
from pages import site
from pages.frame.callbacks import register_callbacks
from pages.reference.home import not_found
from pages.shell import DOCUMENT, shell
from pages.site import SITE, likely_states, reply
from pages.stock.routes import routes

# Python asks Windows' registry, which may call a script plain text. A browser then refuses it.
FILE_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".map": "application/json",
}


def _set_up_server(app: dash.Dash, settings: Settings) -> None:
    server, root = app.server, settings.route_prefix
    server.config["HARVESTLAB"] = settings
    server.register_blueprint(routes, url_prefix=root)
    server.register_blueprint(api.routes, url_prefix=f"{root}api/v1")
    guard(app, settings)
    monitor(server, settings)
    explain_errors(server)
    keep_scripts_compressed(server)
    if settings.presolve:
        Presolver(server, likely_states)


def create_app() -> dash.Dash:
    settings = Settings.from_environment()
    check_extra(settings)
    start_logging()
    tune_for_threads()
    for ending, kind in FILE_TYPES.items():
        mimetypes.add_type(kind, ending)
    dash._dash_renderer._set_react_version("19.2.4")  # on React 18, dmc 3 draws a blank page
    app = dash.Dash(
        __name__,
        title="Harvest Lab",
        update_title="",
        index_string=DOCUMENT,
        assets_folder=str(Path(site.__file__).parents[1] / "assets"),
        use_pages=True,
        pages_folder="",
        include_pages_meta=False,
        suppress_callback_exceptions=True,
        compress=True,
        on_error=pass_on,
        requests_pathname_prefix=settings.prefix,
        routes_pathname_prefix=settings.route_prefix,
    )
    for path, (title, layout) in SITE.items():
        title = f"{title} · Harvest Lab" if title else "Harvest Lab"
        dash.register_page(path or "home", path=f"/{path}", title=title, layout=layout)
    dash.register_page("not_found_404", title="No such page · Harvest Lab", layout=not_found)
    app.layout = shell()
    register_callbacks(app, reply)
    _set_up_server(app, settings)
    return app
