// The table of a stock's data, with its corrections and their undoing. The server checks each one.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const STEPS = "harvestlab-table-steps", MOST_STEPS = 100;
  const ACTS = "[data-action], [data-way], [role=tab], a[href]"; // all wait for a typed cell
  const CHANGED = "The table's rows changed meanwhile. Check the row, and press Enter again.";
  const make = (...given) => lab.stockPage.make(...given);
  const area = () => document.getElementById("data-table");

  let table = null; // as it is shown
  let shape = "";
  let queue = Promise.resolve(); // each change starts from the table that the last one left
  let pending = 0;
  let steps = null; // {id, now, undo: [], redo: []}: the stock's data, before and after
  const held = new Map(); // by box, its {text, problem} until the stock has that text

  function currentSteps() {
    const { id, data } = lab.stocks.kept() ?? {};
    try {
      steps ??= JSON.parse(sessionStorage.getItem(STEPS));
    } catch {}
    const isCurrent = steps && steps.id === id && JSON.stringify(steps.now) === JSON.stringify(data);
    return (steps = isCurrent ? steps : { id, now: data, undo: [], redo: [] });
  }

  function put(next) {
    if (!lab.stocks.keep({ ...lab.stocks.kept(), data: next.now })) return false;
    steps = next;
    try {
      sessionStorage.setItem(STEPS, JSON.stringify(steps));
    } catch {} // they then last until the page is left
    return true;
  }

  function enqueue(change) {
    pending += 1;
    lab.element("model-page").dataset.status = "working";
    queue = queue.then(async () => lab.stockPage.showsKept() && (await change())).finally(() => {
      pending -= 1;
      lab.refresh({ answer: "stale" });
    });
  }

  function travel(from, to) {
    // What was refused is the last thing done, and the first to be undone.
    if (from === "undo" && refused().length) return dropRefused();
    enqueue(() => {
      const old = currentSteps();
      if (old[from].length) put({ ...old, now: old[from].at(-1), [from]: old[from].slice(0, -1), [to]: [...old[to], old.now] });
    });
  }

  /** Why it was not made, if it was not. A row is known by its year, since earlier corrections may move it. */
  async function attempt(correction, year) {
    const saved = lab.stocks.kept(), { years } = saved.data;
    const row = year === undefined || years[correction.row] === year ? correction.row : years.indexOf(year);
    if (row === -1) return correction.what === "drop" ? "" : CHANGED;
    const { data, problem } = await lab.stockPage.post("correct", { saved, correction: { ...correction, row } });
    const old = currentSteps();
    if (problem) return problem;
    if (JSON.stringify(old.now) !== JSON.stringify(saved.data)) return CHANGED;
    if (JSON.stringify(old.now) === JSON.stringify(data)) return "";
    return put({ ...old, now: data, undo: [...old.undo, old.now].slice(-MOST_STEPS), redo: [] }) ? "" : "This browser's storage is full.";
  }

  function correct(correction, box) {
    const year = table.years[correction.row], entry = { text: correction.text };
    correction.table = table.quantity;
    if (box) held.set(box, entry);
    enqueue(async () => {
      entry.problem = await attempt(correction, year);
      if (held.get(box) === entry && !entry.problem) held.delete(box), (box.dataset.text = entry.text);
      if (!box && entry.problem) lab.stockPage.notify(entry.problem);
      showRefused();
    });
  }

  const refused = () => [...held].filter(([box, { problem }]) => problem && box.isConnected);

  function showRefused() {
    area().querySelector(".problem").textContent = refused().map(([, { problem }]) => `${problem} It was not applied.`).join(" ");
    for (const [box, { problem }] of refused()) Object.assign(box, { title: problem, ariaInvalid: "true" });
    const { undo, redo } = currentSteps(), [back, forward] = area().querySelectorAll(".steps button");
    [back.ariaDisabled, forward.ariaDisabled] = [!undo.length && !refused().length, !redo.length];
  }

  function dropRefused() {
    for (const [box] of refused()) held.delete(box), (box.value = box.dataset.text);
    show(table);
  }

  function box(what, place) {
    const made = make("input", { inputMode: "decimal", maxLength: 100, autocomplete: "off" });
    const commit = (isAgain) => {
      const { text = made.dataset.text, problem } = held.get(made) ?? {};
      if (made.value !== text || (isAgain && problem)) correct({ what, ...place, text: made.value }, made);
    };
    made.onblur = () => commit(false);
    made.onkeydown = ({ key }) => {
      if (key === "Enter") commit(true);
      if (key === "Escape") (made.value = made.dataset.text), dropRefused();
    };
    return made;
  }

  function button(label, onclick) {
    return make("button", { onclick }, label);
  }

  function once(made) {
    made.dataset.once = "";
    return made;
  }

  function build() {
    const heads = table.columns.map(({ name, choices }, column) =>
      make("th", { scope: "col" }, make("div", {}, name), ...choices.map(({ what, options }) =>
        make("select", { ariaLabel: `${what === "role" ? "Role" : "Unit"} of ${name}`, onchange: ({ target }) => correct({ what, column, text: target.value }) },
          ...options.map(([value, label]) => make("option", { value }, label))))));
    const rows = table.years.map((year, row) => make("tr", {},
      make("th", { scope: "row" }, table.quantity ? String(year) : box("year", { row })),
      ...table.columns.map((_, column) => make("td", {}, box("cell", { column, row }))),
      make("td", {}, table.quantity ? "" : once(button("Remove", () => correct({ what: "drop", row }))))));
    const grid = make("table", {}, make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Year"), ...heads, make("td"))), make("tbody", {}, ...rows));
    if (!area().firstChild) {
      const undoing = [button("Undo", () => travel("undo", "redo")), button("Redo", () => travel("redo", "undo"))];
      area().append(
        make("div", { className: "steps" }, make("h2"), ...undoing),
        make("div", { className: "problem", role: "alert" }),
        make("div", { tabIndex: 0, role: "region" }),
        once(button("Add a year", () => correct({ what: "add" }))),
      );
    }
    const region = area().querySelector("[role=region]"), hadFocus = region.contains(document.activeElement);
    area().querySelector("h2").textContent = region.ariaLabel = table.title;
    area().lastChild.hidden = Boolean(table.quantity);
    if (refused().length) lab.stockPage.notify(area().querySelector(".problem").textContent);
    held.clear();
    region.replaceChildren(grid);
    if (hadFocus) region.focus({ preventScroll: true });
  }

  function fill(box, ariaLabel, text, problem = "") {
    const isTyped = box === document.activeElement && box.value !== box.dataset.text;
    if (!isTyped && !held.has(box) && box.value !== text) box.value = text;
    Object.assign(box, { ariaLabel, title: problem, ariaInvalid: String(Boolean(problem)) }).dataset.text = text;
  }

  // The boxes stay for as long as the table's shape does, and so keep the focus.
  function show(next) {
    area().hidden = !next;
    if (!next) return;
    const now = JSON.stringify([next.quantity, next.years.length, next.columns.map((c) => [c.name, c.choices.map((each) => each.options)])]);
    const hasMoved = now !== shape || next.years.filter((year, row) => year !== table.years[row]).length > 1;
    // What is being typed belongs to the row as it was.
    if (hasMoved && document.activeElement.matches("#data-table input")) area().querySelector("[role=region]").focus({ preventScroll: true });
    if (pending && table) return; // a newer table is on its way
    table = next;
    if (hasMoved) build();
    shape = now;
    const { tHead, tBodies: [{ rows }] } = area().querySelector("table");
    table.columns.forEach(({ name, choices, cells, problems, ignored }, column) => {
      tHead.rows[0].cells[column + 1].querySelectorAll("select").forEach((select, at) => (select.value = choices[at].value));
      cells.forEach((text, row) => {
        rows[row].cells[column + 1].className = ignored ? "ignored" : "";
        fill(rows[row].cells[column + 1].firstChild, `${name} in ${table.years[row]}`, text, problems[row]);
      });
    });
    for (const [row, year] of table.quantity ? [] : table.years.entries()) {
      fill(rows[row].cells[0].firstChild, `Year ${year}`, String(year), table.problems[row]);
      rows[row].lastChild.firstChild.ariaLabel = `Remove ${year}`;
    }
    showRefused();
  }

  // The click is made again once the stock has what was typed, and not at all if that is refused.
  addEventListener("click", async (event) => {
    const control = table && !area().hidden && event.target.closest?.(ACTS);
    if (!control) return;
    if (document.activeElement.matches("#data-table input")) document.activeElement.blur(); // Safari's buttons take no focus
    if (!pending && !refused().length) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    while (pending) await queue;
    if (refused().length) refused()[0][0].focus();
    else control.click();
  }, true);

  // While a box is being typed in, these keys are the browser's.
  addEventListener("keydown", (event) => {
    const { target, shiftKey } = event, key = event.key?.toLowerCase();
    if (!table || area().hidden || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
    if (target.matches("input, textarea") && target.value !== (held.get(target)?.text ?? target.dataset.text)) return;
    event.preventDefault();
    if (key === "y" || shiftKey) travel("redo", "undo");
    else travel("undo", "redo");
  });

  function forget() {
    try {
      sessionStorage.removeItem(STEPS);
    } catch {}
  }

  lab.stockTable = { show, forget };
})();
