"""Read by `gunicorn app:server`, which would otherwise answer one request at a time."""

from harvestlab.web.gunicorn_options import OPTIONS

globals().update(OPTIONS)
