// The licence that terms name: reading it and downloading it.
import { call } from "../api.mjs";
import { h, multiline, save } from "../dom.mjs";
import { message } from "../forms.mjs";
import { button, code, note, quoted, task } from "../widgets.mjs";

/** The file, with its text if it is plain UTF-8. Nothing else is ever shown in the page. */
async function load({ hash }) {
  const { blob } = await call("GET", `/v1/licences/${hash}`);
  const text = await blob.text();
  const pdf = text.startsWith("%PDF-");
  const plain = !pdf && !/[\0\ufffd]/.test(text);
  return { text: plain ? text : null, download: () => save(blob, `licence-${hash.slice(2, 10)}.${plain ? "txt" : pdf ? "pdf" : "bin"}`) };
}

async function read(licence) {
  const { text, download } = await load(licence);
  message(quoted(licence.title), [
    text === null
      ? h("p", {}, "This licence is not plain UTF-8 text. Download it to read it.")
      : h("div", { class: "scroller licence", role: "region", "aria-label": "The licence's text", tabindex: 0 }, h("pre", {}, multiline(text))),
    note("SHA-256 ", code(licence.hash)),
  ], button("Download", download));
}

export const licenceFact = (licence) =>
  h("div", { class: "actions" }, quoted(licence.title),
    task("Read", () => read(licence), { class: "plain", "aria-label": "Read the licence" }),
    task("Download", async () => (await load(licence)).download(), { class: "plain", "aria-label": "Download the licence" }));
