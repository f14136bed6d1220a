// Lay the curves of one result under those of another.

import { t } from "../words.js";

const POLICY = "#0072B2"; // the colour in which every figure draws the policy
export const BEST = "#009E73";

const isCurve = (trace) => trace.type === "scatter" && trace.mode !== "none";
const colourOf = (trace) => (trace.line ?? trace.marker).color;

/** One may stop before the other. */
const coincide = (a, b) => a.name === b.name && a.x[0] === b.x[0] && a.y.every((value, at) => at >= b.y.length || value === b.y[at]);

export function sameAxes(a, b, titles = true) {
  const traits = ({ type, title, tickformat }) => [type, type !== "date" && tickformat, titles && title.text].join("\n");
  return a.key === b.key && traits(a.xaxis) === traits(b.xaxis) && traits(a.yaxis) === traits(b.yaxis);
}

function overlay(panels, others, restyle) {
  return panels.map((panel) => {
    const curves = others.find((other) => sameAxes(panel, other))?.traces.filter(isCurve) ?? [];
    const differs = (curve) => !panel.traces.some((trace) => isCurve(trace) && coincide(trace, curve));
    return { ...panel, traces: [...panel.traces, ...restyle(curves, differs)] };
  });
}

const faint = (name) => (trace, at) => ({ ...trace, name, legendgroup: "faint", showlegend: at === 0, opacity: 0.3 });

export const overEarlier = (panels, earlier) => overlay(panels, earlier, (curves, differs) => curves.filter(differs).map(faint(t("Before (faint)"))));

/** The best policy's curve gets a colour of its own. Its measures keep theirs, as there are several. */
export function overBest(panels, best) {
  const bold = (trace) => ({ ...trace, name: t("The best"), legendgroup: "best", line: { ...trace.line, color: BEST, dash: "dot", width: 2.5 } });
  return overlay(panels, best, (curves, differs) => {
    const policy = curves.filter((curve) => colourOf(curve) === POLICY);
    return policy.length ? policy.map(bold) : curves.filter(differs).map(faint(t("The best (faint)")));
  });
}
