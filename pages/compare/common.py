"""The names, colours, symbols, axes and options that this page's views share."""

from collections.abc import Mapping

from core.arrays import Floats
from core.closed_loop.indicators import terms
from core.closed_loop.rules import MOST_RULES, OPTIMUM, titles
from core.compare.parameters import Comparison
from core.compare.report import COLUMNS
from core.compare.summary import Row, Summary, compare_rules
from core.models.biomass.parameters import STOCK
from core.report import Quantity
from pages.charts import theme
from pages.charts.figure import Measure, Trace, literal
from pages.charts.lines import line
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


def symbol(row: Row) -> str:
    if row.rule:
        return list(theme.RULE_SYMBOLS)[row.rule.colour]
    return "star" if row.name == OPTIMUM else "star-open"


def swatch(row: Row) -> str:
    return theme.swatch(colour(row), symbol(row))


def row_line(row: Row, x: Floats, y: Floats, is_baseline: bool = False) -> Trace:
    """With the row's symbol here and there, so that colour is not its only mark."""
    marker = {"symbol": symbol(row), "size": 10, "color": colour(row), "maxdisplayed": 5}
    trace = named(line(row.title, x, y, colour(row), is_baseline))
    return trace | {"mode": "lines+markers", "marker": marker}


def point_name(found: Summary, name: str, label: str) -> str:
    """For the line of a reference point, which is only the estimate if each run has its own."""
    return f"Estimated {label}" if found.loop.is_own(name) else label


def dashed(level: Trace) -> Trace:
    """For a target's line, as a limit's is dotted."""
    return level | {"line": level["line"] | {"dash": "longdashdot"}}


def named(trace: Trace) -> Trace:
    """For a trace whose name holds a user's words."""
    return trace | {"name": literal(trace["name"])}


def column(params: Comparison, name: str) -> Quantity:
    return params.in_units(COLUMNS[name])


def amount(params: Comparison, label: str, top: float | None = None) -> Measure:
    return Measure(label, params.unit_names()[STOCK], DIGITS, None if top is None else (0.0, top))
