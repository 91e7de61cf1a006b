// The address bar, and the steps of Back and Forward. Nothing else calls the browser's history.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const RETRY = 250; // ms

  let latest = null; // {query, change}, which the open step holds or is about to
  let owesStep = false;
  let timer;

  /** Whether it was done. After too many calls, Safari throws and Chromium does nothing. */
  function call(method, address) {
    try {
      history[method]({ model: lab.page.model, query: latest.query }, "", address);
      return location.href === address;
    } catch {
      return false;
    }
  }

  // What cannot be written now is written later, with whatever has been done meanwhile.
  function write() {
    clearTimeout(timer);
    const { href } = new URL(latest.query ? `?${latest.query}` : location.pathname + location.hash, location.href);
    const isWritten = href === location.href || call(owesStep ? "pushState" : "replaceState", href);
    if (isWritten) owesStep = false;
    else timer = setTimeout(write, RETRY);
  }

  // A short link need not hold the whole state, and may be left before the first reply.
  function start(query) {
    latest = { query, change: null };
    call("replaceState", location.href);
  }

  /** All the queries that come of one `change` share a step. */
  function record(query, change) {
    if (query !== latest.query) {
      owesStep ||= change !== latest.change;
      latest = { query, change };
    }
    write();
  }

  addEventListener("popstate", (event) => {
    event.stopImmediatePropagation(); // Dash's router would rebuild the page under these scripts
    if (!latest || event.state?.model !== lab.page.model) return location.reload();
    clearTimeout(timer);
    [latest, owesStep] = [{ query: event.state.query, change: null }, false];
    lab.restore(latest.query);
  });

  lab.history = { start, record };
})();
