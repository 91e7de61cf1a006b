"""A server's log, which holds nothing that a user sent: no address, scenario, name or data."""

import logging
import traceback
from typing import Any

FORMAT = "%(asctime)s %(levelname)s %(name)s %(message)s"


class RedactingFormatter(logging.Formatter):
    """A fault is logged by its kind and place. Its message could quote a user's data."""

    def format(self, record: logging.LogRecord) -> str:
        if str(record.msg).startswith(("Invalid request", "Error handling request")):
            record.msg, record.args = "gunicorn refused or failed at a request.", ()
        record.exc_text = None
        return super().format(record)

    def formatException(self, ei: Any) -> str:  # noqa: N802
        return "".join(["Traceback:\n", *traceback.format_tb(ei[2]), ei[0].__name__])


def start_logging() -> None:
    """To standard error, unless the program has set up logging itself."""
    handler = logging.StreamHandler()
    handler.setFormatter(RedactingFormatter(FORMAT))
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    for name in ("harvestlab", "cache", "pages"):
        logging.getLogger(name).setLevel(logging.INFO)
    for each in logging.getLogger("gunicorn.error").handlers:
        each.setFormatter(RedactingFormatter(FORMAT))
