"""Everything that a user has set on a page, its form in a link, and the edits that change it.

    /seasonal?discount=0.04&stock=800,500&view=value&view.zoom=near&pinned.discount=0.03

`pinned.NAME` gives the baseline where it differs; `pinned=yes` pins the scenario itself.
`stock_id` says which of a user's stocks the scenario came from.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from types import MappingProxyType
from typing import Any, Generic, Self, cast
from urllib.parse import parse_qs, urlencode

from core.errors import InputError
from core.family import P
from core.fields import Choice, Cycle, Numbers, Switch, quote
from core.parameters import Preset, unknown_name
from pages.frame.page import ModelPage, Pick

OPTION, PINNED, STOCK_ID = "view.", "pinned.", "stock_id"
IS_PINNED = Switch(name="pinned", label="Pinned", options={"no": "no baseline", "yes": "pinned"})
MOST_SETTINGS = 200
NOTHING: Mapping[str, Any] = MappingProxyType({})  # see `Params.undeclared`
LONGEST_LINK = 7500  # characters; servers and proxies refuse a request line of over 8 KB


@dataclass(frozen=True)
class State(Generic[P]):
    page: ModelPage[P]
    params: P
    baseline: P | None
    view: str
    options: Mapping[str, str]
    stock_id: str = ""

    def __post_init__(self) -> None:
        if self.page.variant:
            object.__setattr__(self, "page", self.page.variant(self.params))

    @classmethod
    def from_link(
        cls,
        page: ModelPage[P],
        query: Mapping[str, str | list[str]],
        undeclared: Mapping[str, Any] = NOTHING,
    ) -> tuple[Self, list[str]]:
        """As much of a link as is valid, and what was set aside."""
        raw, problems = _single_values(query)
        if page.shares:
            raw.pop("model", None)
        stock_id = raw.pop(STOCK_ID, "")[:32]
        pinned = {k.removeprefix(PINNED): raw.pop(k) for k in list(raw) if k.startswith(PINNED)}
        is_pinned = bool(pinned)
        try:
            is_pinned = IS_PINNED.read(raw.pop(IS_PINNED.name, is_pinned))
        except InputError as error:
            problems.append(str(error))
        looks = {k: raw.pop(k) for k in list(raw) if k == "view" or k.startswith(OPTION)}
        start: Mapping[str, object] = {}
        try:
            start = page.family.preset(raw.pop("preset")).values if "preset" in raw else {}
        except InputError as error:
            problems.append(str(error))
        params, refused = page.family.params.salvage({**start, **raw}, **undeclared)
        problems += refused.values()
        baseline, refused = params, {}
        if pinned:
            baseline, refused = page.family.params.salvage(params.to_text() | pinned, **undeclared)
        problems += [f"In the baseline: {problem}" for problem in refused.values()]
        if not params.can_compare(baseline):
            is_pinned, problems = False, [*problems, "The baseline is of another kind of stock."]
        options = {name: option.default for name, option in page.options().items()}
        state = cls(
            page, params, baseline if is_pinned else None, page.views[0].name, options, stock_id
        )
        for key, text in looks.items():
            try:
                state = state.edit(key, text)
            except InputError as error:
                problems.append(str(error))
        return state, list(dict.fromkeys(problems))

    @classmethod
    def from_query(
        cls, page: ModelPage[P], query: str, undeclared: Mapping[str, Any] = NOTHING
    ) -> Self:
        return cls.from_link(page, parse_qs(query, keep_blank_values=True), undeclared)[0]

    def to_query(self) -> str:
        """Every parameter, so that the link means the same if a default ever changes."""
        pairs = {"model": self.page.shares[1]} if self.page.shares else {}
        pairs |= self.params.to_text() | {"view": self.view}
        pairs |= {STOCK_ID: self.stock_id} if self.stock_id else {}
        for name, option in self.page.options().items():
            if self.options[name] != option.default:
                pairs[OPTION + name] = self.options[name]
        if self.baseline is not None:
            text = self.baseline.to_text()
            changed = {PINNED + name: text[name] for name in self.params.differences(self.baseline)}
            pairs |= changed or {"pinned": "yes"}
        return urlencode(pairs, safe=",:")

    def edit(self, key: str, text: str) -> Self:
        """The state once the control `key` reads `text`, which is in the unit that the page shows.

        The key of one of several numbers ends in its place, as in `stock.0`.
        """
        editor = self.page.editors().get((text if key == "action" else key).partition(".")[0])
        if editor is not None:
            return cast(Self, editor.edit(self, key, text))
        if key == "action":
            return self._act(text)
        if key == "view":
            return replace(self, view=self.page.tabs().read(text))
        if key == "preset":
            params = self._with_preset(self.page.family.preset(text))
            stays = self.baseline is not None and params.can_compare(self.baseline)
            baseline = self.baseline if stays else None
            return replace(self, params=params, baseline=baseline, stock_id="")
        if key.startswith(OPTION):
            name, options = key.removeprefix(OPTION), self.page.options()
            if name not in options:
                raise InputError({key: unknown_name("view option", name, options)})
            return replace(self, options={**self.options, name: options[name].read(text)})
        return replace(self, params=self._with_typed(key, text))

    def entries(self, option: Choice) -> Mapping[str, str]:
        return option.entries(self.params) if isinstance(option, Pick) else option.options

    def chosen(self) -> dict[str, str]:
        """Each option's setting, or its last entry if the scenario no longer has that one."""
        entries = {name: self.entries(option) for name, option in self.page.options().items()}
        return {n: x if x in entries[n] else [*entries[n]][-1] for n, x in self.options.items()}

    def preset(self) -> str | None:
        """The name of the preset that the scenario is, if any."""
        presets = self.page.family.presets
        return next((p.name for p in presets if self._with_preset(p) == self.params), None)

    def _act(self, action: str) -> Self:
        if action == "reset":
            params = self.page.family.params(**self.params.undeclared())
            return replace(self, params=params, baseline=None, stock_id="")
        if action not in ("pin", "unpin"):
            raise InputError({"action": f"There is no action {quote(action)}."})
        return replace(self, baseline=self.params if action == "pin" else None)

    def _with_preset(self, preset: Preset) -> P:
        """The user's stock stays if it fits, unless this family's presets bring their own."""
        family, values = self.page.family, dict(preset.values)
        if "stock" in self.params.fields() and not any("stock" in p.values for p in family.presets):
            values["stock"] = self.params.stock  # type: ignore[attr-defined]
        kind: Any = family.params
        return self.params.with_preset(_salvaged(kind, json.dumps(values)))

    def _with_typed(self, key: str, text: str) -> P:
        name, _, place = key.partition(".")
        kind = self.params.shown_fields().get(name)
        value: object
        if isinstance(kind, Numbers) and place in map(str, range(len(kind.parts))):
            value = parts = list(getattr(self.params, name))
            parts[int(place)] = kind.parts[int(place)].read_typed(text)
        elif isinstance(kind, Cycle) and place in map(str, range(kind.longest)):
            # A click sets the first year and then the next, so each ends the cycle so far.
            value = (*getattr(self.params, name)[: int(place)], kind.part.read_typed(text))
        elif kind is None or place:
            raise InputError({key: unknown_name("parameter", key, self.params.fields())})
        else:
            value = kind.read_typed(text)
        return self.params.with_setting(name, value)


@lru_cache(maxsize=512)  # each reply looks for its scenario among the presets
def _salvaged(kind: Any, values: str) -> Any:
    return kind.salvage(json.loads(values))[0]


def _single_values(query: Mapping[str, str | list[str]]) -> tuple[dict[str, str], list[str]]:
    raw, problems = {}, []
    if len(query) > MOST_SETTINGS:
        return {}, [f"A link may hold at most {MOST_SETTINGS} settings."]
    for key, given in query.items():
        texts = {given} if isinstance(given, str) else set(given)
        if len(texts) == 1:
            raw[key] = texts.pop()
        else:
            problems.append(f"{quote(key)} is given twice. Keep one.")
    return raw, problems
