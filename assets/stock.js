// The Your stock page: the ways in, the table of data, and the stock that this browser keeps.
// The server reads files and checks every change (see pages/stock/routes.py), and keeps nothing.
(() => {
  "use strict";

  const KEPT = "harvestlab-stock", PREVIOUS = "harvestlab-previous-stock", PATH = "your-stock";
  const COMPARED = ["rules", "information", "risk_limit", "objective", "cap", "catch_options"];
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

  const kindOf = (saved) => (saved?.version === 1 ? (saved.data?.kind ?? "estimates") : "series");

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

  function buildSheet(sheet) {
    const send = (what, place) => (event) => correct({ what, table: sheet.table, ...place, text: event.target.value });
    const heads = sheet.columns.map(({ name, choices }, column) =>
      make("th", { scope: "col" }, make("div", {}, name), ...choices.map(({ what, options }) =>
        make("select", { ariaLabel: `${what === "role" ? "Role" : "Unit"} of ${name}`, onchange: send(what, { column }) },
          ...options.map(([value, label]) => make("option", { value }, label))))));
    const box = (ariaLabel, onchange) => make("input", { ariaLabel, onchange, inputMode: "decimal", maxLength: 100, autocomplete: "off" });
    const rows = sheet.years.map((year, row) => make("tr", {},
      make("th", { scope: "row" }, sheet.table ? String(year) : box(`Year ${year}`, send("year", { row }))),
      ...sheet.columns.map(({ name }, column) => make("td", {}, box(`${name} in ${year}`, send("cell", { column, row })))),
      make("td", {}, sheet.table ? "" : make("button", { ariaLabel: `Remove ${year}`, onclick: send("drop", { row }) }, "Remove"))));
    const table = make("table", {}, make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Year"), ...heads, make("td"))), make("tbody", {}, ...rows));
    element("sheet").replaceChildren(
      make("h2", {}, sheet.title),
      make("div", { tabIndex: 0, role: "region", ariaLabel: sheet.title }, table),
      sheet.table ? "" : make("button", { onclick: send("add", {}) }, "Add a year"),
    );
  }

  // The boxes stay for as long as the table's shape does, and so keep the focus.
  function showSheet(sheet) {
    element("sheet").hidden = !sheet;
    if (!sheet) return;
    const now = JSON.stringify([sheet.table, sheet.years, sheet.columns.map((c) => [c.name, c.choices.map((each) => each.options)])]);
    if (now !== shape) buildSheet(sheet);
    shape = now;
    const { tHead, tBodies: [{ rows }] } = element("sheet").querySelector("table");
    const fill = (box, text, problem = "") => {
      if (box !== document.activeElement || box.value === box.defaultValue) box.value = text;
      Object.assign(box, { defaultValue: text, title: problem, ariaInvalid: String(!!problem) });
    };
    sheet.columns.forEach(({ choices, cells, problems, ignored }, column) => {
      tHead.rows[0].cells[column + 1].querySelectorAll("select").forEach((select, at) => (select.value = choices[at].value));
      cells.forEach((text, row) => {
        rows[row].cells[column + 1].className = ignored ? "ignored" : "";
        fill(rows[row].cells[column + 1].firstChild, text, problems[row]);
      });
    });
    if (!sheet.table) sheet.years.forEach((year, row) => fill(rows[row].cells[0].firstChild, String(year), sheet.problems[row]));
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
    const own = (text) => text?.replace(/,"comparison":.*/s, "");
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
    payload: () => (location.pathname.endsWith(`/${PATH}`) ? kept() : undefined),
    received(path, reply) {
      const saved = kept(), link = new URLSearchParams(reply.query);
      // Rules that are compared for this stock are kept with it.
      if (path === "compare" && saved?.version === 1 && link.get("stock_name") === (saved.settings?.stock_name || "Your stock")) {
        keep({ ...saved, comparison: Object.fromEntries(COMPARED.map((key) => [key, link.get(key)])) });
      }
      if (!frame || !reply.stock) return;
      const { settings, sheet, problem, obstacle = "" } = reply.stock;
      if (problem) notify(problem);
      element("model-page").dataset.stock = settings ? "kept" : saved === null ? "none" : "unread";
      if (settings) keep({ ...saved, settings });
      element("obstacle").textContent = obstacle;
      showSheet(sheet);
    },
  };
})();
