"""The controls of a page, built from its parameter declaration, and the values that they show."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from core.fields import Choice, Cycle, Field, Number, Numbers, Range, Text
from core.origins import PRESET
from core.parameters import STANDARD_SLIDERS
from pages.frame.attributes import attributes
from pages.frame.page import Pick, Update
from pages.frame.state import OPTION, State
from pages.frame.terms import explained

Values = dict[tuple[str, str], Any]  # by key and widget
SEGMENTS = 3  # the most options that are shown side by side
ENDS = "low; high"  # in the empty box of a range


def control_id(key: str, widget: str) -> dict[str, str]:
    """`key` is what `State.edit` takes; one key can have several widgets."""
    return {"key": key, "widget": widget}


def control_values(state: State[Any]) -> Values:
    values: Values = {("preset", "choice"): state.preset(), ("view", "tabs"): state.view}
    chosen = state.chosen()
    for view in state.page.views:
        values |= {(OPTION + o.name, view.name): chosen[o.name] for o in view.options}
    for editor in state.page.editors().values():
        values |= editor.values(state)
    placed = {name for view in state.page.views for name in view.fields}
    for name, kind in state.params.shown_fields().items():
        value = getattr(state.params, name)
        if kind.in_view and name not in placed:
            continue
        if isinstance(kind, Numbers):
            for place, (part, item) in enumerate(zip(kind.parts, value, strict=True)):
                values[f"{name}.{place}", "box"] = part.shown(item)
        elif isinstance(kind, Cycle | Number):
            values[name, "box"] = kind.shown(value)
            if isinstance(kind, Number) and kind.step:
                values[name, "slider"] = _position(kind, value)
        elif isinstance(kind, Text):
            values[name, "box"] = value
        elif isinstance(kind, Choice):
            values[name, "choice"] = kind.write(value)
    return values


def _position(kind: Number, value: float) -> float:
    """Of the slider's thumb: the value as shown, or the place of the nearest stop."""
    if kind.stops:
        return min(range(len(kind.stops)), key=lambda place: abs(kind.stops[place] - value))
    return float(kind.shown(value))


def control_readings(state: State[Any]) -> list[tuple[dict[str, str], Any]]:
    """Each control's id and value, for the script."""
    return [
        (control_id(*control), value)
        for control, value in control_values(state).items()
        if control[0] != "preset" or state.page.family.presets
    ]


def unit_updates(state: State[Any]) -> list[Update]:
    """New properties for the controls whose unit, meaning or entries depend on the scenario."""
    declared, worded = state.params.fields(), state.params.wording()
    updates: list[Update] = []
    for name, kind in state.params.shown_fields().items():
        if isinstance(kind, Number) and (kind != declared[name] or name in worded):
            updates.append((control_id(name, "box"), _scenario_props(kind)))
            if kind.step:
                updates.append((control_id(name, "slider"), _slider_props(kind)))
        elif isinstance(kind, Cycle) and not isinstance(kind, Range) and kind != declared[name]:
            updates.append((control_id(name, "box"), _scenario_props(_part_of(kind))))
        if name in worded:
            updates += _reworded(kind)
    for view in state.page.views:
        updates += [
            (control_id(OPTION + option.name, view.name), {"data": _data(state.entries(option))})
            for option in view.options
            if isinstance(option, Pick)
        ]
        if state.page.variant:
            updates.append(({"tab": view.name}, {"children": view.label}))
    for editor in state.page.editors().values():
        updates += editor.updates(state)
    updates.append(("page-title", {"children": f"{state.page.family.title_for(state.params)}. "}))
    links = enumerate(state.page.links)
    return updates + [
        (f"page-link-{place}", {"href": each.link(state.params)}) for place, each in links
    ]


def _reworded(kind: Field) -> list[Update]:
    updates: list[Update] = [
        ({"control": kind.name}, {"hidden": kind.hidden}),
        ({"body": kind.name}, {"hidden": kind.is_void}),
        ({"label": kind.name}, {"children": explained(kind.label)}),
        ({"help": kind.name}, {"label": _help_text(kind)}),
        ({"meaning": kind.name}, {"children": explained(kind.meaning)}),
    ]
    if isinstance(kind, Choice) and not kind.is_void:
        updates.append((control_id(kind.name, "choice"), {"data": _data(kind.options)}))
    return updates


