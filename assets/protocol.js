// The browser's half of a model page. It knows no model and no unit: it sends the user's edits,
// and shows what the server replies (see pages/frame/replies.py). actions.js calls it.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const SILENCE = 8000; // ms without a reply, before the request is sent again
  const DEADLINE = 60000; // ms that a chart, a picture or a reply is waited for
  const MESSAGES = {
    working: "Solving…",
    checking: "Still checking: warnings may follow.",
    busy: "The server is busy, trying again. Your settings are kept.",
    stopped: "Stopped. What is dimmed belongs to earlier settings.",
    silent: "The server is not answering. Trying again; your settings are kept.",
    failed: "This scenario could not be solved or drawn. What is dimmed belongs to earlier settings.",
    "no-charts": "This browser could not draw the charts. Try again, or reload the page.",
    "no-reply": "The server did not answer in time, so your last click did nothing. Your settings are kept.",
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
  const typed = new WeakSet(); // those of the edits that came from a box
  let change = null; // the last thing that the user changed: one step of Back
  let previous = null; // the state that Back or Forward has left, until the server knows of it
  let actions = []; // that wait for the server's word on what was typed
  let turn = 0;
  let waiting = null; // the request in flight
  let file = null; // a download that is still owed
  let briefing = {}; // its title and notes, and then the pictures of its charts
  let stopped = false; // the file was asked for after Stop
  let chart = 0; // which of the view's charts a projector shows
  let sliding = false;
  let previewed = false; // the page has what preview there is of this scenario
  let following = false; // this drag has had a picture
  let previewDelay = 0; // seconds that the server last asked for before each preview
  let paused = false; // a busy server has asked for a pause
  let pauseTimer, silenceTimer, drawnTheme;
  const sleepers = new Set(); // each reply wakes them
  const shown = new Map(); // what each slot was last given

  const statusNow = () => element("model-page").dataset.status;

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
    // A refused value is tried again with each change, which may have made room for it.
    const retried = edits.length ? lab.controls.refusals() : [];
    for (const each of retried) typed.add(each);
    waiting = {
      model, tab, user, turn: ++turn, query, previous, edits: [...edits, ...retried], wants, previewed, following, stopped: stopped && Boolean(file),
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
    if (!["silent", "busy"].includes(statusNow())) setStatus("working");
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

  function enqueue(changes, cause = {}) {
    lab.controls.forget(changes.map(([key]) => key));
    [change, file, previewed] = [cause, null, false];
    following &&= sliding;
    if (changes.some(([key, text]) => key === "view" || text.startsWith("lesson.step"))) chart = 0;
    for (const each of changes) {
      each[1] = each[1].slice(0, 200);
      edits.push(each);
    }
    refresh(changes.every(([key]) => /^view\b/.test(key)) ? {} : { answer: "stale" });
  }

  const edit = (...changes) => enqueue(changes);

  function editTyped(each) {
    typed.add(each);
    edit(each);
  }

  /** Forgets all that was typed and is not in use, with any action that waits for it. */
  function dropTyped() {
    lab.controls.forgetAll();
    edits = edits.filter((each) => !typed.has(each));
    actions = [];
  }

  /** The moves of one `gesture` are one change. */
  function drag(key, text, gesture) {
    lab.controls.commit();
    lab.controls.set({ key, widget: "box" }, text);
    following &&= sliding;
    if (!sliding && previewDelay) pause(previewDelay, false); // most drags are over by then
    sliding = true;
    if (edits.at(-1)?.[0] === key) edits.pop();
    enqueue([[key, text]], `${key} ${gesture}`);
  }

  function release() {
    if (!sliding) return;
    sliding = false;
    record();
    if (paused || (!waiting && element("model-page").dataset.quality !== "full")) refresh();
  }

  function record() {
    if (!sliding && !edits.length) lab.history.record(query, change);
  }

  /** A step of Back or Forward. */
  function restore(link) {
    dropTyped();
    const left = query;
    previous ??= left;
    [query, edits, change, file, sliding, previewed, chart] = [link, [], null, null, false, false, 0];
    refresh({ answer: "stale" });
  }

  function download(name, form = {}) {
    lab.controls.forget([]);
    stopped = statusNow() === "stopped" || (stopped && Boolean(file));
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

  function show(updates) {
    for (const [id, props] of updates) {
      const text = JSON.stringify(props);
      if (shown.get(nameOf(id))?.text === text) continue;
      shown.set(nameOf(id), { text, turn });
      if (props.figure) lab.plots.prepare(element(id), props.figure, turn);
      setProps(id, props);
    }
  }

  function sleep() {
    return new Promise((wake) => {
      sleepers.add(wake);
      setTimeout(() => (sleepers.delete(wake), wake()), 10);
    });
  }

  /** Whether `isDone()` came true before the deadline. */
  async function until(isDone) {
    for (let end = Date.now() + DEADLINE; !isDone(); await sleep()) {
      if (document.hidden) end = Date.now() + DEADLINE; // a browser holds a hidden tab's work back
      if (Date.now() > end) return false;
    }
    return true;
  }

  // Plotly draws in its own time, and the old picture stays dimmed until it has.
  async function whenDrawn(updates) {
    const charts = updates.filter(([, props]) => props.figure).map(([id]) => [id, shown.get(nameOf(id))]);
    const isDrawn = await until(() => charts.every(([id, given]) => lab.plots.hasDrawn(element(id), given.turn)));
    if (!isDrawn) for (const [, given] of charts) given.text = null; // so that "Try again" hands them over again
    return isDrawn;
  }

  const isConfirmed = () => !edits.length && previous === null;
  const isSettled = () => isConfirmed() && !lab.controls.refusals().length;

  /**
   * Sends what is typed, and waits until the server has confirmed every edit, and if need be `solved` the scenario.
   * False if it did not, or if a typed value stands refused; the page then shows why.
   */
  async function applied({ solved = false } = {}) {
    if (!lab.page) return true;
    lab.controls.commit();
    if (statusNow() === "no-reply") refresh();
    const isSolving = () => statusNow() === "working" && element("model-page").dataset.answer !== "fresh";
    await until(() => statusNow() === "refused" || (isConfirmed() && !(solved && isSolving())));
    if (isConfirmed() && !(solved && isSolving())) return !lab.controls.pointAtRefusal();
    waiting = null; // "Try again" sends the edits again
    for (const timer of [silenceTimer, pauseTimer]) clearTimeout(timer);
    if (statusNow() !== "refused") setStatus("no-reply");
    return false;
  }

  /** Does `action` once what is typed is in use, or not at all. */
  async function act(action) {
    lab.controls.commit();
    if (!actions.length && !lab.controls.refusals().length && !edits.some((each) => typed.has(each))) return action();
    if (actions.push(action) > 1) return;
    const isApplied = await applied();
    for (const each of actions.splice(0)) if (isApplied) each();
    if (isConfirmed()) lab.controls.show(); // a tab or a menu that was stopped goes back
  }

  function receive(reply) {
    if (!waiting || (reply.turn ?? waiting.turn) !== waiting.turn) return; // overtaken
    const request = waiting;
    waiting = null;
    clearTimeout(silenceTimer);
    if (reply.status === "refused") return setStatus("refused");

    [query, previous] = [reply.query, null];
    edits = edits.filter((each) => !request.edits.includes(each));
    for (const wake of sleepers) wake();
    record();
    // A box that has been edited again since has yet to be judged.
    const isOpen = ([key]) => edits.some(([other]) => other === key);
    const found = Object.fromEntries(Object.entries(reply.problems).filter((each) => !isOpen(each)));
    lab.controls.judge(request.edits.filter((each) => typed.has(each) && !isOpen(each)), found);
    const current = !edits.length;
    window.harvestlabStock.received(lab.page.path, reply, request);
    const focused = document.activeElement;
    show(reply.units);
    // The game's last quota takes its box away.
    if (reply.units.some(([id, { hidden }]) => hidden && element(id)?.contains(focused))) element("page").focus({ preventScroll: true });
    if (reply.title) document.title = `${reply.title} · Harvest Lab`;
    if (current) lab.controls.show(reply.controls, { onlyBoxes: actions.length > 0 });
    show([...reply.answer, ...reply.view]);
    if (reply.answer.length) mark({ answer: "fresh" });
    if (reply.file || reply.problems.download) file = null;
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
    const isChecking = reply.status === "working" && reply.is_checking && current;
    if (!complete) setStatus(isChecking ? "checking" : reply.status, reply.progress);
    if (!complete && !isChecking) return;
    whenDrawn(reply.view).then((isDrawn) => {
      const isLatest = turn === request.turn;
      if (isDrawn && (isLatest || sliding || !edits.length)) mark({ view: "fresh", drawn: request.turn });
      if (isLatest && complete) setStatus(isDrawn ? reply.status : "no-charts");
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
  // A projector may hide a box whose value was refused.
  new MutationObserver(() => lab.page && (lab.controls.forgetAll(), refresh())).observe(
    document.documentElement, { attributeFilter: ["data-projector"] },
  );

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
    query = window.harvestlabStock.start(path, link);
    if (query !== null) {
      lab.controls.start(readings);
      lab.history.start(query);
      refresh();
    }
    return window.dash_clientside.no_update;
  }

  Object.assign(lab, { element, nameOf, setProps, until, statusNow, query: () => query, isSettled, applied, act });
  Object.assign(lab, { refresh, edit, editTyped, dropTyped, drag, release, restore, download, nextChart, stop });
  Object.assign(((window.dash_clientside ??= {}).harvestlab ??= {}), { start, received: receive }); // Dash calls these
})();
