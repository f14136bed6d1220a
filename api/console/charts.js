// Show a figure one panel to a card, so that the cards can wrap on a narrow screen.

import { h } from "./dom.js";

const CONFIG = {
  responsive: true,
  typesetMath: false,
  displaylogo: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
};
const LAYOUT = {
  margin: { t: 24, r: 12, b: 44, l: 56 },
  legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
  font: { family: "system-ui, sans-serif", size: 12 },
};

let loading;

// The content security policy bars style attributes, and Plotly sets a few. The same styles may be set as properties.
const { setAttribute } = Element.prototype;
SVGElement.prototype.setAttribute = function (name, value) {
  if (name === "style") this.style.cssText = value;
  else setAttribute.call(this, name, value);
};

function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const onerror = () => ((loading = null), reject(new Error("The charts could not be loaded.")));
    document.head.append(h("script", { src: "plotly.js", onload: resolve, onerror }));
  });
  return loading;
}

export function panelsOf({ data, layout }) {
  return layout.meta.panels.map((title, number) => {
    const suffix = number ? number + 1 : "";
    const alone = ({ domain, anchor, ...axis }) => axis;
    const traces = data
      .filter((trace) => trace.xaxis === `x${suffix}`)
      .map(({ xaxis, yaxis, colorbar, ...trace }) => ({
        ...trace,
        ...(colorbar && { colorbar: { outlinewidth: 0, thickness: 12 } }),
        showlegend: trace.meta === "keyed",
      }));
    const shapes = layout.shapes.filter((each) => each.xref === `x${suffix}`).map((each) => ({ ...each, xref: "x", yref: "y domain" }));
    return { title, wide: layout.meta.wide[number], traces, shapes, xaxis: alone(layout[`xaxis${suffix}`]), yaxis: alone(layout[`yaxis${suffix}`]) };
  });
}

/** Each is drawn when it comes near the screen, and let go when the page is left. */
export function charts(panels, signal) {
  const plots = new Map(panels.map((panel) => [h("div", { class: "plot", role: "group", "aria-label": `Chart: ${panel.title}` }), panel]));
  const draw = async (node) => {
    const { traces, title, wide, ...layout } = plots.get(node);
    const keyed = traces.filter((trace) => trace.showlegend !== false).length;
    const showlegend = keyed > 1;
    if (keyed > 3) node.style.height = `${node.offsetHeight + Math.min(15 * keyed, 240)}px`;
    const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom"; // a finger scrolls the page
    await loadPlotly(); // after the height is set, or the buttons below would move under a click
    if (!signal.aborted) await Plotly.newPlot(node, traces, { ...structuredClone(LAYOUT), ...layout, showlegend, dragmode }, CONFIG);
  };
  const near = (entries) => {
    for (const { target } of entries.filter((each) => each.isIntersecting)) {
      observer.unobserve(target);
      draw(target).catch((error) => (target.textContent = error.message));
    }
  };
  const observer = new IntersectionObserver(near, { rootMargin: "1000px" });
  for (const node of plots.keys()) observer.observe(node);
  signal.addEventListener("abort", () => {
    observer.disconnect();
    for (const node of plots.keys()) window.Plotly?.purge(node);
  });
  return h("div", { class: "charts" }, [...plots].map(([node, { title, wide }]) => h("figure", wide ? { class: "wide" } : {}, h("figcaption", {}, title), node)));
}
