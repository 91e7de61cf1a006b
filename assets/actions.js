// What a user does on a model page, turned into calls of protocol.js.
(() => {
  "use strict";

  // Dash loads the scripts in alphabetical order, so the other parts are looked up only when used.
  const lab = (window.harvestlab ??= {});
  const KEY_PAUSE = 300; // ms after a slider's last key press, before the picture sharpens

  let pointerDown = false;
  let keyTimer;

  function slide(key, position) {
    const usual = lab.page.sliders[key];
    const text =
      usual.stops[position] ?? (Math.abs(position - usual.text) < usual.step / 2 ? usual.text : String(position));
    clearTimeout(keyTimer);
    keyTimer = setTimeout(() => pointerDown || lab.release(), KEY_PAUSE);
    lab.drag(key, text);
  }

  function changed(id, value) {
    if (value == null || !lab.noteValue(id, value)) return; // our own change
    if (id.widget === "slider") slide(id.key, value);
    else lab.edit([id.key, value]);
  }

  // Dash reports a box a moment after it is left: too late for the button that was pressed.
  function watchBox(event) {
    const box = event.target;
    if (!lab.page || !box.matches?.(".box input")) return;
    const control = box.closest(".control");
    if (event.type === "input") control.toggleAttribute("data-typing", true);
    else if (event.type === "focusout" || event.key === "Enter") {
      if (control.hasAttribute("data-typing")) changed(JSON.parse(box.id), box.value);
      control.removeAttribute("data-typing");
    }
  }

  async function copyLink(button) {
    if (!(await lab.linksReady())) return;
    const link = new URL(location.href), label = (button.dataset.label ??= button.textContent);
    if (button.dataset.link) link.href = new URL(button.dataset.link, link);
    if (button.dataset.without) link.searchParams.delete(button.dataset.without);
    try {
      await navigator.clipboard.writeText(link.href);
      lab.setProps(button.id, { children: "Copied" });
      setTimeout(() => lab.setProps(button.id, { children: label }), 2000);
    } catch {
      prompt("Copy this link:", link.href); // over plain HTTP there is no clipboard
    }
  }

  async function followLink(event) {
    const clicked = event.target.closest?.(".page-links a, header a.tool");
    // The header's link gives way to this page's link to the same place, which carries the scenario.
    const link = [...document.querySelectorAll(".page-links:not([hidden]) a[href]")].find(
      (each) => each === clicked || (each.pathname === clicked?.pathname && each.pathname !== location.pathname),
    );
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    // A stock's links are known only once it is fitted.
    const isReady = await lab.linksReady({ solved: Boolean(link.closest("#next-steps")) || location.search.includes("stock_id=") });
    if (isReady && !link.closest("[hidden]")) setTimeout(() => location.assign(link.href), 50); // once React has written it
  }

  const ACTIONS = {
    pin: () => lab.edit(["action", "pin"]),
    unpin: () => lab.edit(["action", "unpin"]),
    reset: () => lab.edit(["action", "reset"]),
    act(button) {
      button.closest("#lesson")?.focus({ preventScroll: true }); // the button is about to go
      lab.edit(["action", button.dataset.name]);
    },
    enter({ dataset: { name } }) {
      const box = lab.element(name);
      lab.edit([name, box.value]);
      if (document.activeElement === box) box.select();
    },
    next: () => lab.nextChart(),
    compose: () => lab.setProps("briefing", { opened: true }),
    brief(button) {
      lab.download(button.dataset.name, { title: lab.element("own-title").value, notes: lab.element("own-notes").value });
      lab.setProps("briefing", { opened: false });
    },
    copy: copyLink,
    image: (button) => lab.plots.save(button.closest("figure"), button.dataset.format, lab.page.model),
    resume: () => lab.refresh(),
    stop: () => lab.stop(),
    download: (button) => lab.download(button.dataset.file),
  };

  addEventListener("click", (event) => {
    const button = event.target.closest?.("[data-action]");
    if (lab.page && button) ACTIONS[button.dataset.action](button);
  });
  addEventListener("click", followLink);
  addEventListener("keydown", ({ key, repeat, target }) => {
    if (key === "Enter" && !repeat && target.matches?.(".entry input")) target.closest(".entry").querySelector("button").click();
  });
  for (const type of ["input", "keydown", "focusout"]) addEventListener(type, watchBox, true);
  addEventListener("popstate", (event) => {
    event.stopImmediatePropagation(); // Dash's router would rebuild the page under these scripts
    location.reload();
  });
  addEventListener("pointerdown", () => (pointerDown = true), true);
  for (const type of ["pointerup", "touchend", "touchcancel"]) {
    addEventListener(type, () => ((pointerDown = false), lab.page && lab.release()), true);
  }

  function triggers() {
    const { triggered, inputs_list: [inputs] } = window.dash_clientside.callback_context;
    const names = triggered.map((trigger) => trigger.prop_id.replace(/\.\w+$/, ""));
    return inputs.filter((input) => names.includes(lab.nameOf(input.id)));
  }

  // Dash calls these: see pages/frame/callbacks.py.
  Object.assign(((window.dash_clientside ??= {}).harvestlab ??= {}), {
    edited() {
      for (const { id, value } of lab.page ? triggers() : []) changed(id, value);
    },
    clicked() {
      for (const { id, value } of triggers()) {
        if (!value) continue;
        lab.setProps(id, { clickData: null }); // or a second click on the same spot would be missed
        const changes = lab.plots.clickEdits(lab.element(id), value.points[0]);
        if (changes.length) lab.editUndoably(...changes);
      }
    },
  });
})();
