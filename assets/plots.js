// All that touches Plotly. Most of it works around Plotly or dcc.Graph, and says why.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const PLOT = ".js-plotly-plot";

  /** Before `graph` is given `figure`, as the reply to request number `turn`. */
  function prepare(graph, { layout }, turn) {
    const plot = graph.querySelector(PLOT), scene = plot?._fullLayout?.scene?._scene;
    layout.meta.turn = turn;
    // An open hover label would keep the old number.
    if (plot?._hoverdata) window.Plotly.Fx.unhover(plot);
    // Plotly forgets the camera of a surface that was resized after it was first drawn.
    if (scene && layout.uirevision === plot.layout.uirevision) layout.scene.camera = scene.getCamera();
  }

  // dcc.Graph does not say when it has drawn, so each figure carries its turn.
  const hasDrawn = (graph, turn) => graph.querySelector(PLOT)?._fullLayout?.meta?.turn >= turn;

  // When a legend loses a row, Plotly can leave it where the old margin put it, over the data.
  function watchLegend(graph) {
    const plot = graph.querySelector(PLOT);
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

  // Plotly looks under the pointer only every 50 ms, so a quick click would set a place passed on the way.
  addEventListener("pointerdown", ({ target }) => {
    const plot = target.closest?.(PLOT);
    if (plot?.layout?.meta?.clickSets?.length) window.Plotly.Fx.unhover(plot);
  }, true);

  // dcc.Graph copies each zoom and rotation back into its figure, which can undo the rotation.
  for (const type of ["pointerover", "pointerdown"]) {
    addEventListener(type, ({ target }) => target.closest?.(PLOT)?.removeAllListeners?.("plotly_relayout"), true);
  }

  /** The [key, text] edits that a click on that point makes. */
  function clickEdits(graph, { x, y }) {
    const { clickSets, clickOrigin } = graph.querySelector(PLOT).layout.meta;
    const place = [x, y].map((at, axis) => +at.toPrecision(3) - clickOrigin[axis]);
    return clickSets.map((key, axis) => [key, String(+place[axis].toFixed(9))]);
  }

  /** A PNG for a briefing, in base 64. */
  async function picture(figure) {
    const address = await window.Plotly.toImage(figure, { format: "png", width: 760, height: 360, scale: 2 });
    return address.split(",")[1];
  }

  // Plotly's own button would save the chart without its title and scenario.
  function save(figure, format, model) {
    const { data, layout } = figure.querySelector(PLOT);
    const text = figure.querySelector("h2").textContent;
    const subtitle = { text: layout.meta.smallPrint, font: { size: 11 } };
    const framed = {
      ...structuredClone(layout),
      title: { text: text.replace(/[<>&%$]/g, (mark) => `&#${mark.charCodeAt(0)};`), subtitle, x: 0.02, y: 0.96, yanchor: "top" },
      margin: { l: 70, r: 30, t: 140, b: 60 },
    };
    const filename = `harvestlab-${model}-${text.toLowerCase().replace(/\W+/g, "-")}`;
    window.Plotly.downloadImage({ data, layout: framed }, { format, filename, width: 900, height: 700, scale: format === "png" ? 2 : 1 });
  }

  lab.plots = { prepare, hasDrawn, watchLegend, clickEdits, picture, save };
})();
