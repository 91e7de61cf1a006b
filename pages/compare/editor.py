"""The controls that add, change, tune and remove rules."""

import re
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from core.closed_loop.rule_text import PARTS, checked, free_colour, read_name
from core.closed_loop.rules import (
    KINDS,
    LONGEST_NAME,
    MOST_POINTS,
    MOST_RULES,
    SETTINGS,
    Rule,
    titles,
)
from core.compare.parameters import Comparison
from core.compare.report import setting_field
from core.errors import InputError
from core.fields import Choice, quote
from pages.compare.common import EDITED
from pages.frame.attributes import attributes
from pages.frame.controls import Values, control_id, select
from pages.frame.page import Update
from pages.frame.state import State

NUMBERS = (*SETTINGS, "rise", "fall", "carry_over", "interval")
BOXES = ("name", *SETTINGS, "points", "rise", "fall", "carry_over", "interval")
CLICK = ("rule.point-stock", "rule.point-rate")
BUTTONS = {
    "rule.tune": "Tune this rule",
    "rule.tune-all": "Tune all",
    "rule.add": "Add a rule",
    "rule.remove": "Remove",
}
RuleState = State[Comparison]


def _refuse(problem: str) -> InputError:
    return InputError({"rule": problem})


def _place(state: RuleState) -> int:
    return int(state.chosen()[EDITED.name]) - 1


def _filled(params: Comparison, rule: Rule) -> Rule:
    return params.loop().filled(rule, params.cap)


def _shown_points(params: Comparison, rule: Rule) -> str:
    stock, rate = (setting_field(params, rule, name) for name in ("low", "rate"))
    return "; ".join(f"{stock.shown(x, 4)}: {rate.shown(y, 4)}" for x, y in sorted(rule.points))


def _typed_point(params: Comparison, rule: Rule, texts: list[str]) -> tuple[float, float]:
    labels = {"low": "A point's stock", "rate": "A point's rate"}
    kinds = [replace(setting_field(params, rule, n), label=x, blank="") for n, x in labels.items()]
    stock, rate = (kind.read_typed(text) for kind, text in zip(kinds, texts, strict=True))
    return stock, rate


def _typed_points(params: Comparison, rule: Rule, text: str) -> Rule:
    pairs = [part.split(":") for part in re.split("[;\n]", text) if part.strip()]
    if len(pairs) > MOST_POINTS or any(len(pair) != 2 for pair in pairs):
        raise _refuse(
            f"Points must be up to {MOST_POINTS} pairs of stock: rate, with semicolons between "
            f"them, like 100: 0; 300: 0.5. Got {quote(text)}."
        )
    return replace(rule, points=tuple(_typed_point(params, rule, pair) for pair in pairs))


def _clicked(params: Comparison, rule: Rule, key: str, text: str) -> Rule:
    """A click gives a stock and then its rate. It moves a point that is near, or else adds one."""
    if rule.kind != "drawn":
        raise _refuse("Only a drawn rule has points.")
    rule, gain = replace(rule, points=(whole := _filled(params, rule)).points), whole.gain or 0.0
    points = [(x, float(f"{min(gain * y, params.rate_field.high):.4g}")) for x, y in rule.points]
    if key == CLICK[1]:
        points[-1] = points[-1][0], _typed_point(params, rule, ["0", text])[1]
    else:
        stock = _typed_point(params, rule, [text, "0"])[0]
        nearest = min(points, key=lambda point: abs(point[0] - stock))
        is_near = abs(nearest[0] - stock) < 0.04 * params.reference().unfished
        if is_near or len(points) == MOST_POINTS:
            points.remove(nearest)
        points.append((stock, 0.0))
    return replace(rule, points=tuple(points), gain=None)


def _changed(params: Comparison, rule: Rule, key: str, text: str) -> Rule:
    name = key.removeprefix("rule.")
    if name == "name":
        return replace(rule, name=read_name(text))
    if name == "lift":
        return replace(rule, lift=PARTS[name].read(text))
    if name == "kind":
        unset: dict[str, Any] = dict.fromkeys(SETTINGS)
        return replace(rule, kind=PARTS[name].read(text), points=(), tune=False, **unset)
    # A setting that is typed must not be tuned away.
    rule = replace(rule, tune=rule.tune and name in NUMBERS and name not in SETTINGS)
    if name == "points":
        return _typed_points(params, rule, text)
    if key in CLICK:
        return _clicked(params, rule, key, text)
    if name not in NUMBERS:
        raise _refuse(f"A rule has no setting {quote(name)}.")
    typed = text.strip() or "0" * (name == "carry_over")
    return checked(replace(rule, **{name: setting_field(params, rule, name).read_typed(typed)}))


