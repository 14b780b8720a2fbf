// Creating a feed, and publishing to it.
import { Problem, send, upload } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { dialog, field, filePicker, input, select, submit, uploadMeter } from "../forms.mjs";
import { announce, go, href } from "../navigation.mjs";
import { note, recordLink } from "../widgets.mjs";

const TYPES = [
  ["table", "Table: CSV, JSON, GeoJSON or Parquet"],
  ["image", "Image: PNG, JPEG, TIFF or WebP"],
  ["document", "Document: plain text or Markdown"],
  ["opaque", "Opaque: any file, not marked"],
];

const list = (text) => text.split(",").map((part) => part.trim());

function markOf({ type, columns, sigma, psnr }) {
  if (type !== "table") return { type, psnr: psnr || undefined };
  const [names, sigmas] = [list(columns), list(sigma)];
  if (sigmas.length !== 1 && sigmas.length !== names.length) {
    throw new Problem(`There are ${sigmas.length} noise values for ${format.count(names.length, "column")}. Give one, or one a column, with decimal points.`);
  }
  return { type, columns: names.map((name, i) => ({ name, sigma: sigmas[i] ?? sigmas[0] })) };
}

export function createFeed() {
  const settings = {
    table: [
      field("Columns to mark", input("columns", { required: true, placeholder: "LAT, LON" }), "Numeric columns, separated by commas."),
      field("Noise", input("sigma", { required: true, placeholder: "0.0005" }), "Its standard deviation, in the column's unit: one value, or one a column."),
    ],
    image: field("Closeness to the master, in dB", input("psnr", { inputmode: "decimal" }), "From 30 to 60; lower is a stronger mark. Leave it empty for the default."),
    document: note("The mark lies in choices between equivalent spellings and wordings."),
    opaque: note("All consumers get the same bytes, so a leak cannot be traced to one of them."),
  };
  const groups = Object.entries(settings).map(([name, fields]) => h("fieldset", { class: "stack", name }, fields));
  const type = select("type", TYPES);
  const showSettings = () => groups.forEach((group) => (group.hidden = group.disabled = group.name !== type.value));
  type.addEventListener("change", showSettings);
  showSettings();
  const name = field("Name", input("feed", { required: true, maxlength: 64 }), "Letters, digits, dots, dashes and underscores. Neither the name nor the settings can change later.");
  dialog("Create a feed", [name, field("Type", type), groups], submit("Create"), async (values) => {
    await send("POST", "/v1/feeds", { feed: values.feed, mark: markOf(values) });
    announce(`Created feed ${values.feed}. Publish a file to it next.`);
    go(href("/feeds"));
  });
}

/** Notes on how well a dataset carries its mark, which its page shows after publishing. */
export const assessments = new Map();

export function publish(feed) {
  const meter = uploadMeter("Sent. The server is checking and recording the file…");
  const picker = filePicker("File", "Choose it, or drop it here. A published dataset cannot be withdrawn.");
  // One key for each chosen file: sending it again after a lost answer makes no second dataset.
  let key;
  picker.addEventListener("change", () => (key = null));
  dialog(`Publish to ${feed}`, [picker, meter.element], submit("Publish"), async ({ file }, signal) => {
    key ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    signal.onabort = () => meter.element.hidden || announce("Stopped. If the whole file had been sent, it may still be published: check the feed.");
    const answer = await meter.during((progress) => upload(`/v1/feeds/${feed}/datasets`, file, { progress, signal, headers: { "Idempotency-Key": key } }));
    const { entry } = await answer.json();
    assessments.set(entry.index, JSON.parse(answer.header("Attestream-Assessment"))?.notes);
    announce("Published as ", recordLink(entry.index, `dataset ${entry.index}`), ".");
    go(href(`/records/${entry.index}`));
  });
}
