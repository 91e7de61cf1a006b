"""What the public functions return."""

from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple, Self

from cache.shared import shared_pool
from core.compare.family import COMPARISONS
from core.errors import InputError
from core.jobs import Source
from core.models.catalog import FAMILIES
from core.parameters import Params, unknown_name
from core.stocks.advice import ADVICE
from core.stocks.family import STOCKS
from core.stocks.forecast import FORECAST
from core.tables import DataFrame
from harvestlab.api.printout import Printout

_FAMILIES = {
    each.name: each for group in (FAMILIES, COMPARISONS, STOCKS, ADVICE) for each in group.values()
} | {FORECAST.name: FORECAST}


class Subject(NamedTuple):
    """What a result is about. It names its family, so that a result can be pickled."""

    family: str
    params: Params
    tables: Sequence[str]


class Result(dict[str, Any]):
    """A plain dict, ready for `json.dumps`, whose keys are also attributes."""

    model: str
    version: str
    params: dict[str, Any]
    summary: dict[str, Any]
    accuracy: dict[str, Any]
    warnings: list[str]
    _subject: Subject | None = None
    _printout = Printout("", [], [])

    @classmethod
    def _of(cls, record: dict[str, Any], subject: Subject, printout: Printout) -> Self:
        result = cls(record)
        result._subject, result._printout = subject, printout
        return result

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    @property
    def tables(self) -> list[str]:
        """The names that `table` takes."""
        return list(self._subject.tables if self._subject else ())

    def table(self, name: str) -> DataFrame:
        """The numbers behind the charts. Its `attrs` hold each column's unit, and the warnings."""
        return table_of(self, name, shared_pool().results)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(as_text(self))

    def _repr_html_(self) -> str | None:
        if self._subject is None:
            return None
        names = escape(", ".join(self.tables))
        return f"{self._printout.html()}<p><code>.table(name)</code> gives: {names}.</p>"


def as_text(result: Result) -> str:
    return result._printout.text() if result._subject else repr(result)


def table_of(result: Result, name: object, source: Source) -> DataFrame:
    if result._subject is None or name not in result.tables:
        raise InputError({"table": unknown_name("table", name, result.tables)})
    table = _FAMILIES[result._subject.family].table(name, result._subject.params, source)
    table.attrs["warnings"] = list(result.get("warnings", ()))
    return table
