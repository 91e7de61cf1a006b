// What a model page's controls read: what the server said, what is being typed, and what was refused.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const boxId = (key) => ({ key, widget: "box" });

  const values = new Map(); // what each control reads now
  const refused = new Map(); // by key, the typed text that stays in its box until it is mended or undone
  let readings = []; // [id, value] of each control, as the server last gave them
  let problems = {};
  let typing = null; // the box whose text has not been sent

  /** Whether the control read something else until now. */
  function note(id, value) {
    const isNew = values.get(lab.nameOf(id)) !== value;
    values.set(lab.nameOf(id), value);
    return isNew;
  }

  function set(id, value) {
    if (note(id, value)) lab.setProps(id, { value });
  }

  function start(first) {
    readings = first;
    for (const [id, value] of readings) note(id, value);
  }

  /** With `onlyBoxes`, a tab or a menu stays on a choice that has yet to be sent. */
  function show(next = readings, { onlyBoxes = false } = {}) {
    readings = next;
    for (const [id, value] of readings) {
      const isHeld = id.widget === "box" ? refused.has(id.key) || typing?.id === lab.nameOf(id) : onlyBoxes;
      if (!isHeld) set(id, value);
    }
  }

  function endTyping() {
    const box = typing, id = JSON.parse(box.id);
    typing = null;
    box.closest(".control").removeAttribute("data-typing");
    set(id, box.value); // or Dash would see no change when the old value is put back
    return [id.key, box.value];
  }

  const commit = () => typing && lab.editTyped(endTyping());

  // Dash reports a box a moment after it is left: too late for the button that was pressed.
  function watchBox({ type, key, target }) {
    if (!lab.page || !target.matches?.(".box input")) return;
    if (type === "input") {
      if (typing !== target) commit();
      typing = target;
      target.closest(".control").toggleAttribute("data-typing", true);
    } else if (type === "focusout" || key === "Enter") commit();
  }

  const lineOf = (key) => lab.element({ problem: key.split(".")[0] }) ?? lab.element({ problem: "download" });

  function showProblems(next) {
    for (const key of Object.keys({ ...problems, ...next })) {
      const line = lineOf(key), keys = Object.keys(next).filter((each) => lineOf(each) === line);
      const parts = keys.map((each) => `${next[each]} ${each === "download" ? "No file was made." : "It was not applied."} `);
      if (keys.some((each) => refused.has(each))) {
        const onclick = () => (lab.element(boxId(keys[0]))?.focus(), forget(keys), show());
        parts.push(Object.assign(document.createElement("button"), { textContent: "Undo", onclick }));
      }
      // A screen reader would say it again at each reply.
      if (line && line.textContent !== parts.map((part) => part.textContent ?? part).join("")) line.replaceChildren(...parts);
      if (values.has(lab.nameOf(boxId(key))) && key in next !== key in problems) lab.setProps(boxId(key), { error: key in next });
    }
    problems = next;
  }

  /** Drops the refusals of these keys, and every problem that no box holds. */
  function forget(keys) {
    for (const key of keys) refused.delete(key);
    showProblems(Object.fromEntries(Object.entries(problems).filter(([key]) => refused.has(key))));
  }

  function forgetAll() {
    if (typing) endTyping();
    forget([...refused.keys()]);
  }

  /** Shows the problems that the server `found` in a request, which held the `typed` edits. */
  function judge(typed, found) {
    const next = { ...problems, ...found };
    for (const [key, text] of typed) {
      if (key in found) refused.set(key, text);
      else refused.delete(key), delete next[key];
    }
    showProblems(next);
  }

  /** Whether a typed value stands refused. If so, its box gets the focus. */
  function pointAtRefusal() {
    const boxOf = (key) => lab.element(boxId(key));
    const gone = [...refused.keys()].filter((key) => !boxOf(key) || boxOf(key).disabled || boxOf(key).closest("[hidden]"));
    if (gone.length) forget(gone), show();
    if (!refused.size) return false;
    const [key] = refused.keys();
    // Once a menu has closed, or the box's tab is back.
    setTimeout(() => {
      boxOf(key).closest("details")?.toggleAttribute("open", true);
      boxOf(key).focus({ preventScroll: true });
      lineOf(key).scrollIntoView({ block: "center" });
    }, 50);
    return true;
  }

  for (const type of ["input", "keydown", "focusout"]) addEventListener(type, watchBox, true);
  lab.controls = { start, note, set, show, commit, judge, forget, forgetAll, pointAtRefusal, refusals: () => [...refused] };
})();
