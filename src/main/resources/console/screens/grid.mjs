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
  withdrawn: ["⊘", "Withdrawn"],
  skipped: ["»", "Skipped"],
  unfetched: ["", "Not fetched"],
};

const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export function legend() {
  const key = (style, symbol, label) => h("li", {}, h("span", { class: `cell ${style}`, "aria-hidden": "true" }, symbol), label);
  return h("ul", { class: "legend", "aria-label": "Legend" },
    Object.entries(STATES).map(([state, words]) => key(state, ...words)), key("missed excused", STATES.missed[0], "Excused"));
}

const linkCell = (style, id, label, symbol) => h("a", { class: `cell ${style}`, href: href(`/records/${id}`), "aria-label": label, title: label }, symbol);
const plainCell = (style, label, symbol) => h("span", { class: `cell ${style}`, role: "img", "aria-label": label, title: label }, symbol);

/** A dataset that the stream has not received. One that it skipped comes again if its terms go back. */
function undelivered({ stream, skips }, dataset) {
  const ahead = dataset.id > stream.cursor && dataset.withdrawal === null;
  if (ahead && !["closed", "ended"].includes(stream.standing)) return plainCell("unfetched", "Not fetched yet");
  const skipped = skips.findLast((one) => one.dataset === dataset.id);
  if (skipped) return linkCell("skipped", skipped.skip, `Skipped: ${dataset.name}`, STATES.skipped[0]);
  if (dataset.withdrawal !== null) return plainCell("gone", "Withdrawn, and never received", "–");
  return plainCell("outside", ahead && stream.standing === "ended" ? "Not fetched before the stream ended" : "Not part of this stream");
}

function cell(row, dataset, now) {
  const found = row.cells.find((one) => one.dataset === dataset.id);
  if (!found) return undelivered(row, dataset);
  const { status, delivery, deadline } = found;
  const settled = status === "reported" || status === "withdrawn";
  const excused = found.excused && !settled;
  const due = settled ? "" : excused ? ", excused" : `, due ${format.relative(deadline, now)}`;
  return linkCell(`${status}${excused ? " excused" : ""}`, delivery, `${STATES[status][1]}${due}: delivery ${delivery} of ${dataset.name}`, STATES[status][0]);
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
      const line = table.rows[from.parentElement.rowIndex + down * step];
      const next = line?.cells[from.cellIndex + right * step];
      if (next?.querySelector("a")) return next.querySelector("a").focus();
      // A moved stream's row is short, and is passed on the way up or down.
      if (!line || (right && !next)) return;
    }
  });
  return table;
}

export function grid({ feed, datasets, older, rows }, now, through) {
  const column = ({ id, name, time, withdrawal }) => {
    const withdrawn = withdrawal !== null;
    const title = `${name}, ${format.moment(time)}${withdrawn ? ", withdrawn" : ""}`;
    return h("th", { scope: "col" }, h("a", { href: href(`/records/${id}`), title }, h(withdrawn ? "s" : "span", {}, format.day(time)), h("small", {}, `#${id}`)));
  };
  const moved = (consumer) => h("td", { class: "moved", colspan: Math.max(1, datasets.length) }, "Goes on as ", streamLink({ feed, consumer }));
  const line = (row) =>
    h("tr", {},
      h("th", { scope: "row" }, streamLink(row.stream)),
      h("td", { class: "standing" }, badge(row.stream.standing, row.movedTo ? "Moved" : STANDINGS[row.stream.standing].label)),
      row.movedTo ? moved(row.movedTo) : datasets.map((dataset) => h("td", {}, cell(row, dataset, now))),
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
