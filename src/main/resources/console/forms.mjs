// Labelled controls, filter bars and dialogs.
import { fill, h } from "./dom.mjs";
import * as format from "./format.mjs";
import { changed, go } from "./navigation.mjs";
import { button } from "./widgets.mjs";

let controls = 0;

export function field(label, control, hint) {
  control.id ||= `control-${++controls}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  return h("div", { class: "field" },
    h("label", { for: control.id }, label), control, hint && h("small", { id: `${control.id}-hint` }, hint));
}

export const input = (name, attributes) => h("input", { name, autocomplete: "off", spellcheck: "false", ...attributes });

/** `options` are [value, label] pairs. */
export const select = (name, options, chosen, attributes) =>
  h("select", { name, ...attributes }, options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)));

export const feedOptions = (feeds) => feeds.map(({ feed }) => [feed, feed]);

export const row = (...fields) => h("div", { class: "row" }, fields);

export const submit = (label, style = "primary") => h("button", { type: "submit", class: style }, label);

export const checkbox = (name, label) => h("label", { class: "check" }, h("input", { type: "checkbox", name }), label);

export const reasonField = () =>
  field("Reason", input("reason", { maxlength: 200 }), "Optional. Consumers can read it, and the log keeps it for good, so give no personal details.");

/** Returns a test of whether any of the controls differs from how it is now. */
export function watch(...watched) {
  const initial = watched.map(({ value }) => value);
  return () => watched.some(({ value }, i) => value !== initial[i]);
}

/** A group of fields that is shown, and submitted, only while the choice has one of the values. */
export function shownFor(choice, values, ...fields) {
  const group = h("fieldset", { class: "stack" }, fields);
  const update = () => (group.hidden = group.disabled = !values.includes(choice.value));
  choice.addEventListener("change", update);
  update();
  return group;
}

function upgradeOffer(problem) {
  const afterwards = () => fill(problem).closest("form").querySelector("[type=submit]").focus();
  return ["This needs version 2 of the protocol, and the log is at version 1. Nothing was recorded. Upgrade, and then try again. ",
    button("Upgrade the log…", () => dispatchEvent(new CustomEvent("upgrade-wanted", { detail: afterwards })), { class: "plain" })];
}

const valuesOf = (element) =>
  Object.fromEntries([...new FormData(element)].map(([name, value]) => [name, value instanceof File ? value : value.trim()]));

/** Gives its values to `act`, one submission at a time. A failure is shown, and the input kept. */
export function form(content, buttons, act) {
  const problem = h("p", { class: "problem", role: "alert" });
  const element = h("form", { class: "stack" }, content, problem, h("div", { class: "actions" }, buttons));
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    fill(problem);
    try {
      await act(valuesOf(element));
    } catch (failure) {
      fill(problem, failure.code === "upgrade-required" ? upgradeOffer(problem) : failure.message);
    } finally {
      element.ariaBusy = null;
    }
  });
  return element;
}

/** Puts its values into the address, and drops the parameters that page through the old result. */
export function filters(fields, label = "Filter") {
  const element = h("form", { class: "filters", role: "search" }, fields, h("button", { type: "submit", id: "filter" }, label));
  // Stable ids let the focus survive the redraw.
  for (const control of element.querySelectorAll("[name]")) {
    control.id = control.previousElementSibling.htmlFor = `filter-${control.name}`;
  }
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    go(changed({ ...valuesOf(element), after: null, through: null }));
  });
  element.addEventListener("change", (event) => event.target.matches("select") && element.requestSubmit());
  return element;
}

/** Shows what `build` makes of the function that closes it. Resolves once it has closed. */
function modal(title, build) {
  const element = h("dialog", { "aria-labelledby": `title-${++controls}` }, h("h2", { id: `title-${controls}` }, title));
  element.append(build(() => element.close()));
  document.body.append(element);
  element.showModal();
  return new Promise((resolve) => element.addEventListener("close", () => resolve(element.remove())));
}

/**
 * A modal form. It closes when `act` succeeds, unless that returns false; closing it first aborts
 * the signal that `act` gets. Resolves, once closed, to whether it acted.
 */
export async function dialog(title, content, confirm, act, cancel = "Cancel") {
  const closing = new AbortController();
  let acted = false;
  await modal(title, (close) => form(content, [button(cancel, close), confirm], async (values) => {
    acted = (await act(values, closing.signal)) !== false;
    if (acted) close();
  }));
  closing.abort();
  return acted;
}

/** A modal that only tells. */
export const message = (title, content, ...buttons) =>
  modal(title, (close) => h("div", { class: "stack" }, content, h("div", { class: "actions" }, buttons, button("Close", close, { class: "primary", autofocus: true }))));

/** A file input that also takes a file dropped anywhere on its box. */
export function filePicker(label, hint) {
  const picker = input("file", { type: "file", required: true });
  const box = h("div", { class: "drop" }, field(label, picker, hint));
  box.addEventListener("dragover", () => box.classList.add("over"));
  box.addEventListener("dragleave", () => box.classList.remove("over"));
  box.addEventListener("drop", ({ dataTransfer: { files } }) => {
    box.classList.remove("over");
    if (files.length === 0) return;
    const first = new DataTransfer();
    first.items.add(files[0]);
    picker.files = first.files;
    picker.dispatchEvent(new Event("change", { bubbles: true }));
  });
  return box;
}

/** A progress bar. `during` shows it while an upload, which is given the callback, runs. */
export function uploadMeter(afterwards) {
  const bar = h("progress", { "aria-label": "Upload" });
  const text = h("small");
  const element = h("div", { class: "meter", hidden: true }, bar, text);
  const progress = (sent, total, verb = "Sent") => {
    if (sent < total) bar.value = sent / total;
    else bar.removeAttribute("value");
    fill(text, sent < total ? `${verb} ${format.bytes(sent)} of ${format.bytes(total)}` : afterwards);
  };
  const during = (upload) => {
    bar.value = 0;
    fill(text, "Sending…");
    element.hidden = false;
    return upload(progress).finally(() => (element.hidden = true));
  };
  return { element, during };
}
