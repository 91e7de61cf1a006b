"""A user's own stock, from Python."""

import json
import os
import uuid
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cache.shared import shared_pool
from core.assessment.settings import AssessSettings
from core.errors import InputError
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.parameters import Params, unknown_name
from core.reading.request import Answers, Upload, refusal
from core.stocks import stock as stocks
from core.stocks.opening import is_saved, open_stock
from core.stocks.saved import to_json
from core.stocks.settings import ONLY_FIT
from harvestlab.api.advising import AdviseOptions, advised
from harvestlab.api.assessing import assessed
from harvestlab.api.files import checked_answers, split_options, uploads
from harvestlab.api.fitting import fitted
from harvestlab.api.models import compared_stock, solved_stock
from harvestlab.api.reading import as_read
from harvestlab.api.result import Result


def from_files(
    files: list[Upload], options: Mapping[str, Any]
) -> tuple[stocks.Stock, Mapping[str, Any]]:
    """The stock, and the options that are settings: for a saved stock, that is all of them."""
    answers, settings = (Answers(), options) if is_saved(files) else split_options(options)
    return open_stock(files, answers), settings


def own_options(kind: type[Params], options: Mapping[str, Any]) -> Mapping[str, Any]:
    """A fit, an assessment or advice takes no setting that it would ignore."""
    known = [*kind.fields(), *Answers.model_fields]
    if unknown := [name for name in options if name not in known]:
        raise InputError({name: _not_taken(name, known) for name in unknown})
    return options


def _not_taken(name: str, known: list[str]) -> str:
    if name not in ONLY_FIT:
        return unknown_name("option", name, known)
    instead = " For the first year's stock, give start_range." * (name == "depletion")
    return f"{name} is a setting of fit, which an assessment does not use. Leave it out.{instead}"


def _source() -> Source:
    return shared_pool().results


@dataclass(frozen=True, repr=False)
class Stock:
    """A stock's data with its settings, as the Your stock page holds them. It never changes.

    Its results are the page's: a comparison has a typical assessment's errors and a risk limit of
    5%, unless `information` or `risk_limit` is set. Bad input raises `InputError`.
    """

    _stock: stocks.Stock

    @classmethod
    def read(cls, *sources: object, **settings: Any) -> "Stock":
        """From files, DataFrames or a saved stock; or, with no source, from typed estimates.

        The keywords are the reader's options, such as `catch="Landings"`, and those of `replace`.
        """
        if not sources:
            return cls(stocks.stock_of(None)).replace(**settings)
        stock, rest = from_files(uploads(sources), settings)
        return cls(stock.with_settings(rest))

    def replace(self, **settings: Any) -> "Stock":
        """With other settings: the page's, or any parameter of its model or its comparison.

        Where both have a name, such as `seed`, the model's is `model_seed`.
        """
        return Stock(self._stock.with_settings(settings))

    @property
    def settings(self) -> dict[str, Any]:
        """As `replace` takes them."""
        stock, kinds = self._stock, self._stock.model_fields()
        return stock.to_dict() | {
            stocks.MODEL * (name in stock.fields()) + name: kinds[name].record(kinds[name].read(x))
            for name, x in stock.overrides.items()
        }

    def assess(self) -> Result:
        """The assessment, whatever its `method`. A failed one has no figures: see `assess`."""
        return assessed(self._stock, {}, _source())

    def fit(self) -> Result:
        """The simple fit, whatever its `method`. Quote it only if `accuracy["supported"]`."""
        return fitted(self._stock, {}, _source())

    def advise(self, **settings: Any) -> Result:
        """The catch advice: see `advise`. The keywords are those of `replace`, for this alone."""
        return advised(self._stock, settings, _source())

    def solve(self, **settings: Any) -> Result:
        """The best policy. The keywords are those of `replace`, for this result alone."""
        return solved_stock(self._stock, settings, _source())

    def compare(self, **settings: Any) -> Result:
        """Harvest rules beside the optimum. The keywords are those of `replace`."""
        return compared_stock(self._stock, settings, _source())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that the page saves and opens. No half-written one is ever left."""
        target = Path(path)
        draft = target.parent / f".{uuid.uuid4().hex}.tmp"
        try:
            draft.write_text(json.dumps(to_json(self._stock)), encoding="utf-8")
            draft.replace(target)
        except (OSError, ValueError) as error:
            with suppress(OSError, ValueError):
                draft.unlink()
            reason = getattr(error, "strerror", None) or error
            raise refusal(str(path), f"it cannot be written ({reason}). Check the path.") from None

    def __repr__(self) -> str:
        data = self._stock.data
        years = f", {data.years[0]} to {data.years[-1]}" if data else ""
        return f"<Stock {self._stock.stock_name!r}: {self._stock.kind.replace('_', ' ')}{years}>"


def read(*paths: object, **answers: Any) -> Result:
    """What `harvestlab read --json` prints. The keywords are its flags, such as `catch=["a"]`."""
    return as_read(open_stock(uploads(paths), checked_answers(answers)))


def assess(*sources: object, **settings: Any) -> Result:
    """What `harvestlab assess --json` prints. A range is a pair, as in `r_range=(0.2, 0.8)`.

    If `accuracy["grade"]` is "failed" or "refused", every figure is None, and `warnings` say why.
    Raises `InputError` for files or settings that cannot be used.
    """
    known = own_options(AssessSettings, settings)
    return assessed(*from_files(uploads(sources), known), _source())


def advise(*sources: object, **settings: Any) -> Result:
    """What `harvestlab advise --json` prints. It takes the settings of `assess`, and its own.

    If a check withholds the advice, `summary["advice"]` is None and `withheld` has the check's
    code. Raises `InputError` for files, settings or a kind of stock that cannot be used.
    """
    known = own_options(AdviseOptions, settings)
    return advised(*from_files(uploads(sources), known), _source())


def fit(*paths: object, **options: Any) -> Result:
    """What `harvestlab fit --json` prints. The keywords are its flags, such as `growth="fox"`.

    Quote no figure unless `accuracy["supported"]` is true. Raises `InputError` for files or
    settings that cannot be used.
    """
    known = own_options(FitSettings, options)
    return fitted(*from_files(uploads(paths), known), _source())
