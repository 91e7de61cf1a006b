// Slips of the hand: a click that came twice, and a swipe that was meant to scroll.
(() => {
  "use strict";

  const ONCE = "[data-once], [data-action]";
  const DOUBLE_TIME = 500, DOUBLE_REACH = 40; // ms and px between the two of a double tap
  const DRAGGED = ".mantine-Slider-root, .js-plotly-plot";
  const LEAST_DRAG = 12; // px

  let isTouch = false;
  let last = null; // the last click that counted
  let finger = null; // on a slider or a chart

  // By place and time, because the first click may have put another button under the pointer.
  function isRepeat({ detail, timeStamp, clientX, clientY }) {
    const isSoon = timeStamp - last.timeStamp < DOUBLE_TIME;
    if (isTouch) return isSoon && Math.hypot(clientX - last.clientX, clientY - last.clientY) < DOUBLE_REACH;
    return detail === 2 || (detail > 2 && isSoon); // a mouse's clicks are counted by the system
  }

  addEventListener("click", (event) => {
    const { detail, isTrusted, target, timeStamp, clientX, clientY } = event;
    if (!detail || !isTrusted) return; // a key, or a script
    const isOnce = Boolean(target.closest?.(ONCE));
    if (last && (isOnce || last.isOnce) && isRepeat(event)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else last = { isOnce, timeStamp, clientX, clientY };
  }, true);

  // Mantine and Plotly take every touch for a drag, so they see none. The browser scrolls, and gives
  // them a tap as the mouse's. A drag across is passed on in the same way.
  for (const type of ["touchstart", "touchmove", "touchend"]) {
    addEventListener(type, (event) => event.target.closest?.(DRAGGED) && event.stopPropagation(), true);
  }

  function asMouse(type, { clientX, clientY }) {
    const buttons = type === "mouseup" ? 0 : 1;
    const target = finger.down.target.isConnected ? finger.down.target : document;
    target.dispatchEvent(new MouseEvent(type, { bubbles: true, cancelable: true, view: window, clientX, clientY, buttons }));
  }

  addEventListener("pointerdown", (event) => {
    isTouch = event.pointerType !== "mouse";
    if (event.isPrimary) finger = isTouch && event.target.closest?.(DRAGGED) ? { down: event } : null;
  }, true);

  addEventListener("pointermove", (event) => {
    if (event.pointerId !== finger?.down.pointerId) return;
    if (!finger.at) {
      const [across, down] = ["clientX", "clientY"].map((axis) => Math.abs(event[axis] - finger.down[axis]));
      if (across < Math.max(LEAST_DRAG, 1.5 * down)) return;
      asMouse("mousedown", finger.down);
    }
    asMouse("mousemove", (finger.at = event));
  }, true);

  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, ({ pointerId }) => {
      if (pointerId !== finger?.down.pointerId) return;
      if (finger.at) asMouse("mouseup", finger.at);
      finger = null;
    }, true);
  }
})();
