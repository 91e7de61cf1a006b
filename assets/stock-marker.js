// The header's word on which stock is open, and whether this page shows it.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const REMARKS = { other: "not on this page", differs: "changes here are not kept" };

  let isApart = false; // the page has the stock's id, and other settings

  function standing() {
    if (!lab.page || !document.querySelector("#model-page .controls")) return "kept";
    const isShown = lab.page.path === lab.stocks.PATH ? lab.stockPage.showsKept() : lab.stocks.isKept(lab.query());
    return !isShown ? "other" : isApart ? "differs" : "shown";
  }

  function show({ differs = isApart } = {}) {
    isApart = differs;
    const marker = document.getElementById("open-stock"), saved = lab.stocks.kept();
    if (!marker) return;
    const name = `Your stock: ${saved?.settings?.stock_name || "unnamed"}`, state = standing();
    const [label, remark] = ["span", "small"].map((tag, at) => marker.children[at] ?? marker.appendChild(document.createElement(tag)));
    [label.textContent, remark.textContent] = [name, REMARKS[state] ?? ""];
    Object.assign(marker, { hidden: saved === null, title: name }).dataset.state = state;
    const model = lab.stocks.kindOf(saved) === "at_age" ? "age-structured" : "biomass";
    document.querySelector("header a.tool").search = saved?.id ? new URLSearchParams({ model, stock_id: saved.id }) : "";
  }

  // Dash draws the header after the scripts have run.
  new MutationObserver((_, watcher) => {
    if (!document.getElementById("open-stock")) return;
    watcher.disconnect();
    show();
  }).observe(document.documentElement, { childList: true, subtree: true });

  lab.stockMarker = { show };
})();
