// The browser's half of a model page. It knows no model and no unit: it sends the user's edits,
// and shows what the server replies (see pages/frame/replies.py).
(() => {
  "use strict";

  const KEY_REST = 300; // ms after a slider's last key press, before the picture sharpens
  const SILENCE = 8000; // ms without a reply, before the request is sent again
  const MESSAGES = {
    working: "Solving…",
    busy: "The server is busy, trying again. Your settings are kept.",
    stopped: "Stopped. What is dimmed belongs to earlier settings.",
    silent: "The server is not answering. Trying again; your settings are kept.",
    failed: "This scenario could not be solved or drawn. What is dimmed belongs to earlier settings.",
    unpainted: "This browser could not draw the briefing's charts. Open another tab and try again.",
    refused: "The server did not understand this page. Reload it.",
  };

  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const nameOf = (id) => (typeof id === "string" ? id : JSON.stringify(id, Object.keys(id).sort()));
  const element = (id) => document.getElementById(nameOf(id));
  const theme = () => (document.documentElement.dataset.mantineColorScheme === "dark" ? "dark" : "light");

  const isProjected = () => document.documentElement.hasAttribute("data-projector");

  let page = null; // {model, tab, sliders}
  let query = ""; // the last state that the server confirmed
  let edits = []; // [key, text] since then, in order
  let turn = 0;
  let waiting = null; // the request in flight
  let file = null; // a download that is still owed
  let briefing = {}; // its title and notes, and then the pictures of its charts
  let chart = 0; // which of the view's charts a projector shows
  let pointerDown = false;
  let sliding = false;
  let undoable = false; // several settings were replaced at once, which Back should undo
  let problems = {};
  let previewed = false; // the page has what preview there is of this scenario
  let following = false; // this drag has had a picture
  let crowding = 0; // seconds that the server last asked for before each preview
  let resting = false; // a busy server has asked for a pause
  let restTimer, pauseTimer, silenceTimer, drawnTheme;
  const controls = new Map(); // what each control reads now
  const shown = new Map(); // what each slot was last given

  function mark(flags) {
    Object.assign(element("model-page").dataset, flags);
  }

  function setStatus(status, progress) {
    mark({ status });
    element("status-text").textContent = MESSAGES[status] ?? "";
    if (progress) element("status-bar").value = progress;
    else element("status-bar").removeAttribute("value");
  }

  function send(wants = sliding ? "preview" : "full", patience = SILENCE) {
    drawnTheme = theme();
    resting = false;
    clearTimeout(pauseTimer);
    waiting = {
      model: page.model, tab: page.tab, user: page.user, turn: ++turn, query, edits: [...edits], wants, previewed, following,
      stock: window.harvestlabStock.payload(), theme: drawnTheme, projector: isProjected() ? chart : null, download: file, briefing: file ? briefing : {}, address: location.origin + location.pathname,
    };
    setProps("request", { data: waiting });
    clearTimeout(silenceTimer);
    silenceTimer = setTimeout(() => {
      setStatus("silent");
      send(wants, Math.min(2 * patience, 60000));
    }, patience);
  }

  function refresh(stale = {}) {
    mark({ view: "stale", ...stale });
    if (!["silent", "busy"].includes(element("model-page").dataset.status)) setStatus("working");
    // One preview at a time: each new request would cancel the last, and none would be drawn.
    if (!(sliding && (resting || waiting?.wants === "preview"))) send();
  }

  // Whatever is dragged past meanwhile is never asked for. The jitter keeps a class from returning as one.
  function pause(seconds, isOwed) {
    resting = true;
    clearTimeout(pauseTimer);
    pauseTimer = setTimeout(() => {
      resting = false;
      if (isOwed || edits.length) send();
    }, 1000 * seconds * (0.5 + Math.random() / 2));
  }

  function edit(...changes) {
    showProblems({});
    file = null;
    previewed = false;
    following &&= sliding;
    if (changes.some(([key, text]) => key === "view" || text.startsWith("lesson.step"))) chart = 0;
    undoable ||= changes[0][0] === "preset" || /^reset$|\./.test(changes[0][0] === "action" ? changes[0][1] : "");
    for (const change of changes) {
      if (edits.at(-1)?.[0] === change[0] && change[0] !== "action") edits.pop();
      edits.push([change[0], change[1].slice(0, 200)]);
    }
    refresh(changes.every(([key]) => /^view\b/.test(key)) ? {} : { answer: "stale" });
  }

  function slide(key, position) {
    const usual = page.sliders[key];
    const text =
      usual.stops[position] ?? (Math.abs(position - usual.text) < usual.step / 2 ? usual.text : String(position));
    setControl({ key, widget: "box" }, text);
    following &&= sliding;
    if (!sliding && crowding) pause(crowding, false); // most drags are over by then
    sliding = true;
    clearTimeout(restTimer);
    restTimer = setTimeout(() => pointerDown || release(), KEY_REST);
    edit([key, text]);
  }

  function release() {
    if (!sliding) return;
    sliding = false;
    if (resting || (!waiting && element("model-page").dataset.quality !== "full")) refresh();
  }

  function changed(id, value) {
    if (value == null || controls.get(nameOf(id)) === value) return; // our own change
    controls.set(nameOf(id), value);
    if (id.widget === "slider") slide(id.key, value);
    else edit([id.key, value]);
  }

  // Dash reports a box a moment after it is left: too late for the button that was pressed.
  function watchBox(event) {
    const box = event.target;
    if (!page || !box.matches?.(".box input")) return;
    const control = box.closest(".control");
    if (event.type === "input") control.toggleAttribute("data-typing", true);
    else if (event.type === "focusout" || event.key === "Enter") {
      if (control.hasAttribute("data-typing")) changed(JSON.parse(box.id), box.value);
      control.removeAttribute("data-typing");
    }
  }

  function setControl(id, value) {
    if (controls.get(nameOf(id)) === value) return;
    controls.set(nameOf(id), value);
    setProps(id, { value });
  }

  function showProblems(next) {
    for (const key of Object.keys({ ...problems, ...next })) {
      const line = element({ problem: key.split(".")[0] });
      const messages = Object.keys(next).filter((k) => k.split(".")[0] === key.split(".")[0]);
      if (line) line.textContent = messages.map((k) => `${next[k]} It was not applied.`).join(" ");
      if (controls.has(nameOf({ key, widget: "box" }))) {
        setProps({ key, widget: "box" }, { error: key in next });
      }
    }
    problems = next;
  }

  function show(updates) {
    for (const [id, props] of updates) {
      const text = JSON.stringify(props);
      if (shown.get(nameOf(id))?.text === text) continue;
      shown.set(nameOf(id), { text, turn });
      if (props.figure) {
        props.figure.layout.meta.turn = turn;
        const plot = element(id).querySelector(".js-plotly-plot");
        if (plot?._hoverdata) window.Plotly.Fx.unhover(plot); // it would keep the old number
        // Plotly forgets the turn of a surface that was resized after it was first drawn.
        const { layout } = props.figure, scene = plot?._fullLayout?.scene?._scene;
        if (scene && layout.uirevision === plot.layout.uirevision) layout.scene.camera = scene.getCamera();
      }
      setProps(id, props);
    }
  }

  // When a legend loses a row, Plotly can leave it where the old margin put it, over the data.
  function watchLegend(plot) {
    if (plot.harvestlabMended !== undefined) return;
    plot.harvestlabMended = 0;
    const mend = () => {
      const [legend, area] = [".legend", ".nsewdrag"].map((part) => plot.querySelector(part)?.getBoundingClientRect());
      const { orientation, x } = plot._fullLayout?.legend ?? {};
      if (orientation !== "h" || !(legend?.bottom > area?.top + 2) || Date.now() - plot.harvestlabMended < 1000) return;
      plot.harvestlabMended = Date.now();
      plot.removeAllListeners("plotly_relayout"); // or dcc.Graph would bring this figure back
      window.Plotly.relayout(plot, { "legend.x": x });
    };
    plot.on("plotly_afterplot", () => setTimeout(mend, 100));
    setTimeout(mend, 100);
  }

  // Plotly draws in its own time, and the old picture stays dimmed until it has.
  function whenDrawn(updates, then) {
    const charts = updates.filter(([, props]) => props.figure).map(([id]) => [id, shown.get(nameOf(id)).turn]);
    const check = () => {
      const drawn = charts.every(
        ([id, due]) => element(id).querySelector(".js-plotly-plot")?._fullLayout?.meta?.turn >= due,
      );
      if (!drawn) return void setTimeout(check, 10);
      for (const [id] of charts) watchLegend(element(id).querySelector(".js-plotly-plot"));
      then();
    };
    check();
  }

  function receive(reply) {
    if (!waiting || (reply.turn ?? waiting.turn) !== waiting.turn) return; // overtaken
    const request = waiting;
    waiting = null;
    clearTimeout(silenceTimer);
    if (reply.status === "refused") return setStatus("refused");

    query = reply.query;
    history[undoable ? "pushState" : "replaceState"](history.state, "", query ? `?${query}` : location.pathname + location.hash);
    undoable = false;
    edits = edits.filter((change) => !request.edits.includes(change));
    showProblems({ ...problems, ...reply.problems });
    const current = !edits.length;
    window.harvestlabStock.received(page.path, reply);
    const focused = document.activeElement;
    show(reply.units);
    // The game's last quota takes its box away.
    if (reply.units.some(([id, { hidden }]) => hidden && element(id)?.contains(focused))) element("page").focus({ preventScroll: true });
    if (reply.title) document.title = `${reply.title} · Harvest Lab`;
    for (const [id, value] of current ? reply.controls : []) {
      // A refused value stays in its box, to be mended.
      if (id.widget !== "box" || !(id.key in problems)) setControl(id, value);
    }
    show([...reply.answer, ...reply.view]);
    if (reply.answer.length) mark({ answer: "fresh" });
    if (reply.file) {
      file = null;
      setProps("download", { data: reply.file });
    }
    if (reply.sketches && current) return void paint(reply.sketches, request.turn);

    const complete = reply.status === "ready" || reply.status === "preview";
    following ||= complete;
    crowding = reply.status === "busy" ? crowding : reply.rest;
    const sharp = reply.status === "ready";
    mark({ quality: sharp ? "full" : "rough" });
    previewed ||= current && Boolean(reply.previewed);
    const unfinished = ["working", "preview", "busy"].includes(reply.status);
    // During a drag a slow view is never started, so asking again must wait for the release.
    const held = sliding && reply.answer.length > 0;
    const isOwed = !current || (unfinished && !held);
    if (reply.status === "busy" || (sliding && reply.rest)) pause(reply.rest, isOwed);
    else if (isOwed) send();
    if (!complete) return setStatus(reply.status, reply.progress);
    whenDrawn(reply.view, () => {
      if (turn === request.turn || sliding || !edits.length) mark({ view: "fresh", drawn: request.turn });
      if (turn === request.turn) setStatus(reply.status);
    });
  }

  // The server has no browser, so a briefing's charts are drawn here and sent back as pictures.
  async function paint(figures, asked) {
    const pictures = [];
    try {
      for (const figure of figures) {
        const address = await window.Plotly.toImage(figure, { format: "png", width: 760, height: 360, scale: 2 });
        pictures.push(address.split(",")[1]);
      }
    } catch {
      file = null;
      return setStatus("unpainted");
    }
    if (turn !== asked) return;
    briefing = { ...briefing, pictures };
    send();
  }

  const nap = () => new Promise((wake) => setTimeout(wake, 30));

  async function caughtUp() {
    while (edits.length) await nap(); // links lag them
  }

  async function copyLink(button) {
    await caughtUp();
    const link = new URL(location.href), label = (button.dataset.label ??= button.textContent);
    if (button.dataset.link) link.href = new URL(button.dataset.link, link);
    if (button.dataset.without) link.searchParams.delete(button.dataset.without);
    try {
      await navigator.clipboard.writeText(link.href);
      setProps(button.id, { children: "Copied" });
      setTimeout(() => setProps(button.id, { children: label }), 2000);
    } catch {
      prompt("Copy this link:", link.href); // over plain HTTP there is no clipboard
    }
  }

  function saveImage(button) {
    const figure = button.closest("figure");
    const { data, layout } = figure.querySelector(".js-plotly-plot");
    const text = figure.querySelector("h2").textContent;
    const subtitle = { text: layout.meta.smallPrint, font: { size: 11 } };
    const framed = {
      ...structuredClone(layout),
      title: { text: text.replace(/[<>&%$]/g, (mark) => `&#${mark.charCodeAt(0)};`), subtitle, x: 0.02, y: 0.96, yanchor: "top" },
      margin: { l: 70, r: 30, t: 140, b: 60 },
    };
    const filename = `harvestlab-${page.model}-${text.toLowerCase().replace(/\W+/g, "-")}`;
    const size = { width: 900, height: 700, scale: button.dataset.format === "png" ? 2 : 1 };
    window.Plotly.downloadImage({ data, layout: framed }, { format: button.dataset.format, filename, ...size });
  }

  const ACTIONS = {
    pin: () => edit(["action", "pin"]),
    unpin: () => edit(["action", "unpin"]),
    reset: () => edit(["action", "reset"]),
    act(button) {
      button.closest("#lesson")?.focus({ preventScroll: true }); // the button is about to go
      edit(["action", button.dataset.name]);
    },
    enter({ dataset: { name } }) {
      edit([name, element(name).value]);
      if (document.activeElement === element(name)) element(name).select();
    },
    turn() {
      chart += 1;
      refresh();
    },
    compose: () => setProps("briefing", { opened: true }),
    brief(button) {
      briefing = { title: element("own-title").value, notes: element("own-notes").value };
      setProps("briefing", { opened: false });
      file = button.dataset.name;
      refresh();
    },
    copy: copyLink,
    image: saveImage,
    resume: () => refresh(),
    stop() {
      file = null;
      send("nothing");
    },
    download(button) {
      file = button.dataset.file;
      refresh();
    },
  };

  addEventListener("click", (event) => {
    const button = event.target.closest?.("[data-action]");
    if (page && button) ACTIONS[button.dataset.action](button);
  });
  addEventListener("click", async (event) => {
    const link = event.target.closest?.(".page-links a, header a.tool");
    // The header's link goes through this page's door to the same place, if it has one.
    const door = [...document.querySelectorAll(".page-links:not([hidden]) a[href]")].find(
      (each) => each === link || (each.pathname === link?.pathname && each.pathname !== location.pathname),
    );
    if (!door || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    await caughtUp();
    // A fit's links are known only once it is done.
    while (door.closest("#onward") && element("model-page").dataset.status === "working") await nap();
    if (door.closest("[hidden]")) return;
    setTimeout(() => location.assign(door.href), 50); // once React has written the new address
  });
  addEventListener("keydown", ({ key, repeat, target }) => {
    if (key === "Enter" && !repeat && target.matches?.(".entry input")) target.closest(".entry").querySelector("button").click();
  });
  for (const type of ["input", "keydown", "focusout"]) addEventListener(type, watchBox, true);
  addEventListener("popstate", (event) => {
    event.stopImmediatePropagation(); // Dash's router would rebuild the page under this script
    location.reload();
  });
  addEventListener("pointerdown", () => (pointerDown = true), true);
  for (const type of ["pointerup", "touchend", "touchcancel"]) {
    addEventListener(type, () => ((pointerDown = false), release()), true);
  }
  // Plotly looks under the pointer only every 50 ms, so a quick click would set a place passed on the way.
  addEventListener("pointerdown", ({ target }) => {
    const plot = target.closest?.(".js-plotly-plot");
    if (plot?.layout?.meta?.clickSets?.length) window.Plotly.Fx.unhover(plot);
  }, true);
  // dcc.Graph copies each zoom and turn back into its figure, which can undo the turn.
  for (const type of ["pointerover", "pointerdown"]) {
    addEventListener(type, ({ target }) => target.closest?.(".js-plotly-plot")?.removeAllListeners?.("plotly_relayout"), true);
  }
  new MutationObserver(() => page && theme() !== drawnTheme && refresh()).observe(
    document.documentElement, { attributeFilter: ["data-mantine-color-scheme"] },
  );
  new MutationObserver(() => page && refresh()).observe(document.documentElement, { attributeFilter: ["data-projector"] });

  const randomName = () => Math.random().toString(36).slice(2);

  // So that the server can share its cores between people, whose addresses may all be one.
  function visitor() {
    try {
      return (localStorage["harvestlab-visitor"] ??= randomName());
    } catch {
      return "";
    }
  }

  const triggers = () => {
    const { triggered, inputs_list: [inputs] } = window.dash_clientside.callback_context;
    const names = triggered.map((trigger) => trigger.prop_id.replace(/\.\w+$/, ""));
    return inputs.filter((input) => names.includes(nameOf(input.id)));
  };

  window.dash_clientside ??= {};
  window.dash_clientside.harvestlab = {
    start(data) {
      page = { model: data.model, path: data.path, sliders: data.sliders, tab: randomName(), user: visitor() };
      query = window.harvestlabStock.start(data.path, data.query, { refresh, edit });
      if (query === null) return window.dash_clientside.no_update;
      for (const [id, value] of data.controls) controls.set(nameOf(id), value);
      refresh();
      return window.dash_clientside.no_update;
    },
    edited() {
      for (const { id, value } of page ? triggers() : []) changed(id, value);
    },
    clicked() {
      for (const { id, value } of triggers()) {
        if (!value) continue;
        setProps(id, { clickData: null }); // or a second click on the same spot would be missed
        const { clickSets: keys, clickOrigin } = element(id).querySelector(".js-plotly-plot").layout.meta;
        const { x, y } = value.points[0];
        const place = [x, y].map((at, axis) => +at.toPrecision(3) - clickOrigin[axis]);
        undoable ||= keys.length > 0;
        if (keys.length) edit(...keys.map((key, axis) => [key, String(+place[axis].toFixed(9))]));
      }
    },
    received: receive,
  };
})();
