// The stock that this browser keeps, and what every page's requests and replies do with it.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const KEPT = "harvestlab-stock", PREVIOUS = "harvestlab-previous-stock", PATH = "your-stock";
  const VERSION = 2; // of the saved file: see core/stocks/saved.py
  const SETTLE = 300; // ms without a change in another tab, before this one follows

  let followTimer;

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

  /** Whether there was room. */
  function keep(saved, key = KEPT) {
    try {
      if (saved === null) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(saved));
      return true;
    } catch {
      lab.stockPage.notify("This browser's storage is full or switched off, so it cannot hold the stock. Allow this site to store data.");
      return false;
    }
  }

  const kindOf = (saved) => (saved?.version <= VERSION ? (saved.data?.kind ?? "estimates") : "series");
  const idIn = (query) => new URLSearchParams(query).get("stock_id");
  const isKept = (query) => Boolean(idIn(query)) && idIn(query) === kept()?.id;

  // The stock was changed in another tab, or while this page lay in the browser's history.
  function follow() {
    lab.stockMarker.show();
    clearTimeout(followTimer);
    if (lab.page?.path === PATH || (lab.page && idIn(lab.query()))) followTimer = setTimeout(() => lab.refresh(), SETTLE);
  }
  addEventListener("storage", ({ key }) => [KEPT, null].includes(key) && follow());
  addEventListener("pageshow", ({ persisted }) => persisted && follow());

  lab.stocks = { KEPT, PREVIOUS, PATH, stored, kept, keep, kindOf, idIn, isKept };

  // What protocol.js calls.
  window.harvestlabStock = {
    /** The query to start from, or null if the stock belongs on another page. */
    start(path, query) {
      if (path === PATH) return lab.stockPage.start(query);
      // A link with an id and no setting opens the kept stock: see pages/stock/links.py.
      const isShort = [...new URLSearchParams(location.search).keys()].every((key) => ["model", "view", "stock_id"].includes(key));
      if (!isShort || !isKept(query)) return query;
      lab.element("model-page").dataset.stock = "unopened";
      return location.search.slice(1);
    },
    /** The stock goes only to a page that shows it. */
    payload() {
      return (lab.page.path === PATH ? lab.stockPage.showsKept() : isKept(lab.query())) ? kept() : undefined;
    },
    received(path, reply, request) {
      const { changes = {}, differs = false, is_unopened: isUnopened } = reply.stock ?? {};
      let isLost = false;
      if (Object.keys(changes).length) {
        // Another tab may have changed the stock meanwhile. A correction of the table is no such change.
        const saved = kept(), rest = (stock) => JSON.stringify({ ...stock, data: null });
        isLost = rest(saved) !== rest(request.stock) || !keep(changes.version ? changes : { ...saved, ...changes });
      }
      if (path === PATH) lab.stockPage.received(reply, request);
      else if (isUnopened) lab.element("model-page").dataset.stock = "unopened";
      else delete lab.element("model-page").dataset.stock;
      lab.stockMarker.show({ differs: differs || isLost });
    },
  };
})();
