// One feed's consumers by datasets. Each state has a symbol as well as a colour.
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { changed, here, href } from "../navigation.mjs";
import { badge, link, note, streamLink } from "../widgets.mjs";
import { STANDINGS } from "./stream-dialogs.mjs";

const STATES = {
  reported: ["✓", "Reported"],
  late: ["!", "Late"],
  waiting: ["…", "Waiting"],
  missed: ["✕", "Missed"],
  unfetched: ["", "Not fetched"],
};

const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export function legend() {
  const key = (style, symbol, label) => h("li", {}, h("span", { class: `cell ${style}`, "aria-hidden": "true" }, symbol), label);
  return h("ul", { class: "legend", "aria-label": "Legend" },
    Object.entries(STATES).map(([state, words]) => key(state, ...words)), key("missed excused", STATES.missed[0], "Excused"));
}

function cell({ stream, cells }, dataset, now) {
  const found = cells.find((one) => one.dataset === dataset.id);
  if (!found) {
    const ahead = dataset.id > stream.cursor && stream.standing !== "closed";
    const label = ahead ? "Not fetched yet" : "Not part of this stream";
    return h("span", { class: `cell ${ahead ? "unfetched" : "outside"}`, role: "img", "aria-label": label, title: label });
  }
  const { status, excused, delivery, deadline } = found;
  const due = status === "reported" ? "" : excused ? ", excused" : `, due ${format.relative(deadline, now)}`;
  const label = `${STATES[status][1]}${due}: delivery ${delivery} of ${dataset.name}`;
  return h("a", { class: `cell ${status}${excused ? " excused" : ""}`, href: href(`/records/${delivery}`), "aria-label": label, title: label }, STATES[status][0]);
}

/** The whole table is one tab stop, and the arrow keys move among its links. */
function rove(table) {
  let current;
  const choose = (target) => {
    if (current) current.tabIndex = -1;
    (current = target).tabIndex = 0;
  };
  table.querySelectorAll("a").forEach((one) => (one.tabIndex = -1));
  choose(table.querySelector("tbody a"));
  table.addEventListener("focusin", ({ target }) => choose(target));
  table.addEventListener("keydown", (event) => {
    const [down, right] = MOVES[event.key] ?? [];
    if (down === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const from = current.closest("th, td");
    for (let step = 1; ; step++) {
      const next = table.rows[from.parentElement.rowIndex + down * step]?.cells[from.cellIndex + right * step];
      if (!next || next.querySelector("a")) return next?.querySelector("a").focus();
    }
  });
  return table;
}

export function grid({ feed, datasets, older, rows }, now, through) {
  const column = ({ id, name, time }) =>
    h("th", { scope: "col" }, h("a", { href: href(`/records/${id}`), title: `${name}, ${format.moment(time)}` }, format.day(time), h("small", {}, `#${id}`)));
  const line = (row) =>
    h("tr", {},
      h("th", { scope: "row" }, streamLink(row.stream)),
      h("td", { class: "standing" }, badge(row.stream.standing, STANDINGS[row.stream.standing].label)),
      datasets.map((dataset) => h("td", {}, cell(row, dataset, now))),
      h("td", { class: "rest" }));
  const head = h("tr", {}, h("th", { scope: "col" }, "Consumer"), h("th", { scope: "col", class: "standing" }, "Standing"), datasets.map(column), h("td", { class: "rest" }));
  // A page of all feeds may begin in another feed, and its cursor means nothing in this one.
  const after = here().query.feed ? here().query.after : null;
  const table = h("table", { class: "grid", role: "grid", "aria-label": `Consumers by datasets of ${feed}` }, h("thead", {}, head), h("tbody", {}, rows.map(line)));
  const box = h("div", { class: "scroller" }, rove(table));
  // Where not all datasets fit, start at the newest.
  new ResizeObserver(() => (box.scrollLeft = box.scrollWidth)).observe(box);
  return h("section", { class: "feed" },
    h("h2", {}, feed,
      h("span", { class: "actions" },
        older && link(changed({ feed, through: older, after }), "← Older datasets"),
        through && link(changed({ through: null }), "Newest →"))),
    datasets.length === 0 && note("This feed has no dataset yet."),
    box);
}
