"""A table's cell: text for people, which keeps its numbers for a download."""

from typing import Self

PARTS = ("value", "error", "low", "high", "baseline", "remark")  # in the order of their columns


class Cell(str):
    """`parts` are named from `PARTS`. They are unrounded, and in the unit that the text is in.

    `unit` is for a table whose rows differ in their unit, which a heading cannot then give.
    """

    parts: dict[str, float | str | None]
    unit: str

    def __new__(cls, text: str, unit: str = "", **parts: float | str | None) -> Self:
        cell = super().__new__(cls, text)
        cell.parts, cell.unit = parts, unit
        return cell

    def beside(self, baseline: "Cell", words: str) -> "Cell":
        """With a baseline's value, of which `words` are added to the text."""
        return Cell(self + words, self.unit, **self.parts, baseline=baseline.parts["value"])
