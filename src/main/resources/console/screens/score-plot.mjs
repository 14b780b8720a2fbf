// The best scores as bars, and all others as one strip, against the threshold.
import { h, svg } from "../dom.mjs";
import * as format from "../format.mjs";
import { note } from "../widgets.mjs";

const BARS = 8;
const [TOP, LINE, AXIS] = [24, 32, 26];

/** About five round values within the range. */
function ticksOver(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = [1, 2, 5, 10].map((n) => n * power).find((size) => (high - low) / size <= 6);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

export function scorePlot({ ranking, accused, threshold }) {
  const shown = ranking.slice(0, Math.max(BARS, accused.length));
  const others = ranking.slice(shown.length);
  const low = Math.min(0, ranking.at(-1).score);
  const high = Math.max(1, threshold * 1.2, ranking[0].score);
  // Positions are percentages, so the plot fits any width and its text keeps its size.
  const at = (score) => 3 + (94 * (score - low)) / (high - low);
  const x = (score) => `${at(score)}%`;
  const bottom = TOP + LINE * (shown.length + Math.sign(others.length));
  const rule = (style, score) => svg("line", { class: style, x1: x(score), x2: x(score), y1: TOP - 4, y2: bottom });
  const middle = (line) => TOP + LINE * (line + 0.5);
  const style = (consumer) => (accused.includes(consumer) ? "score accused" : "score");
  const label = ({ consumer, score }, line) =>
    svg("g", { class: style(consumer) },
      svg("title", {}, consumer),
      svg("text", { y: middle(line) }, format.short(consumer)),
      svg("text", { x: "100%", y: middle(line), "text-anchor": "end" }, score.toFixed(1)));
  const bar = ({ consumer, score }, line) =>
    svg("g", { class: style(consumer) },
      svg("rect", { x: x(Math.min(0, score)), y: middle(line) - 8, width: `${Math.max(0.3, Math.abs(at(score) - at(0)))}%`, height: 16, rx: 2 }));
  const places = [...new Set(others.map(({ score }) => at(score).toFixed(1)))];
  const summary = `The best of ${format.count(ranking.length, "score")} is ${ranking[0].score.toFixed(1)}, and ${threshold.toFixed(1)} accuses.`;
  const height = bottom + AXIS;
  return [
    note(`${summary} A score counts standard deviations from what an innocent consumer gets. A rank alone is not evidence.`),
    h("div", { class: "plot" },
      svg("svg", { class: "labels", height },
        shown.map(label),
        others.length > 0 && svg("text", { y: middle(shown.length) }, format.count(others.length, "other"))),
      svg("svg", { height, role: "img", "aria-label": summary },
        ticksOver(low, high).map((tick) => [rule("tick", tick), svg("text", { class: "axis", x: x(tick), y: bottom + 18 }, format.number(tick))]),
        shown.map(bar),
        places.map((place) => svg("circle", { class: "other", cx: `${place}%`, cy: middle(shown.length), r: 4 })),
        rule("threshold", threshold),
        svg("text", { class: "threshold", x: x(threshold), y: 13, "text-anchor": at(threshold) > 70 ? "end" : "middle" }, `Threshold ${threshold.toFixed(1)}`))),
  ];
}
