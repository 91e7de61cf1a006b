// The Your stock page: the ways in, the table of data, and the stock that this browser keeps.
// The server reads files and checks every change (see pages/stock/routes.py), and keeps nothing.
(() => {
  "use strict";

  const KEPT = "harvestlab-stock", PREVIOUS = "harvestlab-previous-stock", PATH = "your-stock";
  const VERSION = 2; // of the saved file: see core/stocks/saved.py
  const LARGEST = 20 * 2 ** 20;
  const element = (id) => document.getElementById(id);

  let frame = null; // {refresh, edit}, on the Your stock page
  let corrections = Promise.resolve(); // each starts from the table that the last one left
  let shape = "";

  function stored(key = KEPT) {
    try {
      return localStorage.getItem(key);
    } catch {
      return null;
    }
  }

  function kept(key = KEPT) {
    const text = stored(key);
    try {
      return JSON.parse(text);
    } catch {
      return text; // the server names the damage
    }
  }

  function keep(saved, key = KEPT) {
    try {
      if (saved === null) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(saved));
      return true;
    } catch {
      notify("This browser's storage is full or switched off, so it cannot hold the stock. Allow this site to store data.");
      return false;
    }
  }

  const kindOf = (saved) => (saved?.version <= VERSION ? (saved.data?.kind ?? "estimates") : "series");

  function make(tag, props = {}, ...children) {
    const made = Object.assign(document.createElement(tag), props);
    made.append(...children);
    return made;
  }

  function notify(text = "", options = []) {
    const notice = element("stock-notice");
    if (!notice) return;
    const buttons = options.map(([label, onclick]) => make("button", { onclick }, label));
    const oninput = ({ target }) => {
      for (const button of buttons) button.hidden = !button.textContent.toLowerCase().includes(target.value.toLowerCase());
    };
    const search = buttons.length > 12 ? [make("input", { type: "search", placeholder: "Search", ariaLabel: "Search", oninput })] : [];
    notice.replaceChildren(...(text ? [make("p", {}, text), ...search, make("div", {}, ...buttons)] : []));
    notice.className = options.length ? "question" : "";
    if (text) notice.scrollIntoView({ block: "nearest" });
    (search[0] ?? buttons[0])?.focus();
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

  function switchTo(saved) {
    const before = kept();
    if (!keep(saved)) return;
    if (before !== null) keep(before, PREVIOUS);
    location.assign(`${PATH}?model=${kindOf(saved)}`);
  }

  async function bring(files, answers = {}) {
    if (!files.length) return;
    if (files.reduce((sum, file) => sum + file.size, 0) > LARGEST) {
      return notify("These files are over 20 MB. Keep only the stock's own rows. Nothing was changed.");
    }
    const form = new FormData();
    for (const file of files) form.append("files", file);
    form.append("answers", JSON.stringify(answers));
    notify("Reading…");
    const { saved, problem, options = [] } = await post("read", form);
    if (saved) return switchTo(saved);
    notify(problem, options.map(([label, more]) => [label, () => bring(files, { ...answers, ...more })]));
  }

  async function begin(way) {
    const { saved, problem } = await post(way, {});
    if (saved) switchTo(saved);
    else notify(problem);
  }

  function correct(correction) {
    element("model-page").dataset.status = "working";
    corrections = corrections.then(async () => {
      const { data, problem } = await post("correct", { saved: kept(), correction });
      notify(problem);
      if (data) keep({ ...kept(), data });
      frame.refresh({ answer: "stale" });
    });
  }

  function buildTable(table) {
    const send = (what, place) => (event) => correct({ what, table: table.quantity, ...place, text: event.target.value });
    const heads = table.columns.map(({ name, choices }, column) =>
      make("th", { scope: "col" }, make("div", {}, name), ...choices.map(({ what, options }) =>
        make("select", { ariaLabel: `${what === "role" ? "Role" : "Unit"} of ${name}`, onchange: send(what, { column }) },
          ...options.map(([value, label]) => make("option", { value }, label))))));
    const box = (ariaLabel, onchange) => make("input", { ariaLabel, onchange, inputMode: "decimal", maxLength: 100, autocomplete: "off" });
    const rows = table.years.map((year, row) => make("tr", {},
      make("th", { scope: "row" }, table.quantity ? String(year) : box(`Year ${year}`, send("year", { row }))),
      ...table.columns.map(({ name }, column) => make("td", {}, box(`${name} in ${year}`, send("cell", { column, row })))),
      make("td", {}, table.quantity ? "" : make("button", { ariaLabel: `Remove ${year}`, onclick: send("drop", { row }) }, "Remove"))));
    const grid = make("table", {}, make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Year"), ...heads, make("td"))), make("tbody", {}, ...rows));
    element("data-table").replaceChildren(
      make("h2", {}, table.title),
      make("div", { tabIndex: 0, role: "region", ariaLabel: table.title }, grid),
      table.quantity ? "" : make("button", { onclick: send("add", {}) }, "Add a year"),
    );
  }

  // The boxes stay for as long as the table's shape does, and so keep the focus.
  function showTable(table) {
    element("data-table").hidden = !table;
    if (!table) return;
    const now = JSON.stringify([table.quantity, table.years, table.columns.map((c) => [c.name, c.choices.map((each) => each.options)])]);
    if (now !== shape) buildTable(table);
    shape = now;
    const { tHead, tBodies: [{ rows }] } = element("data-table").querySelector("table");
    const fill = (box, text, problem = "") => {
      if (box !== document.activeElement || box.value === box.defaultValue) box.value = text;
      Object.assign(box, { defaultValue: text, title: problem, ariaInvalid: String(!!problem) });
    };
    table.columns.forEach(({ choices, cells, problems, ignored }, column) => {
      tHead.rows[0].cells[column + 1].querySelectorAll("select").forEach((select, at) => (select.value = choices[at].value));
      cells.forEach((text, row) => {
        rows[row].cells[column + 1].className = ignored ? "ignored" : "";
        fill(rows[row].cells[column + 1].firstChild, text, problems[row]);
      });
    });
    if (!table.quantity) table.years.forEach((year, row) => fill(rows[row].cells[0].firstChild, String(year), table.problems[row]));
  }

  function save() {
    const name = (kept()?.settings?.stock_name || "stock").replace(/[^\p{L}\p{N}]+/gu, "-");
    const href = URL.createObjectURL(new Blob([stored()], { type: "application/json" }));
    make("a", { href, download: `${name}.harvestlab.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  const WAYS = {
    open: () => make("input", { type: "file", multiple: true, onchange: (event) => bring([...event.target.files]) }).click(),
    paste() {
      element("paste").hidden = !element("paste").hidden;
      element("pasted").focus();
    },
    pasted: () => bring([new File([element("pasted").value], "pasted")]),
    example: () => begin("example"),
    estimates: () => begin("estimates"),
    fit: () => frame.edit(["view", "fit"]),
    save,
    forget() {
      if (confirm("Remove this stock and the previous one from this browser? Save it first to keep a copy.")) {
        if (keep(null) && keep(null, PREVIOUS)) location.assign(PATH);
      }
    },
    clear: () => keep({ ...kept(), overrides: {} }) && frame.refresh({ answer: "stale" }),
    previous: () => switchTo(kept(PREVIOUS)),
  };

  addEventListener("click", ({ target }) => frame && WAYS[target.closest?.("[data-way]")?.dataset.way]?.());
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!frame || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      element("ways").toggleAttribute("data-over", type === "dragover");
      if (type === "drop") bring([...event.dataTransfer.files]);
    });
  }
  addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (frame && !event.target.closest?.("input, textarea") && text.includes("\n")) bring([new File([text], "pasted")]);
  });
  // Another tab changed the stock.
  addEventListener("storage", ({ key, oldValue, newValue }) => {
    const own = (text) => text?.replace(/,"overrides":.*/s, "");
    if (frame && key === KEPT && own(oldValue) !== own(newValue)) {
      frame = null;
      element("model-page").dataset.answer = element("model-page").dataset.view = "stale";
      notify("The stock was changed in another tab.", [["Show it", () => location.assign(PATH)]]);
    }
  });

  // What protocol.js calls.
  window.harvestlabStock = {
    /** The query to start from, or null if the stock belongs on another page. */
    start(path, query, handles) {
      if (path !== PATH) return query;
      const saved = kept(), link = new URLSearchParams(query);
      if (link.get("model") !== kindOf(saved)) return location.replace(`${PATH}?model=${kindOf(saved)}`) ?? null;
      frame = handles;
      element("model-page").dataset.stock = saved === null ? "none" : "kept";
      document.querySelector("[data-way=previous]").hidden = stored(PREVIOUS) === null;
      const looks = [...link].filter(([key]) => /^(model|view)\b/.test(key));
      return String(new URLSearchParams([...Object.entries(saved?.settings ?? {}), ...looks]));
    },
    /** The stock goes only to its own page, and to a model's page whose link has its id. */
    payload() {
      const saved = kept(), id = new URLSearchParams(location.search).get("stock_id");
      return location.pathname.endsWith(`/${PATH}`) || (id && id === saved?.id) ? saved : undefined;
    },
    received(path, reply, request) {
      if (!reply.stock || (path === PATH && !frame)) return;
      const { changes, table, problem, overrides, obstacle = "" } = reply.stock, saved = kept();
      // Another tab may have opened another stock meanwhile.
      if (Object.keys(changes ?? {}).length && saved?.id === request.stock.id) keep(changes.version ? changes : { ...saved, ...changes });
      if (!frame) return;
      if (problem) notify(problem);
      element("model-page").dataset.stock = changes ? "kept" : saved === null ? "none" : "unread";
      element("obstacle").textContent = obstacle;
      element("overrides").hidden = !overrides;
      element("overrides").querySelector("p").textContent = overrides;
      showTable(table);
    },
  };
})();
