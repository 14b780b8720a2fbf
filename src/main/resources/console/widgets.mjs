// The pieces that several screens share.
import { h } from "./dom.mjs";
import * as format from "./format.mjs";
import { announce, changed, here, href } from "./navigation.mjs";

export const heading = (title, subtitle, ...actions) =>
  h("div", { class: "heading" },
    h("div", {}, h("h1", { tabindex: -1 }, title), h("p", {}, subtitle)),
    h("div", { class: "actions" }, actions));

export const card = (title, ...content) => h("section", { class: "card" }, title && h("h2", {}, title), content);

export const empty = (title, advice, ...actions) =>
  h("div", { class: "empty" }, h("h2", {}, title), h("p", {}, advice), h("div", { class: "actions" }, actions));

export const note = (...text) => h("p", { class: "note" }, text);
export const warning = (...text) => h("p", { class: "warning" }, text);
/** A user's words, which cannot reorder those around them. */
export const quoted = (text) => h("bdi", {}, text);
export const badge = (state, text = format.capital(state)) => h("span", { class: `badge ${state}` }, text);
export const code = (text) => h("code", {}, text);
export const link = (target, ...text) => h("a", { href: target }, text);
export const recordLink = (id, text = `#${id}`) => link(href(`/records/${id}`), text);
export const time = (millis) => h("time", { datetime: new Date(millis).toISOString() }, format.moment(millis));

export const feedLink = (feed) => link(href(`/feeds/${feed}`), feed);

export const recorded = (what, { entry }) => announce(`${what}: `, recordLink(entry.index, `record ${entry.index}`), ".");

export const streamHref = ({ feed, consumer }) => href(`/streams/${feed}/${consumer}`);

export const streamLink = (stream) =>
  h("a", { href: streamHref(stream), title: stream.consumer }, code(format.short(stream.consumer)));

export const button = (label, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, label);

/** A button whose work takes a while. It ignores presses meanwhile, and tells of a failure. */
export function task(label, work, attributes) {
  const element = button(label, async () => {
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    try {
      await work();
    } catch (failure) {
      announce(failure.message);
    } finally {
      element.ariaBusy = null;
    }
  }, attributes);
  return element;
}

/** Wide content scrolls in its own box, which the keyboard can reach. */
export const scroller = (label, content) =>
  h("div", { class: "scroller", role: "region", "aria-label": label, tabindex: 0 }, content);

/** `columns` maps each title to a function from an item to its cell; `numeric` lists titles. */
export function table(label, items, columns, numeric = []) {
  const align = (title) => ({ class: numeric.includes(title) && "numeric" });
  const row = (item) => h("tr", {}, Object.entries(columns).map(([title, cell]) => h("td", align(title), cell(item))));
  return scroller(label,
    h("table", {},
      h("thead", {}, h("tr", {}, Object.keys(columns).map((title) => h("th", { scope: "col", ...align(title) }, title)))),
      h("tbody", {}, items.map(row))));
}

/** Names and values; those without a value are left out. */
export const facts = (values) =>
  h("dl", {}, Object.entries(values).filter(([, value]) => value).map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));

/** The API pages forwards only, so the way back is remembered. */
const pageBefore = new Map();

export function pager(next) {
  const { after } = here().query;
  if (!next && !after) return null;
  if (next) pageBefore.set(changed({ after: next }), changed({}));
  const back = pageBefore.get(changed({}));
  return steps(
    [back || !after ? "Previous" : "First", after && (back ?? changed({ after: null }))],
    ["Next", next && changed({ after: next })]);
}

/** Two [label, target] pairs. One without a target is shown as unavailable. */
export const steps = (...pairs) =>
  h("nav", { class: "pager", "aria-label": "Pages" },
    pairs.map(([label, target], i) =>
      target ? h("a", { class: "button", id: `step-${i}`, href: target }, label) : button(label, null, { disabled: true })));
