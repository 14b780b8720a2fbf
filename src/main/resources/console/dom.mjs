// Builds elements. A string always becomes a text node, so nothing here can turn text into markup.

/** Spells out the characters that would reorder or hide their neighbours. */
const visible = (text) =>
  String(text).replace(/[\p{Cc}\p{Bidi_Control}]/gu, (c) => `\\u{${c.codePointAt(0).toString(16)}}`);

const present = (value) => value !== null && value !== undefined && value !== false;

const nodes = (children) =>
  children.flat(Infinity).filter(present).map((child) => (child instanceof Node ? child : visible(child)));

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (present(value)) element.setAttribute(name, value === true ? "" : visible(value));
  }
  return fill(element, children);
}

/** Replaces an element's children. Null and false are left out, and lists are flattened. */
export function fill(element, ...children) {
  element.replaceChildren(...nodes(children));
  return element;
}

export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Text that keeps its line breaks and tabs. */
export const multiline = (text) => new Text(text.replace(/\r\n?|\f/g, "\n").replace(/[^\n\t]+/g, visible));

export function save(blob, name) {
  const url = URL.createObjectURL(blob);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
