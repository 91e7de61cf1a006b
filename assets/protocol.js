// The browser's half of a model page. It knows no model and no unit: it sends the user's edits,
// and shows what the server replies (see pages/frame/replies.py). actions.js calls it.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const SILENCE = 8000; // ms without a reply, before the request is sent again
  const DEADLINE = 60000; // ms that a chart, a picture or a link is waited for
  const MESSAGES = {
    working: "Solving…",
    busy: "The server is busy, trying again. Your settings are kept.",
    stopped: "Stopped. What is dimmed belongs to earlier settings.",
    silent: "The server is not answering. Trying again; your settings are kept.",
    failed: "This scenario could not be solved or drawn. What is dimmed belongs to earlier settings.",
    "no-charts": "This browser could not draw the charts. Try again, or reload the page.",
    "no-link": "The link was not ready in time, so it was neither copied nor opened. Your settings are kept.",
    "no-pictures": "This browser could not draw the briefing's charts. Open another tab and try again.",
    refused: "The server did not understand this page. Reload it.",
  };

  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const nameOf = (id) => (typeof id === "string" ? id : JSON.stringify(id, Object.keys(id).sort()));
  const element = (id) => document.getElementById(nameOf(id));
  const theme = () => (document.documentElement.dataset.mantineColorScheme === "dark" ? "dark" : "light");
  const isProjected = () => document.documentElement.hasAttribute("data-projector");

  let query = ""; // the last state that the server confirmed
  let edits = []; // [key, text] since then, in order
  let turn = 0;
  let waiting = null; // the request in flight
  let file = null; // a download that is still owed
  let briefing = {}; // its title and notes, and then the pictures of its charts
  let chart = 0; // which of the view's charts a projector shows
  let sliding = false;
  let undoable = false; // several settings were replaced at once, which Back should undo
  let problems = {};
  let previewed = false; // the page has what preview there is of this scenario
  let following = false; // this drag has had a picture
  let previewDelay = 0; // seconds that the server last asked for before each preview
  let paused = false; // a busy server has asked for a pause
  let pauseTimer, silenceTimer, drawnTheme;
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
    paused = false;
    clearTimeout(pauseTimer);
    const { model, tab, user } = lab.page;
    waiting = {
      model, tab, user, turn: ++turn, query, edits: [...edits], wants, previewed, following,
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
    if (!(sliding && (paused || waiting?.wants === "preview"))) send();
  }

  // Whatever is dragged past meanwhile is never asked for. The jitter keeps a class from returning as one.
  function pause(seconds, isOwed) {
    paused = true;
    clearTimeout(pauseTimer);
    pauseTimer = setTimeout(() => {
      paused = false;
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

  function editUndoably(...changes) {
    undoable = true;
    edit(...changes);
  }

  function drag(key, text) {
    setControl({ key, widget: "box" }, text);
    following &&= sliding;
    if (!sliding && previewDelay) pause(previewDelay, false); // most drags are over by then
    sliding = true;
    edit([key, text]);
  }

  function release() {
    if (!sliding) return;
    sliding = false;
    if (paused || (!waiting && element("model-page").dataset.quality !== "full")) refresh();
  }

  function download(name, form = {}) {
    const { download: _, ...others } = problems;
    showProblems(others);
    [file, briefing] = [name, form];
    refresh();
  }

  function nextChart() {
    chart += 1;
    refresh();
  }

  function stop() {
    file = null;
    send("nothing");
  }

  /** Whether the control read something else until now. */
  function noteValue(id, value) {
    const isNew = controls.get(nameOf(id)) !== value;
    controls.set(nameOf(id), value);
    return isNew;
  }

  function setControl(id, value) {
    if (noteValue(id, value)) setProps(id, { value });
  }

  function showProblems(next) {
    for (const key of Object.keys({ ...problems, ...next })) {
      const line = element({ problem: key.split(".")[0] });
      const messages = Object.keys(next).filter((k) => k.split(".")[0] === key.split(".")[0]);
      if (line) line.textContent = messages.map((k) => `${next[k]} ${k === "download" ? "No file was made." : "It was not applied."}`).join(" ");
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
      if (props.figure) lab.plots.prepare(element(id), props.figure, turn);
      setProps(id, props);
    }
  }

  /** Whether `isDone()` came true before the deadline. */
  async function until(isDone) {
    for (let end = Date.now() + DEADLINE; !isDone(); await new Promise((wake) => setTimeout(wake, 10))) {
      if (document.hidden) end = Date.now() + DEADLINE; // a browser holds a hidden tab's work back
      if (Date.now() > end) return false;
    }
    return true;
  }

  // Plotly draws in its own time, and the old picture stays dimmed until it has.
  async function whenDrawn(updates) {
    const charts = updates.filter(([, props]) => props.figure).map(([id]) => [id, shown.get(nameOf(id))]);
    const isDrawn = await until(() => charts.every(([id, given]) => lab.plots.hasDrawn(element(id), given.turn)));
    for (const [id, given] of charts) {
      if (isDrawn) lab.plots.watchLegend(element(id));
      else given.text = null; // so that "Try again" hands the figure over again
    }
    return isDrawn;
  }

  /** Whether the page's links came to hold every edit, and if need be the `solved` result. */
  async function linksReady({ solved = false } = {}) {
    const { dataset } = element("model-page");
    if (await until(() => !edits.length && !(solved && dataset.status === "working" && dataset.answer !== "fresh"))) return true;
    waiting = null; // "Try again" sends the edits again
    for (const timer of [silenceTimer, pauseTimer]) clearTimeout(timer);
    if (dataset.status !== "refused") setStatus("no-link");
    return false;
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
    window.harvestlabStock.received(lab.page.path, reply, request);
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
    if (reply.file || reply.problems?.download) file = null;
    if (reply.file) setProps("download", { data: reply.file });
    if (reply.figures && current) return void sendPictures(reply.figures, request.turn);

    const complete = reply.status === "ready" || reply.status === "preview";
    following ||= complete;
    previewDelay = reply.status === "busy" ? previewDelay : reply.rest;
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
    whenDrawn(reply.view).then((isDrawn) => {
      const isLatest = turn === request.turn;
      if (isDrawn && (isLatest || sliding || !edits.length)) mark({ view: "fresh", drawn: request.turn });
      if (isLatest) setStatus(isDrawn ? reply.status : "no-charts");
    });
  }

  // The server has no browser, so a briefing's charts are drawn here and sent back as pictures.
  async function sendPictures(figures, asked) {
    const pictures = [];
    let hasFailed = false;
    (async () => {
      for (const figure of figures) pictures.push(await lab.plots.picture(figure));
    })().catch(() => (hasFailed = true));
    await until(() => hasFailed || pictures.length === figures.length);
    if (turn !== asked) return;
    if (pictures.length < figures.length) {
      file = null;
      return setStatus("no-pictures");
    }
    briefing = { ...briefing, pictures };
    send();
  }

  new MutationObserver(() => lab.page && theme() !== drawnTheme && refresh()).observe(
    document.documentElement, { attributeFilter: ["data-mantine-color-scheme"] },
  );
  new MutationObserver(() => lab.page && refresh()).observe(document.documentElement, { attributeFilter: ["data-projector"] });

  const randomName = () => Math.random().toString(36).slice(2);

  // So that the server can share its cores between people, whose addresses may all be one.
  function visitor() {
    try {
      return (localStorage["harvestlab-visitor"] ??= randomName());
    } catch {
      return "";
    }
  }

  function start({ model, path, sliders, query: link, controls: readings }) {
    lab.page = { model, path, sliders, tab: randomName(), user: visitor() };
    query = window.harvestlabStock.start(path, link, { refresh, edit });
    if (query !== null) {
      for (const [id, value] of readings) noteValue(id, value);
      refresh();
    }
    return window.dash_clientside.no_update;
  }

  Object.assign(lab, { element, nameOf, setProps, noteValue, refresh, edit, editUndoably, drag, release, download, nextChart, stop, linksReady });
  Object.assign(((window.dash_clientside ??= {}).harvestlab ??= {}), { start, received: receive }); // Dash calls these
})();
