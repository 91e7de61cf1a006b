"""The names, colours, axes and options that this page's views share."""

from collections.abc import Mapping

from core.closed_loop.indicators import terms
from core.closed_loop.rules import MOST_RULES, OPTIMUM, titles
from core.compare.parameters import Comparison
from core.compare.report import COLUMNS
from core.compare.summary import Row, Summary, compare_rules
from core.models.biomass.parameters import STOCK
from core.report import Quantity
from pages.charts import theme
from pages.charts.figure import Measure, Trace, literal
from pages.frame.page import Pick, Scene

CompareScene = Scene[Comparison]
DIGITS = ",.3~r"


def numbered(count: int) -> dict[str, str]:
    return {str(number): str(number) for number in range(1, count + 1)}


def term_labels(params: Comparison) -> Mapping[str, str]:
    words = {"all": "All", "short": "Short term", "medium": "Medium term", "long": "Long term"}
    spans = terms(params.world().horizon)
    return {name: f"{words[name]}: years {s.start + 1} to {s.stop}" for name, s in spans.items()}


def _rule_labels(params: Comparison) -> dict[str, str]:
    return dict(zip(numbered(MOST_RULES), titles(params.rules), strict=False))


BEST = {"best": "The best rule"}
EDITED = Pick(
    name="edit", label="Rule", default="1", options=numbered(MOST_RULES), entries=_rule_labels
)
RULE = Pick(
    name="rule",
    label="Rule",
    default="best",
    options=BEST | numbered(MOST_RULES),
    entries=lambda params: BEST | _rule_labels(params),
)
TERM = Pick(
    name="term",
    label="Years",
    default="all",
    options={name: name for name in terms(3)},
    entries=term_labels,
)


def found_in(scene: CompareScene) -> Summary:
    return compare_rules(scene.params, scene.source)


def pinned_rows(scene: CompareScene) -> dict[str, Row]:
    """The baseline's rows, by name."""
    rows = compare_rules(scene.baseline, scene.source).rows if scene.baseline else []
    return {row.name: row for row in rows}


def chosen(scene: CompareScene, found: Summary, option: Pick = RULE) -> Row:
    setting = scene.options[option.name]
    return found.best if setting in BEST else found.rules[int(setting) - 1]


def colour(row: Row) -> str:
    if row.rule:
        return theme.RULES[row.rule.colour]
    return theme.NEUTRAL if row.name == OPTIMUM else theme.CLOSED


def named(trace: Trace) -> Trace:
    """For a trace whose name holds a user's words."""
    return trace | {"name": literal(trace["name"])}


def column(params: Comparison, name: str) -> Quantity:
    return params.in_units(COLUMNS[name])


def amount(params: Comparison, label: str, top: float | None = None) -> Measure:
    return Measure(label, params.unit_names()[STOCK], DIGITS, None if top is None else (0.0, top))


def amount_figure(params: Comparison, name: str, label: str) -> Quantity:
    return Quantity(name=name, label=label, unit=params.unit_names()[STOCK], finest=1e-9)


def rate_figure(params: Comparison, name: str = "rate", label: str = "") -> Quantity:
    kind, label = params.rate_field, label or params.labels.rate
    return Quantity(name=name, label=label, unit=kind.page_unit, scale=kind.scale, finest=1e-4)
