"""A lesson as its file holds it. docs/guide/teaching.md describes the format."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from core.errors import InputError
from pages.catalog import PAGES
from pages.frame.page import CHART_SLOTS, ModelPage
from pages.frame.state import State

BEFORE = "before"  # the name of the step before's scenario
Line = Annotated[str, Field(min_length=1, max_length=200)]
Passage = Annotated[str, Field(min_length=1, max_length=2000)]
Values = Annotated[dict[str, bool | float | str | list[float]], Field(max_length=100)]


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Step(_Record):
    title: Line
    set: Values = {}  # from the model's defaults, as in a link
    view: Line | None = None
    options: dict[str, str | int] = {}
    chart: int = Field(default=1, ge=1, le=CHART_SLOTS)  # the view's chart to show first
    others: dict[str, Values] = Field(default={}, max_length=4)  # by name, changes to `set`
    ask: Passage
    choices: list[Line] = Field(min_length=2, max_length=5)
    right: int
    explain: Passage
    claims: list[Line] = Field(default=[], max_length=20)


class Lesson(_Record):
    format: Literal[1] = 1
    title: Line
    summary: Passage
    model: Line
    step: list[Step] = Field(min_length=1, max_length=20)

    @property
    def page(self) -> ModelPage[Any]:
        return PAGES[self.model]

    @property
    def subjects(self) -> set[str]:
        """The parameters that any step sets or contrasts."""
        changes = [each for step in self.step for each in (step.set, *step.others.values())]
        return {name for each in changes for name in each}

    def scenarios(self, number: int) -> dict[str, Any]:
        """Of a step, counted from 1, by name. Its own has the empty name."""
        step, scenario = self.step[number - 1], self.page.family.scenario
        found = {name: scenario(step.set | changes) for name, changes in step.others.items()}
        before = {BEFORE: scenario(self.step[number - 2].set)} if number > 1 else {}
        return {"": scenario(step.set), **before, **found}

    def state(self, number: int) -> State[Any]:
        step = self.step[number - 1]
        view = {f"view.{name}": str(setting) for name, setting in step.options.items()}
        view |= {"view": step.view} if step.view else {}
        state, problems = State.from_link(self.page, self.scenarios(number)[""].to_text() | view)
        if problems:
            raise InputError({"view": " ".join(problems)})
        return state

    def link(self, name: str, number: int) -> str:
        """Relative, so that it holds behind a prefix."""
        model = f"model={self.page.shares[1]}&" if self.page.shares else ""
        return f"{self.page.path}?{model}lesson={name}&step={number}"
