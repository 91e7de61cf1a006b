// What a user does on a model page, turned into calls of protocol.js.
(() => {
  "use strict";

  // Dash loads the scripts in alphabetical order, so the other parts are looked up only when used.
  const lab = (window.harvestlab ??= {});
  const KEY_PAUSE = 300; // ms after a slider's last key press, before the picture sharpens
  const KEY_RUN = 1500; // ms between two key presses of one run

  let pointerDown = false;
  let gesture = 0; // counts the presses of the pointer, and the runs of keys
  let keyTimer, lastKey = -Infinity;

  function slide(key, position) {
    const usual = lab.page.sliders[key];
    const text =
      usual.stops[position] ?? (Math.abs(position - usual.text) < usual.step / 2 ? usual.text : String(position));
    clearTimeout(keyTimer);
    keyTimer = setTimeout(() => pointerDown || lab.release(), KEY_PAUSE);
    lab.drag(key, text, gesture);
  }

  function changed(id, value) {
    // controls.js watches the boxes, and any other control may be reporting our own change.
    if (id.widget === "box" || value == null || !lab.controls.note(id, value)) return;
    if (id.widget === "slider") slide(id.key, value);
    else lab.act(() => lab.edit([id.key, value]));
  }

  async function copyLink(button) {
    if (!(await lab.applied())) return;
    const link = new URL(`?${lab.query()}`, location.href), label = (button.dataset.label ??= button.textContent);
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
    const clicked = event.target.closest?.("a[href]:not([target], [download], [href^='#'], [href^='glossary#'])");
    if (!lab.page || clicked?.origin !== location.origin || event.defaultPrevented) return;
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey || lab.statusNow() === "refused") return;
    // The header's link gives way to this page's link to the same place, which carries the scenario.
    const own = [...document.querySelectorAll(".page-links:not([hidden]) a[href]")].find(
      (each) => each === clicked || (clicked.matches("header a.tool") && each.pathname === clicked.pathname && each.pathname !== location.pathname),
    );
    lab.controls.commit();
    if (!own && lab.isSettled()) return;
    event.preventDefault();
    // A stock's links are known only once it is fitted.
    const solved = Boolean(own) && (Boolean(own.closest("#next-steps")) || lab.query().includes("stock_id="));
    if (!(await lab.applied({ solved })) || own?.closest("[hidden]")) return;
    setTimeout(() => location.assign((own ?? clicked).href), 50); // once React has written it
  }

  async function saveChart(button) {
    await lab.until(() => lab.statusNow() !== "working");
    const figure = button.closest("figure");
    if (!figure.hidden) lab.plots.save(figure, button.dataset.format, lab.page.model);
  }

  // These need nothing that is typed. All others wait for it, or stop at its error.
  const AT_ONCE = {
    reset: () => (lab.dropTyped(), lab.edit(["action", "reset"])),
    unzoom: (button) => lab.plots.unzoom(button.closest("figure")),
    resume: () => lab.refresh(),
    stop: () => lab.stop(),
  };
  const ACTIONS = {
    pin: () => lab.edit(["action", "pin"]),
    unpin: () => lab.edit(["action", "unpin"]),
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
    image: saveChart,
    download: (button) => lab.download(button.dataset.file),
  };

  addEventListener("click", (event) => {
    const button = event.target.closest?.("[data-action]");
    if (!lab.page || !button) return;
    const { action } = button.dataset;
    if (action in AT_ONCE) AT_ONCE[action](button);
    else lab.act(() => ACTIONS[action](button));
  });
  addEventListener("click", followLink);
  addEventListener("keydown", ({ key, repeat, target }) => {
    if (key === "Enter" && !repeat && target.matches?.(".entry input")) target.closest(".entry").querySelector("button").click();
  });
  addEventListener("keydown", ({ timeStamp }) => {
    if (timeStamp - lastKey > KEY_RUN) gesture += 1;
    lastKey = timeStamp;
  }, true);
  addEventListener("pointerdown", () => ([pointerDown, gesture, lastKey] = [true, gesture + 1, -Infinity]), true);
  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, () => ((pointerDown = false), lab.page && lab.release()), true);
  }

  function triggers() {
    const { triggered, inputs_list: [inputs] } = window.dash_clientside.callback_context;
    const names = triggered.map((trigger) => trigger.prop_id.replace(/\.\w+$/, ""));
    return inputs.filter((input) => names.includes(lab.nameOf(input.id)));
  }

  // Dash calls this: see pages/frame/callbacks.py.
  Object.assign(((window.dash_clientside ??= {}).harvestlab ??= {}), {
    edited() {
      for (const { id, value } of lab.page ? triggers() : []) changed(id, value);
    },
  });
})();
