"""The parameter that holds a list of rules, and its form in a link or a command.

    hockey-stick,rate:0.15,low:100,high:300,name:Plan A;constant-catch,tune:yes

In Python a rule can also be a mapping, such as {"kind": "hockey-stick", "rate": 0.15}.
"""

import itertools
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any
from urllib.parse import unquote

from core.closed_loop.rules import (
    KINDS,
    LONGEST_NAME,
    MOST_POINTS,
    MOST_RULES,
    SETTINGS,
    Rule,
    titles,
)
from core.errors import InputError, Term, conflict
from core.fields import Choice, Field, Number, Share, Switch, plain, quote
from core.parameters import Whole, Years, unknown_name

UNSET, LARGEST = "not set", 1e13
_SWITCH = {"no": "no", "yes": "yes"}
_KINDS = {name: kind.label + " (ICES's form)" * bool(kind.official) for name, kind in KINDS.items()}
PARTS: dict[str, Field] = {
    name: replace(kind, name=name)
    for name, kind in {
        "kind": Choice(label="Kind", options=_KINDS),
        "colour": Whole(label="Colour", low=0, high=MOST_RULES - 1),
        "tune": Switch(label="Tune", options=_SWITCH),
        "rate": Number(label="Rate", low=0, high=10, blank=UNSET),
        "catch": Number(label="Catch", low=0, high=LARGEST, blank=UNSET),
        "escapement": Number(label="Escapement", low=0, high=LARGEST, blank=UNSET),
        "low": Number(label="Low", low=0, high=LARGEST, blank=UNSET),
        "high": Number(label="High", low=0, high=LARGEST, blank=UNSET),
        "period": Years(label="Period", low=2, high=20, blank=UNSET),
        "closed": Years(label="Closed", low=0, high=19, blank=UNSET),
        "gain": Number(label="Gain", low=0, high=20, blank=UNSET),
        "rise": Share(label="Largest rise", high=10, blank="no cap"),
        "fall": Share(label="Largest fall", blank="no cap"),
        "lift": Switch(label="Below Btrigger", options={"no": "Cap holds", "yes": "Cap is lifted"}),
        "carry_over": Share(label="Carry-over", default=0.0, low=-0.5, high=0.5),
        "interval": Years(label="Set every", low=1, high=10, blank=UNSET),
    }.items()
}


def _refuse(problem: str) -> InputError:
    return InputError({"rules": problem})


def read_name(raw: object) -> str:
    name = " ".join(raw.split()) if isinstance(raw, str) else None
    # Control characters cannot go into a spreadsheet or a document.
    if name is None or any(unicodedata.category(c) in ("Cc", "Cs", "Cn") for c in name):
        raise _refuse(f"A rule's name must be plain text; got {quote(raw)}.")
    if len(name) > LONGEST_NAME:
        raise _refuse(f"A rule's name may have {LONGEST_NAME} characters; shorten {quote(raw)}.")
    return name


def _read_points(raw: Any) -> tuple[tuple[float, float], ...]:
    try:
        given = raw
        if isinstance(raw, str):
            flat = raw.split("/", 2 * MOST_POINTS + 1)
            given = zip(flat[::2], flat[1::2], strict=True)
        pairs = list(itertools.islice(given, MOST_POINTS + 1))
        points = tuple((PARTS["low"].read(x), PARTS["rate"].read(y)) for x, y in pairs)
        is_whole = not any(isinstance(p, str) for p in pairs) and not any(None in p for p in points)
        if is_whole and len(points) <= MOST_POINTS:
            return points
    except (TypeError, ValueError):
        pass
    raise _refuse(
        f"points must be up to {MOST_POINTS} pairs of a stock and a rate, like 100/0/300/0.15; "
        f"got {quote(raw)}."
    )


def _mapping(raw: object) -> dict[str, Any]:
    if isinstance(raw, Rule):
        return asdict(raw)
    if isinstance(raw, Mapping):
        return dict(raw)
    if not isinstance(raw, str):
        raise _refuse(f"A rule must be text or a mapping; got {quote(raw)}.")
    kind, *parts = raw.split(",")
    values = {"kind": kind}
    for part in parts:
        name, colon, value = part.partition(":")
        if not colon or name.strip() in values:
            raise _refuse(
                f"Give each setting once, as name:value like rate:0.1; got {quote(part)}."
            )
        values[name.strip()] = unquote(value)
    return values


