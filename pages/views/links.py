"""The links between a model's page and its comparison. Each takes the scenario along."""

from urllib.parse import urlencode

from core.compare.family import COMPARISONS
from core.models.catalog import FAMILIES
from core.parameters import Params
from pages.frame.page import PageLink

PATH = "compare"


def _shared(params: Params, model: str) -> dict[str, str]:
    both = FAMILIES[model].params.fields().keys() & COMPARISONS[model].params.fields().keys()
    return {name: text for name, text in params.to_text().items() if name in both}


def to_comparison(model: str) -> PageLink:
    def link(params: Params) -> str:
        # A limit on the change in effort becomes a cap on the change in quota.
        cap = params.to_text().get("max_change")
        pairs = {"model": model} | _shared(params, model) | ({"cap": cap} if cap else {})
        return f"{PATH}?{urlencode(pairs, safe=',')}"

    return PageLink("Compare rules →", link)


def from_comparison(model: str) -> tuple[PageLink, ...]:
    back = PageLink(
        "← Model", lambda params: f"{model}?{urlencode(_shared(params, model), safe=',')}"
    )
    other = next(name for name in COMPARISONS if name != model)
    return back, PageLink(FAMILIES[other].title, lambda params: f"{PATH}?model={other}")