def slider_defaults(state: State[Any]) -> dict[str, dict[str, Any]]:
    """For the script, which reads uneven stops, and lets a slider catch on its default."""
    kinds = state.params.fields().values()
    return {
        kind.name: {
            "text": kind.shown(kind.default),
            "step": kind.step,
            "stops": [kind.shown(stop) for stop in kind.stops],
        }
        for kind in kinds
        if isinstance(kind, Number) and kind.step
    }


def control_panel(state: State[Any]) -> Component:
    family, values = state.page.family, control_values(state)
    kinds = state.params.shown_fields()
    folded = [
        kind
        for name, kind in kinds.items()
        if not (kind.prominent or kind.in_view or name in STANDARD_SLIDERS)
    ]
    presets = {preset.name: preset.label for preset in family.presets}
    # A prominent parameter follows the standard slider that is declared before it.
    following: dict[str, list[Component]] = {name: [] for name in ["", *STANDARD_SLIDERS]}
    last = ""
    for name, kind in kinds.items():
        last = name if name in STANDARD_SLIDERS else last
        if kind.prominent or name == last:
            following[last].append(_control(kind, values))
    for name, reason in family.without.items():
        label = html.B(f"{STANDARD_SLIDERS[name]}: ")
        following[name].append(
            html.P([label, html.Span(explained(reason))], className="control absent")
        )
    more = html.Details(
        [html.Summary("More parameters"), *(_control(kind, values) for kind in folded)],
        # A link must not change a preset's answer with a setting that is out of sight.
        open=getattr(state.params, "origin", PRESET) == PRESET
        and any(getattr(state.params, kind.name) != kind.default for kind in folded),
    )
    own = "Your own settings"
    links = [
        html.A(each.label, href=each.link(state.params), id=f"page-link-{place}")
        for place, each in enumerate(state.page.links)
    ]
    return html.Aside(
        [
            html.Div(links, className="page-links"),
            *[select("preset", "choice", "Preset", presets, values, placeholder=own)]
            * bool(presets),
            *(control for group in following.values() for control in group),
            *[more] * bool(folded),
        ],
        className="controls",
        **attributes(aria_label="Scenario"),
    )


def view_options(state: State[Any], view: str) -> Iterator[Component]:
    values, shown = control_values(state), state.page.view(view)
    for option in shown.options:
        key = OPTION + option.name
        if len(option.options) > SEGMENTS:
            entries = state.entries(option)
            width = "inline narrow" if max(map(len, entries.values())) < 5 else "inline"
            yield select(key, view, option.label, entries, values, className=width)
        else:
            yield dmc.SegmentedControl(
                id=control_id(key, view),
                value=values[key, view],
                data=_data(option.options),
                size="xs",
                **attributes(aria_label=option.label),
            )
    yield from (_control(state.params.shown_fields()[name], values) for name in shown.fields)
    for name, label in shown.buttons.items():
        yield button(label, "act", name=name)
    if shown.editor:
        yield shown.editor.build(state)


def button(label: str, action: str | None = None, name: str = "", **props: Any) -> Component:
    """`action` names its handler in the script, which may need a `name`."""
    data = attributes(data_action=action, data_name=name) if action else {}
    return dmc.Button(label, **{"size": "compact-sm", "variant": "default"} | data | props)


def _data(options: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in options.items()]


def _part_of(kind: Cycle) -> Number:
    return replace(kind.part, label=kind.label)