def _acted(rules: list[Rule], place: int, action: str) -> tuple[list[Rule], int]:
    """The rules, and the place of the one that is then shown."""
    if action == "rule.add":
        if len(rules) == MOST_RULES:
            raise _refuse(f"There can be {MOST_RULES} rules. Remove one first.")
        return [*rules, Rule(kind="hockey-stick", colour=free_colour(tuple(rules)))], len(rules)
    if action == "rule.remove":
        if len(rules) == 1:
            raise _refuse("The last rule cannot be removed. Change its kind instead.")
        return rules[:place] + rules[place + 1 :], min(place, len(rules) - 2)
    if action not in BUTTONS:
        raise _refuse(f"There is no action {quote(action)}.")
    tuned = range(len(rules)) if action == "rule.tune-all" else [place]
    return [replace(r, tune=True) if at in tuned else r for at, r in enumerate(rules)], place


class RuleEditor:
    name = "rule"

    def edit(self, state: RuleState, key: str, text: str) -> RuleState:
        rules, place = list(state.params.rules), _place(state)
        if key == "action":
            rules, place = _acted(rules, place, text)
        else:
            rules[place] = _changed(state.params, rules[place], key, text)
        options = {**state.options, EDITED.name: str(place + 1)}
        return replace(state, params=state.params.replace(rules=rules), options=options)

    def values(self, state: RuleState) -> Values:
        params, rule = state.params, state.params.rules[_place(state)]
        texts = {
            name: setting_field(params, rule, name).shown(getattr(rule, name)) for name in NUMBERS
        }
        texts |= {"name": rule.name, "points": _shown_points(params, rule)}
        return {(f"rule.{name}", "box"): text for name, text in texts.items()} | {
            (f"rule.{name}", "choice"): PARTS[name].write(getattr(rule, name))
            for name in ("kind", "lift")
        }

    def _props(self, state: RuleState) -> dict[str, dict[str, Any]]:
        """Of each box that the rule uses. An empty one shows what it stands for."""
        params, rule = state.params, state.params.rules[_place(state)]
        whole = _filled(params, rule)
        props = {"name": {"label": "Name", "placeholder": titles(params.rules)[_place(state)]}}
        for name in NUMBERS:
            kind, value = setting_field(params, rule, name), getattr(whole, name)
            if name not in SETTINGS or name in rule.settings:
                label = f"{kind.label} ({kind.page_unit})" if kind.page_unit else kind.label
                props[name] = {"label": label, "placeholder": kind.shown(value, 3) or kind.blank}
        if rule.kind == "drawn":
            units = [setting_field(params, rule, name).page_unit for name in ("low", "rate")]
            label = "Points, as stock ({}): rate ({})".format(*units)
            props["points"] = {"label": label, "placeholder": _shown_points(params, whole)}
        return props

    def updates(self, state: RuleState) -> list[Update]:
        props, kind = self._props(state), KINDS[state.params.rules[_place(state)].kind]
        meaning = f"{kind.words} An empty box uses its grey value."
        if kind.official:
            empty = " and ".join(kind.settings[name] for name in kind.defining)
            meaning += f" It has ICES's settings, and its name, only with {empty} left empty."
        return [
            *(({"holder": name}, {"hidden": name not in props}) for name in BOXES),
            *((control_id(f"rule.{name}", "box"), each) for name, each in props.items()),
            ({"meaning": self.name}, {"children": meaning}),
        ]

    def build(self, state: RuleState) -> Component:
        props, values = self._props(state), self.values(state)

        def box(name: str) -> Component:
            typing = {"name": {"maxLength": LONGEST_NAME}, "points": {}}
            widget = dmc.TextInput(
                id=control_id(f"rule.{name}", "box"),
                value=values[f"rule.{name}", "box"],
                debounce=True,
                size="xs",
                className="box",
                autoComplete="off",
                inputProps=typing.get(name, {"inputMode": "decimal"}),
                **props.get(name, {}),
            )
            place = {"id": {"holder": name}, **attributes(data_setting=name)}
            return html.Div(widget, className="control", hidden=name not in props, **place)

        def choice(name: str) -> Component:
            kind = PARTS[name]
            assert isinstance(kind, Choice)
            widget = select(f"rule.{name}", "choice", kind.label, kind.options, values)
            return html.Div(widget, className="control", **attributes(data_setting=name))

        own, shared = BOXES[1:-4], BOXES[-4:]
        return html.Div(
            [
                *(box("name"), choice("kind"), *map(box, own)),
                html.Div(id={"meaning": self.name}, className="meaning"),
                *(*map(box, shared[:2]), choice("lift"), *map(box, shared[2:])),
                html.Div(id={"problem": self.name}, className="problem", role="alert"),
            ],
            className="editor",
        )
