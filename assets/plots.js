// All that touches Plotly. Most of it works around Plotly or dcc.Graph, and says why.
(() => {
  "use strict";

  const lab = (window.harvestlab ??= {});
  const PLOT = ".js-plotly-plot";
  const NEAR = 3; // px from a click to a solved point that it is taken to mean
  const FAILED = "This chart could not be drawn.";

  const givenAxes = new WeakMap(); // by plot, each axis's range as the server gave it, if it gave one
  const watched = new WeakSet();

  // dcc.Graph chains its drawings, so after one that fails it would never draw again.
  function guard(Plotly) {
    const { react } = Plotly;
    Plotly.react = async (plot, figure) => {
      const { layout = {}, config } = figure, { meta, template } = layout;
      const axes = Object.keys(layout).filter((key) => /^[xy]axis\d*$/.test(key));
      givenAxes.set(plot, axes.map((key) => [key, layout[key].range?.slice()]));
      try {
        await react(plot, figure);
      } catch (error) {
        console.error(FAILED, error);
        givenAxes.set(plot, []);
        Plotly.purge(plot);
        const [axis, note] = [{ visible: false }, { text: FAILED, xref: "paper", yref: "paper", showarrow: false }];
        await react(plot, { data: [], layout: { meta, template, autosize: true, xaxis: axis, yaxis: axis, annotations: [note] }, config });
      }
      watch(plot);
    };
  }

  // Dash fetches Plotly when a page first needs it.
  document.addEventListener("load", function onLoad() {
    if (!window.Plotly) return;
    document.removeEventListener("load", onLoad, true);
    guard(window.Plotly);
  }, true);

  function watch(plot) {
    if (!plot.closest(".charts") || watched.has(plot.on)) return; // a purged plot has a new `on`, and no listeners
    watched.add(plot.on);
    plot.on("plotly_afterplot", () => plot.closest("figure").toggleAttribute("data-zoomed", isZoomed(plot)));
    plot.on("plotly_click", (click) => {
      const changes = clickEdits(plot, click);
      if (changes.length) lab.act(() => lab.edit(...changes));
    });
    watchLegend(plot);
  }

  function isZoomed(plot) {
    return givenAxes.get(plot).some(([key, range]) => {
      const axis = plot._fullLayout[key];
      return axis && (range ? range.some((end, at) => end !== axis.range[at]) : !axis.autorange);
    });
  }

  function unzoom(figure) {
    const plot = figure.querySelector(PLOT);
    const ranges = givenAxes.get(plot).map(([key, range]) => (range ? [`${key}.range`, [...range]] : [`${key}.autorange`, true]));
    plot.removeAllListeners("plotly_relayout");
    window.Plotly.relayout(plot, Object.fromEntries(ranges));
  }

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
  function watchLegend(plot) {
    let mended = 0;
    const mend = () => {
      const [legend, area] = [".legend", ".nsewdrag"].map((part) => plot.querySelector(part)?.getBoundingClientRect());
      const { orientation, x } = plot._fullLayout?.legend ?? {};
      if (orientation !== "h" || !(legend?.bottom > area?.top + 2) || Date.now() - mended < 1000) return;
      mended = Date.now();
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

  /** The [key, text] edits that a click makes. Plotly names the nearest point, which on a coarse map is far off. */
  function clickEdits(plot, { points: [point], event }) {
    const { clickSets = [], clickOrigin } = plot.layout.meta ?? {}, { left, top } = plot.getBoundingClientRect();
    return clickSets.map((key, at) => {
      const name = "xy"[at], axis = point[`${name}axis`], nodes = point.fullData[name].filter(Number.isFinite);
      const pixel = [event.clientX - left, event.clientY - top][at] - axis._offset;
      const pointed = Math.min(Math.max(axis.p2d(pixel), Math.min(...nodes)), Math.max(...nodes));
      const place = Math.abs(axis.d2p(point[name]) - pixel) <= NEAR ? point[name] : pointed;
      return [key, String(+(place.toPrecision(3) - clickOrigin[at]).toFixed(9))];
    });
  }

  /** A PNG for a briefing, in base 64. */
  async function picture(figure) {
    const height = Math.min(Math.max(360, figure.layout.meta.leastHeight), 1000); // within a page
    const address = await window.Plotly.toImage(figure, { format: "png", width: 760, height, scale: 2 });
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

  lab.plots = { prepare, hasDrawn, unzoom, picture, save };
})();