def _control(kind: Field, values: Values) -> Component:
    body: list[Component] = []
    heading = [
        html.Span(explained(kind.label), id={"label": kind.name}, className="name"),
        _help(kind),
    ]
    meaning = html.Div(explained(kind.meaning), id={"meaning": kind.name}, className="meaning")
    if isinstance(kind, Numbers):
        boxes = []
        for place, part in enumerate(kind.parts):
            named = attributes(aria_label=part.label) | {"label": part.label}
            boxes.append(box(f"{kind.name}.{place}", part, values, w=None, **named))
        body = [html.Div(boxes, className="boxes")]
    elif isinstance(kind, Number):
        heading.append(box(kind.name, kind, values))
        body = [_slider(kind, values)] if kind.step else []
    elif isinstance(kind, Range):
        body = [box(kind.name, _part_of(kind), values, w=None, inputProps={}, placeholder=ENDS)]
    elif isinstance(kind, Cycle):
        # A number pad has no ";".
        heading.append(box(kind.name, _part_of(kind), values, inputProps={}))
    elif isinstance(kind, Text):
        blank = Number(label=kind.label, low=0, high=0)  # a box with no unit
        body = [box(kind.name, blank, values, w=None, inputProps={"maxLength": kind.longest})]
    else:
        assert isinstance(kind, Choice)
        named = attributes(aria_label=kind.label)
        body = [select(kind.name, "choice", None, dict(kind.options), values, **named)]
    problem = html.Div(id={"problem": kind.name}, className="problem", role="alert")
    return html.Div(
        [
            html.Div(heading, className="heading"),
            meaning,
            html.Div(body, id={"body": kind.name}, hidden=kind.is_void),
            problem,
        ],
        id={"control": kind.name},
        hidden=kind.hidden,
        className="control",
        **attributes(data_parameter=kind.name),
    )


def _accessible_name(kind: Number) -> str:
    return f"{kind.label} ({kind.page_unit})" if kind.page_unit else kind.label


def _help_text(kind: Field) -> str:
    if kind.is_void:
        return f"{kind.meaning}."
    default = kind.show(kind.default)
    return f"{kind.help} {f'Default: {default}. ' * bool(default)}Source: {kind.source}."


def _help(kind: Field) -> Component:
    return dmc.Tooltip(
        html.Button("?", className="help", **attributes(aria_label=f"Help: {kind.label}")),
        id={"help": kind.name},
        label=_help_text(kind),
        events={"hover": True, "focus": True, "touch": True},
        multiline=True,
        w=290,
        position="bottom-start",
    )


def _scenario_props(kind: Number) -> dict[str, Any]:
    # A clipped number reads as another number. The style says how wide a digit and a letter are.
    usual = [*kind.stops, kind.span[1] if kind.step else None, kind.default]
    digits = [len(kind.shown(x)) for x in usual if isinstance(x, int | float)]
    room = max(8 if kind.high > 1e6 else 5, 0.85 * len(kind.blank), *digits)
    unit = f"(12px + {len(kind.page_unit)} * var(--letter))"
    return {
        "disabled": kind.idle,
        "rightSection": kind.page_unit or None,
        "rightSectionWidth": f"calc{unit}",
        "w": f"calc(max(104px, 14px + {room:g} * var(--digit) + {unit}))",
    } | attributes(aria_label=_accessible_name(kind))


def box(key: str, kind: Number, values: Values, **props: Any) -> Component:
    return dmc.TextInput(
        id=control_id(key, "box"),
        value=values[key, "box"],
        debounce=True,
        size="xs",
        className="box",
        autoComplete="off",
        rightSectionPointerEvents="none",
        **{"inputProps": {"inputMode": "decimal"}, "placeholder": kind.blank}
        | _scenario_props(kind)
        | props,
    )


def _slider_props(kind: Number) -> dict[str, Any]:
    return {
        "min": _position(kind, kind.span[0]),
        "max": _position(kind, kind.span[1]),
        "disabled": kind.idle,
        "step": kind.step,
        "marks": [] if kind.default is None else [{"value": _position(kind, kind.default)}],
        "thumbLabel": _accessible_name(kind),
    }


def _slider(kind: Number, values: Values) -> Component:
    return dmc.Slider(
        id=control_id(kind.name, "slider"),
        value=values[kind.name, "slider"],
        updatemode="drag",
        label=None,
        size="sm",
        thumbSize=18,
        **_slider_props(kind),
    )


def select(
    key: str,
    widget: str,
    label: str | None,
    options: Mapping[str, str],
    values: Values,
    **props: Any,
) -> Component:
    return dmc.Select(
        id=control_id(key, widget),
        value=values[key, widget],
        label=label,
        data=_data(options),
        allowDeselect=False,
        size="xs",
        comboboxProps={"width": "max-content", "position": "bottom-start"},
        **props,
    )
