"""A model page, handled as a user would handle it."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import TimeoutError, expect

expect.set_options(timeout=30_000)


class Dashboard:
    def __init__(self, page):
        self.page = page

    def wait(self, status="ready"):
        return self._until(f"#model-page[data-status={status}]")

    def _until(self, selector):
        # Each miss of `expect` describes the whole page, which takes a third of a redraw's time.
        script = "selector => document.querySelector(selector) !== null"
        try:
            self.page.wait_for_function(script, arg=selector, polling=25)
        except TimeoutError as error:
            error.add_note(f"No {selector} at {self.page.url}")
            raise
        return self

    def do(self, action, status="ready"):
        """Act, and wait for the picture that follows."""
        before = self.page.locator("#model-page").get_attribute("data-drawn")
        action()
        self._until(f"#model-page[data-status={status}]:not([data-drawn='{before}'])")

    def control(self, name):
        return self.page.locator(f"[data-parameter={name}]")

    def box(self, name, place=0):
        return self.control(name).locator("input:visible").nth(place)

    def type(self, name, text, place=0):
        self.box(name, place).fill(text)
        self.do(lambda: self.box(name, place).press("Enter"))

    def press(self, label, role="button"):
        self.do(self.page.get_by_role(role, name=label, exact=True).click)

    def open(self, view):
        if self.link["view"] != view.name:
            self.press(view.label, role="tab")

    def reset(self, view):
        """Back to the defaults, on that view."""
        self.release()
        self.press("Reset")
        self.open(view)
        self.page.evaluate("scrollTo(0, 0)")
        return self

    def thumb_share(self, name):
        thumb = self.control(name).get_by_role("slider")
        low, now, high = (
            float(thumb.get_attribute(f"aria-value{x}")) for x in ("min", "now", "max")
        )
        return (now - low) / (high - low)

    def grab(self, name):
        """Press on a slider's thumb. Returns a function that drags it to a share of its track."""
        self.control(name).get_by_role("slider").hover()
        self.page.mouse.down()
        track = self.control(name).locator(".mantine-Slider-root").bounding_box()
        y = track["y"] + track["height"] / 2
        return lambda share: self.page.mouse.move(track["x"] + share * track["width"], y, steps=4)

    def slide(self, name, share):
        self.do(lambda: (self.grab(name)(share), self.page.wait_for_timeout(50), self.release()))

    def release(self):
        self.page.mouse.up()

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    @property
    def answer(self):
        return self.page.locator("#answer").inner_text()

    @property
    def cards(self):
        return {
            card.get_attribute("data-quantity"): card.locator(".figure").inner_text()
            for card in self.page.locator(".card").all()
        }

    def plot(self, slot=0):
        return self.page.locator(f"#chart-{slot} .js-plotly-plot")

    def trace(self, name, slot=0):
        script = """(plot, name) => {
            const { x, y } = plot._fullData.find((trace) => trace.name === name);
            return [Array.from(x), Array.from(y)];
        }"""
        return self.plot(slot).evaluate(script, name)

    def pixel(self, x, y, slot=0):
        script = """(plot, [x, y]) => {
            const { left, top } = plot.getBoundingClientRect(), { xaxis, yaxis } = plot._fullLayout;
            return [left + xaxis._offset + xaxis.l2p(x), top + yaxis._offset + yaxis.l2p(y)];
        }"""
        return self.plot(slot).evaluate(script, [x, y])

    def click_map(self, x, y, slot=0):
        """With no pause between arriving and clicking, as on a trackpad."""
        mouse, place = self.page.mouse, self.pixel(x, y, slot)
        self.do(lambda: (mouse.move(*place, steps=2), mouse.click(*place)))

    def download(self, label, status="ready"):
        self.page.get_by_role("button", name="Download", exact=True).click()
        return self.save(self.page.get_by_role("menuitem", name=label).click, status)

    def briefing(self, kind, title="", notes=""):
        self.page.get_by_role("button", name="Download", exact=True).click()
        self.page.get_by_role("menuitem", name="Briefing").click()
        self.page.get_by_label("Title", exact=True).fill(title)
        self.page.get_by_label("Your notes").fill(notes)
        return self.save(self.page.get_by_role("button", name=kind).click)

    def choose(self, label, option):
        self.page.get_by_label(label, exact=True).locator("visible=true").first.click()
        self.press(option, role="option")

    def back(self):
        self.do(lambda: self.page.evaluate("history.back()"))

    def forward(self):
        self.do(lambda: self.page.evaluate("history.forward()"))

    def save(self, action, status="ready"):
        with self.page.expect_download() as download:
            action()
        self.wait(status)
        return download.value.path().read_bytes()
