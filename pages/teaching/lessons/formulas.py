"""A lesson's numbers and claims: small formulas in the solver's figures. None is run as code.

value / before.value        regime == "depletion"        0 < catch_first < before.catch_first
"""

import ast
import itertools
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.fields import quote
from core.report import Quantity, share

PLACE = re.compile(r"\{([^{}]*)\}")
LONGEST, MOST_NAMES = 200, 6
PER_CENT, BARE = share("share", "Share"), Quantity(name="", label="", unit="", finest=1e-9)
SIGNS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
}  # fmt: skip
TESTS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.Eq: operator.eq, ast.NotEq: operator.ne,
}  # fmt: skip


class Figure(NamedTuple):
    value: Any
    shown: str | None  # none if this scenario has no such figure
    error: float = 0.0
    quantity: Quantity | None = None


Figures = Mapping[str, Figure]


def _worked_out(node: ast.expr, look_up: Callable[[str], Any]) -> Any:
    def number(part: ast.expr) -> float:
        return float(_worked_out(part, look_up))

    match node:
        case ast.Constant(value=int() | float() | str() as value):
            return value
        case ast.Name() | ast.Attribute():
            return look_up(ast.unparse(node))
        case ast.UnaryOp(op=ast.USub(), operand=part):
            return -number(part)
        case ast.Call(func=ast.Name(id="abs"), args=[part], keywords=[]):
            return abs(number(part))
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in SIGNS:
            return SIGNS[type(sign)](number(left), number(right))
        case ast.Compare(left=left, ops=tests) if all(type(test) in TESTS for test in tests):
            sides = itertools.pairwise([_worked_out(x, look_up) for x in (left, *node.comparators)])
            return all(TESTS[type(test)](*pair) for test, pair in zip(tests, sides, strict=True))
    raise SyntaxError


def _measure(node: ast.expr, figures: Figures) -> Quantity | None:
    """A formula's unit: sums of like figures, and their multiples, keep theirs."""
    match node:
        case ast.Name() | ast.Attribute():
            return figures[ast.unparse(node)].quantity or BARE
        case ast.UnaryOp(operand=part) | ast.Call(args=[part]):
            return _measure(part, figures)
        case ast.BinOp(left=left, op=sign, right=right):
            first, second = _measure(left, figures), _measure(right, figures)
            if first and second:
                is_like = (first.page_unit, first.scale) == (second.page_unit, second.scale)
                return first if is_like and isinstance(sign, ast.Add | ast.Sub) else BARE
            return BARE if second and isinstance(sign, ast.Div) else first or second
    return None


@dataclass(frozen=True)
class Formula:
    text: str
    tree: ast.expr
    names: tuple[str, ...]

    @classmethod
    def read(cls, text: str) -> "Formula":
        names: dict[str, float] = {}
        try:
            tree = ast.parse(text.strip() if len(text) <= LONGEST else "", mode="eval").body
            _worked_out(tree, lambda name: names.setdefault(name, 2.0 ** (0.3 * len(names) + 0.1)))
        except (SyntaxError, ValueError, TypeError, ArithmeticError, RecursionError):
            names.clear()
        if not 0 < len(names) <= MOST_NAMES:
            raise ValueError(
                f"{quote(text)} must be a formula of 1 to {MOST_NAMES} figures, with numbers, "
                "+ - * / abs() and comparisons"
            )
        return cls(text, tree, tuple(names))

    @property
    def is_claim(self) -> bool:
        return isinstance(self.tree, ast.Compare)

    def _outcomes(self, figures: Figures) -> list[Any]:
        """At the figures, and then at each end of their errors."""
        used = [figures[name] for name in self.names]
        ends = [(f.value - f.error, f.value + f.error) if f.error else (f.value,) for f in used]
        cases = [tuple(f.value for f in used), *itertools.product(*ends)]
        return [
            _worked_out(self.tree, dict(zip(self.names, case, strict=True)).__getitem__)
            for case in cases
        ]

    def holds(self, figures: Figures) -> bool:
        """Beyond the figures' errors, except that `risk == 0` is about the figure as found."""
        tests = self.tree.ops if isinstance(self.tree, ast.Compare) else []
        is_equation = all(isinstance(test, ast.Eq) for test in tests)
        try:
            return all(self._outcomes(figures)[: 1 if is_equation else None])
        except (TypeError, ValueError, ArithmeticError):  # such as a figure that is none
            return False

    def show(self, figures: Figures, in_per_cent: bool = False) -> str | None:
        """With no more digits than its error allows."""
        if not in_per_cent and isinstance(self.tree, ast.Name | ast.Attribute):
            return figures[self.names[0]].shown
        quantity = PER_CENT if in_per_cent else _measure(self.tree, figures) or BARE
        try:
            value, *ends = map(float, self._outcomes(figures))
            return quantity.show(value, max(abs(end - value) for end in ends))
        except (TypeError, ValueError, ArithmeticError):
            return None


def formulas_in(text: str) -> list[Formula]:
    return [Formula.read(place.removesuffix(":%")) for place in PLACE.findall(text)]


def filled(text: str, figures: Figures) -> str:
    """`text` with each {formula} or {formula:%} worked out."""

    def shown(place: re.Match[str]) -> str:
        formula = Formula.read(place[1].removesuffix(":%"))
        words = formula.show(figures, place[1].endswith(":%"))
        return "none" if words is None else words.replace(" %", "%")

    return PLACE.sub(shown, text)
