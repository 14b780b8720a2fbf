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
      fill(problem, failure.message);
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

/** A modal form. It closes when `act` succeeds; closing it first aborts the signal that `act` gets. */
export function dialog(title, content, confirm, act) {
  const closing = new AbortController();
  const element = h("dialog", { "aria-labelledby": `title-${++controls}` }, h("h2", { id: `title-${controls}` }, title));
  const buttons = [button("Cancel", () => element.close()), confirm];
  element.append(form(content, buttons, async (values) => {
    await act(values, closing.signal);
    element.close();
  }));
  element.addEventListener("close", () => {
    closing.abort();
    element.remove();
  });
  document.body.append(element);
  element.showModal();
}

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
  const progress = (sent, total) => {
    if (sent < total) bar.value = sent / total;
    else bar.removeAttribute("value");
    fill(text, sent < total ? `Sent ${format.bytes(sent)} of ${format.bytes(total)}` : afterwards);
  };
  const during = (upload) => {
    bar.value = 0;
    fill(text, "Sending…");
    element.hidden = false;
    return upload(progress).finally(() => (element.hidden = true));
  };
  return { element, during };
}
