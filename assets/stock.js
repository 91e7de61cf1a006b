// The Your stock page: the ways in, saving, and a link to a stock that is not the open one.
// The server reads files and checks every change (see pages/stock/routes.py), and keeps nothing.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const { KEPT, PREVIOUS, PATH, stored, kept, keep, kindOf, idIn } = lab.stocks; // stock-store.js is loaded first
  const UNTOUCHED = "harvestlab-untouched-stocks"; // the last examples and blank forms, as they came
  const LAST_VIEW = "harvestlab-stock-view"; // the open stock's id, and the tab that it was left on
  const LARGEST = 20 * 2 ** 20;
  const element = (id) => document.getElementById(id);

  let isStarted = false;
  let shownId; // of the stock that the page is for; none before there is one, or in format 1
  let differs = false;
  const dropped = new Map(); // by the link that they went with, the overrides that a setting replaced

  const showsKept = () => kept()?.id === shownId;
  const called = (name) => (name ? `'${name}'` : "an unnamed stock");
  const titleOf = (saved) => called(saved?.settings?.stock_name);

  function make(tag, props = {}, ...children) {
    const made = Object.assign(document.createElement(tag), props);
    made.append(...children);
    return made;
  }

  function offer(place, text, options) {
    const buttons = options.map(([label, onclick]) => make("button", { onclick }, label));
    const oninput = ({ target }) => {
      for (const button of buttons) button.hidden = !button.textContent.toLowerCase().includes(target.value.toLowerCase());
    };
    const search = buttons.length > 12 ? [make("input", { type: "search", placeholder: "Search", ariaLabel: "Search", oninput })] : [];
    for (const button of buttons) button.dataset.once = "";
    place.replaceChildren(...(text ? [make("p", {}, text), ...search, make("div", {}, ...buttons)] : []));
  }

  function notify(text = "", options = []) {
    const notice = element("stock-notice");
    if (!notice) return;
    offer(notice, text, options);
    notice.classList.toggle("question", options.length > 0);
    if (text) notice.scrollIntoView({ block: "nearest" });
    notice.querySelector("input, button")?.focus();
  }

  async function post(route, body) {
    const form = body instanceof FormData;
    try {
      const headers = form ? {} : { "Content-Type": "application/json" };
      const response = await fetch(`${PATH}/${route}`, { method: "POST", headers, body: form ? body : JSON.stringify(body) });
      const reply = await response.json();
      return reply.error ? { problem: reply.error.message } : reply;
    } catch {
      return { problem: "The server did not answer. Nothing was changed; try again." };
    }
  }

  function save(key = KEPT) {
    const name = String(kept(key)?.settings?.stock_name || "stock").replace(/[^\p{L}\p{N}]+/gu, "-");
    const href = URL.createObjectURL(new Blob([stored(key)], { type: "application/json" }));
    make("a", { href, download: `${name}.harvestlab.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  const untouched = () => [kept(UNTOUCHED)].flat();
  // The server's routes write a stock's keys in different orders.
  const sorted = (_, part) => (part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part);
  const areSame = (one, other) => JSON.stringify(one, sorted) === JSON.stringify(other, sorted);

  // The browser holds the open stock and one other. No third is dropped unasked, if it has any work in it.
  function switchTo(saved) {
    const isWorth = (key) => stored(key) !== null && !areSame(kept(key), saved) && !untouched().includes(stored(key));
    const open = (other) => {
      const before = kept(PREVIOUS);
      if (!keep(other, PREVIOUS)) return;
      if (!keep(saved)) return keep(before, PREVIOUS);
      // A link that waited for this stock keeps its settings.
      if (saved.id && saved.id === shownId && element("other-stock").firstChild) location.reload();
      else location.assign(`${PATH}?model=${kindOf(saved)}`);
    };
    const isSame = areSame(kept(), saved);
    if (!isWorth(PREVIOUS)) return open(kept(isSame || stored() === null ? PREVIOUS : KEPT));
    if (!isWorth(KEPT)) return open(kept(PREVIOUS));
    notify(`This browser holds two stocks. To open another, it must remove the earlier one: ${titleOf(kept(PREVIOUS))}.`, [
      ["Save it to a file", () => save(PREVIOUS)],
      ["Remove it and go on", () => open(kept())],
      ["Cancel", () => notify()],
    ]);
  }

  async function bring(files, answers = {}) {
    if (!files.length) return;
    if (files.reduce((sum, file) => sum + file.size, 0) > LARGEST) {
      return notify("These files are over 20 MB. Keep only the stock's own rows. Nothing was changed.");
    }
    if (!(await lab.applied())) return;
    const form = new FormData();
    for (const file of files) form.append("files", file);
    form.append("answers", JSON.stringify(answers));
    notify("Reading…");
    const { saved, problem, options = [] } = await post("read", form);
    if (saved) return switchTo(saved);
    notify(problem, options.map(([label, more]) => [label, () => bring(files, { ...answers, ...more })]));
  }

  // A folder stands for its own files that may be data, as it does for the command.
  async function filesIn(folder) {
    const reader = folder.createReader(), notData = new RegExp(element("ways").dataset.notData, "i"), entries = [];
    const next = () => new Promise((done, fail) => reader.readEntries(done, fail));
    for (let some; (some = await next()).length; ) entries.push(...some.filter(({ isFile, name }) => isFile && !notData.test(name)));
    const most = Number(element("ways").dataset.mostFiles);
    if (!entries.length || entries.length > most) {
      throw new RangeError(`${folder.name} has ${entries.length} files that may be data. Drop a folder with 1 to ${most}, or the files themselves.`);
    }
    entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    return Promise.all(entries.map((entry) => new Promise((done, fail) => entry.file(done, fail))));
  }

  async function bringDropped({ items }) {
    // The browser empties the items at the first wait.
    const found = [...items].filter(({ kind }) => kind === "file").map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? filesIn(entry) : item.getAsFile();
    });
    await Promise.all(found).then(
      (files) => bring(files.flat()),
      (error) => notify(error instanceof RangeError ? error.message : "The folder could not be read. Drop its files instead."),
    );
  }

  async function begin(way, link) {
    const { saved, problem } = await post(way, {});
    if (!saved) return notify(problem);
    if (link) for (const name in saved.settings) saved.settings[name] = link.get(name);
    else keep([...untouched().filter((text) => [stored(), stored(PREVIOUS)].includes(text)), JSON.stringify(saved)], UNTOUCHED);
    switchTo(saved);
  }

  const change = (parts) => showsKept() && keep({ ...kept(), ...parts }) && lab.refresh({ answer: "stale" });

  // A browser opens its file dialog only straight after a click.
  const AT_ONCE = {
    open: () => make("input", { type: "file", multiple: true, onchange: (event) => bring([...event.target.files]) }).click(),
    paste() {
      element("paste").hidden = !element("paste").hidden;
      element("pasted").focus();
    },
    forget() {
      if (confirm("Remove this stock and the previous one from this browser? Save it first to keep a copy.")) {
        if ([KEPT, PREVIOUS, UNTOUCHED, LAST_VIEW].every((key) => keep(null, key))) lab.stockTable.forget(), location.assign(PATH);
      }
    },
  };
  const WAYS = {
    pasted: () => bring([new File([element("pasted").value], "pasted")]),
    example: () => begin("example"),
    estimates: () => begin("estimates"),
    offered: ({ dataset }) => lab.edit(...JSON.parse(dataset.edits)),
    save: () => (differs ? notify("This page differs from the kept stock. Choose between them below, then save.") : save()),
    clear() {
      const { overrides, set_for } = kept();
      change({ overrides: {}, set_for: {} });
      notify("The settings from the other pages were cleared.", [["Undo", () => (notify(), change({ overrides, set_for }))]]);
    },
    amounts: () => change({ set_for: {} }),
    previous: () => switchTo(kept(PREVIOUS)),
  };

  addEventListener("click", async ({ target }) => {
    const button = isStarted && target.closest?.("[data-way]"), way = button?.dataset?.way;
    if (way in AT_ONCE) AT_ONCE[way]();
    else if (way && (await lab.applied())) WAYS[way](button);
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!isStarted || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      element("ways").toggleAttribute("data-over", type === "dragover");
      if (type === "drop") bringDropped(event.dataTransfer);
    });
  }
  addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (isStarted && !event.target.closest?.("input, textarea") && text.includes("\n")) bring([new File([text], "pasted")]);
  });

  /** Says that the link is not for the open stock, and gives the page's state. Typed estimates need no data. */
  function showOther() {
    const link = new URLSearchParams(lab.query()), saved = kept(), isTyped = link.get("model") === "estimates";
    const name = called(link.get("stock_name")), isPrevious = Boolean(shownId) && kept(PREVIOUS)?.id === shownId;
    const now = () => new URLSearchParams(lab.query());
    const options = [
      isPrevious && ["Open it again", () => switchTo(kept(PREVIOUS))],
      isTyped && !isPrevious && ["Keep it as my stock", async () => (await lab.applied()) && begin("estimates", now())],
      saved !== null && [`Show my stock: ${saved.settings?.stock_name || "unnamed"}`, () => location.assign(PATH)],
      !isTyped && !isPrevious && saved?.id && kindOf(saved) === link.get("model") &&
        ["Try the link's settings on my data", () => location.assign(`${PATH}?${new URLSearchParams({ ...Object.fromEntries(link), stock_id: saved.id })}`)],
    ];
    const text =
      !shownId ? "A stock was opened in another tab."
      : isTyped ? `These estimates come from a link, for ${name}. It is not your open stock, so nothing here is kept.`
      : isPrevious ? `This link is for ${name}, which you had open before.`
      : `This link is for ${name}. It holds that stock's settings but not its data: open its saved file to see it.`;
    offer(element("other-stock"), text, options.filter(Boolean));
    return isTyped ? "linked" : "none";
  }

  function start(query) {
    const saved = kept(), link = new URLSearchParams(query), given = new URLSearchParams(location.search);
    const settings = Object.entries(saved?.settings ?? {});
    // The first release wrote no id in its links.
    const isOwn = !given.has("stock_name") || (settings.length > 0 && settings.every(([name, text]) => link.get(name) === text));
    const linkedId = idIn(query) ?? (isOwn ? null : "unknown");
    if (!linkedId && link.get("model") !== kindOf(saved)) return location.replace(`${PATH}?model=${kindOf(saved)}`) ?? null;
    [isStarted, shownId] = [true, linkedId ?? saved?.id];
    element("model-page").dataset.stock = saved !== null && showsKept() ? "kept" : "none";
    document.querySelector("[data-way=previous]").hidden = stored(PREVIOUS) === null;
    const pairs = linkedId ? link : [...settings, ...[...link].filter(([key]) => /^(model|view)\b/.test(key))];
    const { id, view } = kept(LAST_VIEW) ?? {}, left = shownId && id === shownId && !given.has("view") && { view };
    return String(new URLSearchParams({ ...Object.fromEntries(pairs), ...left, ...(shownId && { stock_id: shownId }) }));
  }

  // Back from a setting that replaced an override brings the override back too.
  function recallOverrides({ overrides }, request) {
    const before = request.stock.overrides ?? {}, gone = Object.keys(before).filter((name) => overrides && !(name in overrides));
    const only = (items = {}) => Object.fromEntries(Object.entries(items).filter(([name]) => gone.includes(name)));
    if (gone.length) dropped.set(request.previous ?? request.query, [only(before), only(request.stock.set_for)]);
    if (!request.previous || !dropped.has(request.query)) return;
    const [old, sizes] = dropped.get(request.query), saved = kept();
    dropped.delete(request.query);
    keep({ ...saved, overrides: { ...old, ...saved.overrides }, set_for: { ...sizes, ...saved.set_for } });
    queueMicrotask(() => lab.refresh({ answer: "stale" }));
  }

  function received({ stock: own, query }, request) {
    if (!own) return;
    const { changes, table, problem, overrides, obstacle = "", absent_files: absent = [] } = own;
    if (changes?.version) shownId = changes.id;
    if (problem) notify(problem);
    if (showsKept()) element("other-stock").replaceChildren();
    element("model-page").dataset.stock = !showsKept() ? showOther() : changes ? "kept" : kept() === null ? "none" : "unread";
    element("obstacle").textContent = obstacle;
    element("left-out").hidden = !own.has_left_out;
    element("overrides").hidden = !overrides;
    element("overrides").open ||= Boolean(obstacle);
    element("overrides").querySelector("p").textContent = overrides;
    lab.stockTable.show(table);
    // The menu ignores new properties of its items. Its arrow keys pass over those that are marked as disabled.
    for (const item of document.querySelectorAll("[data-file]")) {
      for (const mark of ["hidden", "data-disabled"]) item.toggleAttribute(mark, absent.includes(item.dataset.file));
    }
    if (differs && !own.differs) notify();
    differs = Boolean(own.differs);
    if (changes && showsKept()) keep({ id: shownId, view: new URLSearchParams(query).get("view") }, LAST_VIEW);
    if (changes && !differs && showsKept()) recallOverrides(changes, request);
  }

  lab.stockPage = { start, received, showsKept, make, notify, post };
})();
