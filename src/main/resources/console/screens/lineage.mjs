// A record's ancestors and descendants as a graph that runs from datasets to sales.
import { get } from "../api.mjs";
import { fill, h, svg } from "../dom.mjs";
import * as format from "../format.mjs";
import { href } from "../navigation.mjs";
import { card, note, scroller, task } from "../widgets.mjs";

const PAGE = 24;
const [WIDTH, HEIGHT, GAP_X, GAP_Y, MARGIN] = [174, 54, 40, 16, 6];

/** The leftmost column that each kind may take. */
const STAGE = { preparation: 0, delivery: 1, derivative: 2, distribution: 3, withdrawal: 1, skip: 1, credit: 2 };

/** Nothing is built from these kinds, so they are drawn after the record that they concern. */
const REMARKS = { withdrawal: "taken back", skip: "passed over", credit: "charge cancelled" };

const summaryOf = ({ index, kind, body }) => ({
  id: index,
  kind: format.baseKind(kind),
  feed: body.feed,
  holder: body.recipient ?? body.consumer ?? body.creator,
  link: body.preparation ?? body.parent ?? body.derivative ?? body.charge,
  used: body.used ?? [],
});

/** Gives each record a column and a row. Links point to lower ids, so one pass in order does. */
function layOut(records) {
  const placed = new Map();
  const taken = new Set();
  for (const record of [...records].sort((a, b) => a.id - b.id)) {
    const sources = [record.link, ...record.used].map((id) => placed.get(id)).filter(Boolean);
    const column = Math.max(STAGE[record.kind], ...sources.map((source) => source.column + 1));
    let row = Math.max(0, ...sources.map((source) => source.row));
    while (taken.has(`${column} ${row}`)) row++;
    taken.add(`${column} ${row}`);
    // An edge that skips columns runs along its source's row, which is kept free where it can be.
    for (const source of sources) {
      for (let between = source.column + 1; between < column; between++) taken.add(`${between} ${source.row}`);
    }
    placed.set(record.id, { ...record, sources, column, row });
  }
  return [...placed.values()];
}

function draw(records, own) {
  const nodes = layOut(records);
  const first = Math.min(...nodes.map(({ column }) => column));
  const x = ({ column }) => MARGIN + (column - first) * (WIDTH + GAP_X);
  const y = ({ row }) => MARGIN + row * (HEIGHT + GAP_Y);
  const edge = (from, to) => {
    const [start, end, bend] = [y(from) + HEIGHT / 2, y(to) + HEIGHT / 2, x(to) - GAP_X / 2];
    return svg("path", { class: "edge", "marker-end": "url(#arrow)", d: `M${x(from) + WIDTH} ${start}H${x(to) - GAP_X}C${bend} ${start} ${bend} ${end} ${x(to) - 8} ${end}h6` });
  };
  const box = (node) => {
    const title = `${format.kind(node.kind)} #${node.id}`;
    const detail = node.kind === "preparation" ? node.feed.replace(/^(.{18}).{2,}/, "$1…") : REMARKS[node.kind] ?? format.short(node.holder);
    const from = node.sources.length ? `, from ${node.sources.map(({ id }) => `#${id}`).join(" and ")}` : "";
    return svg("a", { class: `node ${node.kind}`, href: href(`/records/${node.id}`), "aria-label": title + from, "aria-current": node.id === own && "true" },
      svg("rect", { x: x(node), y: y(node), width: WIDTH, height: HEIGHT, rx: 8 }),
      svg("circle", { cx: x(node) + 16, cy: y(node) + 18, r: 4 }),
      svg("text", { x: x(node) + 27, y: y(node) + 23 }, title),
      svg("text", { class: "detail", x: x(node) + 27, y: y(node) + 41 }, detail));
  };
  return svg("svg", { class: "lineage", width: Math.max(...nodes.map(x)) + WIDTH + MARGIN, height: Math.max(...nodes.map(y)) + HEIGHT + MARGIN },
    svg("marker", { id: "arrow", viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 5, markerHeight: 5 }, svg("path", { d: "M0 0l8 4-8 4z" })),
    nodes.map((node) => node.sources.map((source) => edge(source, node))),
    nodes.map(box));
}

/** Null for the kinds that have no lineage. `dataset` is the record's own, if it has one. */
export async function lineage(entry, dataset) {
  const own = summaryOf(entry);
  if (!(own.kind in STAGE)) return null;
  const remark = own.kind in REMARKS;
  const subject = remark ? summaryOf((await get(`/v1/records/${own.link}`)).entry) : own;
  const records = new Map([own, subject].map((record) => [record.id, record]));
  if (dataset?.withdrawal) records.set(dataset.withdrawal, { id: dataset.withdrawal, kind: "withdrawal", link: dataset.id, used: [] });
  const unread = new Map([["ancestry", null], ...(remark && own.kind !== "withdrawal" ? [] : [["descendants", null]])]);
  const graph = scroller("Lineage");
  const footer = h("div", { class: "actions" });
  async function readOn() {
    await Promise.all([...unread].map(async ([direction, after]) => {
      const { items, next } = await get(`/v1/records/${subject.id}/${direction}`, { after, limit: PAGE });
      items.forEach((record) => records.set(record.id, record));
      if (next) unread.set(direction, next);
      else unread.delete(direction);
    }));
    fill(graph, draw(records.values(), entry.index));
    if (unread.size === 0) fill(footer, records.size === 1 && note("Nobody has received this dataset yet."));
  }
  fill(footer, task("Show more", readOn), note("The lineage goes on beyond the records shown."));
  await readOn();
  new ResizeObserver(() => {
    const own = graph.querySelector("[aria-current]").getBBox();
    graph.scrollTo(own.x + WIDTH + MARGIN - graph.clientWidth, own.y + HEIGHT + MARGIN - graph.clientHeight);
  }).observe(footer);
  return card("Lineage", graph, footer);
}
