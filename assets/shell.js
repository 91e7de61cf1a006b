// What every page has: the header's menu, projector mode, links within a page and the glossary.
(() => {
  "use strict";

  const root = document.documentElement;
  const PROJECTOR = "harvestlab-projector";
  const TERM = 'main a[href^="glossary#"]';

  // Kept by the tab, not in the link: the class that opens it has no projector.
  try {
    root.toggleAttribute("data-projector", sessionStorage.getItem(PROJECTOR) === "on");
  } catch {}

  function switchProjector(button) {
    const isOn = root.toggleAttribute("data-projector");
    button.ariaPressed = isOn;
    try {
      sessionStorage.setItem(PROJECTOR, isOn ? "on" : "off");
    } catch {}
  }

  // Dash draws the page after the browser has looked for the address's anchor.
  new MutationObserver((_, watcher) => {
    if (!document.querySelector("main h1")) return;
    watcher.disconnect();
    document.getElementById("projector").ariaPressed = root.hasAttribute("data-projector");
    for (const link of document.querySelectorAll("header nav a")) {
      if (link.pathname === location.pathname) link.ariaCurrent = "page";
    }
    goTo(location.hash);
  }).observe(root, { childList: true, subtree: true });

  function goTo(hash) {
    const target = document.getElementById(hash.slice(1));
    if (!target) return;
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  }

  let tip = null, open = null, closing;

  function hide() {
    if (!open) return;
    open.title = tip.textContent;
    open.removeAttribute("aria-describedby");
    tip.hidden = true;
    open = null;
  }

  function explain(term) {
    clearTimeout(closing);
    if (term === open) return;
    hide();
    tip ??= document.querySelector("main").appendChild(Object.assign(document.createElement("div"), { id: "meaning", role: "tooltip" }));
    open = term;
    tip.textContent = term.title;
    term.title = ""; // or the browser would show it too
    term.setAttribute("aria-describedby", tip.id);
    tip.hidden = false;
    place();
  }

  function place() {
    if (!open?.isConnected) return hide();
    const [word] = open.getClientRects(), { offsetWidth: width, offsetHeight: height } = tip;
    if (!word) return hide();
    const isLow = word.bottom + height + 8 > innerHeight;
    tip.style.left = `${Math.max(8, Math.min(word.left, root.clientWidth - width - 8))}px`;
    tip.style.top = `${isLow ? word.top - height - 4 : word.bottom + 4}px`;
  }

  for (const type of ["pointerover", "focusin"]) {
    addEventListener(type, ({ target }) => {
      const term = target.closest?.(TERM);
      clearTimeout(closing);
      if (term) explain(term);
      else if (target !== tip && (type === "focusin" || document.activeElement !== open)) closing = setTimeout(hide, 150);
    });
  }
  addEventListener("scroll", place, true);

  addEventListener("click", (event) => {
    const { target } = event, term = target.closest?.(TERM), menu = document.querySelector("header .menu");
    const anchor = target.closest?.('a[href^="#"]');
    if (term) explain(term);
    else if (target !== tip) hide();
    // A change of address would reload a model's page.
    if (anchor) goTo(anchor.hash);
    if (anchor || (term && !event.ctrlKey && !event.metaKey)) event.preventDefault();
    if (target.id === "projector") switchProjector(target);
    if (menu && !menu.contains(target)) menu.open = false;
  });

  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    hide();
    const menu = document.querySelector("header .menu[open]");
    if (menu) (menu.open = false), menu.firstChild.focus();
  });
})();