def checked(rule: Rule) -> Rule:
    used = KINDS[rule.kind].settings
    spare = [name for name in SETTINGS if name not in used and getattr(rule, name) is not None]
    if spare := spare + ["points"] * bool(rule.points and rule.kind != "drawn"):
        raise _refuse(f"{rule.kind} has no {spare[0]}. Its settings are: {', '.join(used)}.")
    terms = {
        name: Term(f"{name} ({value:g})", f"'{used[name]}' ({plain(value, 6)})")
        for name, value in rule.settings.items()
        if value is not None
    }
    if rule.low is not None and rule.high is not None and rule.low > rule.high:
        raise conflict("{low} must be at most {high}.", "rules", **terms)
    if rule.period is not None and (rule.closed or 0) >= rule.period:
        raise conflict("{closed} must be fewer years than {period}.", "rules", **terms)
    return rule


def read_rule(raw: object, free_colour: int = 0) -> Rule:
    values: dict[str, Any] = {"colour": free_colour}
    readers: dict[str, Any] = {name: part.read for name, part in PARTS.items()}
    readers |= {"name": read_name, "points": _read_points}
    for name, value in ({"kind": None} | _mapping(raw)).items():
        if name not in readers:
            raise _refuse(unknown_name("setting", name, readers))
        if name == "kind" and str(value).strip().lower() not in KINDS:
            raise _refuse(unknown_name("kind of rule", value, KINDS))
        values[name] = readers[name](value)
    return checked(Rule(**values))


def free_colour(rules: tuple[Rule, ...]) -> int:
    return min(set(range(MOST_RULES + 1)) - {rule.colour for rule in rules})


def _changed(rule: Rule) -> dict[str, Any]:
    usual = asdict(Rule(kind=""))
    return {name: v for name, v in asdict(rule).items() if v != usual[name] or name == "colour"}


def _write_rule(rule: Rule, implied_colour: int) -> str:
    words = [rule.kind]
    for name, value in _changed(rule).items():
        if name == "name":
            words.append("name:" + re.sub("[%,;]", lambda c: f"%{ord(c[0]):02X}", value))
        elif name == "points":
            words.append("points:" + "/".join(plain(x) for point in value for x in point))
        elif name != "kind" and (name, value) != ("colour", implied_colour):
            words.append(f"{name}:{PARTS[name].write(value)}")
    return ",".join(words)


@dataclass(frozen=True, kw_only=True)
class Rules(Field):
    def read(self, raw: Any) -> tuple[Rule, ...]:
        if isinstance(raw, str):
            raw = [part for part in raw.split(";", MOST_RULES + 1) if part.strip()]
        try:
            items = list(
                itertools.islice([raw] if isinstance(raw, Mapping) else raw, MOST_RULES + 1)
            )
        except TypeError:
            raise self.refuse(raw) from None
        if not 1 <= len(items) <= MOST_RULES:
            raise self.refuse(raw)
        rules: tuple[Rule, ...] = ()
        for number, item in enumerate(items, start=1):
            try:
                rules += (read_rule(item, free_colour(rules)),)
            except InputError as error:
                place = Term(f"rule {number} of rules", f"rule {number}")
                raise conflict("In {place}: {error}", "rules", place=place, error=error) from None
        return rules

    def write(self, value: tuple[Rule, ...]) -> str:
        return ";".join(_write_rule(rule, free_colour(value[:at])) for at, rule in enumerate(value))

    def record(self, value: tuple[Rule, ...]) -> list[dict[str, Any]]:
        records = [_changed(rule) for rule in value]
        return [r | {"points": [*map(list, r["points"])]} if "points" in r else r for r in records]

    def show(self, value: tuple[Rule, ...]) -> str:
        return ", ".join(titles(value))

    def allowed(self) -> str:
        example = "hockey-stick,rate:0.15;constant-catch,tune:yes"
        return f"1 to {MOST_RULES} rules with semicolons between them, like {example}"
