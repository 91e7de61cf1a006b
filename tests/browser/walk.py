"""A user who acts at random, and what must hold whenever the page has come to rest."""

import json
import random
import time
from collections import Counter
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Error

from cache.shared import shared_pool
from core.errors import InputError
from core.stocks.saved import from_json
from pages.catalog import PAGES
from pages.frame.controls import control_values
from pages.frame.state import State
from pages.stock.page import STOCK_PAGES

PATIENCE, QUIET = 120, 0.35  # seconds to come to rest, and without a change to count as resting
SCREEN = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const page = document.getElementById("model-page")?.dataset;
    const marker = document.getElementById("open-stock"), boxes = all(".control .box input");
    const keyOf = (box) => JSON.parse(box.id).key;
    if (page?.status !== "ready" || page.address === "stale" || !marker) return null;
    return {
        address: location.href,
        model: window.harvestlab.page.model,
        drawn: page.drawn,
        answer: document.getElementById("answer").textContent,
        tab: document.querySelector("[role=tab][aria-selected=true]").textContent,
        boxes: Object.fromEntries(boxes.map((box) => [keyOf(box), box.value])),
        refused: boxes.filter((box) => box.ariaInvalid === "true").map(keyOf),
        cells: all("#data-table:not([hidden]) td:nth-of-type(1) input").map((box) => box.value),
        is_pinned: Boolean(document.querySelector("[data-action=unpin]")),
        standing: marker.dataset.state,
        kept: localStorage["harvestlab-stock"],
    };
}"""
BOXES = ".control .box input:visible:enabled"
BUTTONS = ", ".join(
    f"{selector}:visible"
    for selector in (
        "[role=tab]",
        "[data-action=pin]",
        "[data-action=unpin]",
        "[data-action=reset]",
        "#differs button",
        "#offer button",
        "#data-table .steps button[aria-disabled=false]",
        "#data-table tr:first-child td button",
    )
)
LINKS = ".page-links a:visible, #differs a, header a.tool, header nav > a[href$=your-stock]"
QUESTIONS = ":is([data-parameter=resilience], [data-parameter$=_level]) input:visible"
# These only make a solve longer.
SLOW = ("grid", "runs", "refits", "effective_draws", "horizon")


class Screen(NamedTuple):
    address: str
    model: str
    drawn: str
    answer: str
    tab: str
    boxes: dict
    refused: list
    cells: list
    is_pinned: bool
    standing: str
    kept: str


class Walk:
    """`others` are links that are not of the kept stock."""

    def __init__(self, page, seed, others):
        self.page, self.random, self.others = page, random.Random(seed), others
        self.log, self.counts, self.in_flight = [], Counter(), set()
        page.on("request", self.in_flight.add)
        page.on("framenavigated", lambda _: self.in_flight.clear())
        for event in ("requestfinished", "requestfailed"):
            page.on(event, self.in_flight.discard)
        self.screen = self.at_rest()

    def at_rest(self):
        deadline, last, since = time.monotonic() + PATIENCE, None, 0
        while time.monotonic() < deadline:
            now = None
            with suppress(Error):  # the page is being left
                now = self.page.evaluate(SCREEN)
            if now is None or now != last or self.in_flight:
                last, since = now, time.monotonic()
            elif time.monotonic() - since > QUIET:
                return Screen(**now)
            self.page.wait_for_timeout(50)
        raise AssertionError("The page did not come to rest.")

    def take(self, steps):
        moves = {
            self.type: 5, self.type_and_click: 2, self.edit_cell: 2, self.click: 4,
            self.double_click: 2, self.back: 4, self.reload: 1, self.follow: 3,
            self.open_other: 1, self.answer_a_question: 2, self.save_and_reopen: 4,
        }  # fmt: skip
        while len(self.log) < steps:
            (move,) = self.random.choices([*moves], [*moves.values()])
            before = self.screen
            try:
                if move() is False:
                    continue
                self.counts[move.__name__] += 1
                self.check(before)
            except Exception as error:
                error.add_note("\n".join([*self.log, f"From {before.address}", self.page.url]))
                raise

    def did(self, words, action):
        self.log.append(words)
        action()
        self.screen = self.at_rest()

    def any_of(self, selector):
        found = self.page.locator(selector).all()
        return self.random.choice(found) if found else None

    def check(self, before):
        screen, source = self.screen, shared_pool().results
        stock = from_json("kept", json.loads(screen.kept))
        page = PAGES.get(screen.model) or STOCK_PAGES[screen.model]
        query = parse_qs(urlsplit(screen.address).query, keep_blank_values=True)
        own = stock if screen.model in STOCK_PAGES else None
        if own is None and query.get("stock_id") == [stock.id]:
            with suppress(InputError):
                own = stock.scenario_in(page.family, source)
        # A link lacks the stock's data, and a comparison's draws.
        state, problems = State.from_link(page, query, own.undeclared() if own else {})
        assert problems == []
        page = state.page

        assert screen.tab == page.view(state.view).label
        assert screen.is_pinned == (state.baseline is not None)
        for (key, widget), text in control_values(state).items():
            if widget == "box" and key in screen.boxes and key not in screen.refused:
                assert screen.boxes[key] == text, key
        answer = (page.checked_report or page.report)(state.params, source, state.view).answer
        assert screen.answer.split() == answer.split()

        assert (screen.standing == "other") == (state.stock_id != stock.id)
        if screen.standing == "shown":
            assert state.params.differences(own) == []
        elif before.standing != "shown":
            assert screen.kept == before.kept
        if screen.cells:
            assert [float(x) if x else None for x in screen.cells] == [*stock.data.columns[0].cells]

    def _typed(self):
        """A box that now holds a number near its own or, one time in six, a slip."""
        keys = [
            json.loads(box.get_attribute("id"))["key"] for box in self.page.locator(BOXES).all()
        ]
        key = self.random.choice([key for key in keys if key not in SLOW])
        box = self.page.locator(f"""{BOXES}[id*='"{key}"']""").first
        try:
            text = f"{float(box.input_value()) * self.random.choice([0.8, 0.9, 1.1]):.2g}"
            text = f"{float(text):f}".rstrip("0").rstrip(".")
        except ValueError:
            text = str(self.random.randint(5, 40))
        text = "-7x" if self.random.random() < 1 / 6 else text
        box.fill(text)
        return box, key, text

    def type(self):
        box, key, text = self._typed()
        ending = self.random.choice(["Enter", "Tab"])
        self.did(f"Type {text} in {key}, and {ending}", lambda: box.press(ending))
        assert self.screen.boxes[key] == text

    def type_and_click(self):
        _, key, text = self._typed()
        tab = self.any_of("[role=tab]:visible")
        self.did(f"Type {text} in {key}, and click {tab.inner_text()}", tab.click)
        assert self.screen.boxes[key] == text

    def answer_a_question(self):
        menu = self.any_of(QUESTIONS)
        if menu is None or self.screen.refused:
            return False
        key = json.loads(menu.get_attribute("id"))["key"]
        menu.click()
        option = self.page.locator("[role=option]:visible").nth(self.random.randrange(5))
        value = option.get_attribute("value")
        self.did(f"Choose {value} for {key}", option.click)
        assert parse_qs(urlsplit(self.screen.address).query)[key] == [value]

    def edit_cell(self):
        if not self.screen.cells:
            return False
        row = self.random.randrange(len(self.screen.cells))
        cell = self.page.locator("#data-table tbody td:nth-of-type(1) input").nth(row)
        cell.fill(text := str(round(1.02 * float(self.screen.cells[row]))))
        self.did(f"Type {text} in row {row}", lambda: cell.press("Enter"))
        assert self.screen.cells[row] == text

    def click(self):
        button = self.any_of(BUTTONS)
        self.did(f"Click {button.inner_text()}", button.click)

    def double_click(self):
        button, rows = self.any_of(BUTTONS), len(self.screen.cells)
        label = button.inner_text()
        self.did(f"Double click {label}", lambda: button.dblclick(delay=40))
        if label == "Remove" and not self.screen.refused:
            assert len(self.screen.cells) == rows - 1

    def back(self):
        way = self.random.choice(["back", "back", "forward"])
        session = self.page.context.new_cdp_session(self.page)
        history = session.send("Page.getNavigationHistory")
        session.detach()
        place = history["currentIndex"] + (1 if way == "forward" else -1)
        if not 0 < place < len(history["entries"]):  # the first is the blank tab
            return False
        self.did(f"Go {way}", lambda: self.page.evaluate(f"setTimeout(() => history.{way}())"))
        assert self.screen.refused == []

    def reload(self):
        before = self.screen
        self.did("Reload", self.page.reload)
        assert (self.screen.address, self.screen.kept) == (before.address, before.kept)

    def follow(self):
        before, link = self.screen, self.any_of(LINKS)
        self.did(f"Follow {link.inner_text()}", link.click)
        # Tuning may write its settings into the rules. Nothing else changes on the way.
        was, now = (json.loads(screen.kept) for screen in (before, self.screen))
        for stock in (was, now):
            stock["overrides"].pop("rules", None), stock.pop("set_for", None)
        assert now == was

    def open_other(self):
        before, link = self.screen, self.random.choice(self.others)
        self.did(f"Open {link}", lambda: self.page.goto(link))
        assert self.screen.kept == before.kept

    def save_and_reopen(self):
        save = self.page.locator("[data-way=save]:visible")
        if self.screen.standing != "shown" or self.screen.refused or not save.count():
            return False
        before = json.loads(self.screen.kept)
        with self.page.expect_download() as download:
            save.click()
        text = download.value.path().read_bytes()
        assert json.loads(text) == before
        with self.page.expect_file_chooser() as chooser:
            self.page.locator("[data-way=open]").click()
        file = {"name": "stock.json", "mimeType": "application/json", "buffer": text}

        def reopen():
            with self.page.expect_navigation(wait_until="load"):
                chooser.value.set_files(file)

        self.did("Save and reopen", reopen)
        assert json.loads(self.screen.kept) == before
        assert self.page.evaluate("localStorage['harvestlab-previous-stock']") is None
