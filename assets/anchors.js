// Evidence fills in after shell.js has gone to an anchor, which pushes it away. So the anchor is
// held in place until the reader moves.
(() => {
  "use strict";

  let hasMoved = false;
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(type, () => (hasMoved = true), { capture: true, passive: true });
  }
  addEventListener("click", ({ target }) => (hasMoved &&= !target.closest?.('a[href^="#"]')), true);

  new ResizeObserver(() => {
    const anchor = document.activeElement;
    if (!hasMoved && anchor?.matches('.plain-page [tabindex="-1"]')) anchor.scrollIntoView();
  }).observe(document.body);
})();
