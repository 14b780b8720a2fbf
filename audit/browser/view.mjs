// Draws a result. All that comes from a file goes in as text, never as markup.
import { canonical } from "./json.mjs";
import { instant, summary } from "./words.mjs";

const HEADLINES = { verified: "Verified", wrong: "Wrong", "could-not-check": "Could not check", unreadable: "Cannot use this input" };
const OUTCOMES = { passed: "✓ Passed", failed: "✕ Failed", unknown: "? Unknown", skipped: "– Skipped" };
const TITLES = {
  form: "Format",
  provider: "Named provider",
  index: "Position",
  inclusion: "Inclusion in the log",
  origin: "Log",
  payload: "Data file",
  anchor: "Anchor on the chain",
};

export const byId = (id) => document.getElementById(id);
const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** Invisible and direction-changing characters could make one value read as another. */
const visible = (text) => text.replace(/[\p{Cc}\p{Cf}]/gu, (character) => `\\u{${character.codePointAt(0).toString(16)}}`);

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children.map((child) => (typeof child === "string" ? visible(child) : child)));
  return made;
}

function checkRow({ name, outcome, detail }) {
  const title = TITLES[name] ?? capital(name.replace("-", " "));
  const row = element("li", outcome, element("span", "badge", OUTCOMES[outcome]), element("strong", "", title), element("span", "detail", detail));
  Object.assign(row.dataset, { name, outcome });
  return row;
}

function recordRows({ index, kind, time, body }) {
  const rows = [["id", index], ["kind", kind], ["time", instant(time)], ...Object.entries(body)];
  return rows.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", typeof value === "string" ? value : canonical(value))]);
}

function node(className, label, hash) {
  const box = element("div", `node ${className}`, element("span", "", label), element("code", "", `${hash.slice(2, 10)}…${hash.slice(-4)}`));
  box.title = hash;
  return box;
}

/** One row for each level, from the leaf: the path runs down the middle, and siblings join it. */
function pathRows({ index, leaf, steps, root, size, problem }) {
  const levels = steps.map(({ left, sibling, first, last, reached }) => {
    const label = first === last ? `Entry ${first}` : `Entries ${first}–${last}`;
    return element("li", "", node(left ? "sibling left" : "sibling right", label, sibling), node("own", "Hashed together", reached));
  });
  const top = problem ? node("own failed", "✕ The checkpoint's root differs", root) : node("own passed", `✓ Root of ${size} ${size === 1 ? "entry" : "entries"}`, root);
  return [element("li", "", node("own leaf", `Entry ${index}`, leaf)), ...levels, element("li", "", top)];
}

function draw(state, headline, reason, { checks = [], entry, path } = {}) {
  byId("result").dataset.state = state;
  byId("headline").textContent = headline;
  byId("reason").textContent = visible(reason);
  byId("checks").replaceChildren(...checks.map(checkRow));
  byId("summary").textContent = entry ? visible(summary(entry)) : "";
  byId("record").replaceChildren(...(entry ? recordRows(entry) : []));
  byId("record-title").textContent = state === "verified" ? "The record" : "What the receipt claims";
  byId("path").replaceChildren(...(path ? pathRows(path) : []));
  for (const id of ["checks", "record", "path"]) byId(id).parentElement.hidden = !byId(id).hasChildNodes();
  byId("progress").hidden = true;
}

export const showWaiting = (advice) => draw("waiting", "Not checked yet", advice);
export const showBusy = () => draw("busy", "Checking…", "");

export function showProgress(fraction) {
  Object.assign(byId("progress"), { hidden: false, value: fraction });
}

export function showResult(result) {
  const qualifier = result.verdict === "verified" && !result.anchorChecked ? ", except for the anchor" : "";
  const reason = result.verdict === "unreadable" ? result.reason : capital(result.reason);
  draw(result.verdict, HEADLINES[result.verdict] + qualifier, `${reason}.`, result);
}
